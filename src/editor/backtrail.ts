import type * as vscode from 'vscode';
import type { Engine } from './engine';
import type { Navigator } from './failure/navigator';
import type { Journals } from './journal/journals';
import type { ReadOnlyDocuments } from './support/read-only';
import type { Triage } from './triage';

/** The parts that commands work with. */
export interface Backtrail {
  context: vscode.ExtensionContext;
  engine: Engine;
  triage: Triage;
  navigator: Navigator;
  journals: Journals;
  documents: ReadOnlyDocuments;
}
