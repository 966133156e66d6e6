import { attach, draftOf, wrap, type Draft } from '../draft';
import { CARETS, echo } from '../echo';
import { isSameLine, matchGroups, readFrames } from '../frame';
import { messageOf, trailingMessageEnd } from '../header';
import type { Layout, Reading } from '../layout';
import type { Lines } from '../lines';
import { isLogRecord } from '../log-record';
import { readRubyFrame, SKIPPED_LEVELS, splitRubyFrame } from './frames';

/** What the interpreter prints for an uncaught exception, also in the reversed order of Ruby 2.5 to 2.7. */
export const rubyUncaught: Layout = { cue: /:\d+:in /, read };

// no tea left (Shop::OutOfStock)
const TYPE_LAST = / \((?<type>[A-Z]\w*(?:::\w+)*)\)$/;

// 2: from /srv/app/cart.rb:18:in `total'
const REVERSED_FRAME = /^\d+: from /;

const LONGEST_MESSAGE = 40;

function read(lines: Lines, at: number): Reading | undefined {
  if (REVERSED_FRAME.test(lines.text(at))) return readReversed(lines, at);
  const outermost = readException(lines, at);
  if (!outermost) return undefined;
  let { draft: effect, last } = outermost;
  // A cause follows with no word between. The same exception again is a second crash.
  for (
    let cause = readException(lines, lines.following(last));
    cause;
    cause = readException(lines, lines.following(last))
  ) {
    if (isRepeat(cause.draft, outermost.draft)) break;
    effect = attach(effect, 'cause', cause.draft);
    last = cause.last;
  }
  return { language: 'ruby', raised: outermost.draft, first: at, last };
}

function isRepeat(one: Draft, other: Draft): boolean {
  return (
    one.type === other.type &&
    isSameLine(one.frames[0], other.frames[0]) &&
    one.frames.length === other.frames.length
  );
}

/** The line that has both the crash site and the message, and the `from` lines below the message. */
function readException(lines: Lines, at: number): { draft: Draft; last: number } | undefined {
  const { frame, rest = '' } = splitRubyFrame(lines.text(at)) ?? {};
  if (!frame || !rest.startsWith(': ') || rest.startsWith(': warning: ')) return undefined;
  const isCaller = (text: string) => text.startsWith('from ') && readRubyFrame(text);
  const callers = lines.below(
    at,
    LONGEST_MESSAGE,
    isCaller,
    (text) => isLogRecord(text) || splitRubyFrame(text),
  );
  const carets = lines.below(at, Math.min((callers ?? Infinity) - at, 6), CARETS, splitRubyFrame);
  if (carets !== undefined) echo(frame, lines.raw(lines.preceding(carets)), lines.raw(carets));

  const opening = rest.slice(': '.length);
  const ownEnd = callers === undefined ? trailingMessageEnd(lines, at) : callers - 1;
  const messageEnd = carets === undefined ? ownEnd : lines.preceding(carets) - 1;
  const suggestion =
    carets !== undefined && lines.text(lines.following(carets)).startsWith('Did you mean')
      ? lines.following(carets)
      : undefined;
  // With an empty message, only the type is printed.
  const type = matchGroups(opening, TYPE_LAST, /^(?<type>[A-Z]\w*(?:::\w+)*)$/)?.type;
  if (!type && callers === undefined) return undefined;
  const message = [messageOf(opening === type ? '' : opening.replace(TYPE_LAST, ''), lines, at, messageEnd)];
  if (suggestion !== undefined) message.push(lines.text(suggestion));

  const stack =
    callers === undefined
      ? undefined
      : readFrames(
          lines,
          callers,
          (text) => (text.startsWith('from ') ? readRubyFrame(text) : undefined),
          SKIPPED_LEVELS,
        );
  const draft = draftOf({ type, message: message.join('\n') }, [frame].concat(stack?.frames ?? []));
  return { draft, last: stack?.last ?? suggestion ?? carets ?? messageEnd };
}

/** The root cause comes first here, and each exception's callers stand above it. */
function readReversed(lines: Lines, at: number): Reading | undefined {
  let raised: Draft | undefined;
  let last = at - 1;
  for (let index = at; REVERSED_FRAME.test(lines.text(index)); index = lines.following(last)) {
    const callers = readFrames(lines, index, readRubyFrame, SKIPPED_LEVELS);
    if (callers.frames.length === 0) break;
    const below = lines.next(callers.last);
    const exception = readException(lines, below);
    // irb names the exception as Rails does, with no crash site.
    const heading = matchGroups(lines.text(below), /^(?<type>[A-Z][\w:]*) \((?<message>.*)\)$/);
    const draft = exception?.draft ?? draftOf(heading);
    draft.frames = draft.frames.concat(callers.frames.reverse());
    raised = raised ? wrap(raised, 'cause', draft) : draft;
    last = exception?.last ?? (heading ? below : callers.last);
  }
  const first = lines.above(at, 1, /^Traceback \(most recent call last\):/) ?? at;
  return raised && { language: 'ruby', raised, first, last };
}
