import * as vscode from 'vscode';
import * as z from 'zod/mini';
import { type IssueReference, readIssueReference } from '../../core/sentry/issue-reference';
import { UserError } from '../../core/user-error';
import type { Connection } from '../../services/sentry/connection';
import type { Issue, Resolution } from '../../services/sentry/issues';
import type { Commands } from '../support/commands';
import { flash, withProgress } from '../support/notify';
import { Owner } from '../support/owner';
import type { Triage } from '../triage';
import { askConnection } from './ask-connection';
import { chooseEvent } from './choose-event';
import { ConnectionStore } from './connection-store';
import { IssueList } from './issue-list';
import { loadClient } from './load-client';

const RESOLUTIONS: { title: string; status: Resolution }[] = [
  { title: 'Resolve', status: 'resolved' },
  { title: 'Resolve in Next Release', status: 'resolvedInNextRelease' },
];

const issueRow = z.object({ value: z.object({ id: z.string(), shortId: z.string() }) });

/** Everything Sentry in the editor. A command on an issue takes the list's row, or else the current failure. */
export class Sentry extends Owner {
  private readonly connections: ConnectionStore;
  private readonly list: IssueList;

  readonly commands = {
    connectSentry: () => this.connect(),
    disconnectSentry: () => this.disconnect(),
    searchSentry: () => this.list.search(),
    refreshSentry: () => this.list.load(),
    openSentryIssue: (text: unknown) => this.askAndOpen(typeof text === 'string' ? text : undefined),
    chooseSentryEvent: (row: unknown) => this.openAnotherEvent(row),
    showInSentry: (row: unknown) => this.showInBrowser(row),
    resolveInSentry: (row: unknown) => this.resolve(row),
  } satisfies Commands;

  constructor(
    private readonly triage: Triage,
    { secrets, globalState, workspaceState }: vscode.ExtensionContext,
  ) {
    super();
    this.connections = this.own(new ConnectionStore(secrets, globalState));
    this.list = this.own(
      new IssueList(this.connections, workspaceState, ({ id }) => this.open({ issue: id })),
    );
  }

  /** Whether pasted text is the URL of an issue that `openSentryIssue` should take. */
  wants(text: string): boolean {
    return this.connections.isConnected && readIssueReference(text)?.origin !== undefined;
  }

  private async connect(): Promise<void> {
    const connection = await askConnection();
    if (!connection) return;
    await this.connections.write(connection);
    await this.list.reveal();
  }

  private async disconnect(): Promise<void> {
    await this.connections.write(undefined);
    flash('Disconnected from Sentry, and removed the token');
  }

  private async askAndOpen(given: string | undefined): Promise<void> {
    const hint = "Give a short id, such as SHOP-1G, or an issue's URL.";
    const text =
      given ??
      (await vscode.window.showInputBox({
        title: 'Open Sentry Issue',
        prompt: hint,
        ignoreFocusOut: true,
        validateInput: (input) => (readIssueReference(input) ? undefined : hint),
      }));
    if (text === undefined) return;
    const reference = readIssueReference(text);
    if (!reference) throw new UserError(hint);
    await this.open(reference);
  }

  private async open(reference: IssueReference): Promise<void> {
    const replaced = this.triage.begin();
    const [{ loadIssue }, connection] = await Promise.all([loadClient(), this.connections.read()]);
    const failure = await withProgress('Loading the issue from Sentry', ({ signal }) =>
      loadIssue(connection, reference, { signal: AbortSignal.any([signal, replaced]) }),
    );
    replaced.throwIfAborted();
    await this.triage.open({ failure });
  }

  private async openAnotherEvent(row: unknown): Promise<void> {
    const { connection, issue } = await this.lookUp(row);
    const event = await chooseEvent(connection, issue);
    if (event) await this.open({ issue: issue.id, event });
  }

  private async showInBrowser(row: unknown): Promise<void> {
    const { issue } = await this.lookUp(row);
    await vscode.env.openExternal(vscode.Uri.parse(issue.permalink));
  }

  private async resolve(row: unknown): Promise<void> {
    const { connection, issue } = await this.lookUp(row);
    if (issue.status === 'resolved') throw new UserError(`${issue.shortId} is already resolved in Sentry.`);
    const detail = `${issue.title}\n\nEveryone in ${connection.organization} will see it as resolved.`;
    const question = `Resolve ${issue.shortId} in Sentry?`;
    const answer = await vscode.window.showWarningMessage(question, { modal: true, detail }, ...RESOLUTIONS);
    if (!answer) return;
    const { resolveIssue } = await loadClient();
    await withProgress(`Resolving ${issue.shortId}`, (watch) =>
      resolveIssue(connection, issue, answer.status, watch),
    );
    this.list.markResolved(issue);
    flash(`Resolved ${issue.shortId} in Sentry`);
  }

  /** A failure may come from someone's journal or an earlier connection, so Sentry is asked what it names. */
  private async lookUp(row: unknown): Promise<{ connection: Connection; issue: Issue }> {
    const current = this.triage.failure?.production?.sentryIssue;
    const target = issueRow.safeParse(row).data?.value ?? current;
    if (!target) throw new UserError('Open a Sentry issue first.');

    const [{ findIssue }, connection] = await Promise.all([loadClient(), this.connections.read()]);
    const issue = await withProgress(`Looking up ${target.shortId}`, (watch) =>
      findIssue(connection, { issue: target.shortId }, watch),
    );
    if (issue.id === target.id) return { connection, issue };
    throw new UserError(
      `${target.shortId} in ${connection.organization} is now another issue. Open it from the Sentry Issues view.`,
    );
  }
}
