import { dirname } from 'node:path';
import { analyze } from '../src/core/analyze';
import { Codebase } from '../src/core/codebase';
import { readFailures } from '../src/core/logs/read-failures';
import { resolveFailure } from '../src/core/resolve/resolve';
import { DiskWorkspace } from '../src/services/disk/disk-workspace';
import { grammars } from '../test/support/codebase';
import { medianTime, type Row } from './row';

const TARGET_MS = 200;
const WARM_UPS = 5;
const RUNS = 15;

/** ESLint's own source is the project: about 400 files, really made to fail by misusing its API. */
export async function measure(): Promise<Row[]> {
  const root = dirname(require.resolve('eslint/package.json'));
  const { Linter } = await import('eslint');
  const lint = (create: (context) => object) => () =>
    new Linter().verify('f(1)', {
      plugins: { own: { rules: { rule: { create } } } },
      rules: { 'own/rule': 'error' },
    });
  const failures = {
    'a null argument': lint(({ sourceCode }) => ({ Program: () => sourceCode.getTokenAfter(null) })),
    'an error thrown on purpose': lint(({ report }) => ({
      Program: (node) => report({ node, messageId: 'absent' }),
    })),
    'a rule that does not exist': () => new Linter().verify('f(1)', { rules: { 'absent/rule': 'error' } }),
  };

  const workspace = new DiskWorkspace([{ name: 'eslint', path: root }], { mayRunGit: false });
  const codebase = () => new Codebase(workspace, grammars);
  const rows = [];
  for (const [what, fail] of Object.entries(failures)) {
    const trace = stackOf(fail).replaceAll(root, '/srv/eslint');
    const [{ trail }] = await analyze(trace, codebase());
    if (!trail) throw new Error(`There is no trail for ${what}, so its time would say nothing.`);

    await medianTime(WARM_UPS, () => analyze(trace, codebase()));
    const whole = await medianTime(RUNS, () => analyze(trace, codebase()));
    const mapping = await medianTime(RUNS, () => resolveFailure(readFailures(trace).failures[0], codebase()));
    rows.push({
      what: `Warm analysis with its trail in ESLint's source: ${what}`,
      measured: `${whole.toFixed(0)} ms`,
      baseline: `${mapping.toFixed(0)} ms to parse the trace and map its frames`,
      target: `under ${TARGET_MS} ms`,
      met: whole < TARGET_MS,
    });
  }
  return rows;
}

function stackOf(fail: () => unknown): string {
  try {
    fail();
  } catch (error) {
    return error.stack;
  }
  throw new Error('ESLint did not fail.');
}
