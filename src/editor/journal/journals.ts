import { dirname } from 'node:path';
import * as vscode from 'vscode';
import type { Subject } from '../../core/journal/journal';
import { UserError } from '../../core/user-error';
import { baseName } from '../../core/workspace';
import type { FoundJournal } from '../../services/engine/jobs/journals';
import type { JobResult } from '../../services/engine/protocol';
import type { Engine } from '../engine';
import { reportingErrors } from '../support/notify';
import { Owner } from '../support/owner';
import { setting } from '../support/settings';
import type { Triage } from '../triage';
import { JournalFile } from './journal-file';

export type JournalState = JobResult<'journalState'>;

/** The workspace's journals, and which of them belongs to the current failure. */
export class Journals extends Owner {
  private readonly changed = this.own(new vscode.EventEmitter<void>());
  /** Fires when `state` may give another answer. */
  readonly onDidChange = this.changed.event;
  private preferred?: string;
  /** One at a time, so that two commands cannot both create the file. */
  private lastLookUp?: Promise<JournalFile>;
  private watcher?: vscode.FileSystemWatcher;

  constructor(
    private readonly triage: Triage,
    private readonly engine: Engine,
  ) {
    super();
    const { workspace, window } = vscode;
    this.own(triage.onDidChange(() => this.changed.fire()));
    this.own(workspace.onDidChangeWorkspaceFolders(() => this.changed.fire()));
    this.own(workspace.onDidChangeTextDocument(({ document }) => this.touched(document.uri)));
    this.own(workspace.onDidCloseTextDocument(({ uri }) => this.touched(uri)));
    this.own(
      workspace.onDidChangeConfiguration((event) => {
        if (event.affectsConfiguration('backtrail.journal')) this.changed.fire();
      }),
    );
    this.own(
      window.tabGroups.onDidChangeTabs(({ opened }) => {
        for (const { input } of opened) if (input instanceof vscode.TabInputText) this.restoreFrom(input.uri);
      }),
    );
    // Coming back to a journal that was open all along is no request to leave the current failure.
    this.own(
      window.onDidChangeActiveTextEditor((editor) => {
        if (editor && triage.isInUse && !triage.current) this.restoreFrom(editor.document.uri);
      }),
    );
  }

  state(subject = this.triage.current?.finding): Promise<JournalState> {
    this.watcher ??= this.watch();
    return this.engine.run('journalState', {
      folder: setting('journal.folder'),
      subject,
      preferred: this.preferred,
    });
  }

  /** A failure's journal, if it has one yet. */
  async existing(subject: Subject): Promise<JournalFile | undefined> {
    const { current } = await this.state(subject);
    return current && new JournalFile(current.file, this.engine);
  }

  /**
   * A failure's journal, which is created now if need be. A command names the failure that it began
   * with, since the user can turn to another while it waits.
   */
  of(subject: Subject): Promise<JournalFile> {
    const findOrCreate = async () => (await this.existing(subject)) ?? this.create(subject);
    this.lastLookUp = this.lastLookUp?.then(findOrCreate, findOrCreate) ?? findOrCreate();
    return this.lastLookUp;
  }

  /** For a window that was started on a journal, whose tab opened before there was anyone to notice. */
  restoreActive(): void {
    const uri = vscode.window.activeTextEditor?.document.uri;
    if (uri) this.restoreFrom(uri);
  }

  /** Brings back the tree, marks and diagram from the trace in a journal. */
  async restore({ file, fingerprint, journal, problem }: FoundJournal): Promise<void> {
    if (problem) throw new UserError(`${baseName(file)}, line ${problem.line}: ${problem.message}`);
    this.preferred = file;
    if (fingerprint && fingerprint === this.triage.current?.fingerprint) {
      this.changed.fire();
      return;
    }
    const text = journal.trace ?? journal.symptom;
    if (!text) throw new UserError(`${baseName(file)} has no Trace section, so there is nothing to restore.`);
    const stored = { kind: journal.trace ? 'failure' : 'symptom', text, fingerprint } as const;
    await this.triage.open(await this.engine.run('recall', stored, { signal: this.triage.begin() }));
  }

  /** For a change that was made on disk, which the file watcher would report only later. */
  refresh(): void {
    this.changed.fire();
  }

  async saveAll(): Promise<void> {
    const unsaved = vscode.workspace.textDocuments.filter(
      ({ isDirty, uri }) => isDirty && isInJournalFolder(uri),
    );
    await Promise.all(unsaved.map(async (document) => document.save()));
  }

  private async create(subject: Subject): Promise<JournalFile> {
    const file = await this.engine.run('createJournal', { folder: setting('journal.folder'), subject });
    this.changed.fire();
    return new JournalFile(file, this.engine);
  }

  private restoreFrom(uri: vscode.Uri): void {
    if (!isInJournalFolder(uri)) return;
    void reportingErrors(async () => {
      const found = (await this.state()).others.find(({ file }) => file === uri.fsPath);
      if (found?.journal) await this.restore(found);
    });
  }

  private touched(uri: vscode.Uri): void {
    if (isInJournalFolder(uri)) this.changed.fire();
  }

  private watch(): vscode.FileSystemWatcher {
    const watcher = this.own(vscode.workspace.createFileSystemWatcher('**/*'));
    for (const event of [watcher.onDidCreate, watcher.onDidChange, watcher.onDidDelete]) {
      // A deleted folder is reported as itself, not by its files.
      event((uri) => this.touched(uri.path.endsWith('.md') ? uri : vscode.Uri.joinPath(uri, 'any.md')));
    }
    return watcher;
  }
}

/** Asked on every keystroke in any file, so it goes by the path's ending alone. */
function isInJournalFolder({ scheme, path }: vscode.Uri): boolean {
  if (scheme !== 'file' || !path.endsWith('.md')) return false;
  const folder = String(vscode.workspace.getConfiguration('backtrail').get('journal.folder'));
  return baseName(dirname(path)) === baseName(folder.replace(/[\\/]+$/, ''));
}
