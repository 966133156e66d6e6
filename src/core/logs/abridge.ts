import { NAMES_AN_EXCEPTION } from '../intake/landmark';
import type { Line } from '../intake/line';
import type { Exception, Trace } from '../parse/trace';
import { MOST_EXCEPTIONS, MOST_FRAMES } from './limits';

/**
 * The trace itself, or its two ends if it is past the limits: the crash site and the entry point are
 * at the ends of a stack, and the raised exception and the root cause at the ends of a chain.
 */
export function abridge<T extends Trace>(trace: T): T {
  const exceptions = endsOfChain(trace.exceptions);
  const framesWithin = (depth: number) =>
    exceptions.reduce((sum, { frames }) => sum + Math.min(frames.length, depth), 0);
  if (exceptions === trace.exceptions && framesWithin(Infinity) <= MOST_FRAMES) return trace;
  let depth = MOST_FRAMES;
  while (framesWithin(depth) > MOST_FRAMES) depth = Math.floor(depth * 0.9);
  return {
    ...trace,
    exceptions: exceptions.map((exception) => ({ ...exception, frames: ends(exception.frames, depth) })),
  };
}

/** An exception whose parent is left out is tied to its nearest ancestor that stays. */
function endsOfChain(all: Exception[]): Exception[] {
  if (all.length <= MOST_EXCEPTIONS) return all;
  const staying = new Set(ends(all, MOST_EXCEPTIONS));
  const kept: Exception[] = [];
  const standIns: (number | undefined)[] = [];
  for (const exception of all) {
    const parent = exception.parent === undefined ? undefined : standIns[exception.parent];
    standIns.push(staying.has(exception) ? kept.length : parent);
    if (staying.has(exception)) kept.push(parent === undefined ? exception : { ...exception, parent });
  }
  return kept;
}

// web-1  |     at add (   or   File "cart.py"   or   from cart.rb
const FRAME_START = /(?:\t| {2})(?:at |File "|from )/;

/** Below each of its frames, Python prints the code and a line of carets. */
const PYTHON_ECHO = 2;

/**
 * Drops the middle of each stack that is far past the limit, before any time goes into unwrapping and
 * parsing it. What stays is still past the limit, so that `abridge` cuts the trace and that is reported.
 */
export function thinOut(lines: Line[]): Line[] {
  if (lines.length <= 2 * MOST_FRAMES) return lines;
  const isDropped = new Uint8Array(lines.length);
  let frames: number[] = [];
  let echoLeft = 0;
  const endStack = () => {
    if (frames.length > 2 * MOST_FRAMES) isDropped.fill(1, frames[MOST_FRAMES], frames.at(-MOST_FRAMES));
    frames = [];
  };
  lines.forEach(({ text }, index) => {
    const frame = FRAME_START.exec(text);
    // A whole trace on one line has its header before its frames.
    if (frame && !NAMES_AN_EXCEPTION.test(text.slice(0, frame.index))) {
      frames.push(index);
      echoLeft = frame[0].endsWith('"') ? PYTHON_ECHO : 0;
    } else if (echoLeft-- <= 0 || !text.includes('    ')) {
      endStack();
    }
  });
  endStack();
  return lines.filter((_, index) => !isDropped[index]);
}

function ends<T>(items: T[], most: number): T[] {
  return items.length > most ? items.toSpliced(Math.ceil(most / 2), items.length - most) : items;
}
