import { diffChars } from 'diff';
import { nameOf, within } from '../../syntax/queries';
import { fieldsOf, methodsOf } from './fields';
import type { Value } from './value';

/** The keys, fields and methods that a value is made with. */
export function keysOf({ origin, node }: Value): string[] {
  if (origin.kind === 'module') {
    return origin.files.flatMap((file) =>
      [...file.exports, ...file.functions].flatMap(({ name }) => name ?? []),
    );
  }
  if (origin.kind !== 'instance') {
    return node.kind === 'object'
      ? node.entries.flatMap((entry) => (entry.kind === 'pair' ? (entry.key ?? []) : []))
      : [];
  }
  const methods = methodsOf(origin.class);
  const written = methods
    .flatMap((fn) => within(fn, 'assign'))
    .filter(({ target }) => target.kind === 'member');
  const fields = [...fieldsOf(origin.class), ...written].map(({ target }) =>
    nameOf(target)?.replace('@', ''),
  );
  return [...fields, ...methods.map(({ name }) => name)].filter((name) => name !== undefined);
}

const LONGEST_WORD = 60;

/** The candidate that differs from a word by a slip of the keys, or only in case and separators. */
export function nearestSpelling(word: string, candidates: string[]): string | undefined {
  const plain = (text: string) => text.slice(0, LONGEST_WORD).toLowerCase().replace(/[-_ ]/g, '');
  const slips = (other: string) =>
    diffChars(plain(word), plain(other)).reduce(
      (sum, { added, removed, count }) => sum + (added || removed ? count : 0),
      0,
    );
  // `item1` and `item2` are two things, not one misspelt.
  const allowed = /\d/.test(word) || word.length < 4 ? 0 : word.length < 6 ? 1 : 2;
  return candidates.find(
    (other) => other !== word && Math.abs(other.length - word.length) <= 3 && slips(other) <= allowed,
  );
}
