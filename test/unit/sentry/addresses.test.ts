import assert from 'node:assert/strict';
import { readIssueReference } from '../../../src/core/sentry/issue-reference';
import {
  checkReference,
  readOrganization,
  readServerUrl,
  readToken,
  regionOr,
} from '../../../src/services/sentry/connection';

const EVENT = '0123456789abcdef0123456789abcdef';

describe('issue references', () => {
  const acme = (origin, rest = {}) => ({ issue: '5101', origin, organization: 'acme', ...rest });
  const cases = {
    'SHOP-1G': { issue: 'SHOP-1G' },
    ' pump-station-1\n': { issue: 'PUMP-STATION-1' },
    'https://acme.sentry.io/issues/5101/?project=1#stack': acme('https://acme.sentry.io'),
    'https://acme.sentry.io/issues/shop-1g': acme('https://acme.sentry.io', { issue: 'SHOP-1G' }),
    [`https://acme.sentry.io/issues/5101/events/${EVENT}/`]: acme('https://acme.sentry.io', { event: EVENT }),
    'https://acme.sentry.io/issues/5101/events/': acme('https://acme.sentry.io'),
    'https://sentry.io/organizations/acme/issues/5101/events/oldest/': acme('https://sentry.io', {
      event: 'oldest',
    }),
    'https://sentry.io/acme/issues/5101': acme('https://sentry.io'),
    'https://sentry.io/acme/shop/issues/5101/': acme('https://sentry.io'),
    'https://de.sentry.io/api/0/organizations/acme/issues/5101/': acme('https://de.sentry.io'),
    'http://errors.example:9000/sentry/organizations/acme/issues/5101/tags/': acme(
      'http://errors.example:9000',
    ),
    'https://sentry.io/issues/5101/': { issue: '5101', origin: 'https://sentry.io' },
    'https://acme.sentry.io/issues/': undefined,
    'https://acme.sentry.io/issues/views/12/': undefined,
    'crash-1.log': undefined,
    '--help': undefined,
    SHOP: undefined,
    'file:///issues/5101': undefined,
  };
  for (const [input, expected] of Object.entries(cases)) {
    it(JSON.stringify(input), () => assert.deepEqual(readIssueReference(input), expected));
  }
});

describe('a connection', () => {
  const addresses = {
    'sentry.io': 'https://sentry.io',
    'https://acme.sentry.io/issues/': 'https://sentry.io',
    'http://sentry.io': 'https://sentry.io',
    'https://de.sentry.io/': 'https://de.sentry.io',
    ' errors.example:9000 ': 'https://errors.example:9000',
    'http://errors.example/sentry/organizations/acme/issues/?a=1': 'http://errors.example/sentry',
    'https://errors.example/api/0/': 'https://errors.example',
    'https://sentry.io.example': 'https://sentry.io.example',
  };
  for (const [input, expected] of Object.entries(addresses)) {
    it(`reads the address ${input}`, () => assert.equal(readServerUrl(input), expected));
  }

  it('refuses what is not an address, a token or a slug', () => {
    assert.throws(() => readServerUrl(''), /Give Sentry's address as/);
    assert.throws(() => readServerUrl('ftp://errors.example'), /Give Sentry's address as/);
    assert.throws(() => readServerUrl('https://key@errors.example/1'), /a DSN is not it/);
    assert.throws(
      () => readToken('first\nsecond'),
      (error) => /one word/.test(error.message) && !/second/.test(error.message),
    );
    assert.throws(() => readOrganization('../users'), /slug/);
  });

  it("takes a region link only from sentry.io, and only to one of sentry.io's regions", () => {
    assert.equal(regionOr('https://sentry.io', 'https://de.sentry.io'), 'https://de.sentry.io');
    assert.equal(regionOr('https://sentry.io', 'https://de.sentry.io.example'), 'https://sentry.io');
    assert.equal(regionOr('https://sentry.io', 'http://de.sentry.io'), 'https://sentry.io');
    assert.equal(regionOr('https://errors.example', 'https://us.sentry.io'), 'https://errors.example');
  });

  it('accepts only URLs of its own server and organization', () => {
    const check = (url, pasted) => () =>
      checkReference({ url, organization: 'acme', token: 't' }, readIssueReference(pasted));
    assert.doesNotThrow(check('https://de.sentry.io', 'https://acme.sentry.io/issues/1/'));
    assert.throws(check('https://de.sentry.io', 'https://rival.sentry.io/issues/1/'), /belongs to rival/);
    assert.throws(
      check('https://errors.example', 'https://acme.sentry.io/issues/1/'),
      /token is for https:\/\/errors/,
    );
    assert.throws(
      check('https://sentry.io', 'https://sentry.io.example/acme/issues/1/'),
      /is on https:\/\/sentry.io.example/,
    );
    assert.throws(
      check('https://sentry.io', 'https://sentry.io@errors.example/acme/issues/1/'),
      /is on https:\/\/errors/,
    );
  });
});
