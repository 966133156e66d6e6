import assert from 'node:assert/strict';
import { join } from 'node:path';
import { runProcess } from '../../../src/services/process';
import { SENTRY_FIXTURES } from '../../support/sentry/events';
import { startSentry, TOKEN } from '../../support/sentry/stand-in';

const SHOP = join(SENTRY_FIXTURES, 'shop');

describe('backtrail analyze, given a Sentry issue', () => {
  let sentry;
  beforeEach(async () => (sentry = await startSentry()));
  afterEach(() => sentry.close());

  /** Not `spawnSync`: the stand-in answers from this process. */
  function analyze(reference, token = TOKEN) {
    const env = { SENTRY_URL: sentry.url, SENTRY_ORG: 'acme', SENTRY_AUTH_TOKEN: token };
    const argv = [process.execPath, 'dist/cli.js', 'analyze', reference, '--workspace', SHOP, '--json'];
    return runProcess(argv, { cwd: '.', env });
  }

  it('follows a short id to the producer', async () => {
    const { exitCode, output } = await analyze('SHOP-1G');
    assert.equal(exitCode, 0, output);
    const [{ exceptions, suspects }] = JSON.parse(output).traces;
    assert.equal(exceptions[0].frames[0].resolved.path, 'src/checkout.js');
    assert.deepEqual([suspects[0].path, suspects[0].role], ['src/rates.js', 'producer']);
    assert.ok(!output.includes(TOKEN));
  });

  it('exits with 2 and one line when the token is refused', async () => {
    const { exitCode, output } = await analyze('SHOP-1G', 'wrong');
    assert.equal(exitCode, 2);
    assert.match(output, /^.*Sentry refused the token.*\n$/);
  });
});
