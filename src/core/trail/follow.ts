import type { Codebase } from '../codebase';
import { causeChain, type Exception } from '../parse/trace';
import type { ResolvedFailure, ResolvedFrame } from '../resolve/resolved';
import { placeOf } from '../syntax/model';
import { ownerLabel } from '../syntax/queries';
import { baseName, shortPlace } from '../workspace';
import { conclude } from './conclude';
import { explain } from './judge/judge';
import { unboundMethod } from './judge/unbound';
import type { Verdict } from './judge/verdict';
import { dialectOf } from './languages/dialects';
import { readStack } from './stack';
import { startsOfLibraryCall } from './start/arguments';
import { startsOfSymptom } from './start/sites';
import type { Start } from './start/start';
import { isAboutSurroundings, readSymptom } from './start/symptom';
import { isRethrow, startsOfThrown, type Thrown, thrownBySearch, thrownInTrace } from './start/thrown';
import type { Trail } from './trail';
import { Walker } from './walk/walker';

type Followed = { trail: Trail; whyNoTrail?: undefined } | { trail?: undefined; whyNoTrail: string };

const MOST_STARTS = 8;

/** Follows the bad value from the root cause back to the code that made it. */
export async function followTrail(failure: ResolvedFailure, codebase: Codebase): Promise<Followed> {
  const exceptions = fromRootCause(failure);
  const [exception] = exceptions;
  const crash = exception?.frames.find(isOwn);
  if (!exception || !crash?.resolved) return { whyNoTrail: 'No frame of the trace is in this workspace.' };
  const walker = new Walker(codebase, await readStack(exceptions, codebase));
  if (!(await codebase.syntax(crash.resolved.path))) {
    return {
      whyNoTrail: `Backtrail does not follow values in ${baseName(crash.resolved.path)}: it reads JavaScript, TypeScript, Python, Java, Go, C#, Ruby and PHP sources.`,
    };
  }
  const fn = walker.stack[0]?.fn;
  if (crash.line === undefined && (!fn || fn.line < fn.endLine))
    return {
      whyNoTrail: `The trace gives no line in ${baseName(crash.resolved.path)}, so the failing expression is unknown.`,
    };
  if (crash.drift === 'diverged')
    return { whyNoTrail: `The code at ${shortPlace(crash.resolved)} has changed since the failure.` };

  const { starts, thrown } = await findStarts(walker, exception);
  const followed = await walker.each(starts.slice(0, MOST_STARTS), async (start) => {
    const verdicts = start.verdict ? [start.verdict] : await verdictsFor(walker, start);
    return verdicts.map((verdict) => ({ start, verdict }));
  });
  const [start] = starts;
  if (!start && thrown) {
    return {
      whyNoTrail: `${ownerLabel(thrown.site)} throws at ${shortPlace(placeOf(thrown.site))} without testing a value: the question is why it was called.`,
    };
  }
  if (!start) return { whyNoTrail: `The error does not point to a value at ${shortPlace(crash.resolved)}.` };
  return {
    trail: await conclude(walker, start, followed, thrown),
  };
}

async function verdictsFor(walker: Walker, { node, scope, want }: Start): Promise<Verdict[]> {
  const unbound =
    want.problem === 'undefined' || want.problem === 'missing-attribute'
      ? await unboundMethod(walker, node, scope)
      : [];
  return unbound.length > 0 ? unbound : explain(walker, node, scope, want);
}

function isOwn({ origin, resolved }: ResolvedFrame): boolean {
  return origin === 'app' && resolved !== null;
}

/** The exception to start from, then those that wrap it. */
export function fromRootCause(failure: ResolvedFailure): Exception<ResolvedFrame>[] {
  const chain = causeChain(failure);
  // An error that a handler makes by mistake is a fault of its own, not a wrapper of what it was handling.
  const slip = chain.findIndex(
    (each, index) =>
      chain[index + 1]?.relation === 'context' && !/^raise\b/.test(each.frames[0]?.source ?? 'raise'),
  );
  const outward = chain.slice(0, slip < 0 ? undefined : slip + 1).reverse();
  const [root] = outward;
  const first = outward.findIndex(({ frames }) => frames.some(isOwn));
  const [nearest, ...rest] = outward.slice(Math.max(first, 0));
  return root && nearest
    ? [{ ...root, frames: root === nearest ? root.frames : [...root.frames, ...nearest.frames] }, ...rest]
    : [];
}

async function findStarts(
  walker: Walker,
  exception: Exception,
): Promise<{ starts: Start[]; thrown?: Thrown }> {
  const [entry] = walker.stack;
  const [scope] = walker.frames;
  const { message } = exception;
  if (!entry || !scope) return { starts: [] };
  const symptom = readSymptom(exception, dialectOf(entry));
  const shown = thrownInTrace(walker);
  // A line can crash while it builds the message of a throw.
  const isSlip = symptom?.site === 'name' || (symptom?.site === 'receiver' && symptom.member !== undefined);
  if (symptom && (!shown || isSlip)) return { starts: startsOfSymptom(walker, symptom, message) };
  if (!shown && isAboutSurroundings(exception)) return { starts: [] };

  const isHidden = shown ? isRethrow(shown) : !entry.foreignCallee;
  const thrown = (isHidden ? await thrownBySearch(walker, exception, shown) : undefined) ?? shown;
  if (thrown) return { starts: startsOfThrown(thrown, message), thrown };
  const isValueError =
    entry.foreignCallee !== undefined || /Value|Type|Argument|Format|Range/.test(exception.type ?? '');
  return { starts: isValueError ? startsOfLibraryCall(entry, scope, { problem: 'rejected', message }) : [] };
}
