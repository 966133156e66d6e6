import type { Reported } from './patterns/match';

const LINES_READ = 40;
const LONGEST_LINE = 1000;

// 12:01:07 ERROR Uncaught shop.OutOfStockError: no stock for A-113
const TYPE_AND_MESSAGE = /(?<![\w.:\\$])([\w.:\\$]{0,200}(?:Error|Exception))(?: \[\w+\])?(?:: (.*)|$)/;
// Checkout shows "card was declined" to some users
const QUOTED = /["“]([^"”]{8,})["”]/g;
// [2031-04-02 12:01:07] ERROR shop: card was declined
const AFTER_LEVEL = /\b(?:ERROR|FATAL|WARN(?:ING)?|[Ee]rror|panic)\b\]?:? (.*)/;

/** The parts of a text with no trace that may be an error, likeliest first. */
export function errorsIn(text: string): Reported[] {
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
