import assert from 'node:assert/strict';
import { runCommandLine, withLogPass, type RunPass } from './log-process';
import { median, type Row } from './row';
import { DISTINCT_FAILURES, writeLog } from './synthetic-log';

const TARGET_RATIO = 1.5;

const LOGS = [
  { format: 'text', megabytes: 100, failureEvery: 1000 },
  { format: 'JSON lines', megabytes: 100, failureEvery: 1000 },
  { format: 'prefixed text', megabytes: 100, failureEvery: 1000 },
  { format: 'text', megabytes: 100, failureEvery: 100 },
  { format: 'JSON lines', megabytes: 100, failureEvery: 100 },
  { format: 'text', megabytes: 1024, failureEvery: 1000 },
  { format: 'JSON lines', megabytes: 1024, failureEvery: 1000 },
] as const;

export function measure(largestMegabytes = Infinity): Promise<Row[]> {
  const logs = LOGS.filter(({ megabytes }) => megabytes <= largestMegabytes);
  return withLogPass((path, run) => logs.flatMap((log) => measureLog(path, run, log)));
}

function measureLog(
  path: string,
  run: RunPass,
  { format, megabytes, failureEvery }: (typeof LOGS)[number],
): Row[] {
  const written = writeLog(path, format, megabytes * 2 ** 20, failureEvery);
  const runs = Array.from({ length: 3 }, () => ({ ours: run('backtrail'), baseline: run('readline') }));
  const { counts } = runs[0].ours;
  assert.equal(counts.length, DISTINCT_FAILURES);
  assert.equal(
    counts.reduce((a, b) => a + b),
    written,
  );

  const [ours, baseline] = ['ours', 'baseline'].map((side) => ({
    time: median(runs.map((pair) => pair[side].milliseconds)),
    peak: Math.max(...runs.map((pair) => pair[side].peakMegabytes)),
  }));
  const show = ({ time, peak }) => `${Math.round(time)} ms, peak RSS ${Math.round(peak)} MB`;
  const ratio = ours.time / baseline.time;
  const log = `a ${megabytes} MB log (${format}, 1 trace in ${failureEvery} records)`;
  const grouping = {
    what: `Group ${log}`,
    measured: `${ratio.toFixed(2)}× (${show(ours)})`,
    baseline: `empty readline loop: ${show(baseline)}`,
    target: `≤ ${TARGET_RATIO}×, in a 256 MB heap`,
    met: ratio <= TARGET_RATIO,
  };
  return failureEvery === 1000 ? [grouping, measureCommand(path, log, baseline.time)] : [grouping];
}

/** As a user waits for it: with the start of Node, the second pass, and an analysis for each group. */
function measureCommand(path: string, log: string, baseline: number): Row {
  const runs = Array.from({ length: 3 }, () => runCommandLine(path, '--json'));
  assert.equal(JSON.parse(runs[0].output).traces.length, DISTINCT_FAILURES);
  const time = median(runs.map(({ milliseconds }) => milliseconds));
  return {
    what: `\`analyze\` ${log}, start to end`,
    measured: `${(time / baseline).toFixed(2)}× (${Math.round(time)} ms)`,
    baseline: `empty readline loop: ${Math.round(baseline)} ms`,
    target: `≤ ${TARGET_RATIO}×, in a 256 MB heap`,
    met: time / baseline <= TARGET_RATIO,
  };
}
