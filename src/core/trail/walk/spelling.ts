import { diffChars } from 'diff';
import type { Node } from '../../syntax/model';
import { nameOf, within } from '../../syntax/queries';
import { fieldsOf, methodsOf } from './classes';
import type { Value } from './value';

export function keysOf(value: Value): string[] {
  const exported =
    value.origin.kind === 'module'
      ? value.origin.files.flatMap((file) => [...file.exports, ...file.functions])
      : [];
  return [...exported.flatMap(({ name }) => name ?? []), ...membersOf(value).keys()];
}

/** The keys, fields and methods that a value is made with, and where each is first written. */
export function membersOf({ origin, node }: Value): Map<string, Node> {
  const methods = origin.kind === 'instance' ? methodsOf(origin.class) : [];
  const written = methods
    .flatMap((fn) => within(fn, 'assign'))
    .filter(({ target }) => target.kind === 'member' && target.object.kind === 'self');
  const parts =
    origin.kind === 'instance'
      ? [...fieldsOf(origin.class), ...written, ...methods]
      : node.kind === 'object'
        ? node.entries
        : [];
  return new Map(
    parts.toReversed().flatMap((part): [string, Node][] => {
      const name =
        part.kind === 'assign'
          ? nameOf(part.target)?.replace('@', '')
          : part.kind === 'pair'
            ? part.key
            : part.kind === 'function'
              ? part.name
              : undefined;
      return name === undefined ? [] : [[name, part]];
    }),
  );
}

const LONGEST_WORD = 60;

/** The candidate that differs from a word by a slip of the keys, or only in case and separators. */
export function nearestSpelling(word: string, candidates: string[]): string | undefined {
  const slips = (other: string) =>
    diffChars(plain(word), plain(other)).reduce(
      (sum, { added, removed, count }) => sum + (added || removed ? count : 0),
      0,
    );
  // `item1` and `item2` are two things, not one misspelt.
  const allowed = /\d/.test(word) || word.length < 4 ? 0 : word.length < 6 ? 1 : 2;
  const letters = (text: string) => plain(text).split('').sort().join('');
  const isTransposed = (other: string) =>
    allowed > 0 && letters(other) === letters(word) && slips(other) === 2;
  // `retry` and `retries`, `timeout` and `timeoutMs`.
  const hasSameStem = (other: string) => {
    const stem = Math.min(word.length, other.length) - 1;
    return allowed > 0 && stem >= 4 && word.slice(0, stem) === other.slice(0, stem);
  };
  const others = candidates.filter((other) => other !== word && Math.abs(other.length - word.length) <= 3);
  return others.find((other) => slips(other) <= allowed || isTransposed(other)) ?? others.find(hasSameStem);
}

/** A name without its case and separators. */
export function plain(name: string | undefined): string {
  return (
    name
      ?.slice(0, LONGEST_WORD)
      .toLowerCase()
      .replace(/[^\p{L}\d]/gu, '') ?? ''
  );
}
