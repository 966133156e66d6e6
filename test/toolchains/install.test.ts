import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { cleanEnvironment } from '../launch/code-server';
import { diskProject } from '../support/project';
import { repository } from '../support/repository';

describe('installing the command line', () => {
  const run = (cwd, program, ...args) =>
    execFileSync(program, args, { cwd, env: cleanEnvironment, encoding: 'utf8', stdio: 'pipe' });

  function check(source) {
    const project = diskProject('//- package.json\n{}');
    run(project, 'npm', 'install', '--prefer-offline', source);
    const args = ['analyze', resolve('examples/trace.txt'), '--workspace', resolve('examples'), '--json'];
    const { traces } = JSON.parse(run(project, join(project, 'node_modules/.bin/backtrail'), ...args));
    assert.equal(traces[0].suspects[0].role, 'producer');
  }

  it('works from npm pack', () => {
    // A copy, since packing builds again, and other tests are using this build.
    const folder = diskProject();
    for (const path of ['package.json', 'dist']) cpSync(path, join(folder, path), { recursive: true });
    run(folder, 'npm', 'pkg', 'delete', 'scripts.prepare');
    check(join(folder, run(folder, 'npm', 'pack', '--silent').trim()));
  });

  it('works from a git URL, where it builds itself', () => {
    const { root, commit } = repository();
    const tracked = run('.', 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard').split(
      '\0',
    );
    for (const path of tracked.filter((each) => existsSync(each))) cpSync(path, join(root, path));
    commit('Copy the working tree');
    check(`git+file://${root}`);
  });
});
