import assert from 'node:assert/strict';
import { join } from 'node:path';
import * as vscode from 'vscode';
import { eventually } from '../support/eventually';
import { repositoryAt } from '../support/repository';
import { extension, folder, linesOf, read, run, startAfresh, TRACE, write } from './support';

describe('the fix', () => {
  const { git, commit } = repositoryAt(folder);
  const journal = async () => (await extension.exports.journals.state()).current.journal;

  before(() => {
    const broken = read('src/printer.js');
    git('init', '--quiet');
    write('.gitignore', '.backtrail\n');
    write('src/printer.js', broken.replace('`, items);', '`, items, localeOf(refund.store));'));
    commit('Print refunds');
    git('tag', 'good');
    commit('Change nothing');
    write('src/printer.js', broken);
    commit('Tidy the printer');
    commit('Change nothing again');
  });

  beforeEach(async () => {
    await startAfresh();
    await run('analyze', TRACE);
  });

  it("sets conditional breakpoints, and removes none of the user's", async () => {
    const place = new vscode.Location(
      vscode.Uri.file(join(folder, 'src/receipt.js')),
      new vscode.Position(9, 0),
    );
    const own = new vscode.SourceBreakpoint(place);
    vscode.debug.addBreakpoints([own]);
    await run('testHypothesis', 1);
    assert.ok(vscode.debug.breakpoints.some(({ condition }) => /locale/.test(condition)));
    await run('clearBreakpoints');
    assert.deepEqual(
      vscode.debug.breakpoints.map(({ id }) => id),
      [own.id],
    );
    vscode.debug.removeBreakpoints([own]);
  });

  it("lists the commits on the trail, and opens one's diff", async () => {
    const { command } = extension.exports.failureView.tree
      .all()
      .find(({ value }) => value.label === 'Tidy the printer');
    assert.ok(linesOf('failureView').includes('Tidy the printer  Test Author, just now'));
    await vscode.commands.executeCommand(command.command, ...command.arguments);
    await eventually(async () => {
      const { original } = vscode.window.tabGroups.activeTabGroup.activeTab.input;
      assert.match(
        (await vscode.workspace.openTextDocument(original)).getText(),
        /localeOf\(refund\.store\)/,
      );
    });
  });

  it('bisects to the planted commit with the test that it wrote', async () => {
    await run('writeTest');
    const status = git('status', '--porcelain');
    await run('bisect', 'good');
    assert.match((await journal()).bisects[0].sentence, /first bad commit is.*Tidy the printer/);
    assert.equal(git('status', '--porcelain'), status);
  });
});
