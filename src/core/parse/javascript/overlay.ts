import { draftOf } from '../draft';
import { frameOf, matchGroups } from '../frame';
import { findHeader } from '../header';
import type { Layout, Reading } from '../layout';
import type { Lines } from '../lines';
import type { Frame } from '../trace';
import { EXCERPT_LINE, quoteExcerpt } from './excerpt';
import { isScript } from './frames';
import { HEADER } from './header';

/** The error overlay of Next.js, as it is copied from the page. A frame's name stands above its place. */
export const nextOverlay: Layout = { cue: / \(\d+:\d+\)/, read };

// src/cart.ts (2:20) @ priceOf     node_modules/react-dom/index.js (16305:18)
const PLACE = /^(?<file>\S+) \((?<line>\d+):(?<column>\d+)\)(?: @ (?<function>.+))?$/;

const TITLE = /^(?:Source|Call Stack(?: \d+)?)$/;
const NAME = /^(?:new |async )?[\w$.<>]+$/;

function read(lines: Lines, at: number): Reading | undefined {
  const title = lines.above(at, 4, TITLE);
  if (title === undefined || !readPlace(lines.text(at))) return undefined;
  const header = findHeader(lines, title, HEADER);

  const frames: Frame[] = [];
  let name: string | undefined;
  let last = at;
  for (let index = title; index < lines.end && index - last < 20; index = lines.next(index)) {
    const text = lines.text(index);
    const place = readPlace(text);
    if (place) frames.push({ ...frameOf({ function: name }), ...place });
    if (place ?? EXCERPT_LINE.test(text)) last = index;
    else if (!TITLE.test(text) && !NAME.test(text)) break;
    name = NAME.test(text) && !TITLE.test(text) ? text : undefined;
  }
  quoteExcerpt(lines, at, last, frames);
  if (frames.length === 0) return undefined;
  return { language: 'javascript', raised: draftOf(header, frames), first: header?.at ?? title, last };
}

function readPlace(text: string): Frame | undefined {
  const frame = frameOf({ ...matchGroups(text, PLACE) });
  return isScript(frame) ? frame : undefined;
}
