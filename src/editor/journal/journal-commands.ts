import * as vscode from 'vscode';
import { type Note, STATUSES } from '../../core/journal/journal';
import type { Row } from '../../core/outline/row';
import { UserError } from '../../core/user-error';
import type { Backtrail } from '../backtrail';
import { codeColumn } from '../failure/navigator';
import { pathOf } from '../support/folders';
import { flash } from '../support/notify';
import { withoutIcons } from '../support/text';
import { icon, type TreeNode } from '../support/tree';
import { type HypothesisArgument, pickHypothesis, STATUS_ICONS } from './hypotheses';

export async function openJournal({ triage, journals }: Backtrail): Promise<void> {
  await showJournal((await journals.of((await triage.settled()).finding)).uri);
}

export async function showJournal(uri: vscode.Uri, line?: number): Promise<void> {
  const selection = line ? new vscode.Range(line - 1, 0, line - 1, 0) : undefined;
  await vscode.window.showTextDocument(uri, { viewColumn: codeColumn(), preview: false, selection });
}

export async function addHypothesis({ triage, journals }: Backtrail, given?: unknown): Promise<void> {
  const { finding } = await triage.settled();
  const title =
    typeof given === 'string'
      ? given
      : await vscode.window.showInputBox({
          title: 'Add Hypothesis',
          prompt: 'What do you think causes the failure? Name the code, so that it can be tested.',
          ignoreFocusOut: true,
        });
  if (title?.trim())
    await (await journals.of(finding)).record({ kind: 'add-hypothesis', hypothesis: { title } });
}

export async function setStatus(
  backtrail: Backtrail,
  argument: HypothesisArgument,
  given?: unknown,
): Promise<void> {
  const hypothesis = await pickHypothesis(backtrail, argument, 'Set Status');
  if (!hypothesis) return;
  const { number, title, subject } = hypothesis;
  const items = STATUSES.map((label) => ({ label, iconPath: icon(...STATUS_ICONS[label]) }));
  const picked =
    items.find(({ label }) => label === given) ??
    (await vscode.window.showQuickPick(items, { title: `Status of H${number}`, placeHolder: title }));
  if (picked)
    await (await backtrail.journals.of(subject)).record({ kind: 'set-status', number, status: picked.label });
}

/** Adds the selected code, or the commit or records of a row of the Failure view. */
export async function addEvidence(
  backtrail: Backtrail,
  argument?: HypothesisArgument | TreeNode<Row>,
): Promise<void> {
  const { journals } = backtrail;
  const note = isRow(argument) ? await rowNote(backtrail, argument.value) : await selectionNote(backtrail);
  const hypothesis = await pickHypothesis(
    backtrail,
    isRow(argument) ? undefined : argument,
    'Add as Evidence',
  );
  if (!note || !hypothesis) return;
  const { number, title, subject } = hypothesis;
  const sides = [
    { label: `For H${number}`, side: 'for', iconPath: icon('add'), description: withoutIcons(title) },
    { label: `Against H${number}`, side: 'against', iconPath: icon('remove') },
  ] as const;
  const picked = await vscode.window.showQuickPick(sides, { title: 'Add as Evidence' });
  if (!picked) return;
  await (await journals.of(subject)).record({ kind: 'add-evidence', number, side: picked.side, note });
  flash(`Added to the evidence ${picked.side} H${number}`);
}

export async function copyReport({ triage, journals, engine }: Backtrail): Promise<void> {
  const file = await journals.existing((await triage.settled()).finding);
  if (!file)
    throw new UserError('A report says what the journal records, and this failure has no journal yet.');
  const forms = [
    {
      label: 'Pull request',
      description: 'Cause, evidence, fix, and what was and was not verified',
      form: 'long',
    },
    { label: 'Incident update', description: 'A few lines', form: 'short' },
  ] as const;
  const picked = await vscode.window.showQuickPick(forms, { title: 'Copy Report' });
  if (!picked) return;
  await vscode.env.clipboard.writeText(
    await engine.run('report', { journal: await file.read(), form: picked.form }),
  );
  flash('Copied the report as Markdown');
}

function isRow(argument: HypothesisArgument | TreeNode<Row>): argument is TreeNode<Row> {
  return typeof argument === 'object' && argument.value !== undefined && 'kind' in argument.value;
}

async function rowNote({ triage, engine }: Backtrail, row?: Row): Promise<Note | undefined> {
  const timeline = triage.failure?.production?.timeline;
  return row?.kind === 'timeline' && timeline ? engine.run('timelineNote', timeline) : row?.evidence;
}

async function selectionNote({ engine }: Backtrail): Promise<Note> {
  const editors = [vscode.window.activeTextEditor ?? [], ...vscode.window.visibleTextEditors].flat();
  const editor = editors.find(({ selection }) => !selection.isEmpty);
  if (!editor) throw new UserError('Select the code that is the evidence, then add it.');
  const { document, selection } = editor;
  const path = pathOf(document.uri);
  const code = document.getText(selection);
  if (path === undefined) return { sentence: 'Selected text', quote: code };
  return engine.run('codeNote', { place: { path, line: selection.start.line + 1 }, code });
}
