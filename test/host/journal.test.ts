import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import * as vscode from 'vscode';
import { eventually } from '../support/eventually';
import { extension, folder, linesOf, run, startAfresh, TRACE } from './support';

describe('the journal', () => {
  const shows = (pattern) => eventually(() => assert.match(linesOf('journalView').join('\n'), pattern));
  const openJournal = async () => {
    await run('openJournal');
    return vscode.window.activeTextEditor.document;
  };

  beforeEach(async () => {
    await startAfresh();
    await run('analyze', TRACE);
  });

  it('is only suggested until it is opened or changed', async () => {
    await shows(/^H1 .*printRefund.* pending$/m);
    assert.equal(existsSync(join(folder, '.backtrail')), false);
    assert.match((await openJournal()).getText(), /### H1: .*printRefund/);
  });

  it('takes the smallest edit, which can be undone', async () => {
    const document = await openJournal();
    const before = document.getText();
    await run('setStatus', 1, 'Confirmed');
    assert.equal(document.getText(), before.replace('Pending', 'Confirmed'));
    assert.equal(document.isDirty, false);
    await eventually(async () => {
      await vscode.window.showTextDocument(document);
      await vscode.commands.executeCommand('undo');
      assert.equal(document.getText(), before);
    });
  });

  it("keeps the user's unsaved text, and does not save it for them", async () => {
    const document = await openJournal();
    await vscode.window.activeTextEditor.edit((edit) =>
      edit.insert(new vscode.Position(document.lineCount, 0), '\nMy own words\n'),
    );
    await run('addHypothesis', 'The till sends no store');
    assert.match(document.getText(), /The till sends no store.*My own words/s);
    assert.equal(document.isDirty, true);
  });

  it('is found again by the same failure from another machine', async () => {
    await run('addHypothesis', 'The till sends no store');
    await run('clear');
    await shows(/^TypeError in money/);
    await run('analyze', TRACE.replaceAll('/srv/till/', 'C:\\till\\'));
    await shows(/The till sends no store/);
  });

  it('moves to the deep track after two rejections, and offers the five whys', async () => {
    await run('setStatus', 1, 'Rejected');
    await run('setStatus', 2, 'Rejected');
    await shows(/^Next: Ask the five whys/);
    const [{ command }] = extension.exports.journalView.tree.all();
    await vscode.commands.executeCommand(command.command, ...command.arguments);
    assert.match(vscode.window.activeTextEditor.document.getText(), /## Five whys.*locale\.decimal/s);
  });
});
