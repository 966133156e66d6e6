/** What the code of one file says about a frame. */
export interface Verdict {
  line: number;
  column?: number;
  /** How much this speaks for the file being the frame's, from `EVIDENCE`. */
  evidence: number;
  drift?: 'moved' | 'diverged';
  note?: string;
}

export const EVIDENCE = {
  /** The echoed line, or both the function and the call. */
  strong: 3,
  good: 2,
  /** Something that an unrelated file could have by chance. */
  weak: 1,
  none: 0,
  /** The function is there, but its line has changed. */
  changed: -0.5,
  doubtful: -1,
  against: -2,
};

export function moved(from: number, line: number, evidence: number): Verdict {
  return { line, evidence, drift: 'moved', note: `The code has moved from line ${from} to line ${line}.` };
}

export function diverged(line: number, evidence: number, note: string): Verdict {
  return { line, evidence, drift: 'diverged', note };
}

export function nearest(lines: readonly number[], to: number): number | undefined {
  return lines.toSorted((a, b) => Math.abs(a - to) - Math.abs(b - to))[0];
}
