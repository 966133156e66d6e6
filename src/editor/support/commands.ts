import * as vscode from 'vscode';
import { reportingErrors } from './notify';

/** Handlers by command id, without the `backtrail.` before it. The editor decides what they are passed. */
export type Commands = Record<string, (...args: never[]) => unknown>;

/** Not in the manifest, and no promise to anyone: it runs the function that a clicked item holds. */
const CLICK = '_backtrail.click';

export function registerCommands(commands: Commands): vscode.Disposable {
  const register = (id: string, handler: Commands[string]) =>
    vscode.commands.registerCommand(id, (...args: never[]) => reportingErrors(() => handler(...args)));
  return vscode.Disposable.from(
    register(CLICK, (action: () => unknown) => action()),
    ...Object.entries(commands).map(([name, handler]) => register(`backtrail.${name}`, handler)),
  );
}

/** The `command` of a tree item or status-bar item. */
export function onClick(title: string, action: () => unknown): vscode.Command {
  return { title, command: CLICK, arguments: [action] };
}

/** Sets the key `backtrail.<name>` for the manifest's `when` clauses. */
export function setContext(name: string, value: boolean): void {
  void vscode.commands.executeCommand('setContext', `backtrail.${name}`, value);
}
