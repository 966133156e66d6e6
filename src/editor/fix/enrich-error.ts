import * as vscode from 'vscode';
import { UserError } from '../../core/user-error';
import { baseName } from '../../core/workspace';
import type { Backtrail } from '../backtrail';
import { workspaceEditOf } from '../support/edits';
import { uriOf } from '../support/folders';

/** Offers, in the editor's refactoring preview, the edit that makes an error say what arrived. */
export async function enrichError({ triage }: Backtrail): Promise<void> {
  const enrichment = (await triage.analysis()).diagnosis.guidance?.enrichment;
  if (!enrichment) return;
  const { title, path, base, edits } = enrichment;
  const document = await vscode.workspace.openTextDocument(uriOf(path));
  if (document.getText() !== base)
    throw new UserError(`${baseName(path)} has changed since the analysis. Analyze the trace again.`);
  await vscode.workspace.applyEdit(
    workspaceEditOf(document, edits, { label: title, needsConfirmation: true }),
  );
}
