import { headline, type Language } from '../../parse/trace';
import { code } from '../../sentence';
import type { PathFrame } from '../call-path';
import type { Finding, Hypothesis, MatchedPattern } from '../diagnosis';
import type { Match } from './match';
import type { Evidence } from './pattern';
import { readSubject } from './subject';

export interface Setting {
  language?: Language;
  /** The own frame that is nearest to the failure. */
  site?: PathFrame;
  cycle?: Finding[];
}

/** Fits a row of the table to one failure. */
export function explainPattern(
  { pattern, exception, text }: Match,
  { language, site, cycle = [] }: Setting,
): { pattern: MatchedPattern; hypotheses: Hypothesis[] } {
  const subject = readSubject(text, site?.name ?? 'the program', language);
  const { id, name, intermittent, prevention } = pattern;
  const collect = pattern
    .collect(subject)
    .flatMap((evidence) => (evidence ? fitted(evidence, language) : []));

  const error = code(headline({ ...exception, frames: [], relation: 'raised' }));
  const evidenceFor: Finding[] = [
    site
      ? { sentence: `${site.name} fails at ${code(site.text)} with ${error}`, place: site.place }
      : { sentence: `The error is ${error}` },
  ];
  const hypotheses = pattern
    .causes(subject)
    .filter((cause) => cause !== false)
    .map(({ title, statement, test, refutedIf, against }, rank): Hypothesis => ({
      title,
      statement,
      evidenceFor: rank === 0 ? [...evidenceFor, ...cycle.slice(0, 4)] : evidenceFor,
      evidenceAgainst: against ? [{ sentence: against }] : [],
      testPlan: `${test} Refuted if ${refutedIf}.`,
      place: site?.place,
      speculative: !site,
    }));
  const matched = { id, name, class: pattern.class, intermittent, collect, prevention };
  return { pattern: cycle.length > 0 ? { ...matched, cycle } : matched, hypotheses };
}

function fitted({ what, command }: Evidence, language?: Language): MatchedPattern['collect'] {
  if (typeof command !== 'object') return [command ? { what, command } : { what }];
  const own = language && command[language];
  return own ? [{ what, command: own }] : [];
}
