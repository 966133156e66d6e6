import * as vscode from 'vscode';
import { UserError } from '../../core/user-error';
import { type Root, WorkspacePaths } from '../../services/disk/workspace-paths';

// The edge between the core's workspace paths and the editor's URIs.

export function roots(): Root[] {
  const folders = vscode.workspace.workspaceFolders ?? [];
  return folders
    .filter(({ uri }) => uri.scheme === 'file')
    .map(({ name, uri }) => ({ name, path: uri.fsPath }));
}

export function uriOf(path: string): vscode.Uri {
  const absolute = new WorkspacePaths(roots()).toAbsolute(path);
  if (absolute === undefined) throw new UserError(`${path} is not in an open folder.`);
  return vscode.Uri.file(absolute);
}

/** Undefined for a document that is not a file of the workspace. */
export function pathOf(uri: vscode.Uri): string | undefined {
  return uri.scheme === 'file' ? new WorkspacePaths(roots()).toWorkspacePath(uri.fsPath) : undefined;
}

/** Call before whatever starts a process. */
export function requireTrust(action: string): void {
  if (!vscode.workspace.isTrusted) {
    throw new UserError(
      `${action} starts a process, so it is off in Restricted Mode. Trust this workspace to use it.`,
    );
  }
}
