import type { Codebase } from '../../codebase';
import { causeChain, type Language } from '../../parse/trace';
import type { ResolvedFailure } from '../../resolve/resolved';
import { code } from '../../sentence';
import { framesFromRootCause } from '../own-frames';
import { isSameLine } from '../same-line';
import type { PathFrame } from '../call-path';
import type { Finding, Hypothesis, MatchedPattern } from '../diagnosis';
import { hypothesisOf } from '../hypotheses/theory';
import { errorOf, functionNameOf } from '../wording';
import { describeCycle, describeImports, repeatingFrames } from './cycle';
import { CONCURRENT_MODIFICATION, STACK_OVERFLOW } from './execution';
import { findChangesInLoop, findImportCycle } from './in-code';
import { CIRCULAR_IMPORT } from './loading';
import { type Match, matchPattern } from './match';
import type { Evidence } from './pattern';
import { readSubject } from './subject';

interface Explanation {
  pattern: MatchedPattern;
  hypotheses: Hypothesis[];
}

interface Setting {
  language?: Language;
  /** The own frame that is nearest to the failure. */
  site?: PathFrame;
  /** What to call the failing code when there is no site. */
  actor?: string;
  cycle?: Finding[];
  /** What the code shows for the likeliest cause, and so against the others. */
  proof?: Finding[];
  isSpeculative?: boolean;
}

const MOST_CYCLE_EVIDENCE = 4;

/** The known kind of failure that this is, if any. */
export async function explainFailure(
  failure: ResolvedFailure,
  path: readonly PathFrame[],
  codebase: Codebase,
): Promise<Explanation | undefined> {
  const chain = causeChain(failure);
  const [site] = path;
  const own = framesFromRootCause(failure).find(({ origin }) => origin === 'app');
  const setting = {
    language: failure.language,
    site,
    actor: functionNameOf(own),
    isSpeculative: !site || failure.drifted,
  };
  const match = matchPattern(chain);
  if (!match) {
    const exception = chain.at(-1);
    const cycle = await findImportCycle(exception?.message ?? '', site, codebase);
    if (!exception || cycle.length === 0) return undefined;
    return explainPattern(
      { pattern: CIRCULAR_IMPORT, exception, text: exception.message },
      { ...setting, cycle },
    );
  }

  const frames = chain.find((exception) => exception === match.exception)?.frames ?? [];
  switch (match.pattern) {
    case STACK_OVERFLOW: {
      // The top of an overflowed stack is a bystander: the fault is in the cycle.
      const repeating = repeatingFrames(frames);
      const member = path.find(({ place }) =>
        repeating.some(({ resolved }) => resolved && isSameLine(resolved, place)),
      );
      return explainPattern(match, { ...setting, site: member ?? site, cycle: describeCycle(repeating) });
    }
    case CIRCULAR_IMPORT:
      return explainPattern(match, { ...setting, cycle: describeImports(frames) });
    case CONCURRENT_MODIFICATION:
      return explainPattern(match, { ...setting, proof: findChangesInLoop(site) });
    default:
      return explainPattern(match, setting);
  }
}

/** Fits a row of the table to one failure. */
export function explainPattern(
  { pattern, exception, text }: Match,
  { language, site, actor = 'the program', cycle = [], proof = [], isSpeculative = true }: Setting = {},
): Explanation {
  const subject = readSubject(text, site?.name ?? actor, language);
  const { id, name, intermittent, prevention } = pattern;
  const collect = pattern
    .collect(subject)
    .flatMap((evidence) => (evidence ? fitted(evidence, language) : []));
  const matched = { id, name, class: pattern.class, intermittent, collect, prevention };

  const error = errorOf(exception);
  const failing = {
    sentence: site ? `${site.name} fails at ${code(site.text)} with ${error}` : `The error is ${error}`,
    place: site?.place,
  };
  const causes = pattern.causes(subject).filter((cause) => cause !== false);
  const hypotheses = causes.map((cause, rank) => {
    const evidenceFor = [failing, ...cycle.slice(0, MOST_CYCLE_EVIDENCE), ...(rank === 0 ? proof : [])];
    const evidenceAgainst = [...(cause.evidenceAgainst ?? []), ...(rank === 0 ? [] : proof)];
    return hypothesisOf({ ...cause, evidenceFor, evidenceAgainst }, site?.place, isSpeculative);
  });
  return { pattern: cycle.length > 0 ? { ...matched, cycle } : matched, hypotheses };
}

function fitted({ what, command }: Evidence, language?: Language): MatchedPattern['collect'] {
  if (typeof command !== 'object') return [command ? { what, command } : { what }];
  const own = language && command[language];
  return own ? [{ what, command: own }] : [];
}
