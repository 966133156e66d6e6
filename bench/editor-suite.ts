import { setTimeout } from 'node:timers/promises';
import * as vscode from 'vscode';
import { extension, run as command, TRACE, write } from '../test/host/support';
import { eventually } from '../test/support/eventually';
import { median, medianTime, type Row } from './row';
import { stallDuring } from './stall';

const ms = (time: number) => `${Math.round(time)} ms`;

export async function run() {
  // The editor's own start-up and first scan of the workspace are not what is measured.
  await setTimeout(30_000);
  const rows = [await activation(), ...(await longestStalls()), await timeToFrames()];
  write('rows.json', JSON.stringify(rows));
}

/** As the editor itself times it: loading the code, calling `activate`, and its finishing. */
async function activation(): Promise<Row> {
  const ids = ['vscode.references-view', extension.id];
  for (const id of ids) {
    await vscode.extensions.getExtension(id).activate();
    await setTimeout(3000);
  }
  await vscode.commands.executeCommand('perfview.show');
  const [baseline, time] = await eventually(() => {
    const report = vscode.workspace.textDocuments.find(({ uri }) => uri.scheme === 'perf').getText();
    const rows = report.split('\n').map((line) => line.split('|').map((cell) => cell.trim()));
    const timesOf = (id: string) => rows.find((cells) => cells[1] === id).slice(3, 6);
    return ids.map((id) => timesOf(id).reduce((sum, cell) => sum + Number(cell), 0));
  });
  await vscode.commands.executeCommand('workbench.action.closeAllEditors');
  const isIdle = !extension.exports.engine.connection;
  return {
    what: 'Activation',
    measured: `${ms(time)}, with the worker (index, grammars) ${isIdle ? 'not started' : 'started'}`,
    baseline: `${ms(baseline)} (the built-in References view)`,
    target: 'under 50 ms, nothing loaded',
    met: time < 50 && isIdle,
  };
}

async function longestStalls(): Promise<Row[]> {
  await setTimeout(10_000);
  const idle = await stallDuring(() => setTimeout(5000));
  const cold = await stallDuring(() => command('analyze', TRACE));
  // Any first Markdown file starts the editor's own language client, whose stall is not Backtrail's.
  await command('openJournal');
  await setTimeout(15_000);
  const warm = await stallDuring(async () => {
    for (let turn = 0; turn < 20; turn++) await command('analyze', TRACE);
  });
  const describe = ({ clock, unqueued, work }) =>
    `${ms(clock)} (without waits for a core: ${ms(unqueued)}; work: ${ms(work)})`;
  const jobs = { 'the first analysis': cold, '20 more, with the journal open': warm };
  return Object.entries(jobs).map(([job, stall]) => ({
    what: `Longest stall of the extension host, 100,000 files: ${job}`,
    measured: describe(stall),
    baseline: `idle: ${describe(idle)}`,
    target: 'under 50 ms',
    met: stall.clock < 50,
  }));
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
