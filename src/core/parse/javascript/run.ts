import { matchGroups } from '../frame';
import type { Lines } from '../lines';
import type { Frame } from '../trace';
import { EXCERPT_LINE, quoteExcerpt } from './excerpt';
import { readJavaScriptFrame } from './frames';

/** The frames of one error, as far as they go without a break. */
export interface Run {
  frames: Frame[];
  last: number;
  /** Where Node left out frames that the cause has too: before the frame at `index`. */
  omitted?: { index: number; count: number };
}

// ... 3 lines matching cause stack trace ...
const MATCHING_CAUSE = /^\.\.\. (?<count>\d+) lines matching cause stack trace/;

// From previous event:     ----     in div     at <Jasmine>     ... collapsed 4 duplicate lines matching above lines ...
const FILLER =
  /^(?:From previous event:|-{2,4}(?: ASYNC -+)?|in [\w.]+|\.\.\. collapsed .*|at .{0,200}[)>]|-> \S+:\d+:\d+)$/;

export function readRun(lines: Lines, at: number): Run {
  const run: Run = { frames: [], last: at };
  let excerpt: number | undefined;
  for (let index = at; index < lines.end; index = lines.next(index)) {
    const text = lines.text(index);
    const frame = readJavaScriptFrame(text);
    if (frame) {
      run.frames.push(frame);
      run.last = index;
      if (text.endsWith('{')) break;
    } else if (EXCERPT_LINE.test(text)) {
      excerpt ??= index;
      run.last = index;
    } else if (MATCHING_CAUSE.test(text)) {
      run.omitted = { index: run.frames.length, count: Number(matchGroups(text, MATCHING_CAUSE)?.count) };
      run.last = index;
    } else if (!FILLER.test(text)) break;
  }
  if (excerpt !== undefined) quoteExcerpt(lines, excerpt, run.last, run.frames);
  return run;
}
