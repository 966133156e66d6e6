/**
 * Sentences are plain text with code between backticks. They are never markup: each view splits
 * one with `sentenceParts` and escapes the parts in its own way.
 */

import { redact } from './redact/redact';

const LONGEST_CODE = 60;
/** Enough past the cut for any secret that starts before it to keep its shape. */
const MASKED_LENGTH = 1000;

/** A piece of code, ready to stand in a sentence: masked, on one line, shortened, between backticks. */
export function code(text: string): string {
  return `\`${shorten(redact(text.trimStart().slice(0, MASKED_LENGTH)), LONGEST_CODE).replaceAll('`', "'")}\``;
}

export function sentenceParts(sentence: string): { text: string; isCode: boolean }[] {
  return sentence
    .split(/`([^`]+)`/)
    .map((text, index) => ({ text, isCode: index % 2 === 1 }))
    .filter(({ text }) => text !== '');
}

/** The text on one line of at most `length` characters. */
export function shorten(text: string, length: number): string {
  const line = text.replace(/\s+/g, ' ').trim();
  return line.length <= length ? line : `${line.slice(0, length - 1).replace(/[\uD800-\uDBFF]$/, '')}…`;
}

/** `1 frame`, `1,200 frames`. */
export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${count.toLocaleString('en-US')} ${count === 1 ? noun : plural}`;
}

/** A line that cannot move a terminal's cursor, or reverse the direction of what follows it. */
export function printable(line: string): string {
  return line.replace(/[\p{Cc}\u202A-\u202E\u2066-\u2069]/gu, ' ');
}

const UNITS_IN_MINUTES = { year: 525_600, month: 43_800, week: 10_080, day: 1440, hour: 60, minute: 1 };

/** `3 days ago`, for an ISO 8601 time. */
export function ago(time: string, now = Date.now()): string {
  const minutes = (now - Date.parse(time)) / 60_000;
  const unit = Object.entries(UNITS_IN_MINUTES).find(([, length]) => minutes >= length);
  return unit ? `${counted(Math.floor(minutes / unit[1]), unit[0])} ago` : 'just now';
}
