import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { AgentSession } from '../../../src/core/agents/session';
import { analyze } from '../../../src/core/analyze';
import { Codebase } from '../../../src/core/codebase';
import { DiskWorkspace } from '../../../src/services/disk/disk-workspace';
import { journalFolders } from '../../../src/services/engine/jobs/journals';
import { grammars } from '../../support/codebase';
import { EXAMPLE_TRACE, exampleProject } from '../../support/example';
import { diskProject } from '../../support/project';

describe('an agent in several folders', () => {
  it("keeps a failure's one journal in the folder of its first suspect", async () => {
    const [site, till] = [diskProject(), exampleProject()];
    const roots = Object.entries({ site, till }).map(([name, path]) => ({ name, path }));
    const workspace = new DiskWorkspace(roots, { mayRunGit: false });
    const host = { journals: journalFolders('.backtrail', workspace) };
    const analyses = await analyze(EXAMPLE_TRACE, new Codebase(workspace, grammars));

    const first = new AgentSession(host);
    const [{ name }] = await first.remember(analyses);
    await first.record(name, { kind: 'set-status', number: 1, status: 'Confirmed' });
    assert.match(readFileSync(join(till, '.backtrail', name), 'utf8'), /\(\.\.\/src\/printer\.js#L10\)/);

    const { hypotheses } = await new AgentSession(host).record(name, {
      kind: 'set-status',
      number: 2,
      status: 'Rejected',
    });
    assert.deepEqual(
      hypotheses.map(({ status }) => status),
      ['Confirmed', 'Rejected'],
    );
    assert.equal(existsSync(join(site, '.backtrail')), false);
  });
});
