import { execFileSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { devNull } from 'node:os';
import { dirname, join } from 'node:path';
import { DiskWorkspace } from '../../src/services/disk/disk-workspace';
import { diskProject, parseProject } from './project';

/** A real git repository, on a branch that is neither `main` nor `master`. */
export function repository(project = '') {
  const repo = repositoryAt(diskProject(project));
  repo.git('init', '--initial-branch=trunk');
  if (project) repo.commit('Start', '', { daysAgo: 400 });
  return repo;
}

export function cloneOf(remote, ...options) {
  const repo = repositoryAt(diskProject());
  repo.git('clone', ...options, `file://${remote.root}`, '.');
  return repo;
}

export function repositoryAt(root) {
  function run(args, { author = 'Test Author', daysAgo = 0 } = {}) {
    const date = new Date(Date.now() - daysAgo * 86_400_000).toISOString();
    const identity = ['AUTHOR', 'COMMITTER'].flatMap((role) => [
      [`GIT_${role}_NAME`, author],
      [`GIT_${role}_EMAIL`, 'test@example.com'],
      [`GIT_${role}_DATE`, date],
    ]);
    const env = { ...process.env, ...Object.fromEntries(identity), GIT_CONFIG_GLOBAL: devNull };
    return execFileSync('git', args, { cwd: root, env, encoding: 'utf8', stdio: 'pipe' }).trim();
  }
  function write(project) {
    for (const { path, text } of parseProject(project)) {
      mkdirSync(dirname(join(root, path)), { recursive: true });
      writeFileSync(join(root, path), text);
    }
  }
  return {
    root,
    write,
    git: (...args) => run(args),
    workspace: () => new DiskWorkspace([{ name: 'project', path: root }], { mayRunGit: true }),
    /** Writes the files, commits everything, and returns the hash. */
    commit(subject, project = '', by = {}) {
      write(project);
      run(['add', '--all']);
      run(['commit', '--allow-empty', '--message', subject], by);
      return run(['rev-parse', 'HEAD']);
    },
  };
}
