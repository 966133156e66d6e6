import assert from 'node:assert/strict';
import { existsSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Git } from '../../../src/services/git/git';
import { diskProject } from '../../support/project';
import { repository } from '../../support/repository';

describe('Git', () => {
  const project = '//- a.txt\none\n//- .gitattributes\n*.txt filter=a=b diff=words\n';

  it('takes no revision or path for an option or a pattern', async () => {
    const repo = repository('//- --cached\nx\n//- b.txt\nx\n');
    const git = new Git(repo.root);
    await assert.rejects(git.run('log', { revisions: ['--output=log.txt'] }), /is not a revision/);
    assert.equal(await git.commitOf('--all'), undefined);
    assert.equal(await git.run('ls-files', { paths: ['--cached', '*.txt'] }), '--cached\n');
  });

  for (const [key, command] of [
    ['core.fsmonitor', 'status'],
    ['diff.external', 'diff'],
    ['diff.words.textconv', 'diff'],
    ['filter.a=b.clean', 'diff'],
  ]) {
    it(`does not run the program in ${key}, as plain git does`, async () => {
      const repo = repository(project);
      const mark = join(diskProject(), 'ran');
      repo.git('config', key, `touch '${mark}'; true`);
      repo.write('//- a.txt\ntwo\n');
      repo.git(command);
      assert.ok(existsSync(mark));
      rmSync(mark);
      assert.match(await new Git(repo.root).run(command), /a\.txt/);
      assert.ok(!existsSync(mark));
    });
  }

  it('runs no hook', async () => {
    const repo = repository(project);
    writeFileSync(join(repo.root, '.git/hooks/post-checkout'), '#!/bin/sh\ntouch ran\n', { mode: 0o755 });
    await new Git(repo.root).run('switch', { options: ['--create=other'] });
    assert.ok(!existsSync(join(repo.root, 'ran')));
  });

  it('says when there is no repository, or no git', async () => {
    await assert.rejects(new Git(diskProject()).topFolder(), /not in a git repository/);
    const { PATH } = process.env;
    process.env.PATH = diskProject();
    try {
      await assert.rejects(new Git('.').ask('status'), /Git is not installed/);
    } finally {
      process.env.PATH = PATH;
    }
  });

  it('stops when aborted', async () => {
    const controller = new AbortController();
    const running = new Git(repository(project).root, controller.signal).run('log');
    controller.abort();
    await assert.rejects(running, { name: 'AbortError' });
  });
});
