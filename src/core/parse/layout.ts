import type { Draft } from './draft';
import type { Lines } from './lines';
import type { Language } from './trace';

/** One way in which a runtime or a tool prints a trace. */
export interface Layout {
  /**
   * Found in every line at which `read` can succeed. All cues are joined into one pattern that runs on
   * each line, so a cue is short and has no flags and no capturing groups.
   */
  cue: RegExp;
  /** Reads the trace that has its first cue at line `at`. The header may stand above that line. */
  read(lines: Lines, at: number): Reading | undefined;
}

export interface Reading {
  language: Language;
  /** Absent, or with no frame at all, when the lines proved to be no trace. They are claimed all the same. */
  raised: Draft | undefined;
  first: number;
  last: number;
}
