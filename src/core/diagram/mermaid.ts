import { redact } from '../redact/redact';
import { sentenceParts, shorten } from '../sentence';
import type { EdgeKind, Graph, GraphEdge, GraphNode, NodeKind } from './graph';

const SHAPES: Partial<Record<NodeKind, [open: string, close: string]>> = {
  entry: ['([', '])'],
  service: ['[[', ']]'],
  decision: ['{{', '}}'],
  step: ['(', ')'],
  producer: ['(', ')'],
  normal: ['([', '])'],
};

/** Strokes only, in colours that read on light and dark pages alike, wherever the text is pasted. */
const VALUE_COLOUR = '#d18616';
const FAILURE_COLOUR = '#e5484d';
const NODE_STYLES: Partial<Record<NodeKind, string>> = {
  fold: 'stroke-dasharray:3 3',
  step: `stroke:${VALUE_COLOUR}`,
  producer: `stroke:${VALUE_COLOUR},stroke-width:3px`,
  crash: `stroke:${FAILURE_COLOUR}`,
  exception: `stroke:${FAILURE_COLOUR},stroke-width:3px`,
};
const ARROWS: Record<EdgeKind, string> = { call: '-->', value: '-.->', failure: '==>' };
const EDGE_STYLES = {
  value: `stroke:${VALUE_COLOUR},stroke-width:2px`,
  failure: `stroke:${FAILURE_COLOUR},stroke-width:2px`,
};

/** A longer title and location take a line each, which keeps the picture narrow. */
const LONGEST_LINE = 28;

export function writeMermaid({ nodes, edges }: Graph): string {
  const nodeStyles = Object.entries(NODE_STYLES)
    .filter(([kind]) => nodes.some((node) => node.kind === kind))
    .map(([kind, style]) => `classDef ${kind} ${style}`);
  const edgeStyles = Object.entries(EDGE_STYLES).flatMap(([kind, style]) => {
    const indexes = edges.flatMap((edge, index) => (edge.kind === kind ? [index] : []));
    return indexes.length > 0 ? [`linkStyle ${indexes.join(',')} ${style}`] : [];
  });
  return [
    'flowchart TD',
    ...nodes.map(writeNode),
    ...edges.map(writeEdge),
    ...nodeStyles,
    ...edgeStyles,
  ].join('\n  ');
}

function writeNode({ id, kind, title, location, text }: GraphNode): string {
  const [open, close] = SHAPES[kind] ?? ['[', ']'];
  const isQuiet = kind === 'fold' || kind === 'normal';
  const heading = isQuiet ? label(title, 60) : `<b>${label(title, 70)}</b>`;
  const gap = title.length + (location?.length ?? 0) > LONGEST_LINE ? '<br/>' : ' ';
  const place = location ? `${gap}<small>${label(location, 50)}</small>` : '';
  const body = text ? `<br/>${label(text, 140)}` : '';
  return `${id}${open}"${heading}${place}${body}"${close}:::${kind}`;
}

function writeEdge({ from, to, kind, label: text }: GraphEdge): string {
  return `${from} ${ARROWS[kind]}${text ? `|"${label(text, 28)}"|` : ''} ${to}`;
}

/** Masked before it is shortened or escaped, since either could hide a secret's shape. */
function label(sentence: string, longest: number): string {
  const parts = sentenceParts(shorten(redact(sentence), longest));
  return (
    parts.map(({ text, isCode }) => (isCode ? `<code>${escape(text)}</code>` : escape(text))).join('') || ' '
  );
}

/**
 * Whatever Mermaid, its Markdown or HTML could read as syntax: all but letters, digits and harmless
 * punctuation; an `_` at a word's edge; a colon that is not before a line number or a space; the start
 * of a list; and the words after which Mermaid drops a line's last semicolon.
 */
const SYNTAX =
  /[^\p{L}\p{N} .,'()/=?…⋯×→_:-]|(?<![a-z\d])_|_(?![a-z\d])|:(?![\d ])|^-|(?<=^\d{1,9})[.)](?= )|s(?=tyle)|c(?=lassDef)|w(?=ww\.)/giu;

/** `$$` maths and `fa:fa-` icons are looked for after escapes are decoded, so a word joiner parts them. */
const LATE_SYNTAX = /\$(?=\$)|:(?=fa-)/g;

function escape(text: string): string {
  return text
    .replace(LATE_SYNTAX, '$&\u2060')
    .replace(SYNTAX, (character) => `#${character.codePointAt(0) ?? 0};`);
}
