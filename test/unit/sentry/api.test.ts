import assert from 'node:assert/strict';
import { UserError } from '../../../src/core/user-error';
import { findIssue, listEvents, listIssues, resolveIssue } from '../../../src/services/sentry/issues';
import { listConnections } from '../../../src/services/sentry/organizations';
import { startSentry, TOKEN } from '../../support/sentry/stand-in';

describe("Sentry's API", () => {
  let sentry;
  beforeEach(async () => (sentry = await startSentry()));
  afterEach(() => sentry.close());

  const list = (query = 'is:unresolved', cursor?, options?) =>
    listIssues(sentry.connection, { query, cursor }, options);
  const shortIds = ({ data }) => data.map(({ shortId }) => shortId);
  const next = (cursor, address = sentry.url) => ({
    link: `<${address}/>; rel="next"; results="true"; cursor="${cursor}"`,
  });

  describe('the issue list', () => {
    it('gives events and users as numbers', async () => {
      const [{ shortId, count, userCount }] = (await list()).data;
      assert.deepEqual([shortId, count, userCount], ['SHOP-1G', 1482, 311]);
    });

    it('redacts titles, and needs none', async () => {
      sentry.issues[0].fields.title = 'No cart for buyer@example.com';
      Object.assign(sentry.issues[1].fields, { title: undefined, culprit: undefined });
      const [first, second] = (await list()).data;
      assert.match(first.title, /^No cart for [^@]+$/);
      assert.equal(second.title, 'Untitled issue');
    });

    it('pages until Sentry says that there are no more results', async () => {
      const first = await list();
      const second = await list('is:unresolved', first.cursor);
      assert.deepEqual([first.data.length, second.data.length, second.cursor], [25, 5, undefined]);
      assert.equal(new Set([...shortIds(first), ...shortIds(second)]).size, 30);
    });

    it('passes the search on, and an empty one as empty', async () => {
      assert.deepEqual(shortIds(await list('is:resolved')), ['BILLING-8']);
      assert.deepEqual(await list('a&b=#c'), { data: [], cursor: undefined });
      assert.equal(sentry.requests.at(-1).url.searchParams.get('query'), 'a&b=#c');
      assert.ok(shortIds(await list('')).includes('BILLING-8'));
    });

    it('steps over an empty page', async () => {
      sentry.intercept('/issues/', ({ url }) =>
        url.searchParams.has('cursor') ? undefined : { json: [], headers: next('0:0:0') },
      );
      assert.equal((await list()).data.length, 25);
    });

    it('gives up on endless empty pages, and keeps the cursor', async () => {
      sentry.intercept('/issues/', () => ({ json: [], headers: next('0:7:0') }));
      assert.deepEqual(await list(), { data: [], cursor: '0:7:0' });
    });

    it('reads past unknown fields, nulls, a damaged issue and a damaged paging link', async () => {
      const odd = {
        id: 7,
        shortId: 'SHOP-7',
        title: null,
        count: 'many',
        permalink: 'javascript:0',
        novelty: {},
      };
      sentry.intercept('/issues/', () => ({
        json: [null, { id: '../x', shortId: 'SHOP-8' }, odd],
        headers: { link: 'next' },
      }));
      const [only, ...others] = (await list()).data;
      assert.deepEqual(
        [only.title, only.count, only.permalink, others],
        ['Untitled issue', undefined, `${sentry.url}/organizations/acme/issues/7/`, []],
      );
    });
  });

  it("lists an issue's events", async () => {
    const issue = await findIssue(sentry.connection, { issue: 'SHOP-1G' });
    const { data } = await listEvents(sentry.connection, { issue });
    assert.deepEqual(
      data.map(({ tags }) => tags.get('release')),
      ['shop@1.4.2', 'shop@1.4.1'],
    );
  });

  it('resolves an issue, given the scope', async () => {
    const issue = await findIssue(sentry.connection, { issue: '5101' });
    await resolveIssue(sentry.connection, issue, 'resolvedInNextRelease');
    assert.equal(sentry.issues[0].fields.status, 'resolvedInNextRelease');
    sentry.scopes = ['event:read'];
    await assert.rejects(resolveIssue(sentry.connection, issue, 'resolved'), /event:write scope/);
  });

  it('lists organizations, or none without the scope', async () => {
    const account = { url: sentry.url, token: TOKEN };
    assert.deepEqual(await listConnections(account), [sentry.connection]);
    await assert.rejects(listConnections({ ...account, token: 'wrong' }), /refused the token/);
    sentry.scopes = [];
    assert.deepEqual(await listConnections(account), []);
  });

  describe('errors say what to do', () => {
    const inSeconds = (seconds) => String(Math.floor(Date.now() / 1000) + seconds);
    const cases = {
      400: [
        () => ({ status: 400, json: { detail: 'Parse\nerror' } }),
        /could not understand .* says: Parse error$/,
      ],
      401: [() => ({ status: 401 }), /refused the token.*Create a new one/],
      403: [() => ({ status: 403 }), /the issues of acme.*event:read scope/],
      404: [() => ({ status: 404 }), /could not find the issues of acme.*region/],
      '429 with a reset': [
        () => ({ status: 429, headers: { 'x-sentry-rate-limit-reset': inSeconds(500) } }),
        /in [45]\d\d seconds/,
      ],
      '429 from a proxy': [() => ({ status: 429, headers: { 'retry-after': '30' } }), /in 30 seconds/],
      '429 that lasts': [() => ({ status: 429, headers: { 'retry-after': '0' } }), /in 1 second\./],
      'bare 429': [() => ({ status: 429 }), /in a minute/],
      502: [() => ({ status: 502, text: '<h1>Bad gateway</h1>' }), /status 502\. Try again later\.$/],
      'an error that quotes the token': [
        () => ({ status: 500, json: { detail: `Bad ${TOKEN}` } }),
        /says: Bad …$/,
      ],
      'a sign-in page': [() => ({ text: '<html>' }), /is not Sentry's.*sign-in page/],
      'other JSON': [() => ({ json: { hello: 1 } }), /is not Sentry's/],
      'a loop of redirects': [
        ({ url }) => ({ status: 302, headers: { location: url.href } }),
        /keeps redirecting/,
      ],
    };
    for (const [name, [answer, message]] of Object.entries(cases)) {
      it(name, async () => {
        sentry.intercept('/issues/', answer);
        await assert.rejects(list(), (error) => error instanceof UserError && message.test(error.message));
      });
    }

    it('a time-out', async () => {
      sentry.intercept('/issues/', () => new Promise(() => {}));
      await assert.rejects(list('', undefined, { timeoutMilliseconds: 50 }), /did not answer within 0.05 s/);
    });

    it('a connection that breaks', async () => {
      sentry.intercept('/issues/', () => sentry.close());
      await assert.rejects(list(), /Could not reach 127\.0\.0\.1:\d+ \(\w+\)\. Check the address/);
    });
  });

  it('waits out a short rate limit', async () => {
    const limited = {
      status: 429,
      headers: { 'x-sentry-rate-limit-reset': String(Math.floor(Date.now() / 1000)) },
    };
    sentry.intercept('/issues/', () => (sentry.requests.length === 1 ? limited : undefined));
    assert.equal((await list()).data.length, 25);
  });

  it('ends with the reason when cancelled', async () => {
    const controller = new AbortController();
    sentry.intercept('/issues/', () => new Promise(() => controller.abort()));
    await assert.rejects(list('', undefined, { signal: controller.signal }), { name: 'AbortError' });
  });

  it('follows a redirect on the same server, as after a merge', async () => {
    sentry.intercept('/issues/99/', () => ({
      status: 302,
      headers: { location: '/api/0/organizations/acme/issues/5101/' },
    }));
    assert.equal((await findIssue(sentry.connection, { issue: '99' })).shortId, 'SHOP-1G');
  });

  describe('no request reaches another server', () => {
    let other;
    beforeEach(async () => (other = await startSentry()));
    afterEach(async () => {
      await other.close();
      assert.deepEqual(other.requests, []);
    });

    for (const status of [301, 302, 307, 308]) {
      it(`through a ${status} redirect`, async () => {
        const location = `${other.url.replace('http:', '')}/api/0/organizations/acme/issues/`;
        sentry.intercept('/issues/', () => ({ status, headers: { location } }));
        await assert.rejects(list(), new RegExp(`redirects to ${other.url}, where the token was not sent`));
      });
    }

    it('through a paging link', async () => {
      sentry.intercept('/issues/', ({ url }) =>
        url.searchParams.has('cursor') ? undefined : { json: [], headers: next('0:25:0', other.url) },
      );
      assert.equal((await list()).data.length, 5);
    });

    it('through a pasted URL', async () => {
      await assert.rejects(
        findIssue(sentry.connection, { issue: '5101', origin: other.url }),
        /but the token is for/,
      );
      assert.deepEqual(sentry.requests, []);
    });

    it('through a region link', async () => {
      sentry.intercept('/api/0/organizations/', ({ url }) =>
        url.pathname.includes('acme')
          ? undefined
          : { json: [{ slug: 'acme', links: { regionUrl: other.url } }] },
      );
      const [connection] = await listConnections(sentry.connection);
      assert.equal((await listIssues(connection, { query: '' })).data.length, 25);
    });
  });
});
