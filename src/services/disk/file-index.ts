import { groupBy } from '../../core/group-by';
import { parentFolder } from '../../core/folders';
import { baseName } from '../../core/workspace';

/** How many lookups by scanning cost about as much as building the table of names. */
const SCANS_BEFORE_TABLE = 12;

/** A list of workspace paths that never changes, with lookup by name. */
export class FileIndex {
  private scans = 0;
  private byName?: Map<string, string[]>;

  constructor(readonly files: readonly string[]) {}

  named(name: string): readonly string[] {
    if (this.scans++ < SCANS_BEFORE_TABLE) {
      return this.files.filter((path) => path.endsWith(name) && baseName(path) === name);
    }
    this.byName ??= groupBy(this.files, baseName);
    return this.byName.get(name) ?? [];
  }

  /** The index without the `removed` files and folders, and with the `added` files. Itself, if that is the same. */
  changed(removed: ReadonlySet<string>, added: ReadonlySet<string>): FileIndex {
    const isRemoved = (path: string): boolean =>
      removed.has(path) || (path !== '' && isRemoved(parentFolder(path)));
    const fresh = new Set(added);
    const kept = this.files.filter((path) => fresh.delete(path) || removed.size === 0 || !isRemoved(path));
    return fresh.size === 0 && kept.length === this.files.length
      ? this
      : new FileIndex(kept.concat([...fresh]));
  }
}
