import type { Codebase } from '../codebase';
import { causeChain, headline } from '../parse/trace';
import type { ResolvedFailure } from '../resolve/resolved';
import { code } from '../sentence';
import { shortPlace } from '../workspace';
import type { Analysis, Diagnosis, Hypothesis, Suspect } from './diagnosis';
import { ownFrames } from './own-frames';

export async function diagnose(failure: ResolvedFailure, codebase: Codebase): Promise<Analysis> {
  const root = causeChain(failure).at(-1);
  const error = code(root ? headline(root) : failure.text);
  const suspects = await Promise.all(
    ownFrames(failure)
      .slice(0, 5)
      .map(async ({ resolved, function: name }, index): Promise<Suspect> => {
        const line = (await codebase.lines(resolved.path))?.[resolved.line - 1] ?? '';
        const reason = `${name ?? shortPlace(resolved)} runs ${code(line)}`;
        return { ...resolved, function: name, role: index === 0 ? 'crash' : 'caller', reason };
      }),
  );
  const hypotheses = suspects.slice(0, 2).map((suspect): Hypothesis => {
    const place = { path: suspect.path, line: suspect.line };
    return {
      title: `The fault is in ${suspect.function ?? shortPlace(place)}`,
      statement: `${suspect.reason}, on the way to ${error}.`,
      evidenceFor: [{ sentence: suspect.reason, place }],
      evidenceAgainst: [],
      testPlan: `Break at ${shortPlace(place)}. Refuted if a value is already wrong on entry.`,
      place,
      speculative: failure.drifted,
    };
  });
  const known = [{ sentence: `The error is ${error}.` }];
  return { failure, diagnosis: { suspects, hypotheses, known, unknown: [], handlers: [] } };
}

/** For text with no trace in it. */
export function diagnoseSymptom(text: string, codebase: Codebase): Promise<Diagnosis> {
  codebase.signal?.throwIfAborted();
  return Promise.resolve({
    suspects: [],
    hypotheses: [],
    known: [{ sentence: `The report says ${code(text)}.` }],
    unknown: ['Where it happens: the text has no stack trace.'],
    evidenceNeeded: ['The stack trace of one occurrence.'],
    handlers: [],
  });
}
