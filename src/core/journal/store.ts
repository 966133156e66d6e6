import type { TextEdit } from '../text-edit';
import type { Links } from './links';

/** The journal folder. A name is a file's name in it, with no folder. */
export interface JournalStore {
  readonly links: Links;
  names(): Promise<string[]>;
  read(name: string): Promise<string>;
  /** Never overwrites. */
  create(name: string, text: string): Promise<void>;
  /** Applies and saves the edits that `editsOf` makes of the current text. */
  edit(name: string, editsOf: (text: string) => TextEdit[]): Promise<void>;
}
