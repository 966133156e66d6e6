import assert from 'node:assert/strict';
import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { eventually } from '../support/eventually';
import { diskProject } from '../support/project';
import { useWorkbench } from './support/workbench';

describe('logs of two services', () => {
  const workbench = useWorkbench();
  const LOG = 'Failures in Log';
  let folder;

  before(async () => {
    folder = diskProject();
    cpSync('test/fixtures/logs/programs', join(folder, 'src'), { recursive: true });
    cpSync('test/fixtures/logs/gateway.log', join(folder, 'gateway.log'));
    writeFileSync(join(folder, 'orders.log.gz'), gzipSync(readFileSync('test/fixtures/logs/orders.log')));
    await workbench.open({ folder });
  });

  it('lists the distinct failures of the files chosen in the Explorer', async () => {
    await workbench.run('View: Show Explorer');
    const file = (name) => workbench.page.locator('.explorer-folders-view').getByText(name, { exact: true });
    // A plain click would open the file, and the Explorer would then select it alone.
    for (const name of ['gateway.log', 'orders.log.gz']) await file(name).click({ modifiers: ['Control'] });
    await eventually(async () =>
      assert.equal(await workbench.page.locator('.explorer-folders-view .selected').count(), 2),
    );
    await workbench.rightClick(file('gateway.log'), 'Find Failures in Log');
    await workbench.view(LOG).getByText('in 2 files').waitFor();
    await workbench.row(LOG, /5×.*orders answered 500/).waitFor();
    await workbench.row(LOG, /2×.*TypeError/).waitFor();
    await workbench.screenshot('log list');
  });

  it('follows the request to the service that failed first, and keeps its records as evidence', async () => {
    await workbench.row(LOG, 'orders answered 500').click();
    await workbench.diagram.locator('.node', { hasText: /orders.*failed first/ }).waitFor();
    await workbench.screenshot('log failure');
    await workbench.view('Journal').locator('.pane-header .title').click();
    await workbench.view(LOG).locator('.pane-header .title').click();
    await workbench.rowAction('Failure', 'Before the failure', 'Add as Evidence…');
    await workbench.pick('H1');
    await workbench.pick('For H1');
    await eventually(() => {
      const [name] = readdirSync(join(folder, '.backtrail'));
      assert.match(
        readFileSync(join(folder, '.backtrail', name), 'utf8'),
        /Evidence for:.*order 1004 has no total/s,
      );
    });
  });

  it('opens a packed log at an occurrence', async () => {
    await workbench.view(LOG).locator('.pane-header .title').click();
    await workbench.rowAction(LOG, 'KeyError', 'Show in Log');
    await workbench.code.getByText('Traceback').first().waitFor();
    await workbench.screenshot('log occurrence');
  });
});
