import assert from 'node:assert/strict';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { analyze } from '../../src/core/analyze';
import { writeReproduction } from '../../src/core/fix/reproduction/write';
import { DiskWorkspace } from '../../src/services/disk/disk-workspace';
import { runReproduction } from '../../src/services/fix/run-tests';
import { runProcess } from '../../src/services/process';
import { codebaseOf, grammars } from './codebase';

/** Runs a program that crashes, and writes the reproduction test for its real trace. */
export async function reproductionIn(root, crash, command?) {
  const workspace = () => new DiskWorkspace([{ name: 'project', path: root }], { mayRunGit: false });
  const { output } = await runProcess(crash, { cwd: root, env: { PYTHONDONTWRITEBYTECODE: '1' } });
  const codebase = codebaseOf(workspace());
  const [analysis] = await analyze(output, codebase);
  assert.ok(analysis, `The program did not crash:\n${output}`);
  const test = await writeReproduction(analysis, codebase);
  mkdirSync(dirname(join(root, test.path)), { recursive: true });
  writeFileSync(join(root, test.path), test.text, { flag: 'wx' });

  const reproduction = { failure: analysis.failure, testPath: test.path, command };
  return {
    test,
    reproduction,
    edit(path, from, to) {
      const text = readFileSync(join(root, path), 'utf8');
      assert.ok(text.includes(from), `${path} lacks ${from}`);
      writeFileSync(join(root, path), text.replace(from, to));
    },
    async expect(outcome) {
      let heard = '';
      const run = await runReproduction(reproduction, workspace(), grammars, {
        onOutput: (text) => (heard += text),
      });
      assert.equal(run.outcome, outcome, `${run.sentence}\n${test.text}\n${heard}`);
      return run;
    },
  };
}
