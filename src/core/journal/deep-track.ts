import type { Diagnosis, Hypothesis } from '../diagnose/diagnosis';
import { whyLost } from '../diagnose/wording';
import { causeChain, headline } from '../parse/trace';
import { redact } from '../redact/redact';
import { code } from '../sentence';
import type { Trail } from '../trail/trail';
import { shortPlace } from '../workspace';
import type { Journal, Note, Subject } from './journal';
import { literal } from './write/markdown';

/** What the deep track offers. Each is recorded through a `JournalChange` when the user takes it. */

/** The analysis's hypotheses that the journal does not have yet, best first, ready to add. */
export function nextHypotheses(journal: Pick<Journal, 'hypotheses'>, diagnosis: Diagnosis): Hypothesis[] {
  const offers = [...diagnosis.hypotheses, ...diagnosis.reserves];
  const at = ({ place }: Hypothesis) => place && `${place.path}:${place.line}`;
  // A title can be reworded by hand, so a place identifies an offer too, unless other offers share it.
  const isTaken = (offer: Hypothesis) => {
    const hasOwnPlace = offer.place && offers.filter((other) => at(other) === at(offer)).length === 1;
    return journal.hypotheses.some(
      (each) => wordsOf(each.title) === wordsOf(offer.title) || (hasOwnPlace && at(each) === at(offer)),
    );
  };
  return offers.filter((offer) => !isTaken(offer));
}

/** A title as it is both before and after a journal has kept it. */
function wordsOf(title: string): string {
  return redact(title).replace(/[\s`']/g, '');
}

const MOST_ANSWERS = 4;

/** The whys that the analysis can answer, from the crash backwards, then the first that it cannot. */
export function fiveWhys(subject: Subject): Note[] {
  const trail = 'failure' in subject ? subject.trail : undefined;
  const cause = 'failure' in subject ? causeChain(subject.failure).at(-1) : undefined;
  const [suspect] = subject.diagnosis.suspects;
  const steps = trail?.steps ?? (suspect ? [{ sentence: suspect.reason, place: suspect }] : []);
  // A long trail keeps its two ends: the steps between only pass the value on.
  const answers =
    steps.length > MOST_ANSWERS ? [...steps.slice(0, 1), ...steps.slice(1 - MOST_ANSWERS)] : steps;
  const first = `Why ${literal('symptom' in subject ? subject.symptom : cause ? headline(cause) : 'the failure')}?`;
  const whys = answers.map(({ sentence, place: { path, line } }, index) => ({
    sentence: `${index === 0 ? first : 'Why?'} ${sentence}`,
    place: { path, line },
  }));
  const last = whys.at(-1);
  return [...whys, { sentence: last ? openQuestion(shortPlace(last.place), trail) : first }];
}

function openQuestion(at: string, trail: Trail | undefined): string {
  const value = code(trail?.steps.at(-1)?.expression ?? '');
  if (trail?.end.kind === 'lost')
    return `${whyLost(trail.end.reason)} Why does ${value} hold a bad value at ${at}?`;
  if (trail?.end.kind === 'boundary') return `Why did a bad ${value} arrive at ${at}, and who sent it?`;
  return `Why does ${at} do that, and why did no test or type catch it?`;
}

/** How the path was entered, and what let the failure out. Empty when the analysis knows neither. */
export function entryPointNotes({ entryPoint, handlers }: Diagnosis): Note[] {
  if (!entryPoint) return handlers;
  const { kind, label, place, triggers, question } = entryPoint;
  return [
    { sentence: `The path starts at ${literal(label)} (${kind})`, place },
    ...triggers,
    ...handlers,
    ...(question ? [{ sentence: question }] : []),
  ];
}
