import type { Moment } from '../parse/failure';
import { redact } from '../redact/redact';
import { counted, shorten } from '../sentence';
import type { Place } from '../workspace';
import type { Note } from './journal';
import { literal } from './write/markdown';

/** The kinds of evidence, each as the note that a journal keeps of it. */

const MOST_QUOTED_LINES = 40;
const LONGEST_QUOTED_LINE = 300;

/** Selected code, which starts at `place`. */
export function codeNote(place: Place, code: string, sentence = 'Code'): Note {
  const lines = redact(code)
    .trimEnd()
    .split(/\r\n|\r|\n/);
  const indents = lines.map((line) => line.search(/\S/)).filter((indent) => indent >= 0);
  const shared = indents.reduce((least, indent) => Math.min(least, indent), indents[0] ?? 0);
  const shown = lines
    .slice(0, MOST_QUOTED_LINES)
    .map((line) => line.slice(shared, shared + LONGEST_QUOTED_LINE));
  if (lines.length > shown.length) shown.push(`… ${counted(lines.length - shown.length, 'more line')}`);
  return { sentence, place, quote: shown.join('\n') };
}

interface CommitFacts {
  hash: string;
  subject: string;
  author?: string;
  /** ISO 8601. */
  time?: string;
}

/** `lead` says what the commit is to this failure: `Last changed in`, `The first bad commit is`. */
export function commitNote({ hash, subject, author, time }: CommitFacts, lead: string, place?: Place): Note {
  const by = [author && `by ${author}`, time && `on ${time.slice(0, 10)}`];
  return {
    sentence: `${[lead, literal(hash.slice(0, 12)), ...by].filter(Boolean).join(' ')}: ${literal(subject)}`,
    place,
  };
}

/** Log records or breadcrumbs, oldest first. The latest are kept, being nearest to the failure. */
export function recordsNote(records: readonly Moment[], sentence: string): Note {
  const lines = records
    .slice(-MOST_QUOTED_LINES)
    .map(({ time, service, level, message }) =>
      [time, service, level, redact(message)].filter(Boolean).join(' '),
    )
    .map((line) => shorten(line, LONGEST_QUOTED_LINE));
  if (records.length > lines.length)
    lines.unshift(`… ${counted(records.length - lines.length, 'earlier record')}`);
  return { sentence, quote: lines.join('\n') };
}
