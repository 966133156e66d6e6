import assert from 'node:assert/strict';
import { renameSync } from 'node:fs';
import { join } from 'node:path';
import * as vscode from 'vscode';
import { eventually } from '../support/eventually';
import { extension, folder, linesOf, openDocument, remove, run, startAfresh, TRACE, write } from './support';

const diagramTabs = () =>
  vscode.window.tabGroups.all.flatMap(({ tabs }) => tabs).filter(({ label }) => label === 'Failure Path');

async function withSetting(name, value, job) {
  const settings = vscode.workspace.getConfiguration('backtrail');
  await settings.update(name, value, vscode.ConfigurationTarget.Global);
  try {
    await job();
  } finally {
    await settings.update(name, undefined, vscode.ConfigurationTarget.Global);
  }
}

describe('analysis', () => {
  beforeEach(startAfresh);

  it('registers exactly the commands that the manifest declares', async () => {
    const declared = extension.packageJSON.contributes.commands.map(({ command }) => command);
    const registered = (await vscode.commands.getCommands(true)).filter((id) => /^backtrail\.\w+$/.test(id));
    assert.deepEqual(registered.sort(), declared.sort());
  });

  it('prefers the selection to the clipboard', async () => {
    await vscode.env.clipboard.writeText('RangeError: copied\n    at f (/app/a.js:1:1)');
    await openDocument('trace.txt');
    await run('analyze');
    assert.equal(linesOf('failureView')[0], 'RangeError  copied');
    await openDocument('trace.txt');
    vscode.window.activeTextEditor.selection = new vscode.Selection(0, 0, 8, 0);
    await run('analyze');
    assert.match(linesOf('failureView')[0], /^TypeError/);
  });

  it('shows the frames before the trail', async () => {
    const stages = [];
    const listener = extension.exports.triage.onDidChange(() => stages.push(linesOf('failureView')));
    await run('analyze', TRACE);
    listener.dispose();
    assert.ok(stages[0].includes('money  receipt.js:4'));
    assert.deepEqual(
      [stages[0], stages[1]].map((lines) => lines.includes('Value trail')),
      [false, true],
    );
  });

  it("opens code over another extension's page, and never over the diagram", async () => {
    const { tabGroups } = vscode.window;
    const isOnScreen = (...labels) =>
      eventually(() =>
        assert.deepEqual(
          tabGroups.all.map(({ activeTab }) => activeTab?.label),
          labels,
        ),
      );
    await run('analyze', TRACE);
    await eventually(() => assert.equal(diagramTabs().length, 1));
    await eventually(async () => {
      await vscode.commands.executeCommand('workbench.action.closeAllGroups');
      assert.deepEqual(
        tabGroups.all.map(({ tabs }) => tabs.length),
        [0],
      );
    });

    vscode.window.createWebviewPanel('preview', 'Preview', vscode.ViewColumn.One);
    await isOnScreen('Preview');
    await run('showDiagram');
    await isOnScreen('Preview', 'Failure Path');
    await run('nextFrame');
    await isOnScreen('receipt.js', 'Failure Path');
  });

  it('never shows an analysis that a newer one has replaced', async () => {
    const shown = new Set();
    const listener = extension.exports.triage.onDidChange(() => shown.add(linesOf('failureView')[0]));
    await Promise.all([run('analyze', TRACE), run('analyze', 'RangeError: newer\n    at f (/app/a.js:1:1)')]);
    listener.dispose();
    assert.deepEqual([...shown], ['RangeError  newer']);
  });

  it('finishes an analysis when the next text turns out to have no trace', async () => {
    const listener = extension.exports.triage.onDidChange(() => {
      listener.dispose();
      run('analyze', 'Only words.');
    });
    await run('analyze', TRACE);
    assert.ok(linesOf('failureView').includes('Value trail'));
  });

  it('follows files that are created, renamed and deleted', async () => {
    const resolves = (expected) =>
      eventually(async () => {
        await run('analyze', 'Error: late\n    at pay (/srv/till/late/pay.js:2:9)');
        assert.equal(extension.exports.triage.current.marks[0]?.place.path, expected);
      });
    await resolves(undefined);
    write('late/pay.js', 'function pay() {\n  throw new Error("late");\n}\n');
    await resolves('late/pay.js');
    write('moved/keep.txt', '');
    renameSync(join(folder, 'late'), join(folder, 'moved/late'));
    await resolves('moved/late/pay.js');
    remove('moved');
    await resolves(undefined);
  });

  it('reads unsaved text', async () => {
    const document = await openDocument('src/printer.js');
    await vscode.window.activeTextEditor.edit((edit) =>
      edit.insert(new vscode.Position(0, 0), '// one\n// two\n'),
    );
    await run('analyze', TRACE);
    assert.ok(document.isDirty);
    assert.equal(extension.exports.triage.current.finding.diagnosis.suspects[0].line, 12);
  });

  it('opens the diagram only as its setting allows', async () => {
    await withSetting('diagram.openAutomatically', false, () => run('analyze', TRACE));
    assert.equal(diagramTabs().length, 0);
    await run('analyze', TRACE);
    await eventually(() => assert.equal(diagramTabs().length, 1));
  });

  it('folds what the settings call library code', async () => {
    await withSetting('libraryCode', ['src/router.js'], () => run('analyze', TRACE));
    assert.ok(linesOf('failureView').some((line) => line.startsWith('2 library frames')));
  });

  it('keeps all of the text viewable, and lists several failures', async () => {
    const text = `starting up\n${TRACE}\nnot a frame\nRangeError: second\n    at f (/app/a.js:1:1)\n`;
    await run('analyze', text);
    assert.equal(linesOf('logView').filter((line) => line.startsWith('1×')).length, 2);
    await run('showTrace');
    assert.equal(vscode.window.activeTextEditor.document.getText(), text);
    await run('closeLog');
  });

  it('masks secrets in what it stores and copies', async () => {
    await run(
      'analyze',
      TRACE.replace("'decimal')", "'decimal') for ada@example.com at postgres://app:hunter2@db/till"),
    );
    await run('copyDiagram');
    const { workspaceState } = extension.exports.context;
    await eventually(() => assert.match(JSON.stringify(workspaceState.get('history')), /postgres/));
    const kept = JSON.stringify(workspaceState.get('history')) + (await vscode.env.clipboard.readText());
    assert.doesNotMatch(kept, /hunter2|ada(@|#64;)/);
  });

  it('leaves the history of a newer Backtrail as it is', async () => {
    const { workspaceState } = extension.exports.context;
    const newer = { version: 99, entries: [{ anything: true }] };
    await workspaceState.update('history', newer);
    await run('analyze', TRACE);
    await eventually(() => assert.match(extension.exports.historyView.tree.view.message, /newer/));
    assert.deepEqual(workspaceState.get('history'), newer);
    await run('clearHistory');
  });
});
