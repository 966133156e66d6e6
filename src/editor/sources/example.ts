import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import * as vscode from 'vscode';
import type { Backtrail } from '../backtrail';
import { codeColumn } from '../failure/navigator';
import { roots } from '../support/folders';
import { reportingErrors } from '../support/notify';

const TRACE_FILE = 'trace.txt';
const PENDING_KEY = 'examplePending';

/** Analyses the example here if it is the open folder, and otherwise in a new window, on a copy that may be edited. */
export async function openExample({ context, engine }: Backtrail): Promise<void> {
  const bundled = context.asAbsolutePath('examples');
  const trace = await traceIn(bundled);
  for (const { path } of roots()) {
    if (!trace || (await traceIn(path)) !== trace) continue;
    await vscode.window.showTextDocument(vscode.Uri.file(join(path, TRACE_FILE)), {
      viewColumn: codeColumn(),
    });
    return vscode.commands.executeCommand('backtrail.analyze', trace);
  }
  const copy = copyOf(context);
  await engine.run('copyExample', { from: bundled, to: copy });
  await context.globalState.update(PENDING_KEY, true);
  const forceNewWindow = vscode.workspace.workspaceFolders !== undefined;
  await vscode.commands.executeCommand('vscode.openFolder', vscode.Uri.file(copy), { forceNewWindow });
}

/** In the window that `openExample` opened, finishes what the user asked for. */
export function resumeExample(backtrail: Backtrail): void {
  const { context } = backtrail;
  if (roots()[0]?.path !== copyOf(context) || !context.globalState.get(PENDING_KEY)) return;
  void reportingErrors(async () => {
    await context.globalState.update(PENDING_KEY, undefined);
    await openExample(backtrail);
  });
}

function copyOf({ globalStorageUri }: vscode.ExtensionContext): string {
  return join(globalStorageUri.fsPath, 'till');
}

function traceIn(folder: string): Promise<string | undefined> {
  return readFile(join(folder, TRACE_FILE), 'utf8').catch(() => undefined);
}
