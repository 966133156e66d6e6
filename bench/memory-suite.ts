import { once } from 'node:events';
import { Session } from 'node:inspector/promises';
import * as vscode from 'vscode';
import { extension, run as command, TRACE, write } from '../test/host/support';
import type { Row } from './row';

export async function run() {
  await extension.activate();
  // The page has a heap of its own in another process, and drawing it without a GPU would take most of the time.
  const settings = vscode.workspace.getConfiguration('backtrail');
  await settings.update('diagram.openAutomatically', false, vscode.ConfigurationTarget.Global);
  const before = await heapAfter(0, 100);
  const after = await heapAfter(100, 1100);
  const row: Row = {
    what: 'Heap after 1,000 more analyses of distinct failures',
    measured: `${after.toFixed(1)} MB`,
    baseline: `${before.toFixed(1)} MB (after the first 100)`,
    target: 'flat (within 5%)',
    met: after < before * 1.05,
  };
  write('rows.json', JSON.stringify([row]));
}

/** The heaps of the extension host and of the worker together, in megabytes. */
async function heapAfter(from: number, to: number): Promise<number> {
  for (let turn = from; turn < to; turn++) {
    // A word of its own makes each a failure of its own.
    const word = String(turn).replace(/\d/g, (digit) => 'ghijklmnop'[digit]);
    await command('analyze', TRACE.replace("(reading 'cents')", `$& at ${word}`));
  }
  await collectGarbage();
  const { used_heap_size } = await extension.exports.engine.connection.worker.getHeapStatistics();
  return (process.memoryUsage().heapUsed + used_heap_size) / 1e6;
}

/** Through the inspector, which alone can make another thread collect. */
async function collectGarbage(): Promise<void> {
  const method = 'HeapProfiler.collectGarbage';
  const session = new Session();
  const workers = [];
  session.connect();
  session.on('NodeWorker.attachedToWorker', ({ params }) => workers.push(params.sessionId));
  await session.post('NodeWorker.enable', { waitForDebuggerOnStart: false });
  if (workers.length === 0) throw new Error('The inspector found no worker.');
  for (const sessionId of workers) {
    const answered = once(session, 'NodeWorker.receivedMessageFromWorker');
    await session.post('NodeWorker.sendMessageToWorker', {
      sessionId,
      message: JSON.stringify({ id: 1, method }),
    });
    await answered;
  }
  await session.post(method);
  session.disconnect();
}
