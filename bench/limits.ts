import assert from 'node:assert/strict';
import { randomBytes } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { withLogPass } from './log-process';
import type { Row } from './row';

const TARGET_MILLISECONDS = 2000;

const lines = (count: number, line: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => line(index)).join('\n');
const FRAME = '    at add (/app/cart.js:3:9)';

const INPUTS: [what: string, failures: number, make: () => string | Buffer][] = [
  ['a 2 MB line', 1, () => `Error: ${'at a ('.repeat(350_000)}\n${FRAME}`],
  [
    '100,000 frames',
    1,
    () => `Error: deep\n${lines(100_000, (index) => `    at f${index} (/app/m${index}.js:3:9)`)}`,
  ],
  [
    '20,000 nested causes',
    1,
    () => `java.lang.Error\n${lines(20_000, () => '\tat a.B.c(B.java:3)\nCaused by: java.lang.Error')}`,
  ],
  [
    'JSON 200,000 levels deep',
    1,
    () => `${'{"a":'.repeat(200_000)}${JSON.stringify(`Error: x\n${FRAME}`)}${'}'.repeat(200_000)}`,
  ],
  ['a 5 MB binary file', 0, () => randomBytes(5 * 2 ** 20)],
];

export function measure(): Promise<Row[]> {
  return withLogPass((path, run) =>
    INPUTS.map(([what, failures, make]) => {
      writeFileSync(path, make());
      const [ours, baseline] = [run('backtrail'), run('readline')];
      assert.equal(ours.counts.length, failures);
      return {
        what: `Read ${what}`,
        measured: `${Math.round(ours.milliseconds)} ms`,
        baseline: `empty readline loop: ${Math.round(baseline.milliseconds)} ms`,
        target: '≤ 2 s, in a 256 MB heap',
        met: ours.milliseconds <= TARGET_MILLISECONDS,
      };
    }),
  );
}
