import { draftOf, type Draft } from '../draft';
import { matchGroups } from '../frame';
import { messageOf, readHeading } from '../header';
import { LONGEST_PASSAGE, type Lines } from '../lines';
import { isLogRecord } from '../log-record';
import { excerptStart, quoteExcerpt } from './excerpt';
import { readJavaScriptFrame } from './frames';
import { HEADER } from './header';
import { readRun, type Run } from './run';

export interface PrintedError {
  draft: Draft;
  run: Run;
}

// Caused by: TypeError: …     [cause]: Error: …     Cause:
export const CAUSE = /^(?:[Cc]aused [Bb]y|\[cause\]|Cause):(?<header>.*)/;

// [Error: connect ECONNREFUSED 127.0.0.1:80] {
export const STACKLESS = /^\[(?<header>[^\]]*(?:\](?! \{|,?$)[^\]]*)*)\](?: \{.*|,)?$/;

/** Whether `printed`, which is all or the end of line `at`, is the header of an error. */
export function isErrorHeader(lines: Lines, at: number, printed = lines.text(at)): boolean {
  if ((matchGroups(printed, STACKLESS)?.header ?? printed).search(HEADER.certain) === 0) return true;
  return (
    HEADER.possible?.test(printed) === true && readJavaScriptFrame(lines.text(lines.next(at))) !== undefined
  );
}

/** The error whose header, `printed`, is on line `at`. Node puts one that has no frames between brackets. */
export function readError(lines: Lines, at: number, printed = lines.text(at)): PrintedError {
  const stackless = matchGroups(printed, STACKLESS)?.header;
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
