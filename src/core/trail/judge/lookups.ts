import { code } from '../../sentence';
import { type Node, textOf } from '../../syntax/model';
import { enclosing, ownerLabel } from '../../syntax/queries';
import { changesTo } from '../walk/mutations';
import { keysOf, nearestSpelling } from '../walk/spelling';
import { typeOf } from '../walk/types';
import type { Value } from '../walk/value';
import type { Walker } from '../walk/walker';
import { overrun } from './indexes';
import { explain } from './judge';
import { beyond, blame, isTelling, Strength, type Verdict, type Want } from './verdict';

/** A lookup that found nothing: the fault can be in it, in the collection, or in the key. */
export async function judgeLookup(walker: Walker, value: Value, want: Want): Promise<Verdict[]> {
  const { origin, node, scope } = value;
  const { key, container } = origin.kind === 'lookup' ? origin : {};
  const own = blame(
    value,
    Strength.likely,
    'lookup-miss',
    `${ownerLabel(node)} looks up ${code(textOf(node))}, which can find nothing`,
  );
  if (!container) return [own];
  const containers = await walker.valuesOf(container, scope);
  if (
    node.file.language === 'java' &&
    want.problem === 'null' &&
    containers.length > 0 &&
    containers.every(isList)
  )
    return [];

  const tooFar = key && overrun(node, key, container, scope);
  if (tooFar) return beyond(value, [tooFar]);
  if (!key || /^-?\d+$|\.length - 1$/.test(textOf(key).slice(-20))) {
    const emptied = await explain(walker, container, scope, {
      problem: 'bad-index',
      message: want.message,
      read: node,
    });
    if (emptied.some(({ strength }) => strength >= Strength.likely)) return beyond(value, emptied);
    return emptied.some(isTelling)
      ? [own]
      : [{ ...own, strength: Math.min(own.strength, Strength.possible) }];
  }
  if (key.kind === 'literal' || !containers.every(isFullyKnown)) return [own];

  const keys = await explain(walker, key, scope, { problem: 'rejected', message: want.message });
  const known = containers.flatMap(keysOf);
  const unlisted = keys.filter(({ node: made }) => made.kind !== 'literal' || !known.includes(made.value));
  const misspelt = unlisted.flatMap((verdict): Verdict[] => {
    const meant = verdict.node.kind === 'literal' ? nearestSpelling(verdict.node.value, known) : undefined;
    const sentence = `${verdict.sentence}, but ${code(textOf(container))} has ${code(meant ?? '')}`;
    return meant
      ? [{ ...verdict, strength: Strength.certain, sentence, end: { kind: 'made', how: 'misspelling' } }]
      : [];
  });
  if (misspelt.length > 0) return beyond(value, misspelt);
  if (keys.length > 0 && unlisted.length === 0) return [];

  // A lookup that has returned is a producer in its own right. One at the crash site only takes what it is given.
  const fn = enclosing(node, 'function');
  if (scope.frame !== 0 || key.kind === 'call' || key.kind === 'template') return [own];
  const elsewhere = unlisted.filter(
    (verdict) =>
      verdict.end.kind !== 'lost' &&
      verdict.strength >= Strength.possible &&
      (verdict.end.kind === 'boundary' || enclosing(verdict.node, 'function') !== fn),
  );
  const filled = containers
    .flatMap((each) => changesTo(each))
    .find(({ keyNode }) => keyNode?.kind === 'call' || keyNode?.kind === 'template');
  if (filled?.keyNode && elsewhere.every(({ node: made }) => made.kind === 'literal')) {
    const sentence = `${ownerLabel(filled.statement)} stores under ${code(textOf(filled.keyNode))}, but ${ownerLabel(node)} looks up ${code(textOf(key))}`;
    return [
      blame({ ...value, scope: filled.scope }, Strength.likely, 'missing-key', sentence, filled.statement),
    ];
  }
  if (elsewhere.length === 0 || keys.some(({ end }) => end.kind === 'lost')) return [own];
  return beyond(
    value,
    elsewhere.map((verdict) => ({ ...verdict, strength: Math.max(verdict.strength, Strength.likely) })),
  );
}

function isList(value: Value): boolean {
  return (
    typeOf(value) === 'list' ||
    /List\b/.test(value.declaredType ?? '') ||
    /^(?:List|Arrays)\./.test(startOf(value.node))
  );
}

function startOf(node: Node): string {
  return node.file.text.slice(node.start, node.start + 8);
}

/** Only a collection whose making is in sight can show that a key is the one at fault. */
function isFullyKnown({ origin, node, isGuessed }: Value): boolean {
  return origin.kind !== 'lost' && !isGuessed && !node.children.some(({ kind }) => kind === 'spread');
}
