import { draftOf } from '../draft';
import { CARETS, echo } from '../echo';
import { matchFrame, matchGroups } from '../frame';
import type { Lines } from '../lines';
import type { Frame } from '../trace';
import type { Block } from './chain';
import {
  CHAIN_LINK,
  DEBUGGER_TITLE,
  DJANGO_TYPE,
  isPlainlyException,
  readException,
  readExceptionLine,
  TRACEBACK,
} from './exception-line';

// File "/srv/app/cart.py", line 12, in total. A web page takes `<module>` for a tag, and leaves a bare `in`.
const FRAME =
  /^(?:> )?File ["“](?<file>[^"”]+)["”], line (?<line>-?\d+|None|\?)(?:, col (?<column>\d+))?(?:,? in(?: (?<function>.+))?)?$/;

// Before Django 3, its error page has `File "/srv/app/cart.py" in total`, then `12.     return price`.
const DJANGO_FRAME = /^File "(?<file>[^"]+)" in (?<function>\S+)$/;
const DJANGO_CODE = /^(?<line>\d{1,9})\. (?<code>.*)/;

// [Previous line repeated 994 more times]
const REPEATED = /^\[Previous line repeated (?<count>\d{1,9}) more time/;

// +-+---------------- 1 ----------------     +---------------- 2 ----------------     +------------------
export const GROUP_RULE = /^\+(?<opens>-\+)?-{8,}(?: (?<number>\d+|\.\.\.) -+)?$/;

const LONGEST_ECHO = 40;
const MOST_STRAY_LINES = 6;

export function readPythonFrame(text: string): Frame | undefined {
  return matchFrame(text, FRAME, DJANGO_FRAME);
}

/** The frames from line `at` on and the exception below them. Either may be missing. */
export function readBlock(lines: Lines, at: number): Block | undefined {
  const hasTitle = TRACEBACK.test(lines.text(at));
  let next: number | undefined = hasTitle
    ? (lines.below(at, MOST_STRAY_LINES, readPythonFrame, endsBlock) ?? lines.next(at))
    : at;
  let last = hasTitle ? at : undefined;
  const frames: Frame[] = [];
  while (next !== undefined) {
    const frame = readPythonFrame(lines.text(next));
    if (!frame) break;
    frames.push(frame);
    ({ last, next } = readEcho(lines, next, frame));
  }
  // Where exceptions are named above their frames, one with frames below it opens the next trace.
  const isHeader = (row: number) =>
    isPlainlyException(lines.text(row)) && readPythonFrame(lines.text(lines.next(row)));
  const opensNext = next !== undefined && isHeader(next) && isHeader(lines.previous(at));
  const exception = next === undefined || opensNext ? undefined : readException(lines, next);
  last = exception?.last ?? last;
  return last === undefined ? undefined : { draft: draftOf(exception?.heading, frames.reverse()), last };
}

function endsBlock(text: string): boolean {
  return (
    text.includes('(most recent call ') ||
    CHAIN_LINK.test(text) ||
    GROUP_RULE.test(text) ||
    DEBUGGER_TITLE.test(text) ||
    text.startsWith('```')
  );
}

/**
 * Reads what is echoed below the frame on line `at`, and finds the next frame or the exception.
 * Indentation tells code from the exception; where it was lost, the exception's name and place do.
 */
function readEcho(lines: Lines, at: number, frame: Frame): { last: number; next: number | undefined } {
  const margin = lines.indent(at);
  const hasNoSource = /^<(?!ipython|python-input)/.test(frame.file ?? '');
  let last = at;
  let possibleException: number | undefined;
  let strays = 0;
  for (
    let index = lines.next(at);
    index < Math.min(lines.end, at + LONGEST_ECHO);
    index = lines.next(index)
  ) {
    const text = lines.text(index);
    const depth = lines.indent(index) - margin;
    if (readPythonFrame(text) ?? DJANGO_TYPE.test(text)) return { last, next: index };
    if (isPlainlyException(text) && (depth <= 0 || text.includes(': '))) return { last, next: index };
    if (depth < 0 && readExceptionLine(text)) return { last, next: index };
    if (text === '' || endsBlock(text)) break;

    const repeats = matchGroups(text, REPEATED)?.count;
    const numbered = frame.line ? undefined : matchGroups(text, DJANGO_CODE);
    if (repeats) frame.repeats = Number(repeats);
    else if (numbered) echo(Object.assign(frame, matchFrame(text, DJANGO_CODE)), numbered.code ?? '');
    else if (last === at && possibleException === undefined && (depth > 0 || (depth === 0 && !hasNoSource))) {
      const carets = lines.text(lines.next(index));
      echo(frame, lines.raw(index), depth > 0 && CARETS.test(carets) ? lines.raw(lines.next(index)) : '');
    } else if (depth <= 0 && !CARETS.test(text)) {
      if (/[A-Z.]/.test(readExceptionLine(text)?.type ?? '')) possibleException ??= index;
      if (++strays > MOST_STRAY_LINES) break;
      continue;
    }
    if (possibleException === undefined) last = index;
  }
  return { last, next: possibleException };
}
