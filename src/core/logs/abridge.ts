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

function ends<T>(items: T[], most: number): T[] {
  return items.length > most ? items.toSpliced(Math.ceil(most / 2), items.length - most) : items;
}
