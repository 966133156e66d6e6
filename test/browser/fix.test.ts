import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { eventually } from '../support/eventually';
import { EXAMPLE_TRACE, exampleProject } from '../support/example';
import { useWorkbench } from './support/workbench';

describe('from a trace to a verified fix, by the next step', () => {
  const workbench = useWorkbench();
  const next = (label) => workbench.row('Journal', `Next: ${label}`).click();
  const edit = async (path, text, replacement) => {
    await workbench.openFile(path);
    await workbench.replaceInEditor(text, replacement);
    await workbench.page.keyboard.press('Control+S');
    await eventually(() => assert.ok(readFileSync(join(folder, path), 'utf8').includes(replacement)));
  };
  let folder;

  before(async () => {
    folder = exampleProject();
    await workbench.open({ folder });
    await workbench.analyzeClipboard(EXAMPLE_TRACE);
    await workbench.row('Failure', 'Recent changes').waitFor();
  });
  afterEach(() => workbench.dismissNotifications());

  it('tests the first hypothesis with breakpoints', async () => {
    await workbench.openFrame('money', 'receipt.js:4:23');
    await next('Test H1');
    await workbench.code.locator('.codicon-debug-breakpoint-conditional').first().waitFor();
    await workbench.screenshot('breakpoints');
    await workbench.notification('set for H1').getByRole('button', { name: 'Set Status' }).click();
    await workbench.pick('Confirmed');
    await workbench.run('Backtrail: Remove Hypothesis Breakpoints');
    await eventually(async () =>
      assert.equal(await workbench.code.locator('[class*="debug-breakpoint"]').count(), 0),
    );
  });

  it('writes a test that fails in the same way', async () => {
    await next('Write a reproduction test');
    await workbench.code.getByText('printRefund').first().waitFor();
    assert.equal(readdirSync(join(folder, 'test')).length, 2);
    await next('Run the reproduction');
    await workbench.row('Journal', 'Test: reproduced').waitFor();
    await workbench.page.locator('.xterm-rows', { hasText: 'receipt.js:4:23' }).waitFor();
    await workbench.screenshot('red test');
  });

  it('flags a guard at the crash site, and names the better place', async () => {
    await workbench.run('View: Toggle Panel Visibility');
    await edit('src/receipt.js', 'locale.decimal', 'locale?.decimal');
    await next('Fix the cause, then review');
    await workbench.notification('printer.js:10').getByRole('button', { name: 'Show Problems' }).click();
    await workbench.page.locator('.markers-panel', { hasText: 'The better place for the fix' }).waitFor();
    await workbench.row('Journal', 'Review: 1 finding').waitFor();
    await workbench.screenshot('masking fix');
  });

  it('accepts the fix at the producer, and verifies it', async () => {
    await edit('src/receipt.js', 'locale?.decimal', 'locale.decimal');
    await edit('src/printer.js', ', items);', ', items, localeOf(refund.store));');
    await next('Resolve 1 finding');
    await workbench.row('Journal', 'Review: no findings').waitFor();
    await next('Verify the fix');
    await workbench.row('Journal', 'Test: verified').waitFor();
    await workbench.screenshot('verified');
  });

  it('copies a report of what was recorded', async () => {
    await next('Copy the report');
    await workbench.pick('Pull request');
    const report = await eventually(async () => {
      const text = await workbench.clipboard();
      assert.match(text, /Root cause/i);
      return text;
    });
    for (const fact of [/printRefund/, /src\/printer\.js/, /Reproduced/i, /Verified/i])
      assert.match(report, fact);
  });

  it('starts a branch, and proposes the commit message', async () => {
    await workbench.run('Backtrail: Start Fix Branch…');
    await workbench.answer('What does the fix do?', 'Pass the locale to renderReceipt');
    await workbench.notification('You are on fix-pass-the-locale').waitFor();
    await workbench.page.keyboard.press('Control+Shift+G');
    await workbench.page.locator('.scm-editor', { hasText: 'Pass the locale to renderReceipt' }).waitFor();
    await workbench.screenshot('fix branch');
  });

  it('previews the edit that makes an error at a boundary say what arrived', async () => {
    const code =
      'function cityOf(text) {\n  const order = JSON.parse(text);\n  return order.address.city;\n}\ncityOf(process.argv[2]);\n';
    writeFileSync(join(folder, 'src/city.js'), code);
    const { stderr } = spawnSync(process.execPath, ['src/city.js', '{}'], { cwd: folder, encoding: 'utf8' });
    await workbench.run('View: Toggle Panel Visibility');
    await workbench.openFile('src/city.js');
    await workbench.analyzeClipboard(stderr);
    await workbench.frame('cityOf').waitFor();
    await workbench.row('Failure', 'Recent changes').waitFor();
    await workbench.row('Failure', 'How to fix').click();
    await workbench.view('Failure').locator('.codicon-edit').click();
    const diff = workbench.page.locator('.monaco-diff-editor');
    await diff.locator('.view-line', { hasText: 'catch' }).first().waitFor();
    await workbench.screenshot('enrichment preview');
    assert.equal(await workbench.page.locator('.tab.dirty').count(), 0);
    assert.equal(readFileSync(join(folder, 'src/city.js'), 'utf8'), code);
    await workbench.notification('Add the type and value').getByRole('button', { name: 'Apply' }).click();
    await workbench.page.locator('.tab.active.dirty', { hasText: 'city.js' }).waitFor();
    await diff.waitFor({ state: 'hidden' });
    await workbench.run('File: Save All Files');
    await eventually(() =>
      assert.match(readFileSync(join(folder, 'src/city.js'), 'utf8'), /typeof.*throw /s),
    );
  });
});
