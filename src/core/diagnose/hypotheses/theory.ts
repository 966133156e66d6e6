import type { Finding, Hypothesis } from '../diagnosis';
import type { Place } from '../../workspace';

/** A hypothesis in the making. An item of evidence that does not apply is left falsy. */
export interface Theory {
  title: string;
  statement: string;
  evidenceFor?: (Finding | false | undefined)[];
  evidenceAgainst?: (Finding | false | undefined)[];
  /** What to try. */
  test: string;
  /** The result that would refute it, to follow "Refuted if". */
  refutedIf: string;
}

export function hypothesisOf(theory: Theory, place: Place | undefined, speculative = false): Hypothesis {
  return {
    title: theory.title,
    statement: theory.statement,
    evidenceFor: findings(theory.evidenceFor),
    evidenceAgainst: findings(theory.evidenceAgainst),
    testPlan: `${theory.test} Refuted if ${theory.refutedIf}.`,
    place: place && { path: place.path, line: place.line },
    speculative,
  };
}

function findings(evidence: Theory['evidenceFor'] = []): Finding[] {
  const bySentence = new Map<string, Finding>();
  for (const each of evidence)
    if (each) bySentence.set(each.sentence, { sentence: each.sentence, place: each.place });
  return [...bySentence.values()];
}
