import { attach, draftOf, wrap, type Draft, type Heading } from '../draft';
import { firstFrameLine, matchGroups } from '../frame';
import { findHeader, messageOf, readHeading, type HeaderGrammar } from '../header';
import type { Layout, Reading } from '../layout';
import { LONGEST_PASSAGE, type Lines } from '../lines';
import { isLogRecord } from '../log-record';
import { SharedFrames } from '../shared-frames';
import { readJvmFrame } from './frames';

/** `printStackTrace` and the loggers that follow it, in Java, Kotlin, Scala, Groovy and Clojure. */
export const jvmException: Layout = {
  cue: /\.(?:java|kts?|scala|groovy|clj)(?::-?\d+)?\)|:\d+\)|Native Method\)|Unknown Source\)|<generated>\)/,
  read,
};

const HEADER: HeaderGrammar = {
  // Exception in thread "main" java.lang.IllegalStateException: no stock
  certain:
    /(?:^Exception in thread "[^"]*" |^(?=(?:[a-z]\w*\.){2}[\w$.]+(?:: |$))|(?<![\w$./])(?=[\w$.]{0,200}(?:Exception|Error|Throwable)(?:\$\w+)?(?::|$)))(?<type>(?:[\w$]+\.)+[A-Z][\w$]*|[A-Z][\w$]+(?:Exception|Error))(?::(?<message>.*)|$)/,
  // a.b.c: no stock     OutOfStock     Exception in thread "main" OutOfStock(sku=7)
  possible:
    /^(?:Exception in thread "[^"]*" (?=[\w$])|(?=(?:[\w$]+(?:\.[\w$]+)+|[A-Z][a-z]+[A-Z][\w$]*)(?::|$)))(?<type>[\w$.]+):?(?<message>.*)/,
};

// Caused by: java.io.IOException: disk full     Root Cause, as a title on Tomcat's error page
const LINK =
  /^(?<link>Caused by|Suppressed|Wrapped by|Cause|[Rr]oot [Cc]ause$)(?:: ?|(?<=oot .ause)| (?=[a-z]\w*\.[\w$.]+(?::|$)))(?<header>.*)/;

// ... 12 more     ... 18 common frames omitted     ... 40 elided
const OMITTED =
  /^(?:\.\.\.|…) ?(?<count>\d+) (?:(?<shared>more|common frames omitted)|elided|trimmed|frames truncated)/;

