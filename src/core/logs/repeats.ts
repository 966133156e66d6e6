import { endOfString, parseJson } from '../intake/json-values';
import type { Line } from '../intake/line';
import { findEmailAddresses } from '../redact/personal-data';
import { applyEdits } from '../text-edit';
import { LONGEST_REMEMBERED } from './memory';
import { withoutIds } from './message-template';

/** A text without what its repeats differ in. Texts with one key have one fingerprint. */
export function repeatKey(text: string): string {
  if (!text.includes('@')) return withoutIds(text);
  const addresses = [...findEmailAddresses(text)].map((range) => ({ ...range, text: '0' }));
  return withoutIds(applyEdits(text, addresses));
}

/** The one string of a JSON record that has line breaks, as it is written there, with its quotes. */
export function writtenStack(record: string): string | undefined {
  const lineBreak = record.startsWith('{"') ? record.indexOf('\\n') : -1;
  if (lineBreak < 0 || record.length > LONGEST_REMEMBERED || record.includes('[{')) return undefined;
  // Inside a string, a quote has a backslash before it. So this is where a value starts.
  const start = record.lastIndexOf(':"', lineBreak) + 1;
  const end = endOfString(record, start) + 1;
  return start > 0 && end > lineBreak && !record.includes('\\n', end) ? record.slice(start, end) : undefined;
}

/**
 * Whether the lines that were unwrapped from a record are those of its stack and no others, such as
 * a header made of other fields, and lie so near its top that the facts can be read without them.
 */
export function isAllFrom(stack: string, lines: Line[]): boolean {
  const text = parseJson(stack);
  const [inner, outer, further] = lines[0]?.records ?? [];
  const isNearTop = inner !== undefined && !further && (!outer || Object.values(outer).includes(inner));
  return (
    isNearTop &&
    typeof text === 'string' &&
    text.trim() ===
      lines
        .map((line) => line.text)
        .join('\n')
        .trim()
  );
}
