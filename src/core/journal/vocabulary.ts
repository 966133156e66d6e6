/** The words of format version 1. Journals are committed, so a word may be added here but never changed. */

/** In the order that they stand in the file. */
export const SECTIONS = [
  'Observations',
  'Hypotheses',
  'Entry point',
  'Five whys',
  'Reproduction',
  'Fix',
  'Follow-ups',
  'Lessons',
  'Trace',
  'Symptom',
] as const;
export type SectionName = (typeof SECTIONS)[number];

const LABELS = [
  'Error',
  'Caused by',
  'Symptom',
  'Pattern',
  'Track',
  'Key frames',
  'Value trail',
  'Known',
  'Unknown',
  'Evidence needed',
  'Impact',
  'Commit',
  'Sentry',
  'Production',
  'Hypothesis',
  'Evidence for',
  'Evidence against',
  'Test plan',
  'Status',
  'Notes',
  'Test',
  'Level',
  'Runs',
  'Bisect',
  'Branch',
  'Files',
  'Findings',
  'Regression test',
] as const;
export type Label = (typeof LABELS)[number];

/** The value of a field that has nothing in it. */
export const NONE_YET = 'None yet';

export const TITLE_PREFIX = 'Hypothesis Journal — ';

// **Status:**   **Status**:   _status:_   Status:
const FIELD_START = /^([*_]{0,3})([a-z][a-z -]{1,20}?) ?(?:\1 ?:|:(?:\1)?)/i;

/** The label that a line starts with, and how many characters it takes. */
export function labelAt(line: string): { label: Label; length: number } | undefined {
  const [start = '', , name = ''] = FIELD_START.exec(line) ?? [];
  const label = findWord(LABELS, name);
  return label && { label, length: start.length };
}

/** The known word that was meant, whatever its case, spaces and punctuation. */
export function findWord<Word extends string>(words: readonly Word[], written: string): Word | undefined {
  const lettersOf = (text: string) => text.toLowerCase().replace(/[^\p{L}]/gu, '');
  const letters = lettersOf(written);
  return words.find((word) => lettersOf(word) === letters);
}

export function isEmptyValue(value: string): boolean {
  return /^[*_]*(?:none(?: yet)?|n\/a|tbd|[-–—])?\.?[*_]*$/i.test(value);
}

/** `2026-03-01 09:30:00 UTC`. */
export function writeTime(iso: string): string {
  return `${new Date(iso).toISOString().slice(0, 19).replace('T', ' ')} UTC`;
}

export function readTime(text: string): string | undefined {
  const [, day, clock] = /(\d{4}-\d\d-\d\d) (\d\d:\d\d:\d\d) UTC/.exec(text) ?? [];
  return day && clock && `${day}T${clock}Z`;
}

/** `Confirmed` in `✅ **Confirmed** by the debugger`, and its offset. */
export function firstWord(value: string): { word: string; at: number } {
  const match = /[a-z]+/i.exec(value);
  return { word: match?.[0] ?? '', at: match?.index ?? 0 };
}
