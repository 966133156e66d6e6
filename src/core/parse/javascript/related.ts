import { attach, draftOf, haveSameHeading, type Draft } from '../draft';
import { isSameLine, matchGroups } from '../frame';
import { messageOf, readHeading } from '../header';
import { LONGEST_PASSAGE, type Lines } from '../lines';
import { isLogRecord } from '../log-record';
import { SharedFrames } from '../shared-frames';
import { excerptStart, quoteExcerpt } from './excerpt';
import { readJavaScriptFrame } from './frames';
import { HEADER } from './header';
import { readRun, type Run } from './run';

// Caused by: TypeError: …     [cause]: Error: …     Cause:
const CAUSE = /^(?:[Cc]aused [Bb]y|\[cause\]|Cause):\s*(?<header>.*)/;

// Emitted 'error' event on Server instance at:
const EMITTED = /^(?<thread>Emitted 'error' event(?: on \S+ instance)?) at:$/;

// [cause]: Error: …     original: Error: …     [errors]: [     Error: …
const PROPERTY = /^(?:(?<key>[\w$]+|\[[^\]:]+\]|'[^']*'): )?(?:<ref \*\d+> )?(?<value>.*)/;

// code: 'ENOENT',     'text' +     42,     },     ... 3 more items
const INSPECTED = /^(?:[\w$]+: |[[\]{}'"`\d<]|\.\.\. \d|\w+[,(]|\w+ [[{])/;

/** A bracket that Node opened to list an error's properties, or something within them. */
interface Bracket {
  owner: Draft;
  holds: 'properties' | 'members' | 'data';
}

/** Reads the errors that are printed after the frames of `raised`, and returns the last line of them. */
export function readRelated(lines: Lines, raised: Draft, raisedRun: Run, first: number): number {
  const brackets: Bracket[] = [];
  const omissions: [Draft, Run['omitted']][] = [];
  const isIndented = lines.indent(raisedRun.last) > lines.indent(first);
  let innermost = raised;
  let last = raisedRun.last;
  const finish = (draft: Draft, run: Run, owner = draft) => {
    last = run.last;
    omissions.push([draft, run.omitted]);
    if (lines.text(last).endsWith('{')) brackets.push({ owner, holds: 'properties' });
  };
  finish(raised, raisedRun);

  for (let at = lines.next(last); at < lines.end; at = lines.next(last)) {
    const text = lines.text(at);
    const bracket = brackets.at(-1);
    if (!bracket) {
      const { header, thread } = matchGroups(text, CAUSE, EMITTED) ?? {};
      if (header === undefined && !thread) break;
      const error = header === '' ? readError(lines, lines.next(at)) : readError(lines, at, header ?? '');
      if (thread) attach(raised, 'thread', Object.assign(error.draft, { thread }));
      else if (error.draft.type ?? error.draft.frames[0]) innermost = attach(innermost, 'cause', error.draft);
      else break;
      finish(error.draft, error.run, innermost);
      continue;
    }

    const { key, value = '' } = matchGroups(text, PROPERTY) ?? {};
    const closes = /^[\]}]/.test(text);
    const isNested = lines.indent(at) > lines.indent(first) && isIndented;
    const holdsError = bracket.holds === 'members' || (bracket.holds === 'properties' && key !== undefined);
    if (holdsError && (isNested || !isIndented) && isError(lines, at, value)) {
      const { draft, run } = readError(lines, at, value);
      // Libraries keep one error under several names, such as `parent` and `original`.
      const isKnown =
        bracket.holds === 'properties' && isSameError(bracket.owner.related.at(-1)?.draft, draft);
      if (!isKnown) attach(bracket.owner, bracket.holds === 'members' ? 'member' : 'cause', draft);
      finish(draft, run);
    } else if (closes || isNested || (!isIndented && INSPECTED.test(text))) {
      last = at;
      if (closes) brackets.pop();
      const opensMembers = bracket.holds === 'properties' && /^\[?(?:aggregateE|e)rrors\]?$/.test(key ?? '');
      if (/[[{]$/.test(text))
        brackets.push({ owner: bracket.owner, holds: opensMembers ? 'members' : 'data' });
    } else break;
  }
  fillOmissions(omissions, last - first);
  return last;
}

function isError(lines: Lines, at: number, value: string): boolean {
  if (value.replace(/^\[/, '').search(HEADER.certain) === 0) return true;
  return (
    HEADER.possible?.test(value) === true && readJavaScriptFrame(lines.text(lines.next(at))) !== undefined
  );
}

function isSameError(one: Draft | undefined, other: Draft): boolean {
  return (
    one !== undefined && haveSameHeading(one, other) && isSameLine(one.frames.at(-1), other.frames.at(-1))
  );
}

/** The error whose header, `printed`, is on line `at`. Node puts one that has no frames between brackets. */
function readError(lines: Lines, at: number, printed = lines.text(at)): { draft: Draft; run: Run } {
  const stackless = matchGroups(printed, /^\[(?<header>.*)\](?: \{.*|,)?$/)?.header;
  const header = stackless ?? printed;
  const heading = readHeading(header, HEADER) ?? { message: header };
  const isAnotherError = (text: string) =>
    isLogRecord(text) || CAUSE.test(text) || /^[\]}],?$|^● /.test(text) || text.search(HEADER.certain) === 0;
  const firstFrame = stackless
    ? undefined
    : lines.below(at, LONGEST_PASSAGE, readJavaScriptFrame, isAnotherError);
  if (firstFrame === undefined) return { draft: draftOf(heading), run: { frames: [], last: at } };

  const run = readRun(lines, firstFrame);
  const messageEnd = excerptStart(lines.from(at), firstFrame);
  quoteExcerpt(lines, messageEnd, firstFrame - 1, run.frames);
  const message = messageOf(heading.message, lines, at, messageEnd - 1);
  return { draft: draftOf({ type: heading.type, message }, run.frames), run };
}

/** Innermost first, since a cause may itself have left frames to its own cause. */
function fillOmissions(omissions: [Draft, Run['omitted']][], linesRead: number): void {
  const sharedFrames = new SharedFrames();
  for (const [draft, omitted] of omissions.toReversed()) {
    const cause = draft.related.find(({ relation }) => relation === 'cause')?.draft;
    if (!omitted || !cause) continue;
    const before = draft.frames[omitted.index - 1];
    const start = cause.frames.findIndex(
      (frame) => isSameLine(frame, before) && frame.column === before?.column,
    );
    const shared = start < 0 ? [] : sharedFrames.copy(cause.frames, start + 1, omitted.count, linesRead);
    draft.frames = draft.frames.slice(0, omitted.index).concat(shared, draft.frames.slice(omitted.index));
  }
}
