import * as vscode from 'vscode';
import type { Row } from '../../core/outline/row';
import { verdictOf } from '../../core/outline/verdict';
import { counted } from '../../core/sentence';
import type { Backtrail } from '../backtrail';
import { enrichError } from '../fix/enrich-error';
import { showCommit } from '../fix/git';
import { onClick } from '../support/commands';
import { flash } from '../support/notify';
import { Owner } from '../support/owner';
import { paragraphs, withoutLinks } from '../support/text';
import { folding, icon, Tree, type TreeNode } from '../support/tree';
import { ROW_LOOKS } from './row-icons';

/** What a click does on a row that is more than a place. */
const ACTIONS: Partial<Record<Row['kind'], (backtrail: Backtrail, row: Row) => unknown>> = {
  commit: showCommit,
  enrichment: enrichError,
  async command(_, { command = '' }) {
    await vscode.env.clipboard.writeText(command);
    flash('Copied the command');
  },
};

/** The Failure view: the current outline as a tree. */
export class FailureView extends Owner {
  readonly tree = this.own(new Tree<Row>('backtrail.failure'));
  /** The id of the row that was last opened, from which the keys step. */
  private cursor?: string;

  constructor(private readonly backtrail: Backtrail) {
    super();
    const { triage } = backtrail;
    this.own(triage.onDidChange(() => this.refresh()));
    this.own(triage.onDidOpen(() => void this.reveal()));
  }

  /** Goes to the next frame that is in the workspace (1: towards the callers) or the previous one (-1). */
  async step(direction: 1 | -1): Promise<void> {
    const frames = this.tree.all().filter(({ value }) => value?.frame && value.place);
    const own = frames.filter(({ value }) => value?.frame?.origin === 'app');
    const stops = own.length > 0 ? own : frames;
    const at = stops.findIndex(({ id }) => id === this.cursor);
    const next = stops.at(at < 0 ? Math.min(direction, 0) : (at + direction) % stops.length);
    if (!next?.value) return;
    this.cursor = next.id;
    await this.backtrail.navigator.openRow(next.value);
    if (this.tree.view.visible) await this.tree.view.reveal(next);
  }

  private refresh(): void {
    const { current, failure } = this.backtrail.triage;
    const count = failure?.count ?? 1;
    this.tree.view.description = count > 1 ? `seen ${counted(count, 'time')}` : undefined;
    this.tree.view.message = current && withoutLinks(verdictOf(current.rows));
    this.tree.show(current?.rows.map((row) => this.nodeOf(row)) ?? [], current?.fingerprint);
  }

  private async reveal(): Promise<void> {
    this.cursor = undefined;
    if (!this.tree.view.visible)
      await vscode.commands.executeCommand('backtrail.failure.focus', { preserveFocus: true });
  }

  private nodeOf(row: Row): TreeNode<Row> {
    const { codicon, colour, spoken } = ROW_LOOKS[row.kind];
    const node: TreeNode<Row> = {
      value: row,
      label: row.label,
      description: row.description,
      iconPath: codicon && icon(codicon, colour),
      tooltip:
        row.details &&
        paragraphs([...row.details, ...(row.place ? [`${row.place.path}:${row.place.line}`] : [])]),
      accessibilityInformation: { label: [row.label, row.description, spoken].filter(Boolean).join(', ') },
      contextValue:
        row.kind === 'exception' && this.backtrail.triage.failure?.production?.sentryIssue
          ? 'sentryIssue'
          : row.kind,
      collapsibleState: folding(row.children, row.open),
      children: row.children?.map((child) => this.nodeOf(child)),
    };
    node.command = this.commandOf(row, node);
    return node;
  }

  private commandOf(row: Row, node: TreeNode<Row>): vscode.Command | undefined {
    const action = ACTIONS[row.kind];
    if (action) return onClick(row.label, () => action(this.backtrail, row));
    if (!row.place && !row.frame) return undefined;
    return onClick('Go to Line', () => {
      this.cursor = node.id;
      return this.backtrail.navigator.openRow(row);
    });
  }
}
