import { draftOf } from '../draft';
import { frameOf, matchFrame } from '../frame';
import { findHeader } from '../header';
import type { Layout, Reading } from '../layout';
import type { Lines } from '../lines';
import type { Frame } from '../trace';
import { EXCERPT_LINE, quoteExcerpt } from './excerpt';
import { isScript } from './frames';
import { HEADER } from './header';

/** The overlays of Next.js and Create React App, copied from the page. A frame's name stands above its place. */
export const errorOverlay: Layout = { cue: / \(\d+:\d+\)|\.[jt]sx?:\d+$/, read };

const PLACES = [
  // src/cart.ts (2:20) @ priceOf     node_modules/react-dom/index.js (16305:18)
  /^(?<file>\S+) \((?<line>\d+):(?<column>\d+)\)(?: @ (?<function>.+))?$/,
  // src/Row.js:12
  /^(?<file>[^\s:@]+):(?<line>\d+)$/,
];

const TITLE = /^(?:Source|Call Stack(?: \d+)?|View compiled|▶ \d+ stack frames.*)$/;
const NAME = /^(?:(?:new |async )?[\w$.<>/]+|\(anonymous function\))$/;

const MOST_LINES_BETWEEN_FRAMES = 20;

function read(lines: Lines, at: number): Reading | undefined {
  if (!readPlace(lines.text(at))) return undefined;
  // Create React App has no title: its first frame is a name, a place and an excerpt.
  const isShown = NAME.test(lines.text(lines.previous(at))) && EXCERPT_LINE.test(lines.text(lines.next(at)));
  const start = lines.above(at, 4, TITLE) ?? (isShown ? lines.previous(at) : undefined);
  if (start === undefined) return undefined;

  const frames: Frame[] = [];
  let name: string | undefined;
  let last = at;
  for (let index = start; index - last < MOST_LINES_BETWEEN_FRAMES; index = lines.next(index)) {
    const text = lines.text(index);
    const place = readPlace(text);
    if (place) frames.push({ ...frameOf({ function: name }), ...place });
    if (place ?? EXCERPT_LINE.test(text)) last = index;
    else if (!TITLE.test(text) && !NAME.test(text)) break;
    name = NAME.test(text) && !TITLE.test(text) ? text : undefined;
  }
  quoteExcerpt(lines, at, last, frames);
  const header = findHeader(lines, start, HEADER);
  return { language: 'javascript', raised: draftOf(header, frames), first: header?.at ?? start, last };
}

function readPlace(text: string): Frame | undefined {
  const frame = matchFrame(text, ...PLACES);
  return frame && isScript(frame) ? frame : undefined;
}
