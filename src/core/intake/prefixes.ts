import { groupBy } from '../group-by';
import { NAMES_AN_EXCEPTION } from './landmark';
import type { Line, Passage, Wrapper } from './line';
import { inferTemplate, type Template } from './prefix-template';

const LONGEST_PREFIX = 400;
const MOST_TEMPLATES = 64;

/**
 * Text that a collector puts before every line. No collector is known by name: whatever stands before
 * a frame, and again on the lines around it, is a prefix. Lines are then sorted by who wrote them.
 */
export const peelPrefixes: Wrapper = (lines) => {
  const templates = findTemplates(lines);
  if (templates.length === 0) return undefined;
  const claims = lines.map((line) => claim(line, templates));
  const claimed = claims.filter((found) => found !== undefined);
  for (const ofTemplate of groupBy(claimed, ({ template }) => template).values()) nameWriters(ofTemplate);
  for (const ofWriter of groupBy(claimed, ({ writer }) => writer).values()) {
    dropSeparator(ofWriter);
    dropRightEdge(ofWriter);
    dropCommonTag(ofWriter);
  }
  return sortByWriter(lines, claims, templates);
};

function findTemplates(lines: Passage): Template[] {
  const samples = lines.map(textBeforeLandmark);
  if (samples.every((sample) => sample === undefined)) return [];
  const hasGroup = lines.some(({ text }) => /Exception Group Traceback|\+-{9,} \d/.test(text));
  // Shortest first: of two prefixes in a row, the outer one goes in this round and the inner in the next.
  const candidates = samples
    .flatMap((sample, index) => (sample === undefined ? [] : [{ sample, index }]))
    // The gutters of Python's exception groups and of pytest are part of the trace.
    .filter(({ sample }) => !(hasGroup && /^[\s|]+$/.test(sample)) && sample.trim() !== 'E')
    .sort((a, b) => a.sample.trimEnd().length - b.sample.trimEnd().length);
  const accepted: Template[] = [];
  const known = new Map<string, Template>();
  for (const { sample, index } of candidates) {
    if (accepted.some(({ pattern }) => pattern.test(sample))) continue;
    const shape = sample.trimEnd().replace(/\d+/g, '0');
    if (!known.has(shape) && known.size === 16 * MOST_TEMPLATES) continue;
    const template = known.get(shape) ?? inferTemplate(sample.trimEnd());
    known.set(shape, template);
    if (repeats(template, sample, lines, index) && accepted.push(template) === MOST_TEMPLATES) break;
  }
  return accepted;
}

