import type { Analysis, Diagnosis, Finding, Hypothesis } from '../diagnose/diagnosis';

export const FORMAT_VERSION = 1;

/** What a journal is about: an analysed failure, or a symptom that came with no trace. */
export type Subject = Analysis | Symptom;

export interface Symptom {
  symptom: string;
  diagnosis: Diagnosis;
}

/** A journal file as data. Anyone may have written it: every string here is untrusted text. */
export interface Journal {
  title: string;
  fingerprint?: string;
  fingerprintVersion: number;
  trace?: string;
  symptom?: string;
  /** The raised exception, then its causes. */
  errors: Entry[];
  impact?: string;
  /** Hex digits only. */
  commit?: string;
  sentryIssue?: { shortId: string; permalink: string };
  track?: TrackChoice;
  /** What was added to the observations after the analysis. */
  notes: Entry[];
  hypotheses: JournalHypothesis[];
  entryPoint: Entry[];
  fiveWhys: Entry[];
  test?: { path: string; level?: string };
  /** Oldest first, as are the reviews. */
  runs: Run[];
  bisects: Entry[];
  branch?: string;
  reviews: RecordedReview[];
  followUps: Entry[];
  lessons: Entry[];
  /** Hand edits that were not understood, and that cost only the part they are in. */
  warnings: Problem[];
}

export interface JournalHypothesis extends Hypothesis {
  number: number;
  status: Status;
  evidenceFor: Entry[];
  evidenceAgainst: Entry[];
  notes: string;
  line: number;
}

export const STATUSES = ['Pending', 'Confirmed', 'Rejected', 'Inconclusive'] as const;
export type Status = (typeof STATUSES)[number];

/** A sentence, and the code or records quoted under it. */
export interface Note extends Finding {
  quote?: string;
}

/** A note, and the line of the journal that it stands on. */
export interface Entry extends Note {
  line: number;
}

export interface TrackChoice {
  track: 'quick' | 'deep';
  reason: string;
}

/** One run of the reproduction test. Its `place` is the test. */
export interface Run extends Entry {
  outcome: RunOutcome;
  /** ISO 8601, to the second. */
  time?: string;
}

/** Each outcome, with the words that stand for it in the file. */
export const RUN_OUTCOMES = [
  { outcome: 'reproduced', words: 'Reproduced' },
  { outcome: 'other-failure', words: 'Failed for another reason' },
  { outcome: 'no-proof', words: 'No proof' },
  { outcome: 'neighbours-failed', words: 'Neighbours failed' },
  { outcome: 'verified', words: 'Verified' },
] as const;
export type RunOutcome = (typeof RUN_OUTCOMES)[number]['outcome'];

export function outcomeWords(outcome: RunOutcome): string {
  return RUN_OUTCOMES.find((each) => each.outcome === outcome)?.words ?? outcome;
}

export interface RecordedReview {
  /** ISO 8601, to the second. */
  time?: string;
  files: string[];
  findings: Entry[];
  lacksRegressionTest: boolean;
}

export interface Problem {
  line: number;
  message: string;
}
