import type { Codebase } from '../codebase';
import type { ResolvedFailure } from '../resolve/resolved';
import { followTrail, fromRootCause } from '../trail/follow';
import { readCallPath } from './call-path';
import type { Analysis, Diagnosis } from './diagnosis';
import { findEntryPoint } from './entry/entry-point';
import { knownFacts, openQuestions } from './facts';
import { guide } from './guidance/guidance';
import { findHandlers } from './handlers';
import { guessFromNames } from './hypotheses/from-names';
import { formHypotheses, topThree } from './hypotheses/hypotheses';
import { explainFailure } from './patterns/explain';
import { evidenceToDecide, suspectConstructions } from './speculative';
import { rankSuspects } from './suspects';
import { errorOf } from './wording';

export { diagnoseSymptom } from './symptom';

export async function diagnose(failure: ResolvedFailure, codebase: Codebase): Promise<Analysis> {
  const path = await readCallPath(failure, codebase);
  const { trail, whyNoTrail } = await followTrail(failure, codebase);
  const explained = await explainFailure(failure, path, codebase);
  const root = fromRootCause(failure)[0] ?? { message: '', frames: [], relation: 'raised' };
  const facts = {
    known: knownFacts(failure, path, trail),
    unknown: openQuestions(failure, trail),
    pattern: explained?.pattern,
  };

  if (path.length === 0) {
    const { suspects, hypotheses } = await suspectConstructions(root, codebase);
    const found = [...hypotheses, ...(explained?.hypotheses ?? [])];
    const guesses = topThree(found.length > 0 ? found : guessFromNames(root));
    const evidenceNeeded = evidenceToDecide(failure);
    return {
      failure,
      whyNoTrail,
      diagnosis: { suspects, ...guesses, ...facts, evidenceNeeded, handlers: [] },
    };
  }

  const suspects = await rankSuspects(failure, trail, codebase);
  const formed = formHypotheses(suspects, {
    path,
    trail,
    error: errorOf(root),
    isSpeculative: failure.drifted,
  });
  const ranked = explained
    ? { hypotheses: explained.hypotheses, reserves: [...formed.hypotheses, ...formed.reserves] }
    : formed;
  const diagnosis: Diagnosis = { suspects, ...ranked, ...facts, handlers: [] };
  if (failure.drifted) {
    diagnosis.evidenceNeeded = evidenceToDecide(failure);
  } else {
    diagnosis.entryPoint = await findEntryPoint(path, codebase);
    diagnosis.handlers = findHandlers(path);
    diagnosis.guidance = explained ? undefined : await guide(path, trail, suspects, codebase);
  }
  const notAValue =
    explained && !trail && `${explained.pattern.name}: this kind of failure is not about one value.`;
  return { failure, trail, whyNoTrail: notAValue || whyNoTrail, diagnosis };
}
