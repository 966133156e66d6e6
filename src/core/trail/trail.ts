import type { Place } from '../workspace';

/**
 * The bad value, followed back from the crash. Sentences here and in the diagnosis are plain
 * text with code between backticks; `sentence.ts` writes and splits them.
 */
export interface Trail {
  value: BadValue;
  /** For an error thrown on purpose, the condition that let it be thrown. */
  guard?: Decision;
  /** The branch on which the bad value was made, where the producer has one. */
  branch?: Decision;
  /** From the crash back to the end of the trail, which is the last step. */
  steps: Step[];
  end: TrailEnd;
  /** Code off the trail that could also be at fault, likeliest first. */
  leads?: Lead[];
}

export interface Lead {
  /** Another `origin` of such a value, a `supplier` that it came through, or a `check` that let the path run. */
  kind: 'origin' | 'supplier' | 'check';
  place: Place;
  function?: string;
  owner: string;
  sentence: string;
}

export interface BadValue {
  /** As written at `place`. */
  expression: string;
  problem: Problem;
  /** The key, attribute or member that was wanted of it, or the type that it had, where known. */
  detail?: string;
  place: Place;
}

/** `rejected` is a value that a guard or a library refused, for a reason that only the error states. */
export type Problem =
  | 'null'
  | 'undefined'
  | 'missing-key'
  | 'missing-attribute'
  | 'wrong-type'
  | 'bad-index'
  | 'empty'
  | 'zero'
  | 'not-awaited'
  | 'rejected';

export interface Decision {
  condition: string;
  /** The condition's value on the way to the failure. */
  failsWhen: boolean;
  place: Place;
  /** What the code does on the other branch, as a short piece of code. */
  otherwise?: { code: string; place: Place };
}

export interface Step {
  place: Place;
  /** The function that the step is in; absent at the top level of a file. */
  function?: string;
  /** What sentences call the code there: the function, `Cart's constructor`, a class or a file. */
  owner: string;
  /** The expression that holds the value here. */
  expression: string;
  /** The value is somewhere inside `expression`, as `quote.rate` is in `quote`. */
  isCarrier?: true;
  sentence: string;
  /** Whether that function is among the trace's frames. */
  onStack: boolean;
}

export type TrailEnd =
  | {
      kind: 'producer' | 'crash';
      how?: Making;
      /** That line always gives such a value, and no other line on the trail can. */
      isCertain?: boolean;
      /** Two or more other functions could have made the value. */
      isContested?: true;
      /** Set when several other places test this result or field for null, so that null is an expected answer. */
      checkedElsewhere?: number;
    }
  | { kind: 'boundary'; source: BoundarySource }
  | { kind: 'lost'; reason: string };

/** How the bad value came to be. */
export type Making =
  | 'literal'
  | 'omitted-argument'
  | 'no-return'
  | 'never-set'
  | 'missing-key'
  | 'misspelling'
  | 'lookup-miss'
  | 'off-by-one'
  | 'mix-up'
  | 'not-awaited'
  | 'computed';

export type BoundarySource =
  'request' | 'response' | 'message' | 'ipc' | 'json' | 'environment' | 'file' | 'database' | 'input';
