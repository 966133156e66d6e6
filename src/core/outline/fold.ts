import type { ResolvedFrame } from '../resolve/resolved';
import { counted } from '../sentence';

/** A stack, shortened for reading. */
export type Run = SingleFrame | Cycle | Fold;

export interface SingleFrame {
  kind: 'frame';
  frame: ResolvedFrame;
  times: number;
}

/** Frames that repeat as a group, as in mutual recursion. */
export interface Cycle {
  kind: 'cycle';
  frames: ResolvedFrame[];
  times: number;
}

/** Neighbouring frames that are not the user's. */
export interface Fold {
  kind: 'fold';
  runs: (SingleFrame | Cycle)[];
}

const LONGEST_CYCLE = 12;

/** Collapses repeats, then folds what is not the user's. A stack with no own frame stays unfolded. */
export function foldFrames(frames: readonly ResolvedFrame[]): Run[] {
  const runs = collapseRepeats(frames);
  if (!runs.some(isOwn)) return runs;
  const folded: Run[] = [];
  for (const run of runs) {
    const previous = folded.at(-1);
    if (isOwn(run)) folded.push(run);
    else if (previous?.kind === 'fold') previous.runs.push(run);
    else folded.push({ kind: 'fold', runs: [run] });
  }
  return folded;
}

/** The distinct frames in a run. */
export function framesOf(run: Run): ResolvedFrame[] {
  if (run.kind === 'fold') return run.runs.flatMap(framesOf);
  return run.kind === 'cycle' ? run.frames : [run.frame];
}

/** How many calls a run stands for. */
export function depthOf(run: Run): number {
  if (run.kind === 'fold') return run.runs.reduce((sum, inner) => sum + depthOf(inner), 0);
  return framesOf(run).length * run.times;
}

/** `3 runtime frames`. */
export function foldLabel(fold: Fold): string {
  return counted(depthOf(fold), isRuntime(fold) ? 'runtime frame' : 'library frame');
}

export function isRuntime(run: Run): boolean {
  return framesOf(run).every((frame) => frame.origin === 'runtime');
}

function isOwn(run: Run): boolean {
  return framesOf(run).some((frame) => frame.origin === 'app');
}

function collapseRepeats(frames: readonly ResolvedFrame[]): (SingleFrame | Cycle)[] {
  const keys = frames.map((frame) => `${frame.function ?? ''} ${frame.file ?? ''} ${frame.line ?? ''}`);
  const runs: (SingleFrame | Cycle)[] = [];
  let next = 0;
  frames.forEach((frame, start) => {
    if (start < next) return;
    const { length, times } = repetitionAt(keys, start);
    next = start + length * times;
    if (length > 1) {
      runs.push({ kind: 'cycle', frames: frames.slice(start, start + length), times });
    } else {
      const unprinted = frames.slice(start, next).reduce((sum, { repeats = 0 }) => sum + repeats, 0);
      runs.push({ kind: 'frame', frame, times: times + unprinted });
    }
  });
  return runs;
}

/** The shortest group of keys that repeats from `start`; a lone key is a group that occurs once. */
function repetitionAt(keys: readonly string[], start: number): { length: number; times: number } {
  for (let length = 1; length <= LONGEST_CYCLE; length++) {
    let end = start + length;
    while (end < keys.length && keys[end] === keys[end - length]) end++;
    const times = Math.floor((end - start) / length);
    // A group seen only twice is more often middleware or a visitor than a recursion.
    if (times >= (length === 1 ? 2 : 3)) return { length, times };
  }
  return { length: 1, times: 1 };
}
