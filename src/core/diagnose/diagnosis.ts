import type { ResolvedFailure } from '../resolve/resolved';
import type { TextEdit } from '../text-edit';
import type { Trail } from '../trail/trail';
import type { Place } from '../workspace';

/** All that Backtrail knows of one failure. */
export interface Analysis {
  failure: ResolvedFailure;
  trail?: Trail;
  /** Why there is no trail, when there is none. */
  whyNoTrail?: string;
  diagnosis: Diagnosis;
}

export interface Diagnosis {
  /** Best first, at most five, one a function. */
  suspects: Suspect[];
  /** Best first, at most three. */
  hypotheses: Hypothesis[];
  /** One for each suspect that `hypotheses` leaves out, best first, for when those are rejected. */
  reserves: Hypothesis[];
  known: Finding[];
  unknown: string[];
  /** With no trace, no own frame or heavy drift: the least evidence that would decide. No fix is offered. */
  evidenceNeeded?: string[];
  entryPoint?: EntryPoint;
  /** The try blocks on the path that did not handle the failure. */
  handlers: Finding[];
  pattern?: MatchedPattern;
  guidance?: Guidance;
}

export interface Suspect extends Place {
  role: Role;
  reason: string;
  function?: string;
}

export type Role = 'producer' | 'boundary' | 'crash' | 'caller';

export interface Hypothesis {
  title: string;
  /** What would have to be true, and why that fits. */
  statement: string;
  evidenceFor: Finding[];
  evidenceAgainst: Finding[];
  /** What to try, and the result that would refute the hypothesis. */
  testPlan: string;
  place?: Place;
  speculative: boolean;
}

/** A sentence, and the line that it is about. */
export interface Finding {
  sentence: string;
  place?: Place;
}

export interface EntryPoint {
  kind: 'route' | 'handler' | 'job' | 'listener' | 'test' | 'script' | 'function';
  /** `POST /refunds`, `"order.paid" listener`, `main`. */
  label: string;
  place: Place;
  /** Where the workspace sets this path off: the client call, the emit, the enqueue. */
  triggers: Finding[];
  /** Asks, in this code's terms, whether the path should have run at all. Absent with no decision or trigger to name. */
  question?: string;
}

/** A known kind of failure that is not about a value. */
export interface MatchedPattern {
  id: string;
  name: string;
  class: 'code' | 'data' | 'configuration' | 'dependency' | 'resource' | 'concurrency';
  intermittent: boolean;
  /** The evidence to collect next. A command is for the user to read and copy; Backtrail never runs it. */
  collect: { what: string; command?: string }[];
  prevention: string;
  /** For a stack overflow, the calls that repeat. */
  cycle?: Finding[];
}

export interface Guidance {
  advice: Finding[];
  /** Makes the error at a boundary say what arrived. `base` is the text that the edits were computed on. */
  enrichment?: { title: string; path: string; base: string; edits: TextEdit[] };
}
