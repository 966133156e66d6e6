import assert from 'node:assert/strict';
import { readFailures } from '../../../src/core/logs/read-failures';
import { readIssueReference } from '../../../src/core/sentry/issue-reference';
import { loadIssueFromEnvironment } from '../../../src/services/sentry/from-environment';
import { loadIssue } from '../../../src/services/sentry/load-issue';
import { capturedEvent } from '../../support/sentry/events';
import { startSentry, TOKEN } from '../../support/sentry/stand-in';

const SEER = "Seer's analysis (Sentry's AI, not verified)";

describe('loading a Sentry issue', () => {
  let sentry;
  beforeEach(async () => (sentry = await startSentry()));
  afterEach(() => sentry.close());

  const load = (reference = 'SHOP-1G', options?) =>
    loadIssue(sentry.connection, readIssueReference(reference), options);
  const detailsOf = ({ production }) =>
    Object.fromEntries(production.details.map(({ title, lines }) => [title, lines]));

  it('brings the recommended event and all that Sentry knows around it', async () => {
    const failure = await load();
    const { sentryIssue, events, users, services, releases, hops, timeline } = failure.production;
    assert.equal(failure.exceptions[0].frames[0].source, 'return subtotal + rate.cents;');
    assert.deepEqual(sentryIssue, {
      id: '5101',
      shortId: 'SHOP-1G',
      permalink: `${sentry.url}/organizations/acme/issues/5101/`,
    });
    assert.deepEqual([events, users, services, releases], [1482, 311, ['shop'], ['shop@1.4.2']]);
    assert.equal(timeline[0].message, 'cart: Cart loaded with 2 items');
    assert.deepEqual(hops, [
      { service: 'shop', failed: true, failedFirst: false },
      { service: 'billing', failed: true, failedFirst: true },
    ]);

    const details = detailsOf(failure);
    assert.equal(details['Sentry issue SHOP-1G'][1], 'First seen in release shop@1.4.1');
    assert.deepEqual(details['Tags across all events'], [
      'environment: production 100%',
      'release: shop@1.4.2 50%, shop@1.4.1 50%',
      'server_name: web-1 100%',
      'transaction: POST /checkout 100%',
      'shipping: pickup 100%',
    ]);
    assert.deepEqual(details['Other errors in this trace'], [
      'BILLING-7: InvoiceError: no invoice for customer 17',
    ]);
    assert.deepEqual(details.Attachments, ['cart.json, application/json, 2,048 bytes']);
    assert.deepEqual(details[SEER], [
      'Root cause: Pickup has no rate.',
      'Why: The rate is null.',
      'Proposed fix: Give pickup a free rate.',
    ]);
  });

  it('only reads, and gives plain data without the user or the token', async () => {
    const failure = await load();
    assert.deepEqual([...new Set(sentry.requests.map(({ method }) => method))], ['GET']);
    assert.deepEqual(JSON.parse(JSON.stringify(failure)), failure);
    assert.doesNotMatch(JSON.stringify(failure), new RegExp(`buyer@|${TOKEN}`));
  });

  it('is the same failure as its pasted event, and its text restores the issue', async () => {
    const failure = await load();
    const [pasted] = readFailures(JSON.stringify(capturedEvent('node-request'))).failures;
    const [restored] = readFailures(failure.text).failures;
    assert.deepEqual([pasted.fingerprint, restored.fingerprint], [failure.fingerprint, failure.fingerprint]);
    assert.deepEqual(restored.production.sentryIssue, failure.production.sentryIssue);
  });

  it('shows no part that Sentry has nothing for', async () => {
    sentry.intercept('/autofix/', () => ({ status: 404 }));
    sentry.intercept('/trace/', () => ({ status: 404 }));
    assert.deepEqual(Object.keys(detailsOf(await load('BILLING-7'))), [
      'Sentry issue BILLING-7',
      'HTTP request',
      'Tags',
      'Tags across all events',
    ]);
  });

  it('takes the event that a URL names', async () => {
    const { production } = await load(
      `${sentry.url}/organizations/acme/issues/5101/events/${'e'.repeat(32)}/`,
    );
    assert.deepEqual(production.releases, ['shop@1.4.1']);
  });

  it('takes the latest event from a server that recommends none', async () => {
    sentry.intercept('/recommended/', () => ({ status: 404 }));
    assert.equal((await load()).exceptions[0].type, 'TypeError');
  });

  it('loses only the parts that fail, and says why', async () => {
    sentry.scopes = ['event:read'];
    sentry.intercept('/autofix/', () => ({ text: 'not JSON' }));
    sentry.intercept('/tags/release/', () => ({ status: 500 }));
    const details = detailsOf(await load());
    assert.match(details.Attachments[0], /^Not loaded.*project:read/);
    assert.match(details['Other errors in this trace'][0], /^Not loaded.*org:read/);
    assert.match(details[SEER][0], /^Not loaded/);
    assert.equal(details['Tags across all events'].length, 4);
  });

  it('is cancelled as a whole while it waits for an optional part', async () => {
    const controller = new AbortController();
    sentry.intercept('/autofix/', () => new Promise(() => controller.abort()));
    await assert.rejects(load('SHOP-1G', { signal: controller.signal }), { name: 'AbortError' });
  });

  it('never rounds a share to always or never', async () => {
    const topValues = [
      { value: null, count: 1 },
      { value: 'eu', count: 998 },
    ];
    sentry.intercept('/tags/environment/', () => ({
      json: { totalValues: 1000, uniqueValues: 3, topValues },
    }));
    assert.equal(
      detailsOf(await load())['Tags across all events'][0],
      'environment: eu 99%, (empty) <1%, and 1 more',
    );
  });

  it("redacts Seer's words, and says when Seer has not finished", async () => {
    const data = { one_line_description: 'The order of buyer@example.com has no rate.' };
    sentry.issues[0].autofix = {
      status: 'processing',
      blocks: [{ artifacts: [{ key: 'root_cause', data }] }],
    };
    const [cause, status] = detailsOf(await load())[SEER];
    assert.match(cause, /^Root cause: The order of [^@]+ has no rate/);
    assert.equal(status, 'Seer is still working on this issue.');
  });

  it('says so when the issue, its events or a trace is missing', async () => {
    await assert.rejects(load('SHOP-ZZ'), /could not find issue SHOP-ZZ/);
    sentry.issues[0].events[0].type = 'transaction';
    await assert.rejects(load(), /SHOP-1G is not an error or a crash/);
    sentry.issues[0].events = [];
    await assert.rejects(load(), /no longer keeps any event of SHOP-1G/);
  });

  describe('from the environment', () => {
    const loadWith = (reference, environment) =>
      loadIssueFromEnvironment(readIssueReference(reference), environment);

    it('takes the organization from a URL, or else from SENTRY_ORG', async () => {
      const environment = { SENTRY_AUTH_TOKEN: `${TOKEN}\n`, SENTRY_URL: `${sentry.url}/` };
      const byUrl = await loadWith(`${sentry.url}/organizations/acme/issues/5102/`, {
        ...environment,
        SENTRY_ORG: 'other',
      });
      assert.deepEqual(await loadWith('BILLING-7', { ...environment, SENTRY_ORG: 'acme' }), byUrl);
    });

    it('names what is missing, and never takes the server from a URL', async () => {
      await assert.rejects(loadWith('SHOP-1G', {}), /set SENTRY_AUTH_TOKEN .*, SENTRY_URL .* and SENTRY_ORG/);
      await assert.rejects(
        loadWith(`${sentry.url}/acme/issues/5101/`, { SENTRY_AUTH_TOKEN: TOKEN }),
        /set SENTRY_URL/,
      );
      assert.deepEqual(sentry.requests, []);
    });
  });
});
