import { attach, draftOf, type Draft } from './draft';
import { frameOf, matchFrame, matchGroups } from './frame';
import { messageOf, trailingMessageEnd } from './header';
import type { Layout, Reading } from './layout';
import { LONGEST_PASSAGE, type Lines } from './lines';
import type { Frame } from './trace';

/** A panic, before and since Rust 1.73, with a short or a full backtrace or with none. */
export const rustPanic: Layout = { cue: /panicked at /, read: readPanic };

/** The report of anyhow or eyre, and a backtrace that has lost its head. */
export const rustBacktrace: Layout = { cue: /\.rs:\d|[Ss]tack backtrace:/, read: readReport };

/** A panic as color-eyre, color-backtrace and better-panic report it. */
export const rustPanicReport: Layout = { cue: /The application panicked/, read: readPanicReport };

// thread 'main' (48211) panicked at src/board.rs:57:38:     thread 'main' panicked at 'no stock', src/cart.rs:4:9
const PANIC = /(?:thread '(?<thread>[^']{0,200})'(?: \(\d+\))? |^)panicked at (?<rest>.*)/;
const PLACE_FIRST = /^(?<file>[^'].*?):(?<line>\d+):(?<column>\d+):(?: (?<message>.*))?$/;
const PLACE_LAST = /', (?<file>[^']+?):(?<line>\d+)(?::(?<column>\d+))?$/;

const BACKTRACE = /^(?:[Ss]tack backtrace:|Backtrace:|━+ BACKTRACE ━+)$/;
const NOTE = /^note: (?:run with|Run with|Some details)/;

// 4: shop::cart::total     12:     0x55d1a629b1ea - shop::main::h5f3a9c0e1b2d4f67
const SYMBOL = /^\d+: +(?:0x[\da-f]+ - )?(?<name>\S.*)/;

// shop[e28293b1aa0f68bd]::main     shop::main::h5f3a9c0e1b2d4f67
const HASHES = /\[[\da-f]{12,16}\]|::h[\da-f]{16}$/g;

// at ./src/cart.rs:57:38
const PLACE = /^at (?<file>.+?):(?<line>\d+)(?::(?<column>\d+))?$/;

function readPanic(lines: Lines, at: number): Reading | undefined {
  const { thread, rest = '' } = matchGroups(lines.text(at), PANIC) ?? {};
  const header = rest.startsWith("'")
    ? readQuotedMessage(lines, at, rest)
    : readMessageBelow(lines, at, rest);
  if (!header) return undefined;

  return readBelowHeader(lines, at, { ...header, thread }, 3);
}

// Message:  no stock     Location: src/cart.rs:18
const REPORT_MESSAGE = /^Message: +(?<message>.*)/;
const REPORT_PLACE = /^Location: (?<file>.+?):(?<line>\d+)(?::(?<column>\d+))?$/;

/** Between the place and the backtrace, color-eyre lists the `tracing` spans. */
const LONGEST_SPAN_LIST = 40;

function readPanicReport(lines: Lines, at: number): Reading | undefined {
  const opening = matchGroups(lines.text(lines.next(at)), REPORT_MESSAGE)?.message;
  const last = lines.below(at, LONGEST_PASSAGE, REPORT_PLACE, /panicked/);
  const place = last === undefined ? undefined : matchFrame(lines.text(last), REPORT_PLACE);
  if (opening === undefined || last === undefined || !place) return undefined;
  const message = messageOf(opening, lines, lines.next(at), last - 1);
  return readBelowHeader(lines, at, { place, message, last }, LONGEST_SPAN_LIST);
}

/** The panic that starts on line `first`, with its backtrace if one starts within `reach` lines of its header. */
function readBelowHeader(lines: Lines, first: number, header: PanicHeader, reach: number): Reading {
  const title = lines.below(header.last, reach, BACKTRACE, /panicked/);
  const { frames, last } =
    title === undefined ? { frames: [], last: header.last } : readBacktrace(lines, title);
  // Without debug information no frame has the panic's place, which is the one thing known for sure.
  if (frames.length === 0) frames.push(header.place);
  else if (
    !frames.some(({ file = '', line }) => line === header.place.line && endsAlike(file, header.place.file))
  ) {
    frames.unshift({ ...header.place, inferred: true });
  }
  const raised = draftOf({ type: 'panic', message: header.message, thread: header.thread }, frames);
  return { language: 'rust', raised, first, last };
}

function endsAlike(file: string, other = ''): boolean {
  return file.split(/[/\\]/).at(-1) === other.split(/[/\\]/).at(-1);
}

