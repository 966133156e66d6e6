import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { readFailures } from '../../../src/core/logs/read-failures';
import { DiskWorkspace } from '../../../src/services/disk/disk-workspace';
import { reviewFix } from '../../../src/services/fix/review-fix';
import { grammars } from '../../support/codebase';
import { reading } from '../../support/marked-failure';
import { diskProject } from '../../support/project';
import { repository } from '../../support/repository';

const TRACE = `${reading('gate')}\n    at tag (/srv/tag.js:2:17)\n    at transfer (/srv/desk.js:3:10)\n`;
const TAG = 'exports.tag = function tag(flight) {\n  return flight.gate;\n};\n';
const DESK = "const { tag } = require('./tag');\nfunction transfer(flight) {\n  return tag();\n}\n";
const MASKED = `// Three\n// new\n// lines\n${TAG.replace('.gate', '?.gate')}`;

/** The workspace is the folder `app` of the repository. */
const project = () =>
  repository(`//- app/tag.js\n${TAG}//- app/desk.js\n${DESK}//- other.js\n//- trace.txt\n${TRACE}`);
const workspaceOf = ({ root }) =>
  new DiskWorkspace([{ name: 'app', path: join(root, 'app') }], { mayRunGit: true });

async function review(workspace, base?) {
  const { findings, changedFiles } = await reviewFix(readFailures(TRACE).failures[0], workspace, grammars, {
    base,
  });
  return [findings.map(({ path, line }) => `${path}:${line}`).join(), changedFiles.sort().join()];
}

describe('reviewFix', () => {
  it('sees staged, unstaged and untracked changes, but only in the workspace', async () => {
    const repo = project();
    repo.write(`//- app/tag.js\n${MASKED}`);
    repo.git('add', '--all');
    repo.write(
      `//- app/new.js\ntry {} catch {}\n//- other.js\ntry {} catch {}\n//- app/desk.js\n${DESK}// End\n`,
    );
    assert.deepEqual(await review(workspaceOf(repo)), ['new.js:1,tag.js:5', 'desk.js,new.js,tag.js']);
  });

  it('sees text that is not saved', async () => {
    const repo = project();
    const workspace = workspaceOf(repo);
    workspace.setUnsavedTexts([{ path: join(repo.root, 'app/tag.js'), text: MASKED }]);
    assert.deepEqual(await review(workspace), ['tag.js:5', 'tag.js']);
  });

  it('follows a renamed file, and compares with where the branch left its base', async () => {
    const repo = project();
    repo.git('branch', 'fix');
    repo.commit('Later', '//- app/desk.js\n');
    repo.git('switch', 'fix');
    repo.git('mv', 'app/tag.js', 'app/label.js');
    repo.commit('Mask', `//- app/label.js\n${TAG.replace('.gate', '?.gate')}`);
    assert.deepEqual(await review(workspaceOf(repo)), ['', '']);
    assert.deepEqual(await review(workspaceOf(repo), 'trunk'), ['label.js:2', 'label.js']);
  });
});

describe('backtrail review', () => {
  const backtrail = (cwd, ...args) =>
    spawnSync(process.execPath, [join(__dirname, '../../../dist/cli.js'), 'review', ...args], {
      cwd,
      encoding: 'utf8',
    });

  it('prints its findings and exits 1, then 0 after the real fix', () => {
    const repo = project();
    repo.write(`//- app/tag.js\n${MASKED}`);
    const masked = backtrail(repo.root, 'trace.txt', '--workspace', 'app', '--json');
    const message =
      'In tag, the optional access `flight?.gate` hides the bad `flight`: the bad path still runs, only silently. Fix it where the value is made: desk.js:3, in transfer.';
    assert.deepEqual(JSON.parse(masked.stdout), {
      schemaVersion: 1,
      findings: [{ rule: 'masked-crash', path: 'tag.js', line: 5, message }],
    });
    repo.write(`//- app/tag.js\n${TAG}//- app/desk.js\n${DESK.replace('tag()', 'tag(flight)')}`);
    const fixed = backtrail(repo.root, 'trace.txt');
    assert.deepEqual(
      [masked.status, fixed.status, fixed.stdout],
      [1, 0, 'No findings.\nNote: The diff has no regression test.\n'],
    );
  });

  it('redacts a pasted value', () => {
    const repo = project();
    repo.write(
      `//- trace.txt\nError: kim@corp.example\n    at tag (/srv/tag.js:2:17)\n//- app/a.js\nsend('kim@corp.example');\n`,
    );
    const { stdout } = backtrail(repo.root, 'trace.txt');
    assert.match(stdout, /app\/a\.js:1 {2}trace-value/);
    assert.doesNotMatch(stdout, /kim@/);
  });

  it('exits 2 with the cause', () => {
    const { root } = project();
    const causes = [
      [[], /Name one file/],
      [['other.js'], /no stack trace in other.js/],
      [['trace.txt', '--base=--output=x'], /no revision `--output=x`/],
      [['trace.txt', '--workspace', diskProject()], /not in a git repository/],
    ];
    for (const [args, cause] of causes) {
      const { status, stderr } = backtrail(root, ...args);
      assert.equal(status, 2);
      assert.match(stderr, cause);
    }
  });
});
