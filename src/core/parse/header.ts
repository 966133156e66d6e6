import type { Heading } from './draft';
import { matchGroups } from './frame';
import { LONGEST_PASSAGE, type Lines } from './lines';
import { isAside, isLogRecord } from './log-record';

/** Patterns with the groups `type` and `message`. */
export interface HeaderGrammar {
  /** Names an exception beyond doubt, so it counts after a logger's text too, and far above the frames. */
  certain: RegExp;
  /** Has the shape of a header, but so has much else: it counts only just above the frames. */
  possible?: RegExp;
}

export interface Header extends Heading {
  at: number;
}

const MOST_ASIDES = 4;
const MOST_POSSIBLE_LINES = 4;

/** The header of the frames that start at line `firstFrame`, with the lines between as its message. */
export function findHeader(lines: Lines, firstFrame: number, grammar: HeaderGrammar): Header | undefined {
  const at =
    findCertain(lines, firstFrame, grammar.certain) ??
    (grammar.possible && findPossible(lines, firstFrame, grammar.possible));
  if (at === undefined) return undefined;
  const heading = readHeading(lines.text(at), grammar);
  return (
    heading && { at, type: heading.type, message: messageOf(heading.message, lines, at, firstFrame - 1) }
  );
}

export function readHeading(text: string, { certain, possible }: HeaderGrammar): Heading | undefined {
  const groups = matchGroups(text, certain) ?? (possible && matchGroups(text, possible));
  return groups && { type: groups.type, message: groups.message?.trim() ?? '' };
}

/**
 * The nearest line that names an exception. A message may quote another exception, amid a line or
 * indented, so such a line gives way to a plainer header above it in the same paragraph.
 */
function findCertain(lines: Lines, firstFrame: number, certain: RegExp): number | undefined {
  let found: number | undefined;
  let foundIndent = Infinity;
  let asides = 0;
  for (let at = firstFrame - 1; at >= Math.max(lines.start, firstFrame - LONGEST_PASSAGE); at--) {
    const text = lines.text(at);
    const column = text.search(certain);
    const indent = column === 0 ? lines.indent(at) : Infinity;
    if (column >= 0 && (indent < foundIndent || foundIndent === Infinity))
      [found, foundIndent] = [at, indent];
    if (foundIndent === 0 || text.startsWith('```')) break;
    if (isLogRecord(text) && (found !== undefined || !isAside(text) || ++asides > MOST_ASIDES)) break;
    if (found !== undefined && startsParagraph(lines, at + 1)) break;
  }
  return found;
}

function findPossible(lines: Lines, firstFrame: number, possible: RegExp): number | undefined {
  const nearest = lines.previous(firstFrame);
  return lines.above(
    nearest + 1,
    MOST_POSSIBLE_LINES,
    possible,
    (text, at) => isLogRecord(text) || startsParagraph(lines, at + 1),
  );
}

function startsParagraph(lines: Lines, at: number): boolean {
  return lines.text(at) !== '' && lines.text(lines.preceding(at)) === '';
}

/** A message that starts with `opening` on line `at` and goes on to line `last`. */
export function messageOf(opening: string, lines: Lines, at: number, last: number): string {
  if (last <= at) return opening;
  const margin = lines.indent(at);
  const rest = lines
    .slice(at + 1, last)
    .filter((line) => !isAside(line))
    .map((line) => line.slice(Math.min(margin, line.search(/\S|$/))).trimEnd());
  return [opening, ...rest].join('\n').trim();
}

// $ ls     >>> x     user@host:~$     exit status 2     web exited with code 1     make: *** …     ```     =====
const AFTERMATH =
  /^(?:[$>%❯] |>>>|PS \S|\S{1,80}@\S{1,80}[$#:]|\(\w{1,30}\) \S{1,80}[$@]|[A-Z]:\\\S{0,200}>|make(?:\[\d+\])?: |npm |##\[|```|"""|<\/|\+?[-+=_─]{5}|(?:END|REPORT) RequestId)|\bexit(?:ed with)? (?:code|status)/;

// TypeError: …     Traceback (most…     panic: …     at main (…     #0 …     app.rb:3:in …
const ANOTHER_TRACE =
  /(?:Error|Exception)(?::|$)|Traceback \(|^(?:panic: |goroutine \d|thread '|at \S|#\d|File "|\*\* \()|:\d+:in /;

const LONGEST_TRAILING_MESSAGE = 40;

/**
 * The last line of a message that starts at line `at` and that no frame follows. Nothing marks its
 * end, so it takes the rest of the paragraph, up to what plainly comes from something else.
 */
export function trailingMessageEnd(lines: Lines, at: number): number {
  let last = at;
  while (last - at < LONGEST_TRAILING_MESSAGE) {
    const text = lines.text(last + 1);
    if (text === '' || isLogRecord(text) || AFTERMATH.test(text)) break;
    if (ANOTHER_TRACE.test(text)) return at;
    last++;
  }
  return last;
}
