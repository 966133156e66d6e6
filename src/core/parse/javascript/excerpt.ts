import type { Draft } from '../draft';
import { CARETS, echo } from '../echo';
import { isSameLine, matchFrame, matchGroups } from '../frame';
import type { Lines } from '../lines';
import type { Frame } from '../trace';

// > 17 |   return total;       12| throw error          |     ^
export const EXCERPT_LINE = /^(?:> *)?(?:\d+ ?\||\|[\s^]*$)/;

const GUTTER = /^\s*(?:> *)?(?:(?<line>\d+) ?)?\|/;

// /srv/app/cart.js:12     file:///srv/app/cart.mjs:12     node:events:496
const BANNER = /^(?<file>(?:[/\\[<]|[A-Za-z]:\\|[\w-]+:\D|\S+\.[cm]?[jt]sx?(?=:)).*):(?<line>\d+)$/;

/** The first line of the code that Jest, Playwright or Deno shows just above line `at`; `at` if there is none. */
export function excerptStart(lines: Lines, at: number): number {
  const above = lines.previous(at);
  if (CARETS.test(lines.text(above)) && lines.previous(above) >= lines.start) return lines.previous(above);
  let start = at;
  while (EXCERPT_LINE.test(lines.text(lines.previous(start)))) start = lines.previous(start);
  return start;
}

/** Gives the code shown from line `first` to line `last` to the topmost frame that points into it. */
export function quoteExcerpt(lines: Lines, first: number, last: number, frames: readonly Frame[]): void {
  for (let at = first; at < last; at++) {
    const [code, below] = [lines.raw(at), lines.raw(at + 1)];
    if (!CARETS.test(below.replace(GUTTER, '').trim())) continue;
    const gutter = GUTTER.exec(code);
    const line = Number(gutter?.groups?.line);
    const frame = frames.find((candidate) => (gutter ? candidate.line === line : candidate.line));
    if (frame) quote(frame, blankGutter(code), blankGutter(below));
    return;
  }
}

function blankGutter(line: string): string {
  return line.replace(GUTTER, (gutter) => ' '.repeat(gutter.length));
}

/** Carets at the very left may only have lost their indentation; the frame's column tells. */
function quote(frame: Frame, code: string, carets: string): void {
  echo(frame, code, /^\s/.test(carets) || frame.column === 1 ? carets : '');
}

/**
 * Reads the code that Node and Bun show above the header of an uncaught error, and returns its first line.
 * Node's place becomes a frame only where no frame can name it: the file did not compile, or no stack was kept.
 */
export function findUncaughtBanner(lines: Lines, header: number, draft: Draft): number | undefined {
  const carets = lines.previous(header);
  if (!CARETS.test(lines.text(carets))) return undefined;
  const code = lines.previous(carets);
  if (matchGroups(lines.raw(code), GUTTER)?.line) {
    quoteExcerpt(lines, code, carets, draft.frames);
    return excerptStart(lines, code + 1);
  }

  const first = lines.previous(code);
  const place = matchFrame(lines.text(first), BANNER);
  if (!place) return carets;
  let frame = draft.frames.find((candidate) => isSameLine(candidate, place));
  const isOnlyPlace = draft.type === 'SyntaxError' || draft.frames.length === 0;
  if (!frame && isOnlyPlace && !/^(?:node:|internal\/)/.test(place.file ?? '')) {
    frame = place;
    draft.frames.unshift(place);
  }
  if (frame) quote(frame, lines.raw(code), lines.raw(carets));
  return first;
}
