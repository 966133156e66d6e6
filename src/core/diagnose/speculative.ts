import type { Codebase } from '../codebase';
import type { Language } from '../parse/trace';
import type { ResolvedFailure } from '../resolve/resolved';
import { code } from '../sentence';
import { findErrorConstructions } from '../trail/thrown';
import { shortPlace } from '../workspace';
import type { Diagnosis, Hypothesis, Suspect } from './diagnosis';

import { hypothesisOf } from './hypotheses/theory';
import { framesFromRootCause } from './own-frames';
import type { Reported } from './patterns/match';

const MOST_CONSTRUCTIONS = 3;

/** With no frame to start from, the code that constructs the error is the next best thing. */
export async function suspectConstructions(
  error: Reported,
  codebase: Codebase,
): Promise<Pick<Diagnosis, 'suspects' | 'hypotheses'>> {
  const found = (await findErrorConstructions(error, codebase)).slice(0, MOST_CONSTRUCTIONS);
  const suspects: Suspect[] = [];
  const hypotheses: Hypothesis[] = [];
  for (const construction of found) {
    const { place, guard } = construction;
    const owner = construction.owner;
    if (suspects.some((other) => other.path === place.path && other.function === construction.function))
      continue;
    const condition = guard ? ` when ${code(guard.condition)} is ${String(guard.failsWhen)}` : '';
    const reason = `${owner} makes this error${condition}`;
    const rival = found.find((other) => other !== construction);
    const theory = {
      title: `${owner} raised it${condition}`,
      statement: `The code at ${shortPlace(place)} fits the error, though no frame shows that it ran.`,
      evidenceFor: [{ sentence: reason, place }],
      evidenceAgainst: [
        rival && { sentence: `${shortPlace(rival.place)} fits the error too`, place: rival.place },
      ],
      test: `Stop or log at ${shortPlace(place)}, and bring the error about again.`,
      refutedIf: 'the error appears and that line has not run',
    };
    suspects.push({
      path: place.path,
      line: place.line,
      role: 'crash',
      reason,
      function: construction.function,
    });
    hypotheses.push(hypothesisOf(theory, place, true));
  }
  return { suspects, hypotheses };
}

const DEEPER_STACKS: Partial<Record<Language, string>> = {
  javascript: 'set `Error.stackTraceLimit = Infinity`, and await the call that fails',
  go: 'set `GOTRACEBACK=all`',
  rust: 'set `RUST_BACKTRACE=full`',
  jvm: 'run with `-XX:-OmitStackTraceInFastThrow`, and keep every `Caused by`',
  dotnet: 'deploy the `.pdb` files, and log `exception.ToString()`',
  native: 'build with `-g -fno-omit-frame-pointer`',
  php: 'log `(string) $exception`',
  ruby: 'log `error.full_message`',
  python: 'log `traceback.format_exc()` where the task is started',
};

/** The least that would turn a speculative diagnosis of a trace into a firm one. */
export function evidenceToDecide(failure: ResolvedFailure): string[] {
  if (failure.drifted) {
    const version = failure.production?.commit ?? failure.production?.releases?.at(-1);
    return [
      `The code that ran: check out ${version ? code(version) : 'the deployed commit'} and analyse again, or get a trace from this version.`,
    ];
  }
  const own = framesFromRootCause(failure).find(({ origin, file }) => origin === 'app' && file);
  if (own?.candidates)
    return [`Which of the ${own.candidates.length} files that fit ${code(own.file ?? '')} is meant.`];
  if (own?.file)
    return [`The source of ${code(own.file)}: open its project, map its path, or add its source map.`];
  const how = DEEPER_STACKS[failure.language];
  return [`A trace that reaches your own code${how ? `: ${how}` : ''}.`];
}
