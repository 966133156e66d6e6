import type { Language } from '../../parse/trace';
import type { ResolvedFailure } from '../../resolve/resolved';
import { code } from '../../sentence';
import type { PathFrame } from '../call-path';
import type { Finding, Hypothesis, MatchedPattern } from '../diagnosis';
import { hypothesisOf } from '../hypotheses/theory';
import { errorOf } from '../wording';
import { describeCycle, describeImports, repeatingFrames } from './cycle';
import { STACK_OVERFLOW } from './execution';
import { CIRCULAR_IMPORT } from './loading';
import type { Match } from './match';
import type { Evidence } from './pattern';
import { readSubject } from './subject';

interface Setting {
  language?: Language;
  /** The own frame that is nearest to the failure. */
  site?: PathFrame;
  cycle?: Finding[];
  isSpeculative?: boolean;
}

type Explanation = { pattern: MatchedPattern; hypotheses: Hypothesis[] };

export function explainFailure(
  match: Match,
  failure: ResolvedFailure,
  path: readonly PathFrame[],
): Explanation {
  const frames = failure.exceptions.find((exception) => exception === match.exception)?.frames ?? [];
  const repeating = match.pattern === STACK_OVERFLOW ? repeatingFrames(frames) : [];
  // The top of an overflowed stack is a bystander: the fault is in the cycle.
  const site =
    path.find(({ place }) =>
      repeating.some(({ resolved }) => resolved?.path === place.path && resolved.line === place.line),
    ) ?? path[0];
  const cycle = match.pattern === CIRCULAR_IMPORT ? describeImports(frames) : describeCycle(repeating);
  return explainPattern(match, {
    language: failure.language,
    site,
    cycle,
    isSpeculative: !site || failure.drifted,
  });
}

/** Fits a row of the table to one failure. */
export function explainPattern(
  { pattern, exception, text }: Match,
  { language, site, cycle = [], isSpeculative = true }: Setting,
): Explanation {
  const subject = readSubject(text, site?.name ?? 'the program', language);
  const { id, name, intermittent, prevention } = pattern;
  const collect = pattern
    .collect(subject)
    .flatMap((evidence) => (evidence ? fitted(evidence, language) : []));

  const error = errorOf(exception);
  const evidenceFor: Finding[] = [
    site
      ? { sentence: `${site.name} fails at ${code(site.text)} with ${error}`, place: site.place }
      : { sentence: `The error is ${error}` },
  ];
  const hypotheses = pattern
    .causes(subject)
    .filter((cause) => cause !== false)
    .map((cause) =>
      hypothesisOf(
        { ...cause, evidenceFor: [...evidenceFor, ...cycle.slice(0, 4)] },
        site?.place,
        isSpeculative,
      ),
    );
  const matched = { id, name, class: pattern.class, intermittent, collect, prevention };
  return { pattern: cycle.length > 0 ? { ...matched, cycle } : matched, hypotheses };
}

function fitted({ what, command }: Evidence, language?: Language): MatchedPattern['collect'] {
  if (typeof command !== 'object') return [command ? { what, command } : { what }];
  const own = language && command[language];
  return own ? [{ what, command: own }] : [];
}
