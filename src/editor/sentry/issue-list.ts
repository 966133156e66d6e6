import * as vscode from 'vscode';
import { UserError } from '../../core/user-error';
import type { Issue } from '../../services/sentry/issues';
import { onClick } from '../support/commands';
import { Owner } from '../support/owner';
import { withoutLinks } from '../support/text';
import { icon, Tree, type TreeNode } from '../support/tree';
import type { ConnectionStore } from './connection-store';
import { issueNode } from './issue-node';
import { loadClient } from './load-client';

const VIEW = 'backtrail.sentry';
const QUERY_KEY = 'sentryQuery';
const DEFAULT_QUERY = 'is:unresolved';

/** The Sentry Issues view. Coming on screen loads nothing: only a click or a command does. */
export class IssueList extends Owner {
  private readonly tree = this.own(new Tree<Issue>(VIEW));
  /** By id, since an issue can move to the next page while the user reads this one. */
  private issues = new Map<string, Issue>();
  private loading?: AbortController;
  private actionRows: TreeNode<Issue>[] = [];

  constructor(
    private readonly connections: ConnectionStore,
    private readonly storage: vscode.Memento,
    private readonly open: (issue: Issue) => unknown,
  ) {
    super();
    this.own(connections.onDidChange(() => this.reset()));
    this.reset();
  }

  async search(): Promise<void> {
    const query = await vscode.window.showInputBox({
      ignoreFocusOut: true,
      title: 'Search Sentry Issues',
      prompt: "Sentry's search syntax, such as: is:unresolved project:shop release:latest TypeError",
      value: this.query,
      valueSelection: [this.query.length, this.query.length],
      placeHolder: 'All issues',
    });
    if (query === undefined) return;
    await this.storage.update(QUERY_KEY, query.trim());
    await this.reveal();
  }

  async reveal(): Promise<void> {
    await Promise.all([vscode.commands.executeCommand(`${VIEW}.focus`), this.load()]);
  }

  /** Loads the first page in place of what is shown, or adds the page at `cursor`. */
  async load(cursor?: string): Promise<void> {
    this.loading?.abort();
    const { signal } = (this.loading = new AbortController());
    const { query } = this;
    const fetchPage = async () => {
      const [{ listIssues }, connection] = await Promise.all([loadClient(), this.connections.read()]);
      this.tree.view.description = `${query || 'all'} in ${connection.organization}`;
      return listIssues(connection, { query, cursor }, { signal });
    };
    try {
      const page = await vscode.window.withProgress({ location: { viewId: VIEW } }, fetchPage);
      signal.throwIfAborted();
      if (!cursor) this.issues.clear();
      for (const issue of page.data) this.issues.set(issue.id, issue);
      const more = page.cursor ? [actionRow('Load More', 'ellipsis', () => this.load(page.cursor))] : [];
      const none = query ? `No issue matches ${query}.` : 'This organization has no issues.';
      this.show(more, this.issues.size > 0 ? undefined : none);
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      // The pages that came stay, but not the answer to an earlier search.
      if (!cursor) this.issues.clear();
      const retry = actionRow('Try Again', 'refresh', () => this.load(cursor));
      this.show([retry, actionRow('Change the Search…', 'search', () => this.search())], error.message);
      // Far down a list, the message above it is out of sight.
      if (cursor) throw error;
    }
  }

  markResolved({ id }: Issue): void {
    const issue = this.issues.get(id);
    if (issue) this.issues.set(id, { ...issue, status: 'resolved' });
    this.show(this.actionRows, this.tree.view.message);
  }

  private get query(): string {
    const stored = this.storage.get(QUERY_KEY);
    return typeof stored === 'string' ? stored : DEFAULT_QUERY;
  }

  private reset(): void {
    this.loading?.abort();
    this.issues = new Map();
    this.tree.view.description = undefined;
    this.show([actionRow('Load Issues', 'cloud-download', () => this.load())]);
  }

  private show(actionRows: TreeNode<Issue>[], message?: string): void {
    const nodes = [...this.issues.values()].map((issue) => issueNode(issue, () => this.open(issue)));
    this.actionRows = actionRows;
    this.tree.view.message = message && withoutLinks(message);
    this.tree.show([...nodes, ...actionRows]);
  }
}

function actionRow(label: string, codicon: string, action: () => unknown): TreeNode<Issue> {
  return { label, iconPath: icon(codicon), command: onClick(label, action) };
}
