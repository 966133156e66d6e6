import type { Codebase } from '../../../codebase';
import type { SourceFile } from '../../../syntax/model';
import type { Runner } from '../../runners/runner';
import type { Script } from '../script';

/** Turns a script into the text of a test file in one language. */
export type Writer = (script: Script, destination: Destination) => Promise<string>;

export interface Destination {
  path: string;
  /** The file that the test is for. */
  source: SourceFile;
  runner: Runner;
  codebase: Codebase;
}

const WIDTH = 90;
const LONGEST_INLINE = 70;

/** Items between brackets: on one line when they fit, else one a line. */
export function bracketed(
  open: string,
  items: readonly string[],
  close: string,
  unit: string,
  trailing = ',',
): string {
  const inline = items.join(', ');
  if (inline.length <= LONGEST_INLINE && !inline.includes('\n')) {
    return items.length === 0 ? open.trim() + close.trim() : open + inline + close;
  }
  if (items.length === 1 && open.endsWith('(')) return open + inline + close;
  return [open.trim(), indented([items.join(',\n') + trailing], unit), close.trim()].join('\n');
}

export function indented(lines: readonly string[], unit: string): string {
  return lines.join('\n').replace(/^(?=.)/gm, unit);
}

/** Sentences as comment lines. Nothing in them can end the comment: Java reads `\u000a` even there. */
export function commented(sentences: readonly string[], marker: string): string[] {
  const lines: string[] = [];
  for (const word of sentences.join(' ').replaceAll('\\', '/').split(/\s+/)) {
    const last = lines.at(-1);
    if (last !== undefined && last.length + word.length < WIDTH) lines[lines.length - 1] = `${last} ${word}`;
    else lines.push(`${marker} ${word}`);
  }
  return lines;
}

/** The parts of a file, with a blank line between those that have text. */
export function sections(...parts: readonly (readonly string[])[]): string {
  return `${parts
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join('\n'))
    .join('\n\n')}\n`;
}

/** The words of a subject such as `printRefund` or `Door's constructor`, in lower case. */
export function wordsOf(subject: string): string[] {
  return (
    subject
      .replace("'s ", ' ')
      .replace(/(?<=[a-z\d])(?=[A-Z])/g, ' ')
      .toLowerCase()
      .match(/[a-z\d]+/g) ?? ['it']
  );
}
