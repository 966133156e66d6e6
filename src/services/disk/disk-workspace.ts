import { lstat } from 'node:fs/promises';
import { baseName, type FolderEntry, type Workspace } from '../../core/workspace';
import { absent, ConfinedReads } from './confined-reads';
import { FileIndex } from './file-index';
import { IgnoreRules } from './ignore-rules';
import { listByGit, listByWalk } from './list-files';
import { type MountedRoot, relativeInside, type Root, WorkspacePaths } from './workspace-paths';

/** Past this many reported paths, as after a change of branch, listing afresh is cheaper. */
const MOST_PENDING_CHANGES = 2000;

/** The workspace on disk: no, one or several root folders. Nothing is listed until it is asked for. */
export class DiskWorkspace implements Workspace {
  readonly paths: WorkspacePaths;
  private readonly reads: ConfinedReads;
  private readonly unsavedTexts = new Map<string, string>();
  private readonly pendingChanges = new Set<string>();
  private index?: Promise<FileIndex>;

  constructor(
    roots: readonly Root[],
    private readonly options: { mayRunGit: boolean },
  ) {
    this.paths = new WorkspacePaths(roots);
    this.reads = new ConfinedReads(this.paths.roots.map((root) => root.path));
  }

  async files(): Promise<readonly string[]> {
    return (await this.currentIndex()).files;
  }

  async filesNamed(name: string): Promise<readonly string[]> {
    return (await this.currentIndex()).named(name);
  }

  async read(path: string): Promise<string | undefined> {
    const absolute = this.paths.toAbsolute(path);
    const bytes = absolute === undefined ? undefined : await this.reads.bytes(absolute);
    return bytes && (this.unsavedTexts.get(path) ?? textOf(bytes));
  }

  async list(folder: string): Promise<readonly FolderEntry[]> {
    const { roots } = this.paths;
    if (folder === '' && roots.length > 1) return roots.map(({ name }) => ({ name, isFolder: true }));
    const absolute = this.paths.toAbsolute(folder);
    return absolute === undefined ? [] : this.reads.entries(absolute);
  }

  /**
   * Notes the absolute paths of files or folders that were created or deleted; a rename is both of
   * its paths. The disk is not looked at until the index is next used.
   */
  reportChanges(absolutePaths: readonly string[]): void {
    for (const absolute of absolutePaths) {
      if (!this.index) return;
      if (baseName(absolute) === '.gitignore' || this.pendingChanges.size >= MOST_PENDING_CHANGES)
        this.reset();
      else this.pendingChanges.add(absolute);
    }
  }

  /** Forgets the index, so that its next use lists the files afresh. */
  reset(): void {
    this.index = undefined;
    this.pendingChanges.clear();
  }

  /** Replaces all unsaved text with that of these files, whose paths are absolute. */
  setUnsavedTexts(documents: readonly { path: string; text: string }[]): void {
    this.unsavedTexts.clear();
    for (const { path, text } of documents) {
      const workspacePath = this.paths.toWorkspacePath(path);
      if (workspacePath !== undefined) this.unsavedTexts.set(workspacePath, text);
    }
  }

  unsavedPaths(): string[] {
    return [...this.unsavedTexts.keys()];
  }

  private currentIndex(): Promise<FileIndex> {
    this.index ??= Promise.all(this.paths.roots.map((root) => this.listRoot(root))).then(
      (lists) => new FileIndex(lists.reduce((all, list) => all.concat(list), [])),
    );
    if (this.pendingChanges.size > 0) {
      const changes = [...this.pendingChanges];
      this.pendingChanges.clear();
      this.index = this.index.then((index) => this.applyChanges(index, changes));
    }
    return this.index;
  }

  private async listRoot(root: MountedRoot): Promise<string[]> {
    let files = this.options.mayRunGit ? await listByGit(root.path) : [];
    if (files.length === 0) files = await listByWalk(root.path, new IgnoreRules(root.path, this.reads));
    if (root.prefix === '') return files;
    // A root inside this one lists its own files.
    const inner = this.paths.roots.flatMap(({ path }) => {
      const relative = relativeInside(root.path, path);
      return relative ? [`${relative}/`] : [];
    });
    return files
      .filter((path) => !inner.some((folder) => path.startsWith(folder)))
      .map((path) => root.prefix + path);
  }

  private async applyChanges(index: FileIndex, absolutePaths: string[]): Promise<FileIndex> {
    const rulesByRoot = new Map(
      this.paths.roots.map((root) => [root, new IgnoreRules(root.path, this.reads)]),
    );
    const removed = new Set<string>();
    const added = new Set<string>();
    const look = async (absolute: string) => {
      const path = this.paths.toWorkspacePath(absolute);
      const found = path === undefined ? undefined : this.paths.locate(path);
      const rules = found && rulesByRoot.get(found.root);
      if (path === undefined || !rules) return;
      const stats = await lstat(absolute).catch(absent);
      if (!stats) removed.add(path);
      if (!stats || (await rules.ignores(found.relative, stats.isDirectory()))) return;
      const files = stats.isDirectory()
        ? await listByWalk(found.root.path, rules, found.relative)
        : [found.relative];
      for (const file of files) added.add(found.root.prefix + file);
    };
    await Promise.all(absolutePaths.map(look));
    return removed.size + added.size > 0 ? index.changed(removed, added) : index;
  }
}

/** As the editor reads a file by default, so that offsets agree: UTF-8, or UTF-16 with a byte order mark. */
function textOf(bytes: Buffer): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return new TextDecoder('utf-16le').decode(bytes);
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return new TextDecoder('utf-16be').decode(bytes);
  return bytes.subarray(0, 8000).includes(0) ? undefined : new TextDecoder().decode(bytes);
}
