import type { Codebase } from '../codebase';
import { causeChain } from '../parse/trace';
import type { ResolvedFailure } from '../resolve/resolved';

import { followTrail, fromRootCause } from '../trail/follow';
import { readCallPath } from './call-path';
import type { Analysis, Diagnosis } from './diagnosis';
import { findEntryPoint } from './entry/entry-point';
import { knownFacts, openQuestions } from './facts';
import { guide } from './guidance/guidance';
import { findHandlers } from './handlers';
import { formHypotheses, MOST_HYPOTHESES } from './hypotheses/hypotheses';
import { explainFailure, explainPattern } from './patterns/explain';
import { matchPattern } from './patterns/match';
import { evidenceToDecide, suspectConstructions, suspectLibraryUse } from './speculative';
import { rankSuspects } from './suspects';
import { errorsIn } from './symptom';
import { errorOf } from './wording';

/** Each costs a search of the workspace. */
const MOST_SEARCHED_ERRORS = 3;

export async function diagnose(failure: ResolvedFailure, codebase: Codebase): Promise<Analysis> {
  const [root] = fromRootCause(failure);
  const error = errorOf(root ?? { message: '' });
  const path = await readCallPath(failure, codebase);
  const isSpeculative = failure.drifted || path.length === 0;

  const match = matchPattern(causeChain(failure));
  const explained = match && explainFailure(match, failure, path);
  const { trail, whyNoTrail } =
    match && !match.pattern.mayBeArgument
      ? {
          trail: undefined,
          whyNoTrail: `${match.pattern.name}: this kind of failure is not about one value.`,
        }
      : await followTrail(failure, codebase);

  const constructions = root && path.length === 0 ? await suspectConstructions(root, codebase) : undefined;
  const suspects = constructions?.suspects ?? (await rankSuspects(failure, trail, codebase));
  const formed = constructions
    ? {
        hypotheses:
          constructions.hypotheses.length > 0 || match
            ? constructions.hypotheses
            : suspectLibraryUse(failure, error),
        reserves: [],
      }
    : formHypotheses(suspects, { path, trail, error, isSpeculative });

  const diagnosis: Diagnosis = {
    suspects,
    hypotheses: explained?.hypotheses.slice(0, MOST_HYPOTHESES) ?? formed.hypotheses,
    reserves: explained ? [...formed.hypotheses, ...formed.reserves] : formed.reserves,
    known: knownFacts(failure, path, trail),
    unknown: openQuestions(failure, trail),
    evidenceNeeded: isSpeculative ? evidenceToDecide(failure) : undefined,
    entryPoint: isSpeculative ? undefined : await findEntryPoint(path, codebase),
    handlers: isSpeculative ? [] : findHandlers(path),
    pattern: explained?.pattern,
    guidance: isSpeculative || match ? undefined : await guide(path, trail, suspects, codebase),
  };
  return { failure, trail, whyNoTrail, diagnosis };
}

/** For text with no trace in it: a bare message, a log line, a description. */
export async function diagnoseSymptom(text: string, codebase: Codebase): Promise<Diagnosis> {
  const errors = errorsIn(text);
  const match = errors.map((error) => matchPattern([error])).find(Boolean);
  const explained = match && explainPattern(match, {});
  let found: Pick<Diagnosis, 'suspects' | 'hypotheses'> = { suspects: [], hypotheses: [] };
  for (const error of errors.slice(0, MOST_SEARCHED_ERRORS)) {
    if (found.suspects.length === 0) found = await suspectConstructions(error, codebase);
  }

  const [first] = errors;
  const reported = first && errorOf(first);
  const [suspect] = found.suspects;
  const hypotheses = [...found.hypotheses, ...(explained?.hypotheses ?? [])];
  return {
    suspects: found.suspects,
    hypotheses: hypotheses.slice(0, MOST_HYPOTHESES),
    reserves: hypotheses.slice(MOST_HYPOTHESES),
    known: [
      ...(reported ? [{ sentence: `The report says ${reported}` }] : []),
      ...found.suspects.map(({ path, line, reason }) => ({ sentence: reason, place: { path, line } })),
    ],
    unknown: [
      suspect
        ? `What called ${suspect.function ?? 'that code'}, and with what: the text has no trace.`
        : 'Where it comes from: the text has no trace, and a search found no code that makes this message.',
    ],
    evidenceNeeded: [
      suspect || first?.type || match
        ? 'The stack trace of one occurrence: log the error itself where it is caught, not only its message.'
        : 'The exact error text, with its stack trace, or else the steps that bring it about and the result that you expected.',
    ],
    handlers: [],
    pattern: explained?.pattern,
  };
}