// ... suppressed 3 lines     [CIRCULAR REFERENCE: …]     (Coroutine boundary)     at Script.run(script)
const FILLER =
  /^(?:\.\.\. suppressed \d|\[CIRCULAR REF|\(Coroutine boundary\)|at [^\s(][^(]*\([^()]*\)(?:$| ~?\[))/;

// Exception in thread "main" …     FATAL EXCEPTION: main
const THREAD = /Exception in thread "(?<thread>[^"]*)"/;
const ANDROID_THREAD = /FATAL EXCEPTION: (?<thread>.+)/;

/** An exception that later lines can still add to. `enclosing` is the one that `... 12 more` refers to. */
interface Open {
  draft: Draft;
  indent: number;
  enclosing?: Draft;
  shared?: number;
  isSuppressed?: boolean;
}

function read(lines: Lines, at: number): Reading | undefined {
  if (!readJvmFrame(lines.text(at))) return undefined;
  const firstFrame = firstFrameLine(lines, at, readJvmFrame);
  const header = findOutermostHeader(lines, firstFrame);
  let raised = draftOf(header);
  const first = header?.first ?? firstFrame;
  let current: Open = { draft: raised, indent: lines.indent(first) };
  const suspended: Open[] = [];
  const all = [current];

  let last = at;
  for (let index = header?.next ?? firstFrame; index < lines.end; index = lines.next(last)) {
    const text = lines.text(index);
    const frame = readJvmFrame(text);
    const omitted = frame ? undefined : matchGroups(text, OMITTED);
    const link = frame ? undefined : readLink(lines, index);
    if (!frame && !omitted && !link && !FILLER.test(text)) break;
    last = link?.last ?? index;

    if (frame) current.draft.frames.push(frame);
    if (omitted?.shared) current.shared = Number(omitted.count);
    if (!link) continue;

    const draft = draftOf(link.heading);
    const indent = lines.indent(index);
    // A suppressed exception ends at a line to its left, at the next one, or, with no indentation, at once.
    const isSuppressed = link.kind === 'Suppressed';
    while (current.isSuppressed && indent < current.indent + (isSuppressed || indent === 0 ? 1 : 0)) {
      current = suspended.pop() ?? { draft: raised, indent };
    }
    const enclosing = current.draft;
    if (link.kind === 'Wrapped by') {
      raised = wrap(raised, 'cause', draft);
      current.enclosing = draft;
      current = { draft, indent };
    } else {
      attach(enclosing, isSuppressed ? 'suppressed' : 'cause', draft);
      if (isSuppressed) suspended.push(current);
      current = { draft, indent, enclosing, isSuppressed: isSuppressed || current.isSuppressed };
    }
    all.push(current);
  }
  fillSharedFrames(raised === all[0]?.draft ? all : all.reverse(), last - first);
  return { language: 'jvm', raised, first, last };
}

/** Outermost first, since an exception shares frames with one that may have left them out too. */
function fillSharedFrames(outermostFirst: readonly Open[], linesRead: number): void {
  const sharedFrames = new SharedFrames();
  for (const { draft, enclosing, shared } of outermostFirst) {
    if (!enclosing || !shared) continue;
    const { frames } = enclosing;
    draft.frames = draft.frames.concat(sharedFrames.copy(frames, frames.length - shared, shared, linesRead));
  }
}

/**
 * The header to start from, and the line to go on at. When the first frames belong to a cause, the
 * exceptions above it, whose frames were cut or never printed, belong to the trace too.
 */
function findOutermostHeader(lines: Lines, firstFrame: number) {
  let header = findHeader(lines, firstFrame, HEADER);
  let next = firstFrame;
  const nearestLink = lines.above(firstFrame, header ? firstFrame - header.at : 2, LINK);
  if (nearestLink !== undefined) {
    const link = readLink(lines, nearestLink);
    if (link) header = { ...link.heading, at: nearestLink };
    while (header && LINK.test(lines.text(header.at))) {
      const above = lines.previous(header.at);
      const heading = readHeading(lines.text(above), { certain: HEADER.certain });
      if (!heading || isLogRecord(lines.text(above))) break;
      next = header.at;
      header = { ...heading, at: above };
    }
  }
  if (!header) return undefined;
  const banner = lines.above(header.at, 4, ANDROID_THREAD);
  const thread = matchGroups(lines.text(banner ?? header.at), THREAD, ANDROID_THREAD)?.thread;
  return { ...header, thread, first: banner ?? header.at, next };
}

/** `Caused by:` and its like, with a message that runs on to the next frame. */
function readLink(lines: Lines, at: number): { kind: string; heading: Heading; last: number } | undefined {
  const { link: kind, header } = matchGroups(lines.text(at), LINK) ?? {};
  if (!kind) return undefined;
  // Gradle puts the header on a line of its own.
  const headerAt = header ? at : lines.next(at);
  const headerText = header ? header : lines.text(headerAt);
  const typed = matchGroups(headerText, /^(?<type>[\w$.]+)(?::(?<message>.*)|$)/);
  const goesOn = (text: string) => readJvmFrame(text) ?? (OMITTED.test(text) || LINK.test(text));
  const isAnotherTrace = (text: string, row: number) =>
    isLogRecord(text) ||
    THREAD.test(text) ||
    (lines.text(row - 1) === '' && text.search(HEADER.certain) === 0);
  const resumes = lines.below(headerAt, LONGEST_PASSAGE, goesOn, isAnotherTrace);
  if (!typed && (!header || resumes === undefined)) return undefined;
  const last = resumes === undefined ? headerAt : resumes - 1;
  const opening = typed ? (typed.message ?? '').trim() : headerText;
  return { kind, heading: { type: typed?.type, message: messageOf(opening, lines, headerAt, last) }, last };
}
