import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { eventually } from '../support/eventually';
import { exampleProject } from '../support/example';
import { useWorkbench } from './support/workbench';

describe('the main job, on the example', () => {
  const workbench = useWorkbench();
  let folder;
  const journalText = () =>
    readFileSync(join(folder, '.backtrail', readdirSync(join(folder, '.backtrail'))[0]), 'utf8');

  before(async () => {
    folder = exampleProject();
    await workbench.open({ folder });
  });

  it('says how to begin', async () => {
    await workbench.sidebarButton.click();
    await workbench.view('Failure').getByText('Try the example').waitFor();
    await workbench.screenshot('welcome');
  });

  it('analyses the selection from the context menu, and writes nothing', async () => {
    await workbench.openFile('trace.txt');
    await workbench.page.keyboard.press('Control+A');
    await workbench.rightClick(workbench.code.getByText('renderReceipt'), 'Analyze Stack Trace');
    await workbench.row('Failure', 'without `locale`').waitFor();
    await workbench.row('Failure', '1 runtime frame').waitFor();
    await workbench.row('Failure', 'Recent changes').waitFor();
    await workbench.row('Journal', 'H1').waitFor();
    assert.equal(existsSync(join(folder, '.backtrail')), false);
  });

  it("lands on a clicked frame's line and column, and marks the lines", async () => {
    await workbench.openFrame('money', 'receipt.js:4:23');
    await eventually(async () =>
      assert.deepEqual(await workbench.gutter(), { 4: 'crash', 10: 'step', 18: 'step' }),
    );
    assert.match((await workbench.captions()).join(), /TypeError: Cannot read properties of undefined/);
    await workbench.screenshot('crash site');
  });

  it('steps through the frames by key', async () => {
    await workbench.page.keyboard.press('Control+F8');
    await workbench.cursorIsAt('receipt.js:10:17');
    await workbench.page.keyboard.press('Control+F8');
    await workbench.cursorIsAt('receipt.js:18:16');
    await workbench.page.keyboard.press('Control+Shift+F8');
    await workbench.cursorIsAt('receipt.js:10:17');
  });

  it('follows edits with its marks and its frames', async () => {
    await workbench.page.keyboard.press('Control+Home');
    await workbench.page.keyboard.type('\n\n');
    await eventually(async () =>
      assert.deepEqual(await workbench.gutter(), { 6: 'crash', 12: 'step', 20: 'step' }),
    );
    await workbench.openFrame('money', 'receipt.js:6:23');
    await workbench.run('File: Revert File');
    await eventually(async () =>
      assert.deepEqual(await workbench.gutter(), { 4: 'crash', 10: 'step', 18: 'step' }),
    );
  });

  it('leaves it possible to set a breakpoint on a marked line', async () => {
    const breakpoints = workbench.code.locator('.codicon-debug-breakpoint');
    await workbench.rightClick(
      workbench.code.locator('.line-numbers').getByText('4', { exact: true }),
      'Add Breakpoint',
    );
    await breakpoints.waitFor();
    await workbench.screenshot('breakpoint on the crash line');
    await workbench.openFrame('money', 'receipt.js:4');
    await workbench.page.keyboard.press('F9');
    await breakpoints.waitFor({ state: 'detached' });
  });

  it('jumps from a diagram node, by mouse and by keyboard', async () => {
    await workbench.diagram.getByRole('link', { name: /^printRefund/ }).click();
    await workbench.cursorIsAt('printer.js:10');
    await eventually(async () => assert.deepEqual(await workbench.gutter(), { 10: 'producer' }));
    await workbench.screenshot('producer');
    await workbench.diagram.getByRole('link', { name: /^row/ }).press('Enter');
    await workbench.cursorIsAt('receipt.js:10');
  });

  it('zooms, pans and fits the diagram', async () => {
    const box = () => workbench.diagram.locator('#canvas').boundingBox();
    const fitted = await box();
    await workbench.diagram.getByRole('button', { name: 'Zoom in' }).click();
    const zoomed = await box();
    assert.ok(zoomed.height > fitted.height * 1.2);
    await workbench.page.keyboard.press('ArrowDown');
    assert.ok((await box()).y < zoomed.y);
    await workbench.diagram.getByRole('button', { name: 'Fit' }).click();
    assert.deepEqual(await box(), fitted);
  });

  it('copies the diagram as Mermaid and saves it as SVG', async () => {
    await workbench.page.getByRole('button', { name: 'Copy Diagram as Mermaid' }).click();
    await eventually(async () => assert.match(await workbench.clipboard(), /^flowchart TD\n.*printRefund/s));
    await workbench.page.getByRole('button', { name: 'Save Diagram as SVG…' }).click();
    await eventually(async () => assert.match(await workbench.quickInput.inputValue(), /failure-path\.svg$/));
    await workbench.quickInput.press('Enter');
    const svg = await eventually(() => readFileSync(join(folder, 'failure-path.svg'), 'utf8'));
    const parse = (text) =>
      new globalThis.DOMParser().parseFromString(text, 'image/svg+xml').documentElement.tagName;
    const blank = await workbench.editor.context.newPage();
    assert.equal(await blank.evaluate(parse, svg), 'svg');
    await blank.close();
    assert.match(svg, /printRefund/);
  });

  it('follows the theme', async () => {
    const textColour = () =>
      workbench.diagram
        .locator('.node b')
        .first()
        .evaluate((node) => globalThis.getComputedStyle(node).color);
    await workbench.openFrame('money', 'receipt.js:4:23');
    for (const [theme, className, colour] of [
      ['Light Modern', 'vs', 'rgb(59, 59, 59)'],
      ['Dark High Contrast', 'hc-black', 'rgb(255, 255, 255)'],
      ['Dark Modern', 'vs-dark', 'rgb(204, 204, 204)'],
    ]) {
      await workbench.setTheme(theme, className);
      await eventually(async () => assert.equal(await textColour(), colour));
      await workbench.screenshot(theme);
    }
  });

  it('keeps the journal from the sidebar', async () => {
    await workbench.view('Journal').hover();
    await workbench.view('Journal').getByRole('button', { name: 'Add Hypothesis…' }).click();
    await workbench.answer('What do you think causes', 'The store has no locale');
    await workbench.rowAction('Journal', 'The store has no locale', 'Set Hypothesis Status…');
    await workbench.pick('Rejected');
    await workbench.row('Journal', /The store has no locale.*rejected/).waitFor();

    await workbench.openFile('src/locales.js', 9);
    await eventually(async () => {
      await workbench.page.keyboard.press('Shift+End');
      await workbench.code.locator('.selected-text').first().waitFor({ timeout: 3000 });
    });
    await workbench.rightClick(
      workbench.code.locator('.view-line', { hasText: '??' }).getByText('LOCALES', { exact: true }),
      'Add as Evidence…',
    );
    await workbench.pick('The store has no locale');
    await workbench.pick('Against H');
    await eventually(() =>
      assert.match(journalText(), /Evidence against:.*\(\.\.\/src\/locales\.js#L9\).*\?\? DEFAULT_LOCALE/s),
    );
    assert.match(journalText(), /\*\*Status:\*\* Rejected/);
  });

  it('shows a hand edit before it is saved', async () => {
    await workbench.run('Backtrail: Open Journal');
    await workbench.code.getByText('Hypothesis Journal').waitFor();
    await workbench.screenshot('journal');
    await workbench.replaceInEditor('Pending', 'Confirmed');
    await workbench.row('Journal', /H1.*confirmed/).waitFor();
    assert.doesNotMatch(journalText(), /Confirmed/);
    await workbench.run('View: Revert and Close Editor');
    await workbench.row('Journal', /H1.*pending/).waitFor();
  });

  it('brings the failure, its diagram and the history back after a reload', async () => {
    await workbench.reload();
    await workbench.row('Failure', 'without `locale`').waitFor();
    await workbench.diagram.getByRole('link', { name: /^printRefund/ }).waitFor();
    await workbench.view('History').locator('.pane-header').click();
    await workbench.row('History', 'TypeError').waitFor();
    await workbench.screenshot('history');
    await workbench.view('History').locator('.pane-header .title').click();
  });

  it('clears with one command, and restores all from the journal', async () => {
    await workbench.openFrame('money', 'receipt.js:4:23');
    await workbench.run('Backtrail: Clear Failure and Marks');
    await eventually(async () => assert.deepEqual(await workbench.gutter(), {}));
    await workbench.diagram.getByText('Analyze a stack trace').waitFor();

    await workbench.openFile(`.backtrail/${readdirSync(join(folder, '.backtrail'))[0]}`);
    await workbench.diagram.getByRole('link', { name: /^money/ }).click();
    await eventually(async () => assert.equal((await workbench.gutter())[4], 'crash'));
    await workbench.row('Failure', 'without `locale`').waitFor();
    await workbench.row('Journal', /The store has no locale.*rejected/).waitFor();
  });

  it('stays usable in a narrow window', async () => {
    await workbench.page.setViewportSize({ width: 900, height: 700 });
    await eventually(async () => {
      const view = await workbench.diagram.locator('#viewport').boundingBox();
      const producer = await workbench.diagram.locator('.node.producer').boundingBox();
      assert.ok(view.width < 300 && producer.height > 30);
      assert.ok(producer.x >= view.x && producer.x + producer.width <= view.x + view.width);
    });
    await workbench.screenshot('narrow');
  });
});
