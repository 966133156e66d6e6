import assert from 'node:assert/strict';
import { randomBytes } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { runCommandLine, withLogPass } from './log-process';
import { median, type Row } from './row';

const TARGET_MILLISECONDS = 2000;

const lines = (count: number, line: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => line(index)).join('\n');

/** Letters alone, since a fingerprint ignores numbers. */
const word = (index: number) => index.toString(26).replace(/\d/g, (digit) => 'qrstuvwxyz'[digit]);

const SMALL_TRACE = 'Error: no cart\n    at add (/app/cart.js:3:9)';

const STACKS = {
  JavaScript: (frames) => `Error: deep\n${frames((id) => `    at f${id} (/app/m${id}.js:3:9)`)}`,
  Python: (frames) =>
    `Traceback (most recent call last):\n${frames((id) => `  File "/app/m${id}.py", line 3, in f${id}\n    go(x)`)}\nValueError: deep`,
  Java: (frames) => `java.lang.Error: deep\n${frames((id) => `\tat a.B${id}.c(B${id}.java:3)`)}`,
  prefixed: (frames) => STACKS.JavaScript(frames).replace(/^/gm, 'web-1  | 2025-03-04T10:00:00.123Z '),
};

type Input = [what: string, failures: number, make: () => string | Buffer];

const INPUTS: Input[] = [
  ['a 2 MB line', 1, () => SMALL_TRACE.replace('no cart', 'at a ('.repeat(350_000))],
  ...Object.entries(STACKS).flatMap(([kind, stack]): Input[] => [
    [`100,000 repeated frames (${kind})`, 1, () => stack((frame) => lines(100_000, () => frame(0)))],
    [`100,000 distinct frames (${kind})`, 1, () => stack((frame) => lines(100_000, frame))],
  ]),
  [
    '20,000 nested causes',
    1,
    () => `java.lang.Error\n${lines(20_000, (id) => `\tat a.B.c(B${id}.java:3)\nCaused by: a.E${id}Error`)}`,
  ],
  [
    'JSON 200,000 levels deep',
    1,
    () => `${'{"a":'.repeat(200_000)}${JSON.stringify(SMALL_TRACE)}${'}'.repeat(200_000)}`,
  ],
  ['a 5 MB binary file', 0, () => randomBytes(5 * 2 ** 20)],
  ['50,000 repeated traces', 1, () => lines(50_000, () => SMALL_TRACE)],
  ['50,000 distinct traces', 1000, () => lines(50_000, (id) => SMALL_TRACE.replace('add', `do_${word(id)}`))],
];

/** The built command line, from its start to its last line of output. */
export function measure(): Promise<Row[]> {
  return withLogPass((path) => {
    const timeOf = (...flags: string[]) =>
      median([1, 2, 3].map(() => runCommandLine(path, ...flags).milliseconds));
    writeFileSync(path, SMALL_TRACE);
    const baseline = `one small trace: ${Math.round(timeOf('--json'))} ms`;
    return INPUTS.map(([what, failures, make]) => {
      writeFileSync(path, make());
      assert.equal(JSON.parse(runCommandLine(path, '--json').output).traces.length, failures);
      const [text, json] = [timeOf(), timeOf('--json')];
      return {
        what: `\`analyze\` ${what}`,
        measured: `${Math.round(text)} ms, ${Math.round(json)} ms with \`--json\``,
        baseline,
        target: '≤ 2 s, in a 256 MB heap',
        met: Math.max(text, json) <= TARGET_MILLISECONDS,
      };
    });
  });
}
