import assert from 'node:assert/strict';
import { resolve } from 'node:path';
import { name, version } from '../../../package.json';
import { launchEditor } from '../../launch/browser';
import { eventually } from '../../support/eventually';
import { screenText } from './screen-text';

/** Gives a suite a clean editor with the packaged extension installed. A failed test says what was on screen. */
export function useWorkbench(options = {}) {
  const workbench = new Workbench();
  before(async () => {
    workbench.editor = await launchEditor({ vsix: resolve(`${name}-${version}.vsix`), ...options });
    workbench.page = await workbench.editor.context.newPage();
    workbench.page.setDefaultTimeout(40_000);
  });
  afterEach(async function () {
    if (this.currentTest.state !== 'failed') return;
    await workbench.screenshot(`failed ${this.currentTest.title}`);
    console.log(await screenText(workbench));
  });
  after(() => workbench.editor?.stop());
  return workbench;
}

/** The editor as a user handles it: by mouse, keyboard and what is on screen. */
class Workbench {
  editor;
  page;

  /** `query` is `{ folder }`, `{ workspace }`, or `{ ew: true }` for an empty window. */
  async open(query) {
    await this.page.goto(this.editor.addressOf(query));
    await this.sidebarButton.waitFor();
  }

  async reload() {
    await this.page.reload();
    await this.sidebarButton.waitFor();
  }

  get sidebarButton() {
    return this.page.locator('.activitybar a[aria-label^="Backtrail"]');
  }

  /** Runs a command from the palette, by its whole title. */
  async run(title) {
    await this.quickOpen(`>${title}`, title);
  }

  async openFile(path, line) {
    const fileName = path.split('/').at(-1);
    await this.quickOpen(line ? `${path}:${line}` : path, fileName);
    await this.page.locator('.editor-group-container.active .tab.active', { hasText: fileName }).waitFor();
    // The tab shows before its editor takes keys.
    await eventually(async () => {
      await this.page.locator('.editor-group-container.active .tab.active').click();
      await this.code.and(this.page.locator('.focused')).waitFor({ timeout: 3000 });
    });
    if (line) await this.cursorIsAt(`${fileName}:${line}`);
  }

  async quickOpen(text, choice) {
    // The palette lists only what was available when it opened.
    await eventually(async () => {
      if (await this.quickInput.isVisible()) await this.quickInput.press('Escape');
      await this.page.keyboard.press('F1');
      await enter(this.quickInput, text, { timeout: 3000 });
      const row = this.choices.filter({ hasText: choice }).first();
      await row.waitFor({ timeout: 3000 });
      await row.click({ timeout: 10_000 });
    });
  }

  get quickInput() {
    return this.page.locator('.quick-input-widget .quick-input-box input');
  }

  get choices() {
    return this.page.locator('.quick-input-list .monaco-list-row');
  }

  /** Chooses from the open quick pick. */
  async pick(text) {
    await this.choices.filter({ hasText: text }).first().click();
  }

  /** Answers the input box that shows `prompt`. */
  async answer(prompt, text) {
    await this.page.locator('.quick-input-widget', { hasText: prompt }).waitFor();
    if (text !== undefined) await enter(this.quickInput, text);
    await this.quickInput.press('Enter');
  }

  async rightClick(target, ...menuPath) {
    await target.click({ button: 'right' });
    for (const title of menuPath) {
      const item = this.page.locator('.monaco-menu .action-label').getByText(title, { exact: true });
      await item.hover();
      // A menu ignores clicks for a moment after it opens.
      await this.page.waitForTimeout(400);
      await item.click({ delay: 60 });
    }
  }

  async analyzeClipboard(text) {
    await this.page.evaluate((copied) => navigator.clipboard.writeText(copied), text);
    await this.run('Backtrail: Analyze Stack Trace');
  }

  clipboard() {
    return this.page.evaluate(() => navigator.clipboard.readText());
  }

  /** A view of the sidebar, by title. */
  view(title) {
    const header = this.page.locator('.pane-header .title').getByText(title, { exact: true });
    return this.page.locator('.part.sidebar .pane', { has: header });
  }

