import type { Lines } from './lines';
import type { Frame } from './trace';

/** The parts of a frame as text, named as the groups of the patterns that find them. */
type Printed = Partial<Record<'function' | 'file' | 'line' | 'column' | 'module', string | undefined>>;

/** A frame with no empty part. Line 0, which runtimes print for "unknown", is no line. */
export function frameOf(printed: Printed): Frame {
  const frame: Frame = {};
  const line = Number(printed.line);
  const column = Number(printed.column);
  if (printed.function) frame.function = printed.function;
  if (printed.file) frame.file = printed.file;
  if (isPosition(line)) frame.line = line;
  if (isPosition(line) && isPosition(column)) frame.column = column;
  if (printed.module) frame.module = printed.module;
  return frame;
}

function isPosition(value: number): boolean {
  return Number.isSafeInteger(value) && value > 0;
}

/** The frame in the named groups of the first pattern that matches. */
export function matchFrame(text: string, ...patterns: RegExp[]): Frame | undefined {
  const groups = matchGroups(text, ...patterns);
  return groups && frameOf(groups);
}

export function matchGroups(
  text: string,
  ...patterns: RegExp[]
): Partial<Record<string, string>> | undefined {
  for (const pattern of patterns) {
    const groups = pattern.exec(text)?.groups;
    if (groups) return groups;
  }
  return undefined;
}

export function isSameLine(one: Frame | undefined, other: Frame | undefined): boolean {
  return one?.line !== undefined && one.line === other?.line && one.file === other.file;
}

/** The frames from line `at` on, one a line, and the last line of them. Lines that match `filler` are passed. */
export function readFrames(
  lines: Lines,
  at: number,
  readFrame: (text: string) => Frame | undefined,
  filler?: RegExp,
): { frames: Frame[]; last: number } {
  const frames = [];
  let last = Math.min(at, lines.end) - 1;
  for (let index = at; index < lines.end; index = lines.next(index)) {
    const text = lines.text(index);
    const frame = readFrame(text);
    if (frame) frames.push(frame);
    else if (!filler?.test(text)) break;
    last = index;
  }
  return { frames, last };
}

/** The first of the frames that lead up to line `at`: those with no location give no cue of their own. */
export function firstFrameLine(lines: Lines, at: number, isFrame: (text: string) => unknown): number {
  let first = at;
  while (isFrame(lines.text(lines.previous(first)))) first = lines.previous(first);
  return first;
}
