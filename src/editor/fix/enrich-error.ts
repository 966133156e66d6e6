import * as vscode from 'vscode';
import { applyEdits } from '../../core/text-edit';
import { UserError } from '../../core/user-error';
import { baseName } from '../../core/workspace';
import type { Backtrail } from '../backtrail';
import { codeColumn, showPlace } from '../failure/navigator';
import { editDocument } from '../support/edits';
import { uriOf } from '../support/folders';
import { inform } from '../support/notify';

/** Shows the edit that makes an error say what arrived as a diff, and offers to apply it. */
export async function enrichError({ triage, documents }: Backtrail): Promise<void> {
  const enrichment = (await triage.analysis()).diagnosis.guidance?.enrichment;
  if (!enrichment) return;
  const { title, path, base, edits } = enrichment;
  const name = baseName(path);
  const unchangedDocument = async () => {
    const document = await vscode.workspace.openTextDocument(uriOf(path));
    if (document.getText() === base) return document;
    throw new UserError(`${name} has changed since the analysis. Analyze the trace again.`);
  };

  const { uri } = await unchangedDocument();
  const proposed = documents.create(name, applyEdits(base, edits));
  const viewColumn = codeColumn();
  await vscode.commands.executeCommand('vscode.diff', uri, proposed, `${name} (proposed)`, { viewColumn });
  inform(`${title}?`, {
    async Apply() {
      const document = await unchangedDocument();
      await showPlace({ path, line: document.positionAt(edits[0]?.start ?? 0).line + 1 }, { viewColumn });
      await closeDiffOf(proposed);
      if (!(await editDocument(document, edits))) throw new UserError(`${name} could not be changed.`);
    },
    Discard: () => closeDiffOf(proposed),
  });
}

async function closeDiffOf(proposed: vscode.Uri): Promise<void> {
  const { tabGroups } = vscode.window;
  const isDiff = ({ input }: vscode.Tab) =>
    input instanceof vscode.TabInputTextDiff && input.modified.toString() === proposed.toString();
  await tabGroups.close(tabGroups.all.flatMap(({ tabs }) => tabs.filter(isDiff)));
}
