import * as vscode from 'vscode';
import type { Analysis } from '../../core/diagnose/diagnosis';
import { isTestFile } from '../../core/fix/test-files';
import { withStatus } from '../../core/journal/progress';
import { counted } from '../../core/sentence';
import { UserError } from '../../core/user-error';
import type { Reproduction } from '../../services/fix/run-tests';
import type { Backtrail } from '../backtrail';
import { showPlace } from '../failure/navigator';
import type { JournalFile } from '../journal/journal-file';
import { pathOf, requireTrust, uriOf } from '../support/folders';
import { inform, warn, withProgress } from '../support/notify';
import { setting } from '../support/settings';
import { runAsTask } from './task';

export async function writeTest({ triage, journals, engine }: Backtrail): Promise<void> {
  const analysis = await triage.analysis();
  const { path, text, level, why, placeholders } = await withProgress('Writing a test', (watch) =>
    engine.run('writeTest', analysis, watch),
  );
  const journal = await journals.of(analysis);
  const edit = new vscode.WorkspaceEdit();
  edit.createFile(uriOf(path), { overwrite: false, contents: Buffer.from(text) });
  if (!(await vscode.workspace.applyEdit(edit)))
    throw new UserError(`${path} could not be created. Nothing was overwritten.`);
  engine.noteChange(uriOf(path));
  await journal.record({ kind: 'set-test', test: { path, level, why } });
  await showPlace({ path, line: placeholders[0]?.line ?? 1 }, { preview: false });
  const toDo = `Fill in the test's ${counted(placeholders.length, 'placeholder')}, then run it.`;
  inform(
    `${placeholders.length > 0 ? toDo : 'The test is ready to run.'} It is at the ${level} level. ${why}`,
  );
}

export async function runTest(backtrail: Backtrail): Promise<void> {
  requireTrust('Running a test');
  const { journal, reproduction } = await prepare(backtrail, await backtrail.triage.analysis());
  await vscode.workspace.saveAll();
  const { outcome, sentence, neighbours } = await runAsTask('Reproduction', async (watch) => {
    const result = await backtrail.engine.run('runTest', reproduction, watch);
    return { ...result, exitCode: result.outcome === 'passed' && result.neighbours !== 'failed' ? 0 : 1 };
  });
  const run = {
    path: reproduction.testPath,
    time: new Date().toISOString(),
    result: outcome === 'reproduced' || outcome === 'passed' ? outcome : 'other-failure',
    neighbours: neighbours === 'none' ? undefined : neighbours,
    detail: outcome === 'passed' ? undefined : sentence,
  } as const;
  await journal.record({ kind: 'add-run', run });
  // What a pass proves depends on the runs before it, which the journal knows.
  const recorded = (await journal.read()).runs.at(-1);
  const isProgress = recorded?.outcome === 'reproduced' || recorded?.outcome === 'verified';
  (isProgress ? inform : warn)(recorded?.sentence ?? sentence);
}

export async function bisect(backtrail: Backtrail, given?: unknown): Promise<void> {
  requireTrust('Bisecting');
  const analysis = await backtrail.triage.analysis();
  const prompt = 'A commit, tag or branch from before the failure. Your working tree is not touched.';
  const good =
    typeof given === 'string'
      ? given
      : await vscode.window.showInputBox({
          ignoreFocusOut: true,
          title: 'Bisect',
          prompt,
          placeHolder: 'v1.4.0',
        });
  if (!good?.trim()) return;
  const { journal, reproduction } = await prepare(backtrail, analysis);
  await (await vscode.workspace.openTextDocument(uriOf(reproduction.testPath))).save();
  const notes = await withProgress('Bisecting', (watch) =>
    backtrail.engine.run('bisect', { ...reproduction, good: good.trim() }, watch),
  );
  const [confirmed] = withStatus(await journal.read(), 'Confirmed');
  for (const note of notes) await journal.record({ kind: 'add-bisect', note, number: confirmed?.number });
  inform(notes.map(({ sentence }) => sentence).join('. '));
}

async function prepare(
  { journals }: Backtrail,
  analysis: Analysis,
): Promise<{ journal: JournalFile; reproduction: Reproduction }> {
  const recorded = (await (await journals.existing(analysis))?.read())?.test?.path;
  const testPath = recorded ?? activeTest();
  const journal = await journals.of(analysis);
  if (!recorded) await journal.record({ kind: 'set-test', test: { path: testPath } });
  return { journal, reproduction: { failure: analysis.failure, testPath, command: setting('testCommand') } };
}

/** Lets a test of the user's own serve as the reproduction. */
function activeTest(): string {
  const uri = vscode.window.activeTextEditor?.document.uri;
  const path = uri && pathOf(uri);
  if (path && isTestFile(path)) return path;
  throw new UserError(
    'This failure has no test yet. Use Write Reproduction Test, or open a test of your own and run this again.',
  );
}
