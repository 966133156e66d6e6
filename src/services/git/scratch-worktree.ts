import {
  lstat,
  mkdir,
  mkdtemp,
  readdir,
  readFile,
  realpath,
  rm,
  stat,
  symlink,
  writeFile,
} from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { UserError } from '../../core/user-error';
import { absent } from '../disk/confined-reads';
import { relativeInside } from '../disk/workspace-paths';
import { Git, nulSeparated } from './git';

/** What projects install or configure beside their code, and keep out of git. */
const INSTALLED = /^(node_modules|\.venv|venv|env|\.env(\.\w+)*|vendor|deps|\.bundle|\.dart_tool)$/;
/** Left out, so that a test run writes its own and not the user's. */
const CACHE = /^\.(cache|vite|vitest|tmp)\b/;

/** A second checkout of a repository in a temporary folder, with the user's installed dependencies. */
export class ScratchWorktree {
  private installed?: Promise<string[]>;

  private constructor(
    private readonly original: string,
    readonly folder: string,
    private readonly carriedFiles: Map<string, Buffer>,
  ) {}

  /** `carriedFiles` are put in every checkout as they are now. Every path is absolute, with no link in it. */
  static async create(repository: string, carriedFiles: readonly string[]): Promise<ScratchWorktree> {
    const contents = new Map<string, Buffer>();
    for (const file of carriedFiles) {
      if (!relativeInside(repository, file))
        throw new UserError(`${basename(file)} is not in the repository.`);
      contents.set(file, await readFile(file));
    }
    const parent = await realpath(await mkdtemp(join(tmpdir(), 'backtrail-bisect-')));
    const worktree = new ScratchWorktree(repository, join(parent, basename(repository)), contents);
    try {
      const options = ['add', '--detach', '--no-checkout', worktree.folder];
      await new Git(repository).run('worktree', { options, revisions: ['HEAD'] });
    } catch (error) {
      await worktree.remove();
      throw error;
    }
    return worktree;
  }

  /** Where a path of the user's working tree is in this one. Any other path stays as it is. */
  counterpart(absolute: string): string {
    const relative = relativeInside(this.original, absolute);
    return relative === undefined ? absolute : join(this.folder, relative);
  }

  async checkOut(commit: string): Promise<void> {
    await new Git(this.folder).run('checkout', {
      options: ['--force', '--detach'],
      revisions: [commit],
      paths: [],
    });
    for (const installed of await (this.installed ??= this.findInstalled())) await this.link(installed);
    for (const [file, content] of this.carriedFiles) {
      const copy = this.counterpart(file);
      if (!(await this.makeFolder(dirname(copy)))) {
        throw new UserError(`${basename(file)} cannot be copied for the bisect: its folder is a link.`);
      }
      await rm(copy, { force: true });
      await writeFile(copy, content);
    }
  }

  async remove(): Promise<void> {
    // Node removes a link and never what it leads to, which not every git does on Windows.
    await rm(dirname(this.folder), { recursive: true, force: true, maxRetries: 5 });
    await new Git(this.original).ask('worktree', { options: ['remove', '--force', this.folder] });
  }

  private async findInstalled(): Promise<string[]> {
    const git = new Git(this.original);
    const options = ['-z', '--others', '--directory', '--exclude-standard'];
    const listings = [
      await git.run('ls-files', { options }),
      await git.run('ls-files', { options: [...options, '--ignored'] }),
    ];
    return listings
      .flatMap(nulSeparated)
      .filter((path) => INSTALLED.test(basename(path)))
      .map((path) => join(this.original, path.replace(/\/$/, '')));
  }

  private async link(installed: string): Promise<void> {
    const link = this.counterpart(installed);
    if ((await lstat(link).catch(absent)) || !(await this.makeFolder(dirname(link)))) return;
    if (basename(installed) === 'node_modules') await this.linkPackages(installed, link);
    else await linkTo(installed, link);
  }

  /** One by one, because a monorepo's links to its own packages must lead to this checkout's. */
  private async linkPackages(from: string, to: string): Promise<void> {
    await mkdir(to);
    for (const name of await readdir(from).catch(() => [])) {
      const real = await realpath(join(from, name)).catch(absent);
      if (!real || CACHE.test(name)) continue;
      const isOwnPackage = relativeInside(this.original, real)?.split('/').includes('node_modules') === false;
      if (name.startsWith('@')) await this.linkPackages(real, join(to, name));
      else if (isOwnPackage) await symlink(this.counterpart(real), join(to, name), 'junction');
      else await linkTo(real, join(to, name));
    }
  }

  /** False when the folder would be outside this checkout, through a link. */
  private async makeFolder(folder: string): Promise<boolean> {
    const real = await realpath(folder).catch(absent);
    if (real) return relativeInside(this.folder, real) !== undefined;
    if (!(await this.makeFolder(dirname(folder)))) return false;
    await mkdir(folder);
    return true;
  }
}

/** A file is copied, since Windows lets only administrators link one. */
async function linkTo(target: string, link: string): Promise<void> {
  const stats = await stat(target).catch(absent);
  if (stats?.isDirectory()) await symlink(target, link, 'junction');
  else if (stats?.isFile()) await writeFile(link, await readFile(target), { mode: stats.mode });
}
