import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import * as vscode from 'vscode';

export const extension = vscode.extensions.getExtension('backtrail.backtrail');
/** A copy of the example. */
export const folder = vscode.workspace.workspaceFolders[0].uri.fsPath;

export const read = (path) => readFileSync(join(folder, path), 'utf8');
export const TRACE = read('trace.txt');

export function write(path, text) {
  mkdirSync(dirname(join(folder, path)), { recursive: true });
  writeFileSync(join(folder, path), text);
}

export const run = (name, ...args) => vscode.commands.executeCommand(`backtrail.${name}`, ...args);

/** What a view shows, a line for each node: `label  description`. */
export function linesOf(view) {
  return extension.exports[view].tree
    .all()
    .map(({ label, description }) => [label, description].filter(Boolean).join('  '));
}

export async function openDocument(path) {
  return (await vscode.window.showTextDocument(vscode.Uri.file(join(folder, path)))).document;
}

export async function startAfresh() {
  await extension.activate();
  await run('clear');
  for (const document of vscode.workspace.textDocuments.filter(({ isDirty }) => isDirty)) {
    await vscode.window.showTextDocument(document);
    await vscode.commands.executeCommand('workbench.action.revertAndCloseActiveEditor');
  }
  await vscode.commands.executeCommand('workbench.action.closeAllEditors');
  const edit = new vscode.WorkspaceEdit();
  edit.deleteFile(vscode.Uri.file(join(folder, '.backtrail')), { recursive: true, ignoreIfNotExists: true });
  await vscode.workspace.applyEdit(edit);
}

export function remove(path) {
  rmSync(join(folder, path), { recursive: true, force: true });
}
