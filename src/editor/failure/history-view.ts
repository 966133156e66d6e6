import type * as vscode from 'vscode';
import { type HistoryEntry, readHistory, writeHistory } from '../../core/history';
import { ago } from '../../core/sentence';
import type { Question } from '../../services/engine/jobs/analysis';
import type { Backtrail } from '../backtrail';
import { onClick, setContext } from '../support/commands';
import { reportingErrors } from '../support/notify';
import { Owner } from '../support/owner';
import { paragraphs } from '../support/text';
import { icon, Tree, type TreeNode } from '../support/tree';

const HISTORY_KEY = 'history';
const CURRENT_KEY = 'currentFingerprint';

/** The History view, and the stored failures behind it. */
export class HistoryView extends Owner {
  readonly tree = this.own(new Tree<HistoryEntry>('backtrail.history'));
  private readonly storage: vscode.Memento;
  private hasRestored = false;

  constructor(private readonly backtrail: Backtrail) {
    super();
    const { triage, context } = backtrail;
    this.storage = context.workspaceState;
    this.own(triage.onDidOpen((question) => void reportingErrors(() => this.remember(question))));
    this.own(triage.onDidChange(() => this.rememberCurrent()));
    this.tree.whenVisible(() => this.refresh());
    setContext('hasHistory', this.entries()?.length !== 0);
  }

  /** Brings back what was shown before a reload. It waits for a view to ask, so that start-up costs nothing. */
  restore(): void {
    if (this.hasRestored) return;
    this.hasRestored = true;
    const entry = this.entries()?.find(({ fingerprint }) => fingerprint === this.storage.get(CURRENT_KEY));
    if (this.backtrail.triage.isInUse) return;
    if (entry) void reportingErrors(() => this.open(entry, { quietly: true }));
    else this.backtrail.journals.restoreActive();
  }

  async clear(): Promise<void> {
    await Promise.all([this.storage.update(HISTORY_KEY, undefined), this.backtrail.triage.forgetChoices()]);
    this.refresh();
  }

  private entries(): HistoryEntry[] | undefined {
    return readHistory(this.storage.get(HISTORY_KEY));
  }

  private async open(entry: HistoryEntry, options?: { quietly: boolean }): Promise<void> {
    const { triage, engine } = this.backtrail;
    await triage.open(await engine.run('recall', entry, { signal: triage.begin() }), options);
  }

  private async remember(question: Question): Promise<void> {
    const fingerprint = this.backtrail.triage.current?.fingerprint ?? '';
    const entry = await this.backtrail.engine.run('historyEntry', { question, fingerprint });
    const entries = this.entries();
    if (entries) await this.storage.update(HISTORY_KEY, writeHistory([entry, ...entries]));
    this.refresh();
  }

  private rememberCurrent(): void {
    const fingerprint = this.backtrail.triage.current?.fingerprint;
    if (fingerprint !== this.storage.get(CURRENT_KEY)) void this.storage.update(CURRENT_KEY, fingerprint);
  }

  private refresh(): void {
    const entries = this.entries();
    setContext('hasHistory', entries?.length !== 0);
    this.tree.view.message = entries ? undefined : 'A newer Backtrail wrote this history. Update to open it.';
    this.tree.show(entries?.map((entry) => this.nodeOf(entry)) ?? []);
  }

  private nodeOf(entry: HistoryEntry): TreeNode<HistoryEntry> {
    const description = ago(entry.time);
    return {
      id: entry.fingerprint,
      value: entry,
      label: entry.title,
      description,
      tooltip: paragraphs([entry.title, description]),
      iconPath: icon(entry.kind === 'failure' ? 'history' : 'comment'),
      command: onClick('Analyze Again', () => this.open(entry)),
    };
  }
}
