import assert from 'node:assert/strict';
import { join } from 'node:path';
import { startFixBranch } from '../../../src/services/git/fix-branch';
import { proposeFix } from '../../../src/services/git/fix-proposal';
import { cloneOf, repository } from '../../support/repository';

describe('startFixBranch', () => {
  it("starts from the remote's default branch as it is now, tracks nothing and pushes nothing", async () => {
    const remote = repository('//- a.txt\none\n');
    remote.git('branch', 'main');
    const local = cloneOf(remote);
    remote.git('switch', '--create', 'stable/next');
    const tip = remote.commit('Newer');
    local.git('config', 'branch.autoSetupMerge', 'always');
    local.write('//- a.txt\nedited\n');
    const remoteRefs = remote.git('for-each-ref');

    assert.deepEqual(await startFixBranch(local.root, 'fix-it'), {
      branch: 'fix-it',
      base: 'origin/stable/next',
    });
    assert.equal(local.git('rev-parse', 'HEAD'), tip);
    assert.equal(local.git('status', '--short', '--branch'), '## fix-it\n M a.txt');
    assert.equal(remote.git('for-each-ref'), remoteRefs);
  });

  it('falls back on the default branch that it last knew, and never guesses one', async () => {
    const local = cloneOf(repository('//- a.txt\none\n'), '--origin=hub');
    local.git('remote', 'set-url', 'hub', join(local.root, 'gone'));
    const { base, note } = await startFixBranch(local.root, 'first');
    assert.equal(base, 'hub/trunk');
    assert.match(note, /as last fetched/);
    local.git('remote', 'set-head', 'hub', '--delete');
    await assert.rejects(startFixBranch(local.root, 'second'), /default branch of `hub` is unknown/);
  });

  it('starts from the current commit when there is no remote', async () => {
    assert.match((await startFixBranch(repository('//- a\n').root, 'fix-it')).note, /no remote/);
  });

  it('refuses a bad name, a taken name, and a switch that would lose changes', async () => {
    const remote = repository('//- a.txt\none\n');
    const local = cloneOf(remote);
    for (const name of ['--force', 'a b', 'a..b', ''])
      await assert.rejects(startFixBranch(local.root, name), /not a valid name/);
    await assert.rejects(startFixBranch(local.root, 'trunk'), /exists already/);
    remote.commit('Newer', '//- a.txt\ntwo\n');
    local.write('//- a.txt\nedited\n');
    await assert.rejects(startFixBranch(local.root, 'fix-it'), /local changes/);
    assert.equal(local.git('branch', '--list'), '* trunk');
  });
});

describe('proposeFix', () => {
  it('names the branch and the commit after the description', () => {
    assert.deepEqual(proposeFix('Pass `locale` to renderReceipt.'), {
      branch: 'fix-pass-locale-to-render-receipt',
      commitMessage: 'Pass locale to renderReceipt',
    });
    assert.equal(proposeFix('Fix café; $(rm) --x').branch, 'fix-cafe-rm-x');
    assert.equal(proposeFix('数据').branch, 'fix');
    assert.equal(proposeFix('longer '.repeat(30)).branch, `fix${'-longer'.repeat(5)}`);
  });

  it('writes the form that Sentry links to its issue', () => {
    const issue = { id: '7', shortId: 'WEB-SHOP-1G', permalink: 'https://sentry.example.com/issues/7/' };
    assert.deepEqual(proposeFix('Pass the locale', issue), {
      branch: 'sentry-1g-pass-the-locale',
      commitMessage:
        '[SENTRY 1G] Pass the locale\n\nFixes WEB-SHOP-1G\nSentry: https://sentry.example.com/issues/7/',
    });
  });
});
