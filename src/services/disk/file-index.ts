import { groupBy } from '../../core/group-by';
import { parentFolder } from '../../core/folders';
import { baseName } from '../../core/workspace';

/** How many lookups by scanning cost about as much as building the table of names. */
const SCANS_BEFORE_TABLE = 30;

/** A list of workspace paths that never changes, with lookup by name. */
export class FileIndex {
  private scans = 0;
  private listing?: string;
  private byName?: Map<string, string[]>;

  constructor(readonly files: readonly string[]) {}

  named(name: string): readonly string[] {
    if (name === '') return [];
    if (this.scans++ < SCANS_BEFORE_TABLE) return this.scan(name);
    this.byName ??= groupBy(this.files, baseName);
    return this.byName.get(name) ?? [];
  }

  /** One search through all the paths as a single text is far quicker than a test of each. */
  private scan(name: string): string[] {
    const listing = (this.listing ??= `\0${this.files.join('\0')}\0`);
    const found = [];
    for (let at = listing.indexOf(`${name}\0`, 1); at >= 0; at = listing.indexOf(`${name}\0`, at + 1)) {
      const path = listing.slice(listing.lastIndexOf('\0', at - 1) + 1, at + name.length);
      if (baseName(path) === name) found.push(path);
    }
    return found;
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
