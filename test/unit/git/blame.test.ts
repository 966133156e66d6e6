import assert from 'node:assert/strict';
import { join } from 'node:path';
import { DiskWorkspace } from '../../../src/services/disk/disk-workspace';
import { recentCommits, textOfVersion } from '../../../src/services/git/blame';
import { diskProject } from '../../support/project';
import { cloneOf, repository } from '../../support/repository';

describe('recentCommits', () => {
  const file = (...lines) => `//- src/cart total.js\n${lines.join('\n')}\n`;
  const at = (...lines) => lines.map((line) => ({ path: 'src/cart total.js', line }));
  const subjects = ({ commits }) => commits.map(({ subject }) => subject);

  function history() {
    const repo = repository(file('a = 1', 'b = 1', 'c = 1', 'd = 1'));
    repo.commit('Change b', file('a = 1', 'b = 2', 'c = 1', 'd = 1'), {
      daysAgo: 2,
      author: 'Second Author',
    });
    repo.commit('Change d', file('a = 1', 'b = 2', 'c = 1', 'd = 2'), { daysAgo: 1 });
    return repo;
  }

  it('ranks by age and by how suspect the line is', async () => {
    const workspace = history().workspace();
    assert.deepEqual(subjects(await recentCommits(at(1, 2), workspace)), ['Change b', 'Start']);
    assert.deepEqual(subjects(await recentCommits(at(2, 4), workspace)), ['Change b', 'Change d']);
    assert.deepEqual(subjects(await recentCommits(at(4, 2, 99), workspace)), ['Change d', 'Change b']);
  });

  it('gives the author, the date and both sides of the diff, across a rename', async () => {
    const repo = history();
    repo.git('mv', 'src', 'lib');
    repo.commit('Rename');
    const [commit] = (await recentCommits([{ path: 'lib/cart total.js', line: 2 }], repo.workspace()))
      .commits;
    assert.equal(commit.author, 'Second Author');
    assert.equal(Math.round((Date.now() - Date.parse(commit.date)) / 86_400_000), 2);
    assert.match(await textOfVersion(commit.diff.before), /b = 1/);
    assert.match(await textOfVersion(commit.diff.after), /b = 2/);
    assert.equal(commit.diff.line, 2);
  });

  it('looks past the commits in .git-blame-ignore-revs, whatever else is in it', async () => {
    const repo = history();
    const format = repo.commit('Format', file('a = 1;', 'b = 2;', 'c = 1;', 'd = 2;'));
    assert.deepEqual(subjects(await recentCommits(at(2), repo.workspace())), ['Format']);
    repo.write(`//- .git-blame-ignore-revs\n# style\n${format}\nnonsense\n${'1'.repeat(40)}\n`);
    repo.git('config', 'blame.ignoreRevsFile', 'missing');
    assert.deepEqual(subjects(await recentCommits(at(2), repo.workspace())), ['Change b']);
  });

  it('counts lines in unsaved text, and lists those in no commit', async () => {
    const repo = history();
    repo.write('//- new.js\nx\n');
    const workspace = repo.workspace();
    workspace.setUnsavedTexts([
      { path: join(repo.root, 'src/cart total.js'), text: 'z = 0\na = 1\nb = 2\n' },
    ]);
    const evidence = await recentCommits([...at(1, 3), { path: 'new.js', line: 1 }], workspace);
    assert.deepEqual(subjects(evidence), ['Change b']);
    assert.deepEqual(evidence.uncommitted, [...at(1), { path: 'new.js', line: 1 }]);
  });

  it('blames nothing on the commit where a shallow clone ends', async () => {
    const evidence = await recentCommits(at(1, 4), cloneOf(history(), '--depth=2').workspace());
    assert.deepEqual(subjects(evidence), ['Change d']);
    assert.match(evidence.note, /shallow/);
  });

  it('gives the reason outside a repository', async () => {
    const workspace = new DiskWorkspace([{ name: 'a', path: diskProject(file('a')) }], { mayRunGit: true });
    assert.deepEqual(await recentCommits(at(1), workspace), {
      commits: [],
      uncommitted: [],
      note: 'This folder is not in a git repository.',
    });
  });
});
