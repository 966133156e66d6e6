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
