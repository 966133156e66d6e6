import type { Link, PhrasingContent, RootContent } from 'mdast';
import { fromMarkdown } from 'mdast-util-from-markdown';
import type { Finding } from '../../diagnose/diagnosis';
import { linkedPlace, type Links } from '../links';

/** The way back from Markdown to sentences: plain text, with code between backticks. */

export function sentenceOf(nodes: readonly PhrasingContent[]): string {
  return inOrder(nodes).map(textOf).join('').replace(/\s+/g, ' ').trim();
}

/** A link at the end, as in `… ([a.js:3](../a.js#L3))`, becomes the place. Else the first link does. */
export function findingOf(nodes: readonly PhrasingContent[], links: Links): Finding {
  const sentence = sentenceOf(nodes);
  const placed = linksOf(nodes).flatMap((link) => {
    const place = linkedPlace(link.url, links);
    return place ? [{ place, suffix: `(${sentenceOf(link.children)})` }] : [];
  });
  const last = placed.at(-1);
  if (last && sentence.endsWith(last.suffix)) {
    return { sentence: sentence.slice(0, -last.suffix.length).trimEnd(), place: last.place };
  }
  return placed[0] ? { sentence, place: placed[0].place } : { sentence };
}

export function linksOf(nodes: readonly PhrasingContent[]): Link[] {
  return inOrder(nodes).filter((node) => node.type === 'link');
}

/** The parser takes quadratic time over emphasis, so past this many marks it leaves them as text. */
const MOST_EMPHASIS_MARKS = 3000;

export function parseBlocks(markdown: string): RootContent[] {
  const marks = markdown.length - markdown.replace(/[*_]/g, '').length;
  const extensions = marks > MOST_EMPHASIS_MARKS ? [{ disable: { null: ['attention'] } }] : [];
  return fromMarkdown(markdown, { extensions }).children;
}

/** Markdown from the middle of a line, where `#` and `1.` start nothing. */
export function parseInline(markdown: string): PhrasingContent[] {
  const [paragraph] = parseBlocks(`&#32;${markdown.replace(/[\r\n]\s*/g, ' ')}`);
  return paragraph?.type === 'paragraph' ? paragraph.children : [];
}

/** Each node before its children. A loop, since emphasis can nest deeper than the call stack. */
function inOrder(nodes: readonly PhrasingContent[]): PhrasingContent[] {
  const ordered = [];
  const pending = nodes.toReversed();
  for (let node = pending.pop(); node; node = pending.pop()) {
    ordered.push(node);
    if ('children' in node) for (const child of node.children.toReversed()) pending.push(child);
  }
  return ordered;
}

function textOf(node: PhrasingContent): string {
  if (node.type === 'inlineCode') return `\`${node.value.replaceAll('`', "'")}\``;
  if (node.type === 'break') return ' ';
  if (node.type === 'html' && node.value.startsWith('<!--')) return '';
  return 'value' in node ? node.value : '';
}
