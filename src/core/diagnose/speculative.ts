import type { Codebase } from '../codebase';
import type { Exception, Language } from '../parse/trace';
import type { ResolvedFailure, ResolvedFrame } from '../resolve/resolved';
import { code } from '../sentence';
import { findErrorConstructions } from '../trail/thrown';
import { shortPlace } from '../workspace';
import { shortFunctionName } from '../trail/stack';
import type { Diagnosis, Hypothesis, Suspect } from './diagnosis';

import { hypothesisOf, type Theory } from './hypotheses/theory';
import { framesFromRootCause } from './own-frames';
import type { Reported } from './patterns/match';
import { errorOf } from './wording';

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

/** With no code to read, the names of the frames are all that a hypothesis can stand on. */
export function guessFromNames({ type, message, frames }: Exception<ResolvedFrame>): Hypothesis[] {
  const isOwn = frames.some(({ origin }) => origin === 'app');
  const considered = frames.filter(({ origin }) => origin === (isOwn ? 'app' : 'library'));
  const names = [...new Set(considered.flatMap((frame) => shortFunctionName(frame) ?? []))].map(code);
  const [inner, caller] = names;
  // A thread dump has frames, but no error to explain.
  if (!inner || !(type ?? message)) return [];

  const error = errorOf({ type, message });
  const outer = names.at(-1) ?? inner;
  const argument = {
    statement: `${error} comes from ${inner}, which may only be where a value from further out is first used.`,
    test: `On a failing run, log the arguments of ${isOwn ? inner : outer}.`,
    refutedIf: 'they are all valid',
  };
  const theories: Theory[] = isOwn
    ? caller
      ? [{ ...argument, title: `${caller} gives ${inner} a value that it cannot use` }]
      : []
    : [
        { ...argument, title: `${outer} was given a bad argument or option` },
        {
          title: `This version of the library has a bug in ${inner}`,
          statement: `None of your code is on the stack between ${outer} and the error.`,
          test: 'Run the same input with the version from before the failures began.',
          refutedIf: 'it fails in the same way',
        },
      ];
  const evidenceFor = [{ sentence: `${inner} is the innermost ${isOwn ? 'own' : 'library'} frame` }];
  return theories.map((theory) => hypothesisOf({ ...theory, evidenceFor }, undefined, true));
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
