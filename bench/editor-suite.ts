import { monitorEventLoopDelay } from 'node:perf_hooks';
import { setTimeout } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import * as vscode from 'vscode';
import { extension, run as command, TRACE, write } from '../test/host/support';
import { eventually } from '../test/support/eventually';
import { median, medianTime, type Row } from './row';

const ms = (time: number) => `${Math.round(time)} ms`;

export async function run() {
  await extension.activate();
  // The editor's own start-up and first scan of the workspace are not what is measured.
  await setTimeout(20_000);
  const rows = [await activation(), await longestStall(), await timeToFrames(), await memory()];
  write('rows.json', JSON.stringify(rows));
}

/** As the editor itself timed it: loading the code, calling `activate`, and its finishing. */
async function activation(): Promise<Row> {
  await vscode.commands.executeCommand('perfview.show');
  const timeOf = (id: string) =>
    eventually(() => {
      const report = vscode.workspace.textDocuments.find(({ uri }) => uri.scheme === 'perf').getText();
      const cells = report
        .split('\n')
        .find((line) => line.startsWith(`| ${id} `))
        .split('|');
      return cells.slice(3, 6).reduce((sum, cell) => sum + Number(cell), 0);
    });
  const [time, baseline] = [await timeOf(extension.id), await timeOf('vscode.git')];
  await vscode.commands.executeCommand('workbench.action.closeAllEditors');
  const isIdle = !extension.exports.engine.connection;
  return {
    what: 'Activation',
    measured: `${ms(time)}, with the worker (index, grammars) ${isIdle ? 'not started' : 'started'}`,
    baseline: `${ms(baseline)} (the built-in Git extension)`,
    target: 'under 50 ms, nothing loaded',
    met: time < 50 && isIdle,
  };
}

async function longestStall(): Promise<Row> {
  const stallDuring = async (job: () => unknown) => {
    const delays = monitorEventLoopDelay({ resolution: 1 });
    delays.enable();
    await job();
    await setTimeout(2000);
    delays.disable();
    return delays.max / 1e6;
  };
  const idle = await stallDuring(() => setTimeout(3000));
  const busy = await stallDuring(async () => {
    for (let turn = 0; turn < 20; turn++) await command('analyze', TRACE);
    await command('openJournal');
  });
  return {
    what: 'Longest stall of the extension host: a cold analysis, 19 warm ones and a new journal, 100,000 files',
    measured: ms(busy),
    baseline: `${ms(idle)} (idle)`,
    target: 'under 50 ms',
    met: busy < 50,
  };
}

async function timeToFrames(): Promise<Row> {
  const { triage } = extension.exports;
  const times = [];
  for (let turn = 0; turn < 21; turn++) {
    const start = performance.now();
    const listener = triage.onDidChange(() => {
      listener.dispose();
      times.push(performance.now() - start);
    });
    await command('analyze', TRACE);
  }
  if (!triage.current.finding.trail) throw new Error('The analysis that was timed found no trail.');
  const baseline = await medianTime(5, () => vscode.workspace.findFiles('**/cart.js'));
  return {
    what: 'Command to frames handed to the tree, warm, 100,000 files',
    measured: ms(median(times)),
    baseline: `${ms(baseline)} (one \`findFiles\` by name)`,
    target: 'under 100 ms',
    met: median(times) < 100,
  };
}

/** The heaps of the extension host and of the worker, each after a full collection. */
async function memory(): Promise<Row> {
  setFlagsFromString('--expose-gc');
  const collect = runInNewContext('gc');
  const { worker } = extension.exports.engine.connection;
  const heapAfter = async (count: number) => {
    for (let turn = 0; turn < count; turn++) {
      // A word of its own makes each a failure of its own.
      const word = String(Math.floor(performance.now())).replace(/\d/g, (digit) => 'ghijklmnop'[digit]);
      await command('analyze', TRACE.replace("(reading 'cents')", `$& at ${word}`));
    }
    // A snapshot is the only way to make another thread collect.
    (await worker.getHeapSnapshot()).destroy();
    collect();
    return (process.memoryUsage().heapUsed + (await worker.getHeapStatistics()).used_heap_size) / 1e6;
  };
  const before = await heapAfter(100);
  const after = await heapAfter(1000);
  return {
    what: 'Heap after 1,000 more analyses of distinct failures',
    measured: `${after.toFixed(1)} MB`,
    baseline: `${before.toFixed(1)} MB (after the first 100)`,
    target: 'flat (within 5%)',
    met: after < before * 1.05,
  };
}
