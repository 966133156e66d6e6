import assert from 'node:assert/strict';
import { bisectReproduction } from '../../../src/services/fix/run-tests';
import { grammars } from '../../support/codebase';
import { diskProject } from '../../support/project';
import { repository } from '../../support/repository';
import { reproductionIn } from '../../support/reproduction';

const desk = (call) => `//- desk.js
const tag = (flight) => flight.gate;
exports.transfer = function transfer(bag) {
  return ${call};
};
`;
const CRASH = ['node', '-e', 'require("./desk").transfer({ flight: {} })'];

describe('runReproduction', () => {
  it('runs the neighbours only once the test passes, and reports them', async () => {
    const root = diskProject(`${desk('tag()')}//- test/near.test.js\nprocess.exitCode = 1;\n`);
    const { edit, expect } = await reproductionIn(root, CRASH);
    assert.equal((await expect('reproduced')).neighbours, undefined);
    edit('desk.js', 'tag()', 'tag({ gate: 1 })');
    assert.equal((await expect('passed')).neighbours, 'failed');
    edit('test/near.test.js', '1', '0');
    assert.equal((await expect('passed')).neighbours, 'passed');
  });

  it('stays red while a placeholder is left, even after the fix', async () => {
    const root = diskProject(
      '//- job.js\nconst tag = (flight) => flight.gate;\nsetTimeout(() => {\n  tag();\n});\n',
    );
    const { edit, expect } = await reproductionIn(root, ['node', 'job.js']);
    edit('job.js', 'tag()', 'tag({})');
    await expect('placeholder');
  });
});

describe('bisectReproduction', () => {
  it('finds the planted commit with a test that no commit has, past one that is broken', async () => {
    const repo = repository(desk('tag({ gate: 1 })'));
    const good = repo.git('rev-parse', 'HEAD');
    repo.commit('Break the syntax', desk('tag(('));
    repo.commit('Mend it', desk('tag({ gate: 2 })'));
    const planted = repo.commit('Drop the argument', desk('tag()'));
    repo.commit('Move the lines', desk('tag()').replace('const', '\n\nconst'));
    const { reproduction } = await reproductionIn(repo.root, CRASH);
    const status = repo.git('status', '--porcelain');
    const { firstBad } = await bisectReproduction(reproduction, repo.workspace(), grammars, { good });
    assert.deepEqual(
      firstBad.map(({ hash }) => hash),
      [planted],
    );
    assert.equal(repo.git('status', '--porcelain'), status);
  });
});
