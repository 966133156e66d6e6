import { flatten } from './draft';
import type { Reading } from './layout';
import { LAYOUTS } from './layouts';
import { Lines } from './lines';
import type { Trace } from './trace';

export interface ParsedTrace extends Trace {
  /** Where the trace stands among the lines given, counted from 1. */
  firstLine: number;
  lastLine: number;
}

/**
 * Every trace in `cleanLines`, in order. Time is linear: a layout reads on only over lines that it
 * then claims, and looks a bounded way beyond them.
 */
export function parseTraces(cleanLines: readonly string[]): ParsedTrace[] {
  const traces: ParsedTrace[] = [];
  let lines = new Lines(cleanLines);
  for (let at = 0; at < cleanLines.length; at++) {
    const reading = readAt(lines, at);
    if (!reading) continue;
    const { language, raised, first, last } = reading;
    const exceptions = raised ? flatten(raised) : [];
    if (exceptions.some(({ frames }) => frames.length > 0)) {
      const text = cleanLines.slice(first, last + 1).join('\n');
      traces.push({ language, exceptions, text, firstLine: first + 1, lastLine: last + 1 });
    }
    at = Math.max(at, last);
    lines = lines.from(at + 1);
  }
  return traces;
}

function readAt(lines: Lines, at: number): Reading | undefined {
  const text = lines.text(at);
  if (!mayBeTraceLine(text)) return undefined;
  for (const layout of LAYOUTS) {
    const reading = layout.cue.test(text) ? layout.read(lines, at) : undefined;
    if (reading) return reading;
  }
  return undefined;
}

let anyCue: RegExp | undefined;

/** One search rules out an ordinary line for all layouts at once. */
function mayBeTraceLine(line: string): boolean {
  anyCue ??= new RegExp(LAYOUTS.map(({ cue }) => cue.source).join('|'));
  return anyCue.test(line);
}
