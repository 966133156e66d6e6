import * as vscode from 'vscode';
import { withStatus } from '../../core/journal/progress';
import type { Row } from '../../core/outline/row';
import { UserError } from '../../core/user-error';
import { baseName } from '../../core/workspace';
import type { FileVersion } from '../../services/git/blame';
import type { Backtrail } from '../backtrail';
import { codeColumn } from '../failure/navigator';
import { requireTrust, roots, uriOf } from '../support/folders';
import { inform, withProgress } from '../support/notify';

/** As much of the built-in Git extension's API as is used here. */
interface GitExtension {
  enabled: boolean;
  getAPI(version: 1): { getRepository(uri: vscode.Uri): { inputBox: { value: string } } | null };
}

/** Shows what a commit of the Failure view did to the file on the trail. */
export async function showCommit({ triage, engine, documents }: Backtrail, row: Row): Promise<void> {
  requireTrust('Showing a commit');
  const commit = triage.current?.commits?.find(({ hash }) => hash === row.commit);
  if (!commit) return;
  const { before, after, line } = commit.diff;
  const name = baseName(after.path);
  const side = async (version?: FileVersion) =>
    documents.create(name, version ? await engine.run('textOfVersion', version) : '');
  const options = { selection: new vscode.Range(line - 1, 0, line - 1, 0), viewColumn: codeColumn() };
  await vscode.commands.executeCommand(
    'vscode.diff',
    await side(before),
    await side(after),
    `${name} (${commit.hash.slice(0, 7)})`,
    options,
  );
}

export async function startFixBranch({ triage, journals, engine }: Backtrail): Promise<void> {
  requireTrust('Starting a branch');
  const { finding } = await triage.settled();
  const journal = await (await journals.existing(finding))?.read();
  const [cause] = [...(journal ? withStatus(journal, 'Confirmed') : []), ...finding.diagnosis.hypotheses];
  const description = await vscode.window.showInputBox({
    title: 'Start Fix Branch',
    prompt: "What does the fix do? The branch's name and the commit message come from this.",
    value: cause ? `Fix: ${cause.title.replaceAll('`', '')}` : '',
    ignoreFocusOut: true,
  });
  if (!description?.trim()) return;

  const [suspect] = finding.diagnosis.suspects;
  const folder =
    (suspect && vscode.workspace.getWorkspaceFolder(uriOf(suspect.path))?.uri.fsPath) ?? roots()[0]?.path;
  if (!folder) throw new UserError('Open the folder that the fix belongs in.');
  const { branch, commitMessage } = await engine.run('proposeFix', {
    description,
    production: 'failure' in finding ? finding.failure.production : undefined,
  });
  const { base, note } = await withProgress(`Starting ${branch}`, (watch) =>
    engine.run('startFixBranch', { folder, branch }, watch),
  );
  await (await journals.of(finding)).record({ kind: 'set-branch', branch });
  const where = proposeInSourceControl(folder, commitMessage)
    ? 'The commit message is in Source Control.'
    : undefined;
  inform([`You are on ${branch}, from ${base}.`, note, where].filter(Boolean).join(' '), {
    'Copy Commit Message': () => vscode.env.clipboard.writeText(commitMessage),
  });
}

/** Never over a message that the user has begun. */
function proposeInSourceControl(folder: string, message: string): boolean {
  const extension = vscode.extensions.getExtension<GitExtension>('vscode.git');
  const isUsable = extension?.isActive && extension.exports.enabled;
  const box = isUsable
    ? extension.exports.getAPI(1).getRepository(vscode.Uri.file(folder))?.inputBox
    : undefined;
  if (box?.value !== '') return false;
  box.value = message;
  return true;
}
