import type { Heading, Nodes, RootContent } from 'mdast';
import { findWord, type SectionName, SECTIONS } from '../vocabulary';
import { type FrontMatter, readFrontMatter } from './front-matter';
import { JournalError } from './journal-error';
import { parseBlocks, sentenceOf } from './sentences';

/** Where everything stands in a journal's text. Both reading and editing start from this. */
export interface Layout {
  text: string;
  frontMatter: FrontMatter;
  /** The first is what stands before any heading. */
  blocks: Block[];
}

/** A heading, and what follows it up to the next heading of any depth. */
export interface Block {
  heading: string;
  depth: number;
  line: number;
  /** The section that the block starts or is in. */
  section?: SectionName;
  startsSection: boolean;
  /** Set for a heading such as `H2: The cache is stale`. */
  hypothesis?: { number: number; title: string };
  nodes: RootContent[];
  /** The end of the block's last line that is not empty. */
  end: number;
}

const LONGEST_JOURNAL = 2 ** 20;

// H2: The cache is stale   h2 - the cache is stale
const HYPOTHESIS_HEADING = /^H ?(\d{1,6})\b[\s:.)–—-]*/i;

// A heading or a list item. Some keyboards put a no-break space after `#`, and then it would be neither.
const SYNTAX_LINE = /^[ \t\u00A0]*(?:#+|[-*+])[ \u00A0].*/gm;

/** Throws a `JournalError` for a journal that is mangled or too new. */
export function readLayout(written: string): Layout {
  if (written.length > LONGEST_JOURNAL)
    throw new JournalError(1, 'The journal is over 1 MB. Move long logs out of it.');
  const text = written.replace(SYNTAX_LINE, (line) => line.replaceAll('\u00A0', ' '));
  const frontMatter = readFrontMatter(text);
  // Blanked rather than cut off, so that the parser's positions are those of the file.
  const body = text.slice(0, frontMatter.end).replace(/[^\r\n]/g, ' ') + text.slice(frontMatter.end);
  let block: Block = {
    heading: '',
    depth: 0,
    line: 1,
    startsSection: false,
    nodes: [],
    end: frontMatter.end,
  };
  const blocks = [block];
  for (const node of parseBlocks(body)) {
    refuseMangled(text, node);
    if (node.type === 'heading') blocks.push((block = startBlock(node, block)));
    else block.nodes.push(node);
    block.end = endOf(text, node);
  }
  return { text, frontMatter, blocks };
}

function startBlock(node: Heading, previous: Block): Block {
  const heading = sentenceOf(node.children);
  const named = node.depth <= 2 ? findWord(SECTIONS, heading) : undefined;
  const [start, number] = HYPOTHESIS_HEADING.exec(heading) ?? [];
  const hypothesis = start ? { number: Number(number), title: heading.slice(start.length) } : undefined;
  const section = named ?? (node.depth > 2 || hypothesis ? previous.section : undefined);
  return {
    heading,
    depth: node.depth,
    line: lineOf(node),
    section,
    startsSection: Boolean(named),
    hypothesis,
    nodes: [],
    end: 0,
  };
}

/** These swallow or double whole sections, so that an edit could land in the wrong place. */
function refuseMangled(text: string, node: RootContent): void {
  const source = text.slice(startOf(node), endOf(text, node));
  const conflict = node.type === 'code' ? -1 : source.search(/^<{7} /m);
  if (conflict >= 0) {
    const line = lineOf(node) + source.slice(0, conflict).split('\n').length - 1;
    throw new JournalError(line, 'A merge conflict starts here. Resolve it first.');
  }
  if (node.type === 'code' && isUnclosedFence(source)) {
    throw new JournalError(lineOf(node), 'This code fence is never closed.');
  }
  // <!-- with no -->, <pre> with no </pre>
  if (
    node.type === 'html' &&
    /^\s*<(?:[!?]|pre|script|style|textarea)/i.test(source) &&
    endOf(text, node) >= text.trimEnd().length &&
    !source.trimEnd().endsWith('>')
  ) {
    throw new JournalError(lineOf(node), 'This HTML comment or element is never closed.');
  }
}

function isUnclosedFence(source: string): boolean {
  const [first = '', ...lines] = source.split(/\r\n|\r|\n/).map((line) => line.trim());
  const opening = /^(?:`{3,}|~{3,})/.exec(first)?.[0];
  if (!opening) return false;
  // With a fence's end missing, the next fence's start is inside it, and that one's end closes it.
  return !lines.pop()?.startsWith(opening) || lines.includes(`${opening}text`);
}

export function sectionBlock({ blocks }: Layout, name: SectionName): Block | undefined {
  return blocks.find(({ section, startsSection }) => startsSection && section === name);
}

export function lineOf(node: Nodes): number {
  return node.position?.start.line ?? 1;
}

export function startOf(node: Nodes): number {
  return node.position?.start.offset ?? 0;
}

/** The end of the node's last line that is not empty, with that line's trailing spaces. */
export function endOf(text: string, node: Nodes): number {
  let end = node.position?.end.offset ?? 0;
  while (/\s/.test(text.charAt(end - 1))) end--;
  while (/[^\r\n]/.test(text.charAt(end))) end++;
  return end;
}