  row(view, text) {
    return this.view(view).locator('.monaco-list-row', { hasText: text }).first();
  }

  /** A frame's row, by its function. */
  frame(name) {
    return this.view('Failure')
      .locator('.monaco-list-row')
      .filter({ has: this.page.getByText(name, { exact: true }) })
      .first();
  }

  /** Clicks a frame, and waits until its editor has taken the focus, which would close a palette or a menu. */
  async openFrame(name, place) {
    await this.frame(name).click();
    await this.cursorIsAt(place);
    await this.code.and(this.page.locator('.focused')).waitFor();
  }

  /** Clicks a button that shows on a row when the pointer is over it. */
  async rowAction(view, text, title) {
    await this.row(view, text).hover();
    await this.row(view, text).getByRole('button', { name: title }).click();
  }

  notification(text) {
    return this.page.locator('.notifications-toasts .notification-list-item', { hasText: text }).first();
  }

  async dismissNotifications() {
    if (await this.notification('').isVisible()) await this.run('Notifications: Clear All Notifications');
  }

  get code() {
    return this.page.locator('.editor-group-container.active .monaco-editor').first();
  }

  get diagram() {
    return this.page.frameLocator('iframe.webview').frameLocator('#active-frame');
  }

  /** Waits until the cursor is at `receipt.js:4` or `receipt.js:4:63`. */
  async cursorIsAt(place) {
    await eventually(async () => {
      const file = await this.page
        .locator('.editor-group-container.active .tab.active')
        .getAttribute('data-resource-name');
      const status = await this.page.locator('[id="status.editor.selection"]').innerText({ timeout: 2000 });
      const parts = [file, ...status.match(/\d+/g)];
      assert.equal(parts.slice(0, place.split(':').length).join(':'), place);
    });
  }

  /** The kind of Backtrail's mark on each line of the active editor that has one. */
  gutter() {
    return this.code.evaluate((editor) => {
      const numbers = [...editor.querySelectorAll('.line-numbers')];
      const marks = [...editor.querySelectorAll('.glyph-margin-widgets > *')].flatMap((glyph) => {
        const kind = /mark-(\w+)\.svg/.exec(globalThis.getComputedStyle(glyph).backgroundImage)?.[1];
        const { top } = glyph.getBoundingClientRect();
        const beside = numbers.find((number) => Math.abs(number.getBoundingClientRect().top - top) < 2);
        return kind ? [[beside?.textContent, kind]] : [];
      });
      return Object.fromEntries(marks);
    });
  }

  /** The texts at the ends of the active editor's lines. */
  captions() {
    return this.code
      .locator('.view-line span[class*="TextEditorDecorationType"]')
      .evaluateAll((spans) => spans.map((span) => globalThis.getComputedStyle(span, '::after').content));
  }

  /** Finds the next `text` in the active editor and types over it. */
  async replaceInEditor(text, replacement) {
    const { keyboard } = this.page;
    await keyboard.press('Control+F');
    await enter(this.code.getByRole('textbox', { name: 'Find' }), text);
    await this.code.locator('.currentFindMatch').first().waitFor();
    await keyboard.press('Escape');
    await keyboard.insertText(replacement);
  }

  async setTheme(theme, className) {
    // The picker closes if an editor that is still opening takes the focus.
    await eventually(async () => {
      await this.run('Preferences: Color Theme');
      const picker = this.page.locator('.quick-input-widget input[placeholder^="Select Color Theme"]');
      await enter(picker, theme, { timeout: 10_000 });
    });
    await this.pick(theme);
    await this.page.locator(`.monaco-workbench.${className}`).waitFor();
  }

  async screenshot(title) {
    await this.page.waitForTimeout(500);
    await this.page.screenshot({ path: `.cache/screenshots/${title.replace(/\W+/g, '-')}.png` });
  }
}

/**
 * Gives a text box its text in one step. Playwright's `fill` focuses the box and then types, so the
 * text goes into the code whenever an editor takes the focus in between.
 */
async function enter(box, text, options) {
  await box.waitFor(options);
  await box.evaluate((input, value) => {
    input.value = value;
    input.dispatchEvent(new Event('input', { bubbles: true }));
  }, text);
}
