import { attach, draftOf, type Draft } from '../draft';
import { matchGroups } from '../frame';
import { findHeader, messageOf } from '../header';
import type { Layout, Reading } from '../layout';
import type { Lines } from '../lines';
import type { Language, Relation } from '../trace';
import { GROUP_RULE, readBlock, readPythonFrame } from './block';
import {
  CHAIN_LINK,
  chainRelation,
  isPlainlyException,
  readExceptionLine,
  TRACEBACK,
} from './exception-line';

/** The interpreter's own traceback, with chains and exception groups, and the error trackers that imitate it. */
export const pythonTraceback: Layout = { cue: /Traceback \(most|["”], line [\dN?-]|\.py" in /, read };

//   | File "…     + Exception Group Traceback (most recent call last):
const GROUP_BAR = /^\s*(?:\|(?: |$)|\+ (?=Exception Group))/;

// PyTorch raises a worker's exception anew, with the worker's traceback at the end of the message.
const WORKER_TRACEBACK = 'Original Traceback (';

/** A chain that is being read: the whole trace's, or that of one member of `group`. */
interface Level {
  newest?: Draft;
  link?: Relation;
  group?: Draft;
  memberNumber: number;
}

function read(barredLines: Lines, at: number): Reading | undefined {
  const lines = barredLines.without(GROUP_BAR);
  const text = lines.text(at);
  if (!/Traceback \(most recent call last\):?$/.test(text) && !readPythonFrame(text)) return undefined;

  const earlier = findFramelessCause(lines, at);
  const outermost: Level = { newest: earlier?.draft, link: earlier?.link, memberNumber: 0 };
  const last = readLevels(barredLines, at, outermost);
  const raised = outermost.newest;
  const reading: Reading = { language: 'python', raised, first: earlier?.first ?? at, last };
  if (!raised || raised.frames.length + raised.related.length === 0) {
    return last > at ? { ...reading, raised: undefined } : undefined;
  }
  return raised.type || earlier ? reading : withHeaderAbove(lines, reading, raised);
}

/** Reads blocks, links and the rules between members into `outermost`, and returns the last line. */
function readLevels(barredLines: Lines, at: number, outermost: Level): number {
  const lines = barredLines.without(GROUP_BAR);
  const members: Level[] = [];
  const closeMember = () => {
    const { group, newest } = members.pop() ?? {};
    if (group && newest) attach(group, 'member', newest);
  };

  let last = at;
  for (let index = at; index < lines.end; index = lines.next(last)) {
    const text = lines.text(index);
    const rule = matchGroups(text, GROUP_RULE);
    // An outer group prints no closing rule when its last member has just printed one.
    if (CHAIN_LINK.test(text) && !GROUP_BAR.test(barredLines.raw(index)))
      while (members.length > 0) closeMember();
    const level = members.at(-1) ?? outermost;

    if (rule?.opens) members.push({ group: level.newest, memberNumber: 1 });
    else if (rule?.number) {
      const memberNumber = Number(rule.number);
      while (members.length > 1 && (members.at(-1)?.memberNumber ?? 0) >= memberNumber) closeMember();
      const group = members.at(-1)?.group;
      closeMember();
      members.push({ group, memberNumber });
    } else if (rule && members.length > 0) closeMember();
    else if (CHAIN_LINK.test(text)) level.link = chainRelation(text);
    else if (text.startsWith(WORKER_TRACEBACK) && level.newest) {
      const original = readBlock(lines, index);
      if (original) attach(level.newest, 'cause', original.draft);
      index = original?.last ?? index;
    } else if (!/^and \d+ more exceptions?$/.test(text)) {
      const block = index === at || !level.newest || level.link ? readBlock(lines, index) : undefined;
      // A member's message can go on past a blank line; the next rule shows that the group does too.
      if (!block && members.length > 0 && lines.below(index, 20, GROUP_RULE, TRACEBACK) !== undefined) {
        last = index;
        continue;
      }
      if (!block) break;
      if (level.newest && level.link) attach(block.draft, level.link, level.newest);
      level.newest = block.draft;
      level.link = undefined;
      index = block.last;
    }
    last = index;
  }
  while (members.length > 0) closeMember();
  return last;
}

/** An exception that was never raised has no traceback, and a paste may start below one. */
function findFramelessCause(
  lines: Lines,
  at: number,
): { draft: Draft; link: Relation; first: number } | undefined {
  const link = lines.previous(at);
  if (!CHAIN_LINK.test(lines.text(link))) return undefined;
  const first = lines.above(link, 10, isPlainlyException) ?? lines.previous(link);
  const heading = readExceptionLine(lines.text(first));
  if (!heading) return undefined;
  const draft = draftOf({ type: heading.type, message: messageOf(heading.message, lines, first, link - 1) });
  return { draft, link: chainRelation(lines.text(link)), first };
}

// [ERROR] KeyError: 'sku'     ActiveRecord::RecordNotFound: no cart 7
const HEADER_ABOVE = {
  certain: /^(?:\[ERROR\] )?(?<type>[\w.:\\]{0,200}(?:Error|Exception)): (?<message>.*)/,
  possible: /^(?:\[ERROR\] )?(?<type>\w+(?:(?:\.|::|\\)\w+)+|[A-Z][a-z]+[A-Z]\w*): (?<message>.*)/,
};

const OTHER_LANGUAGES: [RegExp, Language][] = [
  [/\.(?:rb|erb|rake|haml|slim)$/, 'ruby'],
  [/\.(?:[cm]?[jt]sx?|vue)(?:\?|$)/, 'javascript'],
  [/\.php$/, 'php'],
  [/\.(?:java|kt|scala)$/, 'jvm'],
  [/\.cs$/, 'dotnet'],
  [/\.go$/, 'go'],
  [/\.exs?$/, 'elixir'],
];

/**
 * Lambda, Sentry and Rollbar name the exception above its frames. Rollbar prints every language in this
 * form, each in its own order, which for all but Python is crash site first.
 */
function withHeaderAbove(lines: Lines, reading: Reading, raised: Draft): Reading {
  const nearby = lines.from(Math.max(lines.start, reading.first - 6));
  const header = findHeader(nearby, reading.first, HEADER_ABOVE);
  const files = TRACEBACK.test(lines.text(reading.first)) ? [] : raised.frames.map(({ file = '' }) => file);
  const isPython = files.some((file) => file.endsWith('.py'));
  const other = isPython
    ? undefined
    : OTHER_LANGUAGES.find(([name]) => files.some((file) => name.test(file)));
  return {
    ...reading,
    language: other?.[1] ?? 'python',
    raised: { ...raised, ...header, frames: other ? raised.frames.toReversed() : raised.frames },
    first: header?.at ?? reading.first,
  };
}
