import type { List, RootContent } from 'mdast';
import type { TextEdit } from '../../text-edit';
import { type Field, fieldNamed, fieldsOf } from '../read/fields';
import { type Block, endOf, type Layout, sectionBlock, startOf } from '../read/layout';
import { isEmptyValue, labelAt, type SectionName, SECTIONS } from '../vocabulary';
import { bullet, fieldItem, fieldList, type FieldText, type Item } from './markdown';

/**
 * The smallest edits that put Markdown into a journal, in the style of what is there. New lines always
 * go at the end of an existing one, so that no edit depends on how, or whether, the next line starts.
 */

/** Adds lines at the end of a section, which is made in its place if need be. */
export function appendToSection(layout: Layout, name: SectionName, lines: string[]): TextEdit[] {
  const last = layout.blocks.findLast(({ section }) => section === name);
  if (last) return [insertBlock(layout, last.end, lines)];
  const later = SECTIONS.slice(SECTIONS.indexOf(name) + 1);
  const next = layout.blocks.findIndex(({ section }) => section && later.includes(section));
  const previous = layout.blocks.at(next < 0 ? -1 : next - 1);
  return [insertBlock(layout, previous?.end ?? layout.text.length, [`## ${name}`, '', ...lines])];
}

/** Adds items to the list that a section ends with, or starts one with `marker`. */
export function appendItems(layout: Layout, name: SectionName, items: Item[], marker = '- '): TextEdit[] {
  const last = layout.blocks.findLast(({ section }) => section === name)?.nodes.at(-1);
  if (last?.type === 'list') return [extendList(layout, last, items)];
  return appendToSection(layout, name, numbered(items, marker));
}

export function setSectionFields(layout: Layout, name: SectionName, fields: FieldText[]): TextEdit[] {
  const block = sectionBlock(layout, name);
  return block ? setFields(layout, block, fields) : appendToSection(layout, name, fieldList(fields));
}

/** A `value` replaces the field's own; `items` are added to its list. A missing field is made. */
export function setFields(layout: Layout, block: Block, wanted: FieldText[]): TextEdit[] {
  const fields = fieldsOf(layout.text, block);
  const edits = wanted.flatMap(({ label, value, items }) => {
    const field = fieldNamed(fields, label);
    if (!field) return [];
    return items ? addToField(layout, field, items) : replaceValue(field, value ?? '');
  });
  const missing = wanted.filter(({ label }) => !fieldNamed(fields, label));
  if (missing.length === 0) return edits;
  const item = fields.at(-1)?.item;
  if (!item) return [...edits, insertBlock(layout, block.end, fieldList(missing))];
  const lines = numbered(missing.map(fieldItem), following(markerOf(layout, item)));
  return [...edits, insertLines(layout, endOf(layout.text, item), lines)];
}

function replaceValue({ value: old, valueStart }: Field, value: string): TextEdit[] {
  if (old === value) return [];
  return [{ start: valueStart, end: valueStart + old.length, text: old === '' ? ` ${value}` : value }];
}

function addToField(layout: Layout, field: Field, items: Item[]): TextEdit[] {
  const { value, valueStart, labelEnd, children, item, end } = field;
  const placeholder =
    value && isEmptyValue(value) ? [{ start: labelEnd, end: valueStart + value.length, text: '' }] : [];
  // In a list at the margin, an item that starts with a label would be read as a field.
  const safe = item
    ? items
    : items.map(([first = '', ...rest]) => [labelAt(first) ? first.replace(':', '\\:') : first, ...rest]);
  const last = children.at(-1);
  if (last?.type === 'list') return [...placeholder, extendList(layout, last, safe)];
  const marker = item ? markerOf(layout, item) : lineUpTo(layout, labelEnd).replace(/\S.*/, '');
  const lines = numbered(safe, `${marker.replace(/\S/g, ' ')}${/[*+]/.exec(marker)?.[0] ?? '-'} `);
  return [...placeholder, (last || !item ? insertBlock : insertLines)(layout, end, lines)];
}

function extendList(layout: Layout, list: List, items: Item[]): TextEdit {
  const marker = following(markerOf(layout, list.children.at(-1) ?? list));
  return insertLines(layout, endOf(layout.text, list), numbered(items, marker));
}

function numbered(items: Item[], firstMarker: string): string[] {
  let marker = firstMarker;
  return items.flatMap((item) => {
    const lines = bullet(item, marker);
    marker = following(marker);
    return lines;
  });
}

/** `4. ` after `3. `; any other marker follows itself. */
function following(marker: string): string {
  return marker.replace(/\d+/, (number) => String(Number(number) + 1));
}

/** An item's indentation and bullet, with the spaces after it. */
function markerOf(layout: Layout, item: RootContent): string {
  const start = startOf(item);
  const [, indent = '', sign = '-', gap = ' '] =
    /^([ \t]*)([-*+]|\d+[.)])(\t| {1,4}(?=\S))?/.exec(layout.text.slice(start, start + 20)) ?? [];
  return lineUpTo(layout, start).replace(/\S/g, ' ') + indent + sign + gap;
}

function lineUpTo({ text }: Layout, offset: number): string {
  return text.slice(
    Math.max(text.lastIndexOf('\n', offset - 1), text.lastIndexOf('\r', offset - 1)) + 1,
    offset,
  );
}

/** Lines with an empty one on either side. */
function insertBlock(layout: Layout, at: number, lines: string[]): TextEdit {
  const isFollowed = /^(?:\r\n|\r|\n)[ \t]*\S/.test(layout.text.slice(at, at + 100));
  return insertLines(layout, at, ['', ...lines, ...(isFollowed ? [''] : [])]);
}

function insertLines({ text }: Layout, at: number, lines: string[]): TextEdit {
  const lineEnd = /\r\n|\r|\n/.exec(text)?.[0] ?? '\n';
  return { start: at, end: at, text: lines.map((line) => lineEnd + line).join('') };
}
