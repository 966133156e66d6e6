import errorStackParser from 'error-stack-parser';
import { parseTraces } from '../src/core/parse/parse';
import { CAUSES, deepChains, deepStacks, FRAMES, longMessage } from '../test/unit/parse/limit-inputs';
import { median, medianTime, type Row } from './row';

// The package's CommonJS build puts its default export one level down.
const baseline = errorStackParser.default;

const STACKS = 5_000;
const LIMIT_MS = 2_000;

export async function measure(): Promise<Row[]> {
  return [
    await cleanStacks(),
    await slowestOf(`${FRAMES.toLocaleString('en-US')} frames`, deepStacks),
    await slowestOf(`${CAUSES.toLocaleString('en-US')} nested causes`, deepChains),
    await slowestOf('a 2 MB line', { javascript: longMessage }),
  ];
}

/** Both start from the same string. Their runs alternate, so that a busy machine slows both alike. */
async function cleanStacks(): Promise<Row> {
  const stacks = Array.from({ length: STACKS }, (_, n) =>
    [
      `TypeError: Cannot read properties of undefined (reading 'item${n}')`,
      ...Array.from(
        { length: 6 },
        (_, depth) => `    at Cart.step${depth} (/srv/shop/src/cart${n}.js:${depth + 1}:17)`,
      ),
      `    at /srv/shop/src/routes.js:${n + 1}:36`,
      '    at Array.map (<anonymous>)',
      '    at async Server.handle (/srv/shop/node_modules/router/index.js:284:7)',
      '    at process.processTicksAndRejections (node:internal/process/task_queues:95:5)',
    ].join('\n'),
  );
  const ours = [];
  const theirs = [];
  for (let round = 0; round < 9; round++) {
    ours.push(await medianTime(1, () => stacks.map((stack) => parseTraces(stack.split('\n')))));
    theirs.push(
      await medianTime(1, () => stacks.map((stack) => baseline.parse({ name: '', message: '', stack }))),
    );
  }
  const perStack = (times: number[]) => `${((median(times) * 1_000) / STACKS).toFixed(1)} µs`;
  return {
    what: 'Parse a clean V8 stack of 10 frames',
    measured: perStack(ours),
    baseline: `${perStack(theirs)} (error-stack-parser)`,
    target: 'no slower',
    met: median(ours) <= median(theirs),
  };
}

/** The baseline is a tenth of the same input: about a tenth of the time shows that the cost is linear. */
async function slowestOf(what: string, inputs: Record<string, () => string[]>): Promise<Row> {
  let slowest = { language: '', time: 0, tenth: 0 };
  for (const [language, input] of Object.entries(inputs)) {
    const lines = input();
    const time = await medianTime(3, () => parseTraces(lines));
    if (time <= slowest.time) continue;
    const part =
      lines.length > 10
        ? lines.slice(0, lines.length / 10)
        : lines.map((line, index) => (index ? line : line.slice(0, line.length / 10)));
    slowest = { language, time, tenth: await medianTime(3, () => parseTraces(part)) };
  }
  return {
    what: `Parse ${what} (slowest: ${slowest.language})`,
    measured: `${slowest.time.toFixed(0)} ms`,
    baseline: `${slowest.tenth.toFixed(0)} ms (a tenth of it)`,
    target: `under ${LIMIT_MS / 1_000} s`,
    met: slowest.time < LIMIT_MS,
  };
}
