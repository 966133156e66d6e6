import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { build } from 'esbuild';
import { median, type Row } from './row';
import { DISTINCT_FAILURES, writeLog } from './synthetic-log';

const HEAP_MEGABYTES = 256;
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

export async function measure(largestMegabytes = Infinity): Promise<Row[]> {
  const folder = mkdtempSync(join(tmpdir(), 'backtrail-bench-'));
  try {
    const program = join(folder, 'log-pass.js');
    await build({
      entryPoints: [join(__dirname, 'log-pass.ts')],
      outfile: program,
      bundle: true,
      platform: 'node',
    });
    const logs = LOGS.filter(({ megabytes }) => megabytes <= largestMegabytes);
    return logs.map((log) => measureLog(program, join(folder, 'service.log'), log));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function measureLog(
  program: string,
  path: string,
  { format, megabytes, failureEvery }: (typeof LOGS)[number],
): Row {
  const written = writeLog(path, format, megabytes * 2 ** 20, failureEvery);
  const run = (pass: string) =>
    JSON.parse(
      execFileSync(process.execPath, [`--max-old-space-size=${HEAP_MEGABYTES}`, program, pass, path], {
        encoding: 'utf8',
      }),
    );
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
  return {
    what: `Group a ${megabytes} MB log (${format}, 1 trace in ${failureEvery} records)`,
    measured: `${ratio.toFixed(2)}× (${show(ours)})`,
    baseline: `empty readline loop: ${show(baseline)}`,
    target: `≤ ${TARGET_RATIO}×, in a ${HEAP_MEGABYTES} MB heap`,
    met: ratio <= TARGET_RATIO,
  };
}
