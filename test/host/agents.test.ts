import assert from 'node:assert/strict';
import * as vscode from 'vscode';
import { eventually } from '../support/eventually';
import { linesOf, run, startAfresh, TRACE } from './support';

describe('agents', () => {
  const invoke = async (name, input) => (await vscode.lm.invokeTool(name, { input })).content[0].value;

  const hypothesis = {
    title: 'Refunds never had a locale',
    statement: 'It was left out.',
    testPlan: 'Read the log.',
  };

  beforeEach(startAfresh);

  it('analyse a trace, and what they record shows in the sidebar', async () => {
    await run('analyze', TRACE);
    const analysis = await invoke('backtrail_analyze_trace', { trace: TRACE });
    assert.match(analysis, /src\/printer\.js:10/);
    const [journal] = /[\w-]+\.md/.exec(analysis);
    await invoke('backtrail_record_hypothesis', { journal, ...hypothesis });
    await eventually(() => assert.match(linesOf('journalView').join('\n'), /Refunds never had a locale/));
    assert.match(await invoke('backtrail_read_journal', { journal }), /Refunds never had a locale/);
  });

  it('are told when they name a file that is no journal', async () => {
    await assert.rejects(
      invoke('backtrail_record_hypothesis', { journal: '../README.md', ...hypothesis }),
      /no journal of that name/,
    );
  });

  it('get a brief with the trail and the order of work', async () => {
    await run('analyze', TRACE);
    await run('copyBrief');
    const brief = await vscode.env.clipboard.readText();
    for (const part of [/printRefund calls renderReceipt/, /test/, /untrusted/i]) assert.match(brief, part);
  });
});
