import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { Codebase } from '../src/core/codebase';
import { readFailures } from '../src/core/logs/read-failures';
import { resolveFailure } from '../src/core/resolve/resolve';
import { DiskWorkspace } from '../src/services/disk/disk-workspace';
import { grammarsIn } from '../src/services/grammars';
import { type GeneratedWorkspace, generateWorkspace } from './large-workspace';
import { median, medianTime, type Row } from './row';

const DIST = join(__dirname, '../dist');
const RUNS = 11;

export async function measure(fileCount = 100_000): Promise<Row[]> {
  const [small, large] = [generateWorkspace(0), generateWorkspace(fileCount)];
  try {
    // In turns, so that all three meet the same noise.
    const [added, listed] = [[], []];
    for (let run = 0; run < RUNS; run++) {
      added.push((await medianTime(1, () => analyze(large))) - (await medianTime(1, () => analyze(small))));
      listed.push(await medianTime(1, () => listFiles(large)));
    }
    const ratio = median(added) / median(listed);
    const [warmSmall, warmLarge] = [await warmMapping(small), await warmMapping(large)];
    const files = `${fileCount.toLocaleString('en-US')} files`;
    return [
      {
        what: `What ${files} add to a cold analysis`,
        measured: `${median(added).toFixed(0)} ms (${ratio.toFixed(2)} times)`,
        baseline: `git ls-files -co --exclude-standard: ${median(listed).toFixed(0)} ms`,
        target: 'at most 3 times',
        met: ratio <= 3,
      },
      {
        what: `Mapping a trace, warm, ${files}`,
        measured: `${warmLarge.toFixed(1)} ms`,
        baseline: `its service alone: ${warmSmall.toFixed(1)} ms`,
        target: 'under 100 ms',
        met: warmLarge < 100,
      },
    ];
  } finally {
    small.remove();
    large.remove();
  }
}

function analyze({ root, trace }: GeneratedWorkspace): void {
  const args = [join(DIST, 'cli.js'), 'analyze', '-', '--workspace', root, '--json'];
  const [{ exceptions }] = JSON.parse(
    execFileSync(process.execPath, args, { input: trace, encoding: 'utf8' }),
  ).traces;
  assert.equal(exceptions[0].frames[0].resolved.path, 'services/checkout/src/cart.js');
}

function listFiles({ root }: GeneratedWorkspace): void {
  execFileSync('git', ['ls-files', '-co', '--exclude-standard'], { cwd: root, maxBuffer: Infinity });
}

async function warmMapping({ root, trace }: GeneratedWorkspace): Promise<number> {
  const workspace = new DiskWorkspace([{ name: 'shop', path: root }], { mayRunGit: true });
  const grammars = grammarsIn(join(DIST, 'grammars'));
  const [failure] = readFailures(trace).failures;
  const map = () => resolveFailure(failure, new Codebase(workspace, grammars));
  await map();
  return medianTime(RUNS, map);
}
