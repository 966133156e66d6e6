import type { Codebase } from '../codebase';
import type { Diagnosis } from './diagnosis';
import { topThree } from './hypotheses/hypotheses';
import { explainPattern } from './patterns/explain';
import { matchPattern, type Reported } from './patterns/match';
import { suspectConstructions } from './speculative';
import { errorOf } from './wording';

/** Each costs a search of the workspace. */
const MOST_SEARCHED_ERRORS = 3;

/** For text with no trace in it: a bare message, a log line, a description. */
export async function diagnoseSymptom(text: string, codebase: Codebase): Promise<Diagnosis> {
  const errors = errorsIn(text);
  const match = errors.map((error) => matchPattern([error])).find(Boolean);
  const explained = match && explainPattern(match);
  const searches = await Promise.all(
    errors.slice(0, MOST_SEARCHED_ERRORS).map((error) => suspectConstructions(error, codebase)),
  );
  const { suspects = [], hypotheses = [] } = searches.find((found) => found.suspects.length > 0) ?? {};

  const [error] = errors;
  const [suspect] = suspects;
  return {
    suspects,
    ...topThree([...hypotheses, ...(explained?.hypotheses ?? [])]),
    known: [
      ...(error ? [{ sentence: `The report says ${errorOf(error)}` }] : []),
      ...suspects.map(({ path, line, reason }) => ({ sentence: reason, place: { path, line } })),
    ],
    unknown: [
      suspect
        ? `What called ${suspect.function ?? 'that code'}, and with what: the text has no trace.`
        : 'Where it comes from: the text has no trace, and a search found no error made with this message.',
    ],
    evidenceNeeded: [
      (suspect ?? error?.type ?? match)
        ? 'The stack trace of one occurrence: log the error itself where it is caught, not only its message.'
        : 'The exact error text with its stack trace, or else the steps that bring it about and the result that you expected.',
    ],
    handlers: [],
    pattern: explained?.pattern,
  };
}

const LINES_READ = 40;
const LONGEST_LINE = 1000;

// 12:01:07 ERROR Uncaught shop.OutOfStockError: no stock for A-113
const TYPE_AND_MESSAGE = /(?<![\w.:\\$])([\w.:\\$]{0,200}(?:Error|Exception))(?: \[\w+\])?(?:: (.*)|$)/;
// Checkout shows "card was declined" to some users
const QUOTED = /["“]([^"”]{8,})["”]/g;
// [2031-04-02 12:01:07] ERROR shop: card was declined
const AFTER_LEVEL = /\b(?:ERROR|FATAL|WARN(?:ING)?|[Ee]rror|panic)\b\]?:? (.*)/;

/** The parts of a text with no trace that may be an error, likeliest first. */
function errorsIn(text: string): Reported[] {
  const lines = text
    .trim()
    .split('\n', LINES_READ)
    .map((line) => line.slice(0, LONGEST_LINE).trim())
    .filter(Boolean);
  const typed = lines.flatMap((line) => {
    const [, type, message = ''] = TYPE_AND_MESSAGE.exec(line) ?? [];
    return type ? [{ type, message }] : [];
  });
  const logged = lines.flatMap((line) => AFTER_LEVEL.exec(line)?.slice(1) ?? []);
  const quoted = lines.flatMap((line) => [...line.matchAll(QUOTED)].flatMap((match) => match.slice(1)));
  // The words around a typed error, or quoted in it, are no error of their own.
  return typed.length > 0
    ? typed
    : [...new Set([...logged, ...lines.slice(0, 1), ...quoted, ...lines])].map((message) => ({ message }));
}
