import * as vscode from 'vscode';
import type { TextEdit } from '../../core/text-edit';

/** Applies the edits as one step that can be undone. Tells whether the editor took them. */
export function editDocument(document: vscode.TextDocument, edits: readonly TextEdit[]): Thenable<boolean> {
  const edit = new vscode.WorkspaceEdit();
  for (const { start, end, text } of edits) {
    edit.replace(document.uri, new vscode.Range(document.positionAt(start), document.positionAt(end)), text);
  }
  return vscode.workspace.applyEdit(edit);
}
