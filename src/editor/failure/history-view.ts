import * as vscode from 'vscode';
import { type HistoryEntry, readHistory, writeHistory } from '../../core/history';
import { ago } from '../../core/sentence';
import type { Question } from '../../services/engine/jobs/analysis';
import type { Engine } from '../engine';
import { onClick, setContext } from '../support/commands';
import { reportingErrors } from '../support/notify';
import { Owner } from '../support/owner';
import { paragraphs } from '../support/text';
import { icon, Tree, type TreeNode } from '../support/tree';
import type { Triage } from '../triage';

const HISTORY_KEY = 'history';
const CURRENT_KEY = 'currentFingerprint';

/** The History view, and the stored failures behind it. */
export class HistoryView extends Owner {
  readonly tree = this.own(new Tree<HistoryEntry>('backtrail.history'));
  private hasRestored = false;

  constructor(
    private readonly triage: Triage,
    private readonly engine: Engine,
    private readonly storage: vscode.Memento,
  ) {
    super();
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
    if (entry && !this.triage.isInUse) void reportingErrors(() => this.open(entry, { quietly: true }));
  }

  async clear(): Promise<void> {
    await Promise.all([this.storage.update(HISTORY_KEY, undefined), this.triage.forgetChoices()]);
    this.refresh();
  }

  private entries(): HistoryEntry[] | undefined {
    return readHistory(this.storage.get(HISTORY_KEY));
  }

  private async open(entry: HistoryEntry, options?: { quietly: boolean }): Promise<void> {
    await this.triage.open(await this.engine.run('recall', entry, { signal: this.triage.begin() }), options);
  }

  private async remember(question: Question): Promise<void> {
    const fingerprint = this.triage.current?.fingerprint ?? '';
    const entry = await this.engine.run('historyEntry', { question, fingerprint });
    const entries = this.entries();
    if (entries) await this.storage.update(HISTORY_KEY, writeHistory([entry, ...entries]));
    this.refresh();
  }

  private rememberCurrent(): void {
    const fingerprint = this.triage.current?.fingerprint;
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