interface PanicHeader {
  place: Frame;
  message: string;
  thread?: string | undefined;
  last: number;
}

function readMessageBelow(lines: Lines, at: number, rest: string): PanicHeader | undefined {
  const place = matchGroups(rest, PLACE_FIRST);
  if (!place) return undefined;
  const after = lines.below(at, LONGEST_PASSAGE, (text) => BACKTRACE.test(text) || NOTE.test(text), PANIC);
  const opening = place.message || PANIC.test(lines.text(at + 1)) ? at : Math.min(at + 1, lines.end - 1);
  const last = after === undefined ? trailingMessageEnd(lines, opening) : after - 1;
  const message = messageOf(place.message ?? '', lines, at, last);
  return { place: frameOf(place), message, last: NOTE.test(lines.text(last + 1)) ? last + 1 : last };
}

function readQuotedMessage(lines: Lines, at: number, rest: string): PanicHeader | undefined {
  const last = PLACE_LAST.test(rest) ? at : lines.below(at, LONGEST_PASSAGE, PLACE_LAST, PANIC);
  if (last === undefined) return undefined;
  const quoted = messageOf(rest.slice(1), lines, at, last);
  const place = matchFrame(quoted, PLACE_LAST);
  return place && { place, message: quoted.replace(PLACE_LAST, ''), last };
}

/** The frames below line `above`. An inlined function has a line of its own, but no number. */
function readBacktrace(lines: Lines, above: number): { frames: Frame[]; last: number } {
  const frames: Frame[] = [];
  let last = above;
  for (let at = lines.next(last); at < lines.end; at = lines.next(last)) {
    const text = lines.text(at);
    const place = matchFrame(text, PLACE);
    const isInlined = /^\S*::\S/.test(text) && PLACE.test(lines.text(lines.next(at)));
    const symbol = matchGroups(text, SYMBOL)?.name ?? (isInlined ? text : undefined);
    if (place) frames.push(frames.at(-1)?.line ? place : { ...frames.pop(), ...place });
    else if (symbol) frames.push(frameOf({ function: symbol.replace(HASHES, '') }));
    else if (!/^(?:⋮ \d+ frames? hidden|\[\.\.\. omitted \d)/.test(text)) break;
    last = at;
  }
  return { frames, last };
}

// Error: could not publish     Message:  no stock
const ERROR = /(?:^|[\s\]])(?:[Ee]rror|^Message):(?: +(?<message>.*)|$)/;

// 0: failed to read issues/042.md
const NUMBERED = /^\d+: +/;

function readReport(lines: Lines, at: number): Reading | undefined {
  const above = lines.previous(at);
  const hasPlace = PLACE.test(lines.text(at)) && SYMBOL.test(lines.text(above));
  if (!hasPlace && !BACKTRACE.test(lines.text(at))) return undefined;
  let start = hasPlace ? above : lines.next(at);
  while (hasPlace && SYMBOL.test(lines.text(start - 1))) start--;
  const { frames, last } = readBacktrace(lines, start - 1);
  if (frames.length === 0) return undefined;

  const top = lines.above(start, 4, BACKTRACE) ?? start;
  const causes = lines.above(top, 40, /^Caused by:$/, ERROR);
  const error = top === start ? undefined : lines.above(causes ?? top, 20, ERROR);
  const first = error ?? causes ?? top;
  const opening = matchGroups(lines.text(first), ERROR)?.message;
  const messages = opening
    ? [messageOf(opening, lines, first, Math.min(lines.paragraphEnd(first, 20), (causes ?? top) - 1))]
    : [];
  // eyre numbers the error itself along with its causes.
  const list = causes ?? (opening ? undefined : error);
  if (list !== undefined) messages.push(...readCauses(lines, list, top));

  const raised = draftOf({ message: messages[0] }, frames);
  messages.slice(1).reduce((effect: Draft, message) => attach(effect, 'cause', draftOf({ message })), raised);
  return { language: 'rust', raised, first, last };
}

/** A single cause has no number, and any cause may span lines. */
function readCauses(lines: Lines, title: number, limit: number): string[] {
  const causes: string[] = [];
  const first = lines.next(title);
  for (let at = first; at < limit; at = lines.next(at)) {
    const text = lines.text(at);
    if (NUMBERED.test(text) || at === first) causes.push(text.replace(NUMBERED, ''));
    else if (lines.text(lines.preceding(at)) !== '') causes.push(`${causes.pop() ?? ''}\n${text}`);
    else break;
  }
  return causes;
}
