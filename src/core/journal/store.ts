import { drawDiagram } from '../diagram/diagram';
import { redactDeep } from '../redact/redact';
import type { TextEdit } from '../text-edit';
import { UserError } from '../user-error';
import { createJournal } from './create';
import type { Subject } from './journal';
import type { Links } from './links';

/** A journal folder. A name is a file's name in it, with no folder. */
export interface JournalStore {
  readonly links: Links;
  /** What the workspace paths in its root folder start with. */
  readonly prefix: string;
  names(): Promise<string[]>;
  read(name: string): Promise<string>;
  /** Never overwrites. */
  create(name: string, text: string): Promise<void>;
  /** Applies and saves the edits that `editsOf` makes of the current text. */
  edit(name: string, editsOf: (text: string) => TextEdit[]): Promise<void>;
}

/** The text that a journal starts with, and its folder: that of the root which holds the first suspect. */
export function draftJournal<Store extends JournalStore>(subject: Subject, stores: readonly Store[]) {
  const [suspect] = subject.diagnosis.suspects;
  const store = stores.find(({ prefix }) => suspect?.path.startsWith(prefix)) ?? stores[0];
  if (!store) throw new UserError('A journal is a file in your workspace. Open a folder to keep one.');
  const mermaid = 'failure' in subject ? drawDiagram(redactDeep(subject)).mermaid : undefined;
  return { store, text: createJournal(subject, store.links, mermaid) };
}
