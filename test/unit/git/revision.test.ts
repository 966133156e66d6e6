import assert from 'node:assert/strict';
import { findRevision } from '../../../src/services/git/find-revision';
import { Git } from '../../../src/services/git/git';
import { changedSince, resolveFromRevision } from '../../../src/services/git/revision';
import { grammars } from '../../support/codebase';
import { cloneOf, repository } from '../../support/repository';

const BODY =
  'const rate = rates[code];\nlog(code);\nlog(rate);\nconst net = rate.net;\nsend(net);\nlog(net);\n';

function released() {
  const repo = repository(`//- src/tax.js\n${BODY}//- src/old.js\nrun();\n`);
  repo.git('tag', '--annotate', '--message=Release', 'v1.4.0');
  return repo;
}

async function resolve(repo, production, frames = [{ file: '/app/src/tax.js', line: 4 }]) {
  const exceptions = [{ message: '', relation: 'raised', frames }];
  const failure = { language: 'javascript', text: '', fingerprint: '', count: 1, exceptions, production };
  const workspace = repo.workspace();
  const result = await resolveFromRevision(failure, workspace, { grammars });
  return { ...result, frames: result.failure.exceptions[0].frames };
}

describe('findRevision', () => {
  it('reads the ways in which releases name a tag or a commit', async () => {
    const repo = released();
    const [first, second] = [repo.git('rev-parse', 'HEAD'), repo.commit('Later')];
    repo.git('tag', 'api-v1.4.0');
    const short = second.slice(0, 9);
    for (const [name, commit] of [
      ['v1.4.0', first],
      ['1.4.0', first],
      ['shop@1.4.0+57', first],
      ['api@1.4.0', second],
      [second, second],
      [`shop@${short}`, second],
      [`v1.4.0-1-g${short}`, second],
      ['1.4.0-rc.1', undefined],
      ['trunk', undefined],
      ['HEAD', undefined],
      ['v1.4.0~1', undefined],
      ['--all', undefined],
    ]) {
      assert.equal((await findRevision(name, new Git(repo.root)))?.commit, commit, name);
    }
  });
});

describe('resolveFromRevision', () => {
  it('carries a line through commits, a rename and uncommitted edits', async () => {
    const repo = released();
    repo.git('mv', 'src/tax.js', 'src/vat.js');
    repo.commit('Rename', `//- src/vat.js\nfirst();\n${BODY}`);
    repo.write(`//- src/vat.js\nfirst();\nsecond();\n${BODY}`);
    const { frames, revision } = await resolve(repo, { releases: ['shop@1.4.0'] });
    assert.equal(revision.name, 'shop@1.4.0');
    assert.deepEqual([frames[0].resolved, frames[0].drift], [{ path: 'src/vat.js', line: 6 }, 'moved']);
  });

  it('marks a changed line and a deleted file', async () => {
    const repo = released();
    repo.git('rm', 'src/old.js');
    repo.commit('Fix', `//- src/tax.js\n${BODY.replace('rate.net', 'rate?.net')}`);
    const { frames } = await resolve(repo, { releases: ['1.4.0'] }, [
      { file: '/app/src/tax.js', line: 4 },
      { file: '/app/src/old.js', line: 1 },
    ]);
    assert.deepEqual([frames[0].resolved.line, frames[0].drift], [4, 'diverged']);
    assert.deepEqual([frames[1].resolved, frames[1].note], [null, 'old.js has been deleted since `1.4.0`.']);
  });

  it('does not believe a release that lacks the code', async () => {
    const repo = released();
    repo.commit('Add', '//- src/new.js\nrun();\n');
    const { frames, revision, note } = await resolve(repo, { releases: ['1.4.0'] }, [
      { file: '/app/src/new.js', line: 1 },
    ]);
    assert.deepEqual([frames[0].resolved.path, revision], ['src/new.js', undefined]);
    assert.match(note, /fits today's code better/);
  });

  it('maps as usual when the revision is missing, and says why', async () => {
    const repo = released();
    const commit = repo.git('rev-parse', 'HEAD');
    repo.commit('Later');
    const { frames, note } = await resolve(cloneOf(repo, '--depth=1'), { commit });
    assert.equal(frames[0].resolved.line, 4);
    assert.match(note, /no commit or tag.*shallow/);
    assert.equal((await resolve(repo, undefined)).note, undefined);
  });
});

describe('changedSince', () => {
  it('finds changed lines and lines below a new guard, but not those that only moved', async () => {
    const repo = released();
    const revision = { name: '1.4.0', commit: repo.git('rev-parse', 'HEAD') };
    const fixed = BODY.replace('rates[code]', 'rateOf(code)').replace(
      'const net',
      'if (!rate) return;\nconst net',
    );
    repo.commit('Fix', `//- src/tax.js\n${fixed}`);
    const at = (...lines) => lines.map((line) => ({ path: 'src/tax.js', line }));
    const { changed, warning } = await changedSince(revision, at(1, 3, 5, 7), repo.workspace());
    assert.deepEqual(changed, at(1, 5));
    assert.match(warning, /^This may already be fixed: the code at tax.js:1, tax.js:5/);
    assert.deepEqual(await changedSince(revision, at(7), repo.workspace()), { changed: [] });
  });
});
