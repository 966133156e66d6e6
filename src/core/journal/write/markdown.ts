import { redact } from '../../redact/redact';
import { printable, sentenceParts, shorten } from '../../sentence';
import { baseName, type Place, shortPlace } from '../../workspace';
import type { Note } from '../journal';
import { type Links, linkTarget } from '../links';
import { type Label, NONE_YET } from '../vocabulary';

/**
 * The only way from text to Markdown. Whatever passes through here is redacted, and stays text.
 * No more is escaped than has to be, since a journal is also read raw.
 */

/** The Markdown lines of one list item, without its bullet. */
export type Item = string[];

export interface FieldText {
  label: Label;
  /** Markdown. */
  value?: string;
  items?: Item[];
}

const LONGEST_SENTENCE = 2000;
const LONGEST_LITERAL = 300;

// What GitHub would turn into a link or a notification: a URL, www.example.com, a@b, @team, #12, GH-12
const SELF_LINKING = /:\/\/|www\.|@\w|#\d|\bGH-\d/i;

// A backslash before punctuation; `_` at a word's edge; `<` of a tag; `]` of a link; `&` of an entity;
// the `#` that would close a heading
const INLINE_SYNTAX =
  /[`*~$]|\\(?![\p{L}\p{N}])|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])|<(?! )|\](?=[([:])|&(?=#?\w{1,32};)|#$/gu;

// # Heading   > Quote   - Item   [x] Task   1. Item
const BLOCK_SYNTAX = /^[#>+=|[-]|(?<=^\d{1,9})[.)](?= |$)/;

/** A sentence on one line, with its code between backticks. */
export function inline(sentence: string): string {
  const parts = sentenceParts(shorten(printable(redact(sentence)), LONGEST_SENTENCE))
    .flatMap((part) =>
      part.isCode ? part : part.text.split(/( )/).map((text) => ({ text, isCode: SELF_LINKING.test(text) })),
    )
    .filter(({ text }) => text !== '');
  let markdown = '';
  let run = '';
  parts.forEach(({ text, isCode }, index) => {
    run += text;
    // Two code spans side by side would read as one with backticks in it.
    if (parts[index + 1]?.isCode === isCode) return;
    markdown += isCode ? `\`${run.replaceAll('`', "'")}\`` : run.replace(INLINE_SYNTAX, '\\$&');
    run = '';
  });
  return markdown.replace(BLOCK_SYNTAX, '\\$&');
}

/** Text that is not a sentence, such as an error's message, as a piece of code for one. */
export function literal(text: string): string {
  const line = shorten(redact(text), LONGEST_LITERAL).replaceAll('`', "'");
  return line && `\`${line}\``;
}

/** A fence that is longer than any run of backticks in the text, which therefore cannot close it. */
export function fence(text: string, language: 'text' | 'mermaid' = 'text'): string[] {
  const lines = redact(text)
    .replaceAll('\0', '\uFFFD')
    .split(/\r\n|\r|\n/);
  const longestRun = (lines.join('\n').match(/`+/g) ?? []).reduce(
    (most, run) => Math.max(most, run.length),
    2,
  );
  const backticks = '`'.repeat(longestRun + 1);
  return [backticks + language, ...lines, backticks];
}

export function noteItem({ sentence, place, quote }: Note, links: Links): Item {
  const text = [inline(sentence), place && `(${placeLink(place, links)})`].filter(Boolean).join(' ');
  return [text || 'Quoted:', ...(quote ? fence(quote) : [])];
}

function placeLink(place: Place, links: Links): string {
  return link(shortPlace(place), linkTarget(place.path, place.line, links));
}

export function fileLink(path: string, links: Links, name = baseName(path)): string {
  return link(name, linkTarget(path, undefined, links));
}

export function link(text: string, target: string | undefined): string {
  if (target === undefined) return inline(text);
  return `[${printable(text).replace(/[[\]\\`*~$<&]|(?<![a-z\d])_|_(?![a-z\d])/gi, '\\$&')}](${target})`;
}

export function fieldItem({ label, value, items = [] }: FieldText): Item {
  const shown = value ?? (items.length === 0 ? NONE_YET : '');
  return [`**${label}:** ${shown}`.trimEnd(), ...items.flatMap((item) => bullet(item))];
}

export function fieldList(fields: readonly FieldText[]): string[] {
  return fields.flatMap((field) => bullet(fieldItem(field)));
}

/** `marker` is all that stands before the item on its first line: `- `, `  * `, `2. `. */
export function bullet([first = '', ...rest]: Item, marker = '- '): string[] {
  const indent = marker.replace(/\S/g, ' ');
  return [marker + first, ...rest.map((line) => line && indent + line)];
}
