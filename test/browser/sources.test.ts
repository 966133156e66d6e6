import assert from 'node:assert/strict';
import { diskProject } from '../support/project';
import { PROGRAMS } from './support/programs';
import { useWorkbench } from './support/workbench';

describe('traces from programs that really run', () => {
  const workbench = useWorkbench({ settings: { 'terminal.integrated.rightClickBehavior': 'default' } });
  const terminal = () => workbench.page.locator('.terminal-wrapper.active .xterm').first();
  const offer = () => workbench.page.locator('.statusbar-item', { hasText: /Analyze \w*(Error|Exception)/ });
  const type = async (command) => {
    await terminal().click();
    await workbench.page.keyboard.type(`${command}\n`);
  };

  before(async () => {
    await workbench.open({ folder: diskProject(PROGRAMS) });
    await workbench.run('Terminal: Create New Terminal');
    // The mark beside the prompt shows that shell integration is up.
    await workbench.page.locator('.terminal-command-decoration').first().waitFor();
  });

  it('offers a failed Python command in the status bar, and opens nothing by itself', async () => {
    await type('python3 jobs/invoice.py');
    await offer().waitFor();
    assert.equal(
      await workbench.page.locator('.notifications-toasts .notification-list-item, iframe.webview').count(),
      0,
    );
    await workbench.screenshot('offer');
    await offer().click();
    await workbench.row('Failure', 'Caused by TypeError').waitFor();
    await workbench.diagram.getByRole('link', { name: /^rate_for/ }).click();
    await workbench.cursorIsAt('rates.py:7');
    await workbench.screenshot('python');
  });

  it("takes Java's last output from the terminal's context menu", async () => {
    await type('clear; java api/src/shop/Stock.java');
    await offer().waitFor({ timeout: 90_000 });
    await workbench.rightClick(terminal(), 'Analyze Stack Trace');
    await workbench.openFrame('Stock.reserve', 'Stock.java:6');
    await workbench.diagram.getByRole('link', { name: /^wanted < 1/ }).waitFor();
    await workbench.screenshot('java');
  });

  it("takes Node's coloured output from a selection by key, and leaves the clipboard as it was", async () => {
    await type('clear; node web/cart.js');
    await offer().waitFor();
    await workbench.page.evaluate(() => navigator.clipboard.writeText('my own text'));
    // With another command after it, only the selection holds the trace.
    await type('echo done');
    await offer().waitFor({ state: 'detached' });
    await workbench.rightClick(terminal(), 'Select All');
    await terminal().locator('.xterm-selection div').first().waitFor();
    await terminal().locator('textarea').press('Shift+Alt+T');
    await workbench.openFrame('total', 'cart.js:2:21');
    assert.equal(await workbench.clipboard(), 'my own text');
    await workbench.screenshot('node');
  });

  it('analyses the exception that a debug session stopped on', async () => {
    await workbench.run('Backtrail: Clear Failure and Marks');
    await workbench.run('View: Show Run and Debug');
    await workbench.run('Debug: Start Debugging');
    const filter = workbench.page.locator('.debug-breakpoints .monaco-list-row', {
      hasText: /^Caught Exceptions/,
    });
    await filter.locator('input, .monaco-checkbox').first().click({ timeout: 60_000 });
    await workbench.cursorIsAt('cart.js:11');
    await workbench.page.keyboard.press('F5');
    await workbench.page.getByRole('button', { name: 'Analyze Exception' }).click({ timeout: 60_000 });
    await workbench
      .row('Failure', "TypeErrorCannot read properties of undefined (reading 'length')")
      .waitFor();
    await workbench.openFrame('checkout', 'cart.js:6');
    await workbench.screenshot('debugger');
  });
});
