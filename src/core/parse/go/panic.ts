import { attach, draftOf, joinThreads, wrap, type Draft, type Heading } from '../draft';
import { isSameLine, matchGroups } from '../frame';
import { messageOf } from '../header';
import type { Layout, Reading } from '../layout';
import type { Lines } from '../lines';
import { isLogRecord } from '../log-record';
import { readGoCall, readGoPlace, readGoStack } from './frames';

/** Panics, fatal errors and goroutine dumps, and the bare stacks of `pkg/errors`, zap and `debug.Stack`. */
export const goPanic: Layout = { cue: /goroutine \d|runtime stack:|\.go:\d+(?:$| \+0x| fp=)/, read };

// goroutine 21 [running]:     goroutine 1 gp=0xc000002380 m=0 mp=0x5a [chan receive, 2 minutes]:
const GOROUTINE = /(?<thread>goroutine \d+|^runtime stack)(?: (?:gp|m|mp)=\w+){0,3}(?: \[.{1,200}\])?:$/;

const HEADERS = [
  // panic: assignment to entry in nil map     fatal error: all goroutines are asleep     SIGQUIT: quit
  /(?:^|\s)(?<type>panic|fatal error|^SIG[A-Z]+): (?<message>.*)/,
  // http: panic serving 10.0.0.1:5312: runtime error: index out of range
  /(?<type>panic) serving \S+: (?<message>.*)/,
];

// panic: no stock [recovered]
const RECOVERED = / \[recovered(?:, repanicked)?\]$/;

const LONGEST_HEADER = 40;

function read(lines: Lines, at: number): Reading | undefined {
  const hasTitle = GOROUTINE.test(lines.text(at));
  const call = lines.previous(at);
  if (!hasTitle && !(readGoPlace(lines.text(at)) && readGoCall(lines.text(call)))) return undefined;

  // A paste may start between a call and its place.
  const isCutFrame = !hasTitle && readGoPlace(lines.text(lines.previous(call))) !== undefined;
  const start = hasTitle ? at : isCutFrame ? lines.previous(call) : call;
  const goroutines: Draft[] = [];
  let last = start;
  for (let index = start; index === start || startsGoroutine(lines.text(index)); index = lines.next(last)) {
    const title = matchGroups(lines.text(index), GOROUTINE);
    const stack = readGoStack(lines, title ? index : index - 1);
    if (stack.frames.length > 0) goroutines.push(draftOf(title, stack.frames));
    last = Math.max(stack.last, index);
  }

  const { panics, first } = readPanics(lines, start);
  // The runtime's own stack comes first when it throws, but the goroutine below it is the one at fault.
  const raised = joinThreads(
    goroutines,
    panics.at(-1),
    goroutines.find(({ thread }) => thread !== 'runtime stack'),
  );
  if (raised) {
    const threads = raised.related.splice(0);
    let later = raised;
    for (const earlier of panics.toReversed().slice(1)) later = attach(later, 'context', draftOf(earlier));
    raised.related = raised.related.concat(threads);
  }
  // One call and one place could be two lines of anything, unless the place has an offset or a header vouches.
  const isTrace = hasTitle || panics[0]?.type !== undefined || last > at || lines.text(at).includes(' +0x');
  if (!isTrace || !raised) return { language: 'go', raised: undefined, first, last };
  return { language: 'go', first, ...(hasTitle ? { raised, last } : readWrappers(lines, raised, last)) };
}

/** `pkg/errors` prints the root cause first, then each wrapper's message with its own stack. */
function readWrappers(lines: Lines, rootCause: Draft, rootLast: number): { raised: Draft; last: number } {
  let [raised, last] = [rootCause, rootLast];
  for (;;) {
    const message = lines.text(lines.following(last));
    if (message === '' || isLogRecord(message)) break;
    const stack = readGoStack(lines, lines.following(last));
    if (message === rootCause.message || !isSameLine(stack.frames.at(-1), raised.frames.at(-1))) break;
    raised = wrap(raised, 'cause', draftOf({ message }, stack.frames));
    last = stack.last;
  }
  return { raised, last };
}

function startsGoroutine(text: string): boolean {
  return text.search(GOROUTINE) === 0;
}

/** The panics above the stack, oldest first: a deferred call can panic while another panic is under way. */
function readPanics(lines: Lines, stack: number): { panics: Heading[]; first: number } {
  const readHeader = (text: string) => matchGroups(text, ...HEADERS);
  const nearest = lines.above(
    stack,
    LONGEST_HEADER,
    readHeader,
    (text) => isLogRecord(text) || text.startsWith('```'),
  );
  if (nearest === undefined) return readLoggedMessage(lines, stack);

  let first = nearest;
  while (lines.text(first).startsWith('panic: ') && lines.text(lines.preceding(first)).startsWith('panic: '))
    first = lines.preceding(first);
  const panics: Heading[] = [];
  for (let at = first; at <= nearest; at = lines.next(at)) {
    const { type, message: opening = '' } = readHeader(lines.text(at)) ?? {};
    const end = at < nearest ? at : (lines.below(at, stack - at, /^(?:$|\[signal )/) ?? stack) - 1;
    const message = messageOf(opening.replace(RECOVERED, ''), lines, at, end);
    if (message !== panics.at(-1)?.message) panics.push({ type, message });
  }
  return { panics, first };
}

/** A stack that was logged has the error's text, or the log record, right above it. */
function readLoggedMessage(lines: Lines, stack: number): { panics: Heading[]; first: number } {
  const title = lines.text(stack);
  const before = title.slice(0, Math.max(title.search(GOROUTINE), 0)).trim();
  const text = before || lines.text(lines.preceding(stack));
  const isCut = readGoPlace(title) ?? readGoPlace(text);
  if (text === '' || text.startsWith('```') || isCut) return { panics: [], first: stack };
  // zap: 2025-03-01T10:00:00Z⇥ERROR⇥cart/cart.go:12⇥no stock⇥{"sku": 7}     log: 2025/03/01 10:00:00 no stock
  const message = text.split('\t').findLast((field) => !field.startsWith('{')) ?? text;
  return {
    panics: [{ message: message.replace(/^[\d/]{10} [\d:.]{8,15} /, '') }],
    first: before ? stack : lines.preceding(stack),
  };
}
