import { baseName, type FolderEntry, type Workspace } from '../../core/workspace';
import type { DiskWorkspace } from '../disk/disk-workspace';
import { Git, nulSeparated } from './git';

/** A file that is not today what it was in the commit. */
interface Change {
  /** Absent for a file that was added since. */
  then?: string;
  /** Absent for a file that was deleted since. */
  now?: string;
  read: () => Promise<string | undefined>;
}

/** The workspace as it was in a commit. What git does not track, such as build output, is today's. */
export class PastWorkspace implements Workspace {
  private readonly byPastPath: Map<string | undefined, Change>;
  private readonly newPaths: Set<string | undefined>;
  /** The files that have been deleted or renamed since. */
  private readonly formerPaths: string[];
  private allFiles?: Promise<readonly string[]>;

  private constructor(
    private readonly today: Workspace,
    changes: Change[],
  ) {
    const moves = changes.filter(({ then, now }) => then !== now);
    this.byPastPath = new Map(changes.map((change) => [change.then, change]));
    this.newPaths = new Set(moves.map(({ now }) => now));
    this.formerPaths = moves.flatMap(({ then }) => then ?? []);
  }

  /** Roots whose repository lacks the commit stay as they are today. */
  static async at(commit: string, workspace: DiskWorkspace, signal?: AbortSignal): Promise<PastWorkspace> {
    const changes: Change[] = [];
    for (const root of workspace.paths.roots) {
      const git = new Git(root.path, signal);
      const options = ['--name-status', '-z', '--find-renames', '--relative'];
      const fields = nulSeparated(
        (await git.ask('diff', { options, revisions: [commit], paths: [] })) ?? '',
      ).reverse();
      const unsaved = workspace.unsavedPaths().filter((path) => path.startsWith(root.prefix));
      const change = (then?: string, now?: string): Change => ({
        then,
        now,
        read: () =>
          git.ask('cat-file', {
            options: ['blob'],
            revisions: [`${commit}:./${then?.slice(root.prefix.length) ?? ''}`],
          }),
      });
      if (await git.commitOf(commit)) changes.push(...unsaved.map((path) => change(path, path)));
      const nextPath = () => root.prefix + (fields.pop() ?? '');
      for (let status = fields.pop(); status; status = fields.pop()) {
        const path = nextPath();
        if (status === 'A') changes.push(change(undefined, path));
        else if (status === 'D') changes.push(change(path, undefined));
        else changes.push(change(path, status.startsWith('R') ? nextPath() : path));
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
