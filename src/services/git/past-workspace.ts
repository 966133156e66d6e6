import { baseName, type FolderEntry, type Workspace } from '../../core/workspace';
import type { DiskWorkspace } from '../disk/disk-workspace';
import { NOT_IGNORED } from '../disk/list-files';
import { Git, nulSeparated } from './git';

/** A file that is not today what it was in the commit. */
interface Change {
  /** Absent for a file that was added since. */
  then?: string;
  /** Absent for a file that was deleted since. */
  now?: string;
  read: () => Promise<string | undefined>;
}

/** The workspace as it was in a commit. What git ignores, such as build output, is today's. */
export class PastWorkspace implements Workspace {
  private readonly byPastPath: Map<string | undefined, Change>;
  private readonly newPaths: Set<string | undefined>;
  /** The files that have been deleted or renamed since. */
  private readonly formerPaths: string[];
  private allFiles?: Promise<readonly string[]>;

  private constructor(
    private readonly today: Workspace,
    readonly changedPaths: readonly Change[],
  ) {
    const moves = changedPaths.filter(({ then, now }) => then !== now);
    this.byPastPath = new Map(changedPaths.map((change) => [change.then, change]));
    this.newPaths = new Set(moves.map(({ now }) => now));
    this.formerPaths = moves.flatMap(({ then }) => then ?? []);
  }

  /** Roots whose repository lacks the commit stay as they are today. */
  static async at(commit: string, workspace: DiskWorkspace, signal?: AbortSignal): Promise<PastWorkspace> {
    const changes: Change[] = [];
    for (const root of workspace.paths.roots) {
      const git = new Git(root.path, signal);
      if (!(await git.commitOf(commit))) continue;
      const unsaved = workspace
        .unsavedPaths()
        .flatMap((path) => (path.startsWith(root.prefix) ? path.slice(root.prefix.length) : []));
      for (const { then, now } of await changesSince(commit, unsaved, git)) {
        const revisions = [`${commit}:./${then ?? ''}`];
        const read = async () =>
          (await git.ask('cat-file', { options: ['blob'], revisions }))?.replace(/^\uFEFF/, '');
        changes.push({ then: then && root.prefix + then, now: now && root.prefix + now, read });
      }
    }
    return new PastWorkspace(workspace, changes);
  }

  files(): Promise<readonly string[]> {
    return (this.allFiles ??= this.today.files().then((files) => this.restored(files, this.formerPaths)));
  }

  async filesNamed(name: string): Promise<readonly string[]> {
    const former = this.formerPaths.filter((path) => baseName(path) === name);
    return this.restored(await this.today.filesNamed(name), former);
  }

  async read(path: string): Promise<string | undefined> {
    const change = this.byPastPath.get(path);
    if (change) return change.read();
    return this.newPaths.has(path) ? undefined : this.today.read(path);
  }

  list(folder: string): Promise<readonly FolderEntry[]> {
    return this.today.list(folder);
  }

  /** What a file of the commit is called today. Undefined when it has been deleted. */
  pathToday(path: string): string | undefined {
    return this.byPastPath.has(path) ? this.byPastPath.get(path)?.now : path;
  }

  /** What a file of today was called in the commit. */
  pathThen(path: string): string {
    return this.formerPaths.find((former) => this.pathToday(former) === path) ?? path;
  }

  private restored(files: readonly string[], former: string[]): string[] {
    return [...new Set([...files.filter((path) => !this.newPaths.has(path)), ...former])];
  }
}

/** One entry a file, with paths from git's folder. */
async function changesSince(commit: string, unsaved: string[], git: Git): Promise<Omit<Change, 'read'>[]> {
  const [differences, untracked] = await Promise.all([
    git.run('diff', {
      options: ['--name-status', '-z', '--find-renames', '--relative'],
      revisions: [commit],
      paths: [],
    }),
    git.run('ls-files', { options: ['-z', '--others', ...NOT_IGNORED] }),
  ]);
  const added = new Set(nulSeparated(untracked).filter((path) => !path.endsWith('/')));
  const changes: Omit<Change, 'read'>[] = [];
  const fields = nulSeparated(differences).reverse();
  for (let status = fields.pop(); status; status = fields.pop()) {
    const path = fields.pop() ?? '';
    if (status === 'A') changes.push({ now: path });
    // A file that was only taken out of the index is still there.
    else if (status === 'D' && !added.delete(path)) changes.push({ then: path });
    else changes.push({ then: path, now: status.startsWith('R') ? fields.pop() : path });
  }
  for (const path of added) changes.push({ now: path });
  const listed = new Set(changes.map(({ now }) => now));
  return changes.concat(
    unsaved.filter((path) => !listed.has(path)).map((path) => ({ then: path, now: path })),
  );
}
