import { access, constants, stat } from 'node:fs/promises';
import * as vscode from 'vscode';
import type { JournalChange } from '../../core/journal/change';
import type { Journal } from '../../core/journal/journal';
import { UserError } from '../../core/user-error';
import { baseName } from '../../core/workspace';
import type { Engine } from '../engine';
import { editDocument } from '../support/edits';

/** One journal, read and changed through the editor, so that unsaved text counts and a change can be undone. */
export class JournalFile {
  readonly uri: vscode.Uri;

  constructor(
    private readonly file: string,
    private readonly engine: Engine,
  ) {
    this.uri = vscode.Uri.file(file);
  }

  get name(): string {
    return baseName(this.file);
  }

  async read(): Promise<Journal> {
    const document = await vscode.workspace.openTextDocument(this.uri);
    const { journal, problem } = await this.engine.run('parseJournal', {
      file: this.file,
      text: document.getText(),
    });
    if (problem) throw new UserError(`${this.name}, line ${problem.line}: ${problem.message}`);
    return journal;
  }

  /** Saves afterwards, unless the user had unsaved edits of their own. */
  async record(change: JournalChange): Promise<void> {
    const document = await vscode.workspace.openTextDocument(this.uri);
    await this.requireWritable();
    const { version, isDirty } = document;
    const edits = await this.engine.run('journalEdits', {
      file: this.file,
      text: document.getText(),
      change,
    });
    if (document.version !== version) return this.record(change);
    if (edits.length === 0) return;
    const isApplied = await editDocument(document, edits);
    if (!isApplied)
      throw new UserError(`The editor refused to change ${this.name}. It may be marked read-only.`);
    if (!isDirty && !(await document.save())) {
      await vscode.window.showTextDocument(document);
      throw new UserError(`The change is in ${this.name}, but the file could not be saved.`);
    }
  }

  private async requireWritable(): Promise<void> {
    // The mode is checked too, since root may write to a file that its owner has marked read-only.
    const isWritable = await Promise.all([stat(this.file), access(this.file, constants.W_OK)]).then(
      ([{ mode }]) => (mode & 0o222) !== 0,
      () => false,
    );
    if (!isWritable) throw new UserError(`The journal ${this.name} is read-only, so it was not changed.`);
  }
}
