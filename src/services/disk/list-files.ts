import { lstat, readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { joinPath } from '../../core/folders';
import { Git, GitError, nulSeparated } from '../git/git';
import { absent } from './confined-reads';
import { type IgnoreRules, isIgnored, SKIPPED_FOLDERS } from './ignore-rules';
import { relativeInside } from './workspace-paths';

/** The options that keep ignored files and dependencies out of `git ls-files --others`. */
export const NOT_IGNORED = ['--exclude-standard', ...SKIPPED_FOLDERS.map((name) => `--exclude=${name}/`)];

/**
 * The files in a folder that git does not ignore, with those of submodules and nested repositories.
 * Empty when git cannot say, or ignores the whole folder.
 */
export async function listByGit(folder: string): Promise<string[]> {
  const git = new Git(folder);
  const options = ['-z', '--cached', '--others', ...NOT_IGNORED];
  try {
    const [listing, submodules] = await Promise.all([git.run('ls-files', { options }), submodulesOf(git)]);
    const files: string[] = [];
    const repositories: string[] = [];
    let previous = '';
    for (const path of nulSeparated(listing)) {
      if (path.endsWith('/')) repositories.push(path.slice(0, -1));
      else if (submodules.size > 0 && submodules.has(path)) repositories.push(path);
      // A file in conflict is listed once for each side.
      else if (path !== previous) files.push(path);
      previous = path;
    }
    for (const repository of repositories) {
      if (!(await lstat(join(folder, repository, '.git')).catch(absent))) continue;
      for (const path of await listByGit(join(folder, repository))) files.push(`${repository}/${path}`);
    }
    return files;
  } catch (error) {
    if (error instanceof GitError) return [];
    throw error;
  }
}

async function submodulesOf(git: Git): Promise<Set<string | undefined>> {
  const top = join(git.folder, (await git.run('rev-parse', { options: ['--show-cdup'] })).trim());
  const file = join(top, '.gitmodules');
  if (!(await lstat(file).catch(absent))?.isFile()) return new Set();
  const options = ['--null', '--file', file, '--get-regexp', String.raw`^submodule\..*\.path$`];
  const settings = nulSeparated((await git.ask('config', { options })) ?? '');
  return new Set(
    settings.map((setting) => relativeInside(git.folder, join(top, setting.split('\n')[1] ?? ''))),
  );
}

/** The files below `start` that the rules do not ignore, relative to the root. Links are not entered. */
export async function listByWalk(root: string, rules: IgnoreRules, start = ''): Promise<string[]> {
  const files: string[] = [];
  async function visit(folder: string): Promise<void> {
    const entries = (await readdir(join(root, folder), { withFileTypes: true }).catch(absent)) ?? [];
    const layers = await rules.layers(
      folder,
      entries.some(({ name }) => name === '.gitignore'),
    );
    const visits = [];
    for (const entry of entries) {
      const path = joinPath(folder, entry.name);
      if (isIgnored(layers, path, entry.isDirectory())) continue;
      if (entry.isDirectory()) visits.push(visit(path));
      else if (entry.isFile() || entry.isSymbolicLink()) files.push(path);
    }
    await Promise.all(visits);
  }
  await visit(start);
  return files.sort();
}
