import { CARETS } from '../echo';
import { matchGroups } from '../frame';
import type { Lines } from '../lines';
import type { Frame } from '../trace';
import { EXCERPT_LINE, quoteExcerpt } from './excerpt';
import { BARE_URL, readFrameBeside } from './frames';

/** The frames of one error, as far as they go without a break. */
export interface Run {
  frames: Frame[];
  last: number;
  /** Where Node left out frames that the cause has too: before the frame at `index`. */
  omitted?: { index: number; count: number };
}

// ... 3 lines matching cause stack trace ...
const MATCHING_CAUSE = /^\.\.\. (?<count>\d+) lines matching cause stack trace/;

// From previous event:     ----     at map (1:11)     [... lines matching original stack trace ...]
const FILLER =
  /^(?:From (?:previous event|Your Spec Code):|-{2,4}(?: ASYNC -+)?|\[?\.\.\. (?:collapsed|lines matching) .*|at .{0,200}[)>]|-> \S+:\d+:\d+)$/;

// React lists the elements that have no source by name: `div`, `in Unknown`.
const ELEMENT = /^(?:[a-z][a-z\d]{0,9}|Suspense|in [\w.]+)$/;

const MOST_FILLERS = 50;

export function readRun(lines: Lines, at: number): Run {
  const run: Run = { frames: [], last: at };
  let lastFrame = at;
  let excerpt: number | undefined;
  for (let index = at; index < lines.end && index - run.last < MOST_FILLERS; index = lines.next(index)) {
    const text = lines.text(index);
    const frame = readFrameBeside(lines.text(lastFrame), text);
    if (frame) {
      run.frames.push(frame);
      run.last = lastFrame = index;
      if (text.endsWith('{')) break;
    } else if (EXCERPT_LINE.test(text) && index - lastFrame < MOST_FILLERS) {
      excerpt ??= index;
      run.last = index;
    } else if (MATCHING_CAUSE.test(text)) {
      run.omitted = { index: run.frames.length, count: Number(matchGroups(text, MATCHING_CAUSE)?.count) };
      run.last = index;
    } else if (!FILLER.test(text) && !ELEMENT.test(text) && !namesNextFrame(lines, index)) {
      // Vitest's code belongs to the frame above it. Bun's, which ends in bare carets, opens the next error.
      if (CARETS.test(text)) run.last = lastFrame;
      break;
    }
  }
  if (excerpt !== undefined) quoteExcerpt(lines, excerpt, run.last, run.frames);
  return run;
}

/** The console of older Firefox puts a function's name on the line above its URL. */
function namesNextFrame(lines: Lines, at: number): boolean {
  return /^[\w$./<>]+$/.test(lines.text(at)) && BARE_URL.test(lines.text(lines.next(at)));
}
