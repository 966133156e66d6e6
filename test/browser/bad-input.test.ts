import assert from 'node:assert/strict';
import { chmodSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { eventually } from '../support/eventually';
import { EXAMPLE_TRACE, exampleProject } from '../support/example';
import { diskProject } from '../support/project';
import { useWorkbench } from './support/workbench';

describe('awkward input', () => {
  const workbench = useWorkbench();
  afterEach(() => workbench.dismissNotifications());

  describe('with no folder open', () => {
    before(() => workbench.open({ ew: true }));

    it('shows the tree and the diagram', async () => {
      await workbench.analyzeClipboard(EXAMPLE_TRACE);
      await workbench.frame('printRefund').waitFor();
      await workbench.diagram.getByText('printRefund').waitFor();
      await workbench.screenshot('no folder');
    });

    it('keeps trace text as text', async () => {
      const message =
        '</script><img src=x> "q" [go](command:workbench.action.quit) $(zap) **b** $$x$$ fa:fa-car style:#1;';
      await workbench.analyzeClipboard(
        `Error: ${message}\n    at Box<T>.__init__ (/app/a.js:1:1)\n    at Object.<anonymous> (/app/b_c.js:2:2)`,
      );
      for (const text of [
        message.replace(/\$(?=\$)|fa:/g, '$&\u2060'),
        'Box<T>.__init__',
        'Object.<anonymous>',
      ])
        await workbench.diagram.getByText(text).waitFor();
      assert.equal(await workbench.diagram.locator('#canvas :is(img, a, script, math, i)').count(), 0);
      await workbench.row('Failure', '</script>').hover();
      const hover = workbench.page.locator('.monaco-hover', {
        hasText: '[go](command:workbench.action.quit)',
      });
      await hover.waitFor();
      assert.equal(await hover.locator('a, img, strong').count(), 0);
      await workbench.screenshot('text stays text');
    });

    it('draws 200 frames at a size that can be read', async () => {
      const frames = Array.from(
        { length: 200 },
        (_, n) => `    at step${n} (/app/${n % 7 === 3 ? 'node_modules/x/' : ''}s${n}.js:${n + 1}:1)`,
      );
      await workbench.analyzeClipboard(['RangeError: too far', ...frames].join('\n'));
      await workbench.diagram.getByText(/\d+ more frames/).waitFor();
      assert.ok((await workbench.diagram.getByText('step0', { exact: true }).boundingBox()).height >= 12);
      await workbench.screenshot('200 frames');
    });

    it('opens the example in a folder of its own', async () => {
      await workbench.run('Backtrail: Try the Example');
      await workbench.row('Failure', 'without `locale`').waitFor({ timeout: 60_000 });
    });
  });

  describe('in a folder', () => {
    let folder;
    const journalOf = (part) =>
      join(
        folder,
        '.backtrail',
        readdirSync(join(folder, '.backtrail')).find((name) => name.includes(part)),
      );

    before(async () => {
      folder = exampleProject();
      await workbench.open({ folder });
    });

    it('says that there is no trace, and offers a journal for the symptom', async () => {
      await workbench.analyzeClipboard('The receipt could not be printed.');
      await workbench
        .notification('There is no stack trace in the clipboard')
        .getByRole('button', { name: 'Start a Journal' })
        .click();
      await workbench.answer('What goes wrong?');
      await workbench.row('Failure', 'Evidence needed').waitFor();
      await eventually(() => assert.match(readFileSync(journalOf('receipt'), 'utf8'), /## Symptom/));
      await workbench.screenshot('symptom');
    });

    for (const [state, damage, message] of [
      [
        'of a newer format',
        (text) => text.replace('backtrail: 1', 'backtrail: 2'),
        /format version 2.*Update/,
      ],
      ['mangled', (text) => text.replace('backtrail: 1', 'backtrail: [1'), /line \d.*not valid YAML/i],
      ['read-only', (text) => text, /read-only/],
    ]) {
      it(`leaves a journal alone that is ${state}`, async () => {
        await workbench.analyzeClipboard(EXAMPLE_TRACE);
        await workbench.row('Journal', 'H1').waitFor();
        await workbench.run('Backtrail: Open Journal');
        await workbench.code.getByText('TypeError in money').first().waitFor();
        const file = journalOf('money');
        const whole = readFileSync(file, 'utf8');
        writeFileSync(file, damage(whole));
        if (state === 'read-only') chmodSync(file, 0o444);
        else await workbench.view('Journal').locator('.codicon-warning').waitFor();

        await workbench.run('Backtrail: Add Hypothesis…');
        await workbench.answer('What do you think causes', 'Anything');
        await workbench.notification(message).waitFor();
        await workbench.screenshot(`journal ${state}`);
        assert.equal(readFileSync(file, 'utf8'), damage(whole));
        assert.equal(readdirSync(join(folder, '.backtrail')).length, 2);
        chmodSync(file, 0o644);
        writeFileSync(file, whole);
        await workbench.row('Journal', 'H1').waitFor();
      });
    }
  });

  describe('in several folders', () => {
    it('asks which of two files that fit equally, and remembers', async () => {
      const code = 'function start() {\n  config.port;\n}\n';
      const root = diskProject(
        `//- api/src/index.js\n${code}//- web/src/index.js\n${code}//- both.code-workspace\n{"folders":[{"path":"api"},{"path":"web"}]}`,
      );
      const trace = 'ReferenceError: config is not defined\n    at start (C:\\build\\src\\index.js:2:3)';
      await workbench.open({ workspace: join(root, 'both.code-workspace') });
      await workbench.analyzeClipboard(trace);
      await workbench.row('Failure', '2 files fit').click();
      await workbench.screenshot('which file');
      await workbench.pick('web/src/index.js');
      await workbench.cursorIsAt('index.js:2:3');

      await workbench.run('Backtrail: Clear Failure and Marks');
      await workbench.analyzeClipboard(trace);
      await eventually(async () => assert.deepEqual(await workbench.gutter(), { 2: 'crash' }));
    });
  });
});

describe('Restricted Mode', () => {
  const workbench = useWorkbench({ restricted: true });

  it('follows the trail, and starts no process', async () => {
    await workbench.open({ folder: exampleProject() });
    await workbench.page.locator('.statusbar-item', { hasText: 'Restricted Mode' }).waitFor();
    await workbench.analyzeClipboard(EXAMPLE_TRACE);
    await workbench.row('Failure', 'without `locale`').waitFor();
    await workbench.run('Backtrail: Review Fix');
    await workbench.notification('off in Restricted Mode').waitFor();
    assert.equal(await workbench.row('Failure', 'Recent changes').count(), 0);
    await workbench.screenshot('restricted');
  });
});
