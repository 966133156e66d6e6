import assert from 'node:assert/strict';
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { eventually } from '../support/eventually';
import { diskProject } from '../support/project';
import { SENTRY_FIXTURES } from '../support/sentry/events';
import { startSentry, TOKEN } from '../support/sentry/stand-in';
import { useWorkbench } from './support/workbench';

const LIST = 'Sentry Issues';
const CRASH = 'TypeError: Cannot';

describe('Sentry in the editor', () => {
  const workbench = useWorkbench();
  let sentry;

  before(async () => {
    sentry = await startSentry();
    const folder = diskProject();
    cpSync(join(SENTRY_FIXTURES, 'shop'), folder, { recursive: true });
    await workbench.open({ folder });
  });
  after(() => sentry.close());

  const dialog = () => workbench.page.locator('.monaco-dialog-box');
  const wasAsked = (path) => sentry.requests.some(({ url }) => url.href.includes(path));

  async function connect(token) {
    await workbench.run('Backtrail: Connect Sentry');
    await workbench.choices.filter({ hasText: 'Self-hosted' }).waitFor();
    await workbench.screenshot('sentry server');
    await workbench.pick('Self-hosted');
    await workbench.answer("The server's address", sentry.url);
    await workbench.page.getByText(`It goes only to ${new URL(sentry.url).host}, unencrypted`).waitFor();
    await workbench.screenshot('sentry token');
    await workbench.answer('It goes only to', token);
  }

  async function search(query) {
    await workbench.run('Backtrail: Search Sentry Issues');
    await workbench.answer('search syntax', query);
  }

  it('stays out of sight until a token works', async () => {
    await workbench.sidebarButton.click();
    await connect('wrong');
    await workbench.notification('Sentry refused the token').waitFor();
    assert.equal(await workbench.view(LIST).count(), 0);
  });

  it('connects, and lists unresolved issues with their events and users', async () => {
    await workbench.run('Notifications: Clear All Notifications');
    await connect(TOKEN);
    await workbench.pick('acme');
    assert.match(await workbench.row(LIST, CRASH).innerText(), /1\.5K×\s+TypeError/);
    await workbench.row(LIST, CRASH).locator('.monaco-tl-twistie').click();
    await workbench.row(LIST, '1,482 events, 311 users').waitFor();
    await workbench.screenshot('sentry list');
  });

  it("goes from an issue to the producer's line", async () => {
    await workbench.row(LIST, CRASH).click();
    await workbench.row('Failure', 'rates.js:8').click();
    await workbench.cursorIsAt('rates.js:8');
    await workbench.screenshot('sentry producer');
  });

  it('opens another event of the issue', async () => {
    await workbench.rightClick(workbench.row(LIST, CRASH), 'Choose Another Event…');
    await workbench.choices.filter({ hasText: 'shop@1.4.1' }).waitFor();
    await workbench.screenshot('sentry events');
    await workbench.pick('shop@1.4.1');
    await eventually(() => assert.ok(wasAsked(`/events/${'e'.repeat(32)}/attachments/`)));
  });

  it('resolves an issue only once that is confirmed', async () => {
    const status = () => sentry.issues[0].fields.status;
    await workbench.rightClick(workbench.row(LIST, CRASH), 'Resolve in Sentry…');
    await dialog().getByText('Resolve SHOP-1G in Sentry?').waitFor();
    await workbench.screenshot('sentry resolve');
    await dialog().getByRole('button', { name: 'Cancel' }).click();
    await workbench.rightClick(workbench.row(LIST, CRASH), 'Resolve in Sentry…');
    await dialog().waitFor();
    assert.equal(status(), 'unresolved');
    await dialog().getByRole('button', { name: 'Resolve', exact: true }).click();
    await workbench.row(LIST, CRASH).locator('.codicon-pass').waitFor();
    assert.equal(status(), 'resolved');
  });

  it('opens an issue by its short id or its URL, but not by a URL of another server', async () => {
    await workbench.run('Backtrail: Open Sentry Issue');
    await workbench.answer('Give a short id', 'shop-1h');
    await workbench.row('Failure', 'could not reserve mug').waitFor();
    await workbench.analyzeClipboard(`${sentry.url}/organizations/acme/issues/5104/`);
    await workbench.row('Failure', 'AggregateError').waitFor();

    const other = await startSentry();
    try {
      await workbench.analyzeClipboard(`${other.url}/organizations/acme/issues/5101/`);
      await workbench.notification(`but the token is for ${sentry.url}`).waitFor();
      assert.deepEqual(other.requests, []);
    } finally {
      await other.close();
    }
  });

  it('searches, and says when nothing matches or the search is wrong', async () => {
    await search('is:odd');
    await workbench.view(LIST).getByText('Invalid value for "is" search').waitFor();
    await workbench.screenshot('sentry bad search');
    await search('nothing');
    await workbench.view(LIST).getByText('No issue matches nothing.').waitFor();
    await search('is:resolved');
    await workbench.row(LIST, 'Ledger 2026-11').waitFor();
  });

  it('loads the next page', async () => {
    await search('Stock');
    await workbench.row(LIST, 'Stock feed 1 is').waitFor();
    await workbench.view(LIST).locator('.monaco-list').press('End');
    await workbench.row(LIST, 'Load More').click();
    await eventually(async () => {
      await workbench.view(LIST).locator('.monaco-list').press('End');
      await workbench.row(LIST, 'Stock feed 26').waitFor({ timeout: 1000 });
    });
  });

  it('asks Sentry nothing after a reload, until the user does', async () => {
    sentry.requests.length = 0;
    await workbench.reload();
    await workbench.row(LIST, 'Load Issues').waitFor();
    await workbench.screenshot('sentry after a reload');
    assert.deepEqual(sentry.requests, []);
    await workbench.row(LIST, 'Load Issues').click();
    await workbench.row(LIST, 'Stock feed 1 is').waitFor();
  });

  it('disconnects', async () => {
    await workbench.run('Backtrail: Disconnect Sentry');
    await workbench.view(LIST).waitFor({ state: 'detached' });
  });
});
