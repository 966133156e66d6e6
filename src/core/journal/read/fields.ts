import type { List, ListItem, Paragraph, RootContent } from 'mdast';
import type { Entry } from '../journal';
import type { Links } from '../links';
import { isEmptyValue, type Label, labelAt } from '../vocabulary';
import { type Block, endOf, lineOf, startOf } from './layout';
import { findingOf, parseInline, sentenceOf } from './sentences';

/** `- **Status:** Pending`, however it was typed. */
export interface Field {
  label: Label;
  line: number;
  /** The offset right after the label. */
  labelEnd: number;
  /** The Markdown after the label, trimmed, and where that starts. */
  value: string;
  valueStart: number;
  /** What stands under the field: its list, quotes, further paragraphs. */
  children: RootContent[];
  /** The list item that holds the field, unless it was typed with no bullet. */
  item?: ListItem;
  /** The end of the field's last line, its children included. */
  end: number;
}

export function fieldsOf(text: string, block: Block | undefined): Field[] {
  const fields: Field[] = [];
  let bare: Field | undefined;
  for (const node of block?.nodes ?? []) {
    const found =
      node.type === 'paragraph'
        ? paragraphFields(text, node)
        : node.type === 'list'
          ? listFields(text, node)
          : [];
    // A list under a label with no bullet is that label's list.
    if (bare && node.type === 'list' && found.length === 0) {
      bare.children.push(node);
      bare.end = endOf(text, node);
    }
    for (const field of found) fields.push(field);
    bare = node.type === 'paragraph' ? found.at(-1) : undefined;
  }
  return fields;
}

function listFields(text: string, list: List): Field[] {
  return list.children.flatMap((item) => {
    const [first, ...children] = item.children;
    const fields = first?.type === 'paragraph' ? paragraphFields(text, first) : [];
    return fields.map((field, index) =>
      index < fields.length - 1 ? field : { ...field, item, children, end: endOf(text, item) },
    );
  });
}

/** Each line that starts with a label starts a field; other lines continue the one before. */
function paragraphFields(text: string, paragraph: Paragraph): Field[] {
  const fields: Field[] = [];
  const start = startOf(paragraph);
  let line = lineOf(paragraph);
  for (const { 0: source, index } of text
    .slice(start, endOf(text, paragraph))
    .matchAll(/[^ \t\r\n][^\r\n]*/g)) {
    const labelled = labelAt(source);
    if (labelled) {
      const labelEnd = start + index + labelled.length;
      fields.push({ label: labelled.label, line, labelEnd, value: '', valueStart: 0, children: [], end: 0 });
    }
    const field = fields.at(-1);
    if (field) field.end = start + index + source.length;
    line++;
  }
  return fields.map((field) => {
    const rest = text.slice(field.labelEnd, field.end);
    return { ...field, value: rest.trim(), valueStart: field.labelEnd + Math.max(0, rest.search(/\S/)) };
  });
}

export function fieldNamed(fields: readonly Field[], label: Label): Field | undefined {
  return fields.find((field) => field.label === label);
}

/** The field's value, unless that only says there is none, then each thing under it. */
export function fieldEntries(field: Field | undefined, links: Links): Entry[] {
  if (!field) return [];
  const own = isEmptyValue(field.value)
    ? []
    : [{ ...findingOf(parseInline(field.value), links), line: field.line }];
  return entriesOf(field.children, links, own);
}

/** One entry for each paragraph and list item. A fence is the quote of the entry before it. */
export function entriesOf(nodes: readonly RootContent[], links: Links, before: Entry[] = []): Entry[] {
  const entries = [...before];
  const pending = nodes.toReversed();
  for (let node = pending.pop(); node; node = pending.pop()) {
    const last = entries.at(-1);
    if (node.type === 'paragraph') {
      entries.push({ ...findingOf(node.children, links), line: lineOf(node) });
    } else if (node.type === 'code') {
      const quote = node.value.replace(/\r\n?/g, '\n');
      if (last && last.quote === undefined) last.quote = quote;
      else entries.push({ sentence: '', quote, line: lineOf(node) });
    } else if (node.type === 'heading') {
      entries.push({ sentence: sentenceOf(node.children), line: lineOf(node) });
    } else if (node.type === 'list' || node.type === 'listItem' || node.type === 'blockquote') {
      for (const child of node.children.toReversed()) pending.push(child);
    }
  }
  return entries;
}
