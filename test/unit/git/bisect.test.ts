import assert from 'node:assert/strict';
import { existsSync, mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { bisect } from '../../../src/services/git/bisect';
import { repository } from '../../support/repository';

/** A monorepo whose test is untracked, and reaches the code through node_modules. */
function history(versions) {
  const source = (text, index) => `//- packages/tax/index.js\nexports.rate = ${text}; // ${index}\n`;
  const repo = repository(`${source('20', 0)}//- .gitignore\nnode_modules/\n`);
  repo.git('tag', 'v1');
  versions.forEach((text, index) => repo.commit(`Step ${index + 1}`, source(text, index + 1)));
  repo.write(`
    //- node_modules/expect/index.js
    module.exports = (holds) => { if (!holds) throw new Error('wrong rate'); };
    //- test/rate.js
    require('expect')(require('@shop/tax').rate === 20);
    //- packages/tax/index.js
    exports.rate = 'work in progress';
  `);
  mkdirSync(join(repo.root, 'node_modules/@shop'));
  symlinkSync('../../packages/tax', join(repo.root, 'node_modules/@shop/tax'));
  return repo;
}

function run(repo, overrides = {}) {
  const test = join(repo.root, 'test/rate.js');
  return bisect({
    folder: repo.root,
    argv: [process.execPath, test],
    good: 'v1',
    carriedFiles: [test],
    judge: ({ exitCode, output }) =>
      exitCode === 0 ? 'good' : output.includes('wrong rate') ? 'bad' : 'skip',
    ...overrides,
  });
}

const subjects = ({ firstBad }) => firstBad.map(({ subject }) => subject).sort();
const stateOf = (repo) => [
  ...['status', 'diff', 'for-each-ref', 'reflog'].map((command) => repo.git(command)),
  repo.git('worktree', 'list'),
  existsSync(join(repo.root, 'node_modules/expect/index.js')),
];

describe('bisect', () => {
  it('finds a planted commit past a broken one, and leaves the working tree as it was', async () => {
    const repo = history(['20', '20', '20', '20', '(', '20', '19', '19', '19', '19']);
    const before = stateOf(repo);
    const progress = [];
    const result = await run(repo, { onProgress: (step) => progress.push(step) });
    assert.deepEqual(subjects(result), ['Step 7']);
    assert.deepEqual(stateOf(repo), before);
    assert.equal(progress.length, result.runs);
    assert.deepEqual([progress[0].commit.subject, progress[0].runsLeft], ['Step 10', 6]);
  });

  it('names every commit that skipped ones leave possible', async () => {
    assert.deepEqual(subjects(await run(history(['20', '(', '19', '19']))), ['Step 2', 'Step 3']);
  });

  it('checks both ends first', async () => {
    await assert.rejects(run(history(['20'])), /does not show the failure at the last commit/);
    const repo = history(['(', '19', '19']);
    await assert.rejects(run(repo, { good: 'HEAD~1' }), /already there/);
    await assert.rejects(run(repo, { good: 'HEAD~2' }), /another reason/);
    await assert.rejects(run(repo, { good: 'HEAD' }), /not older/);
    await assert.rejects(run(repo, { good: '--all' }), /no revision/);
  });

  it('cleans up when cancelled during a run', async () => {
    const repo = history(['19', '19']);
    const before = stateOf(repo);
    const controller = new AbortController();
    let folder = '';
    const running = run(repo, {
      argv: [process.execPath, '-e', 'console.log(process.cwd()); setInterval(() => {}, 1000)'],
      signal: controller.signal,
      onOutput(text) {
        folder = text.trim();
        controller.abort();
      },
    });
    await assert.rejects(running, { name: 'AbortError' });
    assert.match(folder, /backtrail-bisect/);
    assert.ok(!existsSync(folder));
    assert.deepEqual(stateOf(repo), before);
  });
});
