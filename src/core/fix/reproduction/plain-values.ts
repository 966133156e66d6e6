import type { Kind, Usage } from './usage';

// The numbers and strings that a test makes up.

/** `count`, `weightKg`, `after_months`: names that mean a number when nothing else tells. */
const NUMERIC_NAME =
  /(?:count|amount|total|price|cents|qty|quantity|size|index|limit|offset|width|height|port|days?|months?|seconds)$/i;
const LONGEST_TEXT = 300;

/** The plainest number within a usage's limits. */
export function numberWithin({ limits }: Usage, plainest = 1): number {
  const fits = (value: number) =>
    limits.every(({ operator, bound }) => {
      const order = value < bound ? '<' : value > bound ? '>' : '=';
      return operator === '!=' ? order !== '=' : operator.includes(order);
    });
  return [plainest, ...limits.flatMap(({ bound }) => [bound, bound + 1, bound - 1])].find(fits) ?? plainest;
}

/** The plainest string that suits a usage's name, and whose length is within its limits. */
export function textWithin(usage: Usage): string {
  if (usage.demand?.kind === 'empty') return '';
  const word = usage.limits.some(({ operator }) => operator === '!=') ? 'other' : 'sample';
  const text = shapedAs(usage.name, word);
  const length = Math.min(numberWithin(usage, text.length), LONGEST_TEXT);
  return text.padEnd(length, 'x').slice(0, Math.max(length, 0));
}

function shapedAs(name: string, word: string): string {
  if (/mail/i.test(name)) return `${word}@example.com`;
  return /ur[li]$/i.test(name) ? `https://example.com/${word}` : word;
}

/** For a value whose use does not tell its kind. */
export function kindByName({ name, limits }: Usage): Kind {
  return NUMERIC_NAME.test(name) || limits.length > 0 ? 'number' : 'string';
}
