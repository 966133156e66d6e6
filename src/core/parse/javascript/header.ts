import { draftOf, type Draft } from '../draft';
import { CARETS } from '../echo';
import { matchGroups } from '../frame';
import { findHeader, messageOf, readHeading, type Header, type HeaderGrammar } from '../header';
import { LONGEST_PASSAGE, type Lines } from '../lines';
import { isLogRecord } from '../log-record';
import type { Frame } from '../trace';
import { excerptStart, findUncaughtBanner, quoteExcerpt } from './excerpt';

export const HEADER: HeaderGrammar = {
  // TypeError: x is not a function     AssertionError [ERR_ASSERTION]: …     NotFound [Error]: …     Error
  certain:
    /(?:^Uncaught (?:\(in promise\) )?|(?<![\w$./\\-]))(?<type>(?:[A-Z][\w$.]{0,80})?(?:Error|Exception)\d?(?=:| \[|(?<=^\S+|^Uncaught.{1,99})$)|[A-Z][\w$]{0,80}(?= \[\w{0,80}Error\]:))(?: \[[^\]]{1,80}\])?(?::(?<message>.*)|$)/,
  // error: relation "carts" does not exist     (node:41) DeprecationWarning: …     Invariant Violation: …
  possible:
    /^(?:\(node:\d+\) (?:\[\w+\] )?|Uncaught )?(?<type>[A-Za-z][\w$]*(?: Violation)?)(?: \[\w+\])?: (?<message>.*)/,
};

// ● cart › adds up
const JEST_TITLE = /^● (?!Console$)/;

// Jest prints where each `console.log` was called from.
const JEST_CONSOLE = /^console\.(?:log|info|debug|warn|error)$/;

// The above error occurred in the <Card> component:     Warning: Each child in a list should have a key.
const REACT_NOTICE = /(?:The above error occurred in|This error is located at|Warning: ).*/;

/** The exception that `frames`, which start at line `firstFrame`, belong to; none if they tell of no failure. */
export function readHead(
  lines: Lines,
  firstFrame: number,
  frames: Frame[],
): { draft?: Draft; first: number } {
  const messageEnd = excerptStart(lines, firstFrame);
  const header =
    findJestHeader(lines, messageEnd) ??
    findBunHeader(lines, messageEnd) ??
    findHeader(lines, messageEnd, HEADER);
  const logged = lines.above(messageEnd, messageEnd - (header?.at ?? messageEnd - 20) + 2, JEST_CONSOLE);
  if (logged !== undefined && !header?.type?.endsWith('Error')) return { first: logged };

  const heading = header ?? findUntypedHeader(lines, messageEnd);
  const draft = draftOf(heading, frames);
  quoteExcerpt(lines, messageEnd, firstFrame - 1, frames);
  const top = heading?.at ?? messageEnd;
  return { draft, first: findUncaughtBanner(lines, top, draft) ?? top };
}

/** Jest leaves out the type of a plain `Error` and of a failed `expect`: the title says where the message starts. */
function findJestHeader(lines: Lines, messageEnd: number): Header | undefined {
  const at = lines.above(messageEnd, LONGEST_PASSAGE, JEST_TITLE, JEST_CONSOLE);
  if (at === undefined) return undefined;
  const opening = lines.below(at, messageEnd - at - 1, /\S/);
  if (opening === undefined) return { at, message: '' };
  const text = lines.text(opening);
  const heading = text.search(HEADER.certain) === 0 ? readHeading(text, HEADER) : undefined;
  return {
    at,
    type: heading?.type,
    message: messageOf(heading?.message ?? text, lines, opening, messageEnd - 1),
  };
}

/** Bun calls a plain `Error` just `error`, a word that only its place below the carets makes a header. */
function findBunHeader(lines: Lines, messageEnd: number): Header | undefined {
  const isHeader = (text: string, at: number) =>
    text.startsWith('error: ') && CARETS.test(lines.text(lines.previous(at)));
  const at = lines.above(messageEnd, LONGEST_PASSAGE, isHeader, (text) => text.search(HEADER.certain) === 0);
  if (at === undefined) return undefined;
  return {
    at,
    type: 'error',
    message: messageOf(lines.text(at).slice('error: '.length), lines, at, messageEnd - 1),
  };
}

function findUntypedHeader(lines: Lines, messageEnd: number): Header | undefined {
  const notice = lines.above(messageEnd, 8, REACT_NOTICE, isLogRecord);
  const at = notice ?? lines.preceding(messageEnd);
  const text = lines.text(at);
  if (notice !== undefined) {
    return { at, message: messageOf(text.slice(text.search(REACT_NOTICE)), lines, at, messageEnd - 1) };
  }
  // What ends in a colon introduces the frames, and what ends in a position is the tail of a frame cut in two.
  if (text === '' || /:$|:\d+\)?$|^```/.test(text)) return undefined;
  return { at, message: matchGroups(text, LOGGED_MESSAGE)?.message ?? text };
}

// client.ts:18 POST /baskets 422     2025-03-01T10:00:00Z ERROR payment failed
const LOGGED_MESSAGE = /^(?:\S+:\d+ (?=\D)|.{0,80}?\b(?:ERROR|FATAL|WARN|error)\]?:? )(?<message>.+)/;