//     "stack": "…", a member of indented JSON
const JSON_MEMBER = /(?<= {2}|\t)"[^"]{1,80}": ?["[{\d]/;

// A landmark starts at a word, which can be amid a path: `from /home/ada/My ` and `Shop/cart.rb:3:in 'add'`.
const PATH_START = /(?<!\S)(?:(?:\d+: )?from |# )?(?:\/|[A-Za-z]:[\\/])[^:|]*[\w)-] $/;
const PATH_END = /^[\w(][^\s:]*[\\/]/;

function textBeforeLandmark({ text, landmark }: Line): string | undefined {
  const member = text.includes('":') ? text.slice(0, LONGEST_PREFIX).search(JSON_MEMBER) : -1;
  const start = member >= 0 ? Math.min(member, landmark?.start ?? member) : (landmark?.start ?? 0);
  if (start === 0 || start > LONGEST_PREFIX) return undefined;
  const before = text.slice(0, start);
  const sample = PATH_END.test(text.slice(start)) ? before.replace(PATH_START, '') : before;
  // After an escaped line break or a header, the frame is part of a trace on one line.
  const isInline = /\\[nr]|#012|%0A|[↵⏎]|\w(?:Error|Exception): /.test(sample);
  return sample.trim() === '' || isInline ? undefined : sample;
}

const NEAR = 12;

function repeats({ pattern }: Template, sample: string, lines: Passage, index: number): boolean {
  const matches = (line?: Line) => line !== undefined && pattern.test(line.text);
  const [previous, line, next] = [lines[index - 1], lines[index], lines[index + 1]];
  // `failed at cart.js:3:9` is a sentence, unless the same words stand before the next frame too.
  if (/[a-z] $/.test(sample)) {
    const isOtherFrame =
      next?.isFrame && next.text.slice(next.landmark?.start) !== line?.text.slice(sample.length);
    return /\S\s+\S/.test(sample) && matches(next) && Boolean(isOtherFrame);
  }
  // A logger's own text before a header is on that line alone.
  if (!line?.isFrame && line?.landmark && next && !matches(next) && /^\s|^$/.test(next.text)) return false;
  if (matches(next) || (line?.isFrame && matches(previous))) return true;
  return lines
    .slice(Math.max(0, index - NEAR), index + NEAR)
    .some((other) => other !== line && matches(other));
}

interface Claim {
  template: number;
  fields: string[];
  writer: string;
  /** The last character of the prefix. */
  prefixEnd?: string;
  rest: string;
}

function claim({ text }: Line, templates: Template[]): Claim | undefined {
  for (const [template, { pattern }] of templates.entries()) {
    const match = pattern.exec(text.slice(0, 2 * LONGEST_PREFIX));
    if (match)
      return {
        template,
        fields: match.slice(1),
        writer: `${template}`,
        prefixEnd: match[0].at(-1),
        rest: text.slice(match[0].length),
      };
  }
  return undefined;
}

/** A field names a writer if it has few values and one comes back after another, unlike a counter. */
function nameWriters(claims: Claim[]): void {
  claims[0]?.fields.forEach((_, field) => {
    const runs = claims.map(({ fields }) => fields[field]).filter((value, at, all) => value !== all[at - 1]);
    const values = new Set(runs).size;
    if (values === runs.length || values > 0.6 * claims.length) return;
    for (const found of claims) found.writer += ` ${found.fields[field] ?? ''}`;
  });
}

/** The white space that all of a writer's lines start with belongs to the prefix. */
function dropSeparator(claims: Claim[]): void {
  const indents = claims.map(({ rest }) => rest.search(/\S/)).filter((indent) => indent >= 0);
  const least = indents.reduce((a, b) => Math.min(a, b), Infinity);
  // Where only frames are left, most of that space is their indentation.
  const width = indents.every((indent) => indent === least) ? Math.min(least, 1) : least;
  for (const found of claims) found.rest = found.rest.slice(width);
}

/** A prefix that opens a table cell, a box or a string has its other half at the end of every line. */
function dropRightEdge(claims: Claim[]): void {
  const edge = claims[0]?.rest.trimEnd().at(-1) ?? '';
  const closes = ({ prefixEnd, rest }: Claim) => prefixEnd === edge && rest.trimEnd().endsWith(edge);
  if (claims.length < 2 || !/["|│║]/.test(edge) || !claims.every(closes)) return;
  for (const found of claims) found.rest = found.rest.trimEnd().slice(0, -1).trimEnd();
}

// After each line, MSBuild puts ` [C:\src\Shop.csproj]` and Apache `, referer: https://shop.test/`.
const TAG_AT_END = / \[[^[\]]{1,300}\]$|, \w{1,20}: \S{1,2000}$/;

function dropCommonTag(claims: Claim[]): void {
  const tag = TAG_AT_END.exec(claims[0]?.rest ?? '')?.[0];
  if (!tag || claims.length < 3 || !claims.every(({ rest }) => rest.endsWith(tag))) return;
  for (const found of claims) found.rest = found.rest.slice(0, -tag.length);
}

const OTHERS = 'others';

/** A line with no prefix at all goes on from the line above it: the rest of a message, say. */
function sortByWriter(lines: Passage, claims: (Claim | undefined)[], templates: Template[]): Passage[] {
  const passages = new Map<string, Passage>();
  let writer = claims.find((found) => found !== undefined)?.writer ?? OTHERS;
  lines.forEach((line, index) => {
    const found = claims[index];
    const wasForeign = writer === OTHERS;
    if (found) writer = found.writer;
    else if (templates.some(({ family }) => family?.test(line.text.slice(0, LONGEST_PREFIX))))
      writer = OTHERS;
    const passage = passages.get(writer) ?? [];
    passages.set(writer, passage);
    const above = lines[index - 1];
    if (found && above && wasForeign && line.isFrame && isMissingHeader(above, passage)) passage.push(above);
    passage.push(found ? line.with(found.rest) : line);
  });
  return [...passages.values()];
}

/** Some tools give a header another prefix than its frames: `[ERROR]`, then `[INFO]`. */
function isMissingHeader(above: Line, passage: Passage): boolean {
  const hasOwn = passage.slice(-3).some((line) => line.landmark ?? NAMES_AN_EXCEPTION.test(line.text));
  return !hasOwn && NAMES_AN_EXCEPTION.test(above.text);
}
