import * as vscode from 'vscode';
import { redact } from '../../core/redact/redact';
import { messageOf, UserError } from '../../core/user-error';
import { withoutIcons, withoutLinks } from './text';

/** Buttons, by title. */
type Actions = Record<string, () => unknown>;

let channel: vscode.LogOutputChannel | undefined;

/** The Backtrail output channel. It takes timings and faults, never trace text. */
export function log(): vscode.LogOutputChannel {
  return (channel ??= vscode.window.createOutputChannel('Backtrail', { log: true }));
}

/** Shows a notification without waiting for it to be answered. */
export function inform(message: string, actions: Actions = {}): void {
  show(vscode.window.showInformationMessage, message, actions);
}

export function warn(message: string, actions: Actions = {}): void {
  show(vscode.window.showWarningMessage, message, actions);
}

/** For a success that needs no answer. */
export function flash(message: string): void {
  vscode.window.setStatusBarMessage(`$(check) ${withoutIcons(message)}`, 5000);
}

/** Runs what the user asked for, and tells them if it fails. Being cancelled is no failure. */
export async function reportingErrors(job: () => unknown): Promise<void> {
  try {
    await job();
  } catch (error) {
    if (error instanceof Error && error.name === 'AbortError') return;
    if (error instanceof UserError) {
      warn(error.message);
      return;
    }
    log().error(redact(error instanceof Error ? (error.stack ?? error.message) : String(error)));
    show(vscode.window.showErrorMessage, `Backtrail failed: ${messageOf(error)}`, {
      'Show Log': () => log().show(),
    });
  }
}

/** A job with a notification that shows its progress and can cancel it. */
export async function withProgress<T>(
  title: string,
  job: (watch: { signal: AbortSignal; onProgress: (message: string) => void }) => Promise<T>,
): Promise<T> {
  const options = {
    title: withoutLinks(title),
    location: vscode.ProgressLocation.Notification,
    cancellable: true,
  };
  return vscode.window.withProgress(options, (progress, token) =>
    job({
      signal: signalOf(token),
      onProgress: (message) => progress.report({ message: withoutLinks(message) }),
    }),
  );
}

export function signalOf(token: vscode.CancellationToken): AbortSignal {
  const controller = new AbortController();
  if (token.isCancellationRequested) controller.abort();
  token.onCancellationRequested(() => controller.abort());
  return controller.signal;
}

function show(
  notify: (message: string, ...buttons: string[]) => Thenable<string | undefined>,
  message: string,
  actions: Actions,
): void {
  void notify(withoutLinks(redact(message)), ...Object.keys(actions)).then((chosen) =>
    reportingErrors(() => chosen && actions[chosen]?.()),
  );
}
