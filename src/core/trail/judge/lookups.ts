import { code } from '../../sentence';
import { type Node, type NodeOf, textOf } from '../../syntax/model';
import { enclosing, nameOf, ownerLabel } from '../../syntax/queries';
import { sizeOf } from '../walk/elements';
import { keysOf, membersOf, nearestSpelling } from '../walk/spelling';
import { typeOf } from '../walk/types';
import type { Value } from '../walk/value';
import type { Walker } from '../walk/walker';
import { overrun } from './indexes';
import { explain } from './judge';
import {
  blameStore,
  constantLeftOut,
  keyedByOtherField,
  reworkedStore,
  storedAsProperty,
  storesOf,
  type Table,
} from './stores';
import { beyond, blame, isTelling, Strength, type Verdict, type Want } from './verdict';

/** A lookup that found nothing: the fault can be in it, in the collection, or in the key. */
export async function judgeLookup(walker: Walker, value: Value, want: Want): Promise<Verdict[]> {
  const { origin, node, scope } = value;
  const { key, container } = origin.kind === 'lookup' ? origin : {};
  if (!container) return [blameLookup(value)];
  const containers = await walker.valuesOf(container, scope);
  const isInList = containers.length > 0 && containers.every(isList);
  if (isInList && node.file.language === 'java' && want.problem === 'null') return [];

  const tooFar = key && overrun(node, key, container, scope);
  if (tooFar) return beyond(value, [tooFar]);
  if (!key || /^-?\d+$|\.length - 1$/.test(textOf(key).slice(-20)))
    return judgeTooShort(walker, value, container, want);
  const positions = isInList ? await madePositions(walker, value, key, want) : [];
  if (positions.length > 0) return beyond(value, positions);
  if (key.kind === 'literal' || !containers.every(isFullyKnown)) return [blameLookup(value)];

  const table = { node: container, values: containers, stores: containers.flatMap(storesOf) };
  // No key can be blamed for missing in a table that nothing fills.
  const isLocalAndEmpty = (each: Value) =>
    sizeOf(each.node) === 0 && enclosing(each.node, 'function') === enclosing(node, 'function');
  if (table.stores.length === 0 && containers.some(isLocalAndEmpty)) return [blameLookup(value)];
  const misfiled =
    storedAsProperty(value, table) ?? (await keyedByOtherField(walker, value, key, table.stores));
  return misfiled ? [misfiled] : judgeKey(walker, value, key, table, want);
}

function blameLookup(value: Value): Verdict {
  const { node } = value;
  const sentence = nameOf(node)?.endsWith('!')
    ? `${ownerLabel(node)} uses the result of ${code(textOf(node))}, which is \`nil\` when it changes nothing`
    : `${ownerLabel(node)} looks up ${code(textOf(node))}, which can find nothing`;
  return blame(value, Strength.likely, 'lookup-miss', sentence);
}

/** A read at a fixed position, or at an end, misses because the collection has too little in it. */
async function judgeTooShort(
  walker: Walker,
  lookup: Value,
  container: Node,
  { message }: Want,
): Promise<Verdict[]> {
  const emptied = await explain(walker, container, lookup.scope, {
    problem: 'bad-index',
    message,
    read: lookup.node,
  });
  if (emptied.some(({ strength }) => strength >= Strength.likely)) return beyond(lookup, emptied);
  const own = blameLookup(lookup);
  return [emptied.some(isTelling) ? own : { ...own, strength: Math.min(own.strength, Strength.possible) }];
}

/** Reading a list at a position that it is given is seldom the fault: working out the position is. */
async function madePositions(
  walker: Walker,
  { node, scope }: Value,
  key: Node,
  { message }: Want,
): Promise<Verdict[]> {
  const positions = await explain(walker, key, scope, { problem: 'bad-index', isIndex: true, message });
  const made = positions.filter(
    (each) =>
      each.strength >= Strength.computed && enclosing(each.node, 'function') !== enclosing(node, 'function'),
  );
  const best = Math.max(...made.map(({ strength }) => strength));
  return made.map((each) => (each.strength === best ? atLeastLikely(each) : each));
}

/** Weighs the key's origins against the keys that the table is known to have. */
async function judgeKey(
  walker: Walker,
  lookup: Value,
  key: Node,
  table: Table,
  { message }: Want,
): Promise<Verdict[]> {
  const keys = await explain(walker, key, lookup.scope, { problem: 'rejected', message });
  const known = table.values.flatMap(keysOf);
  const unlisted = keys.filter(
    ({ node }) => node.kind !== 'literal' || !known.includes(node.value) || isOtherSort(node, table),
  );
  const misspelt = unlisted.flatMap((verdict): Verdict[] => {
    const meant = verdict.node.kind === 'literal' ? nearestSpelling(verdict.node.value, known) : undefined;
    const sentence = `${verdict.sentence}, but ${code(textOf(table.node))} has ${code(meant ?? '')}`;
    return meant
      ? [{ ...verdict, strength: Strength.certain, sentence, end: { kind: 'made', how: 'misspelling' } }]
      : [];
  });
  if (misspelt.length > 0) return beyond(lookup, misspelt);
  if (keys.length > 0 && unlisted.length === 0) return [];

  // A lookup that has returned is a producer in its own right. One at the crash site only takes what it is given.
  const own = blameLookup(lookup);
  if (lookup.scope.frame !== 0) return [own];
  const leftOut = constantLeftOut(table, key);
  if (leftOut) return beyond(lookup, [leftOut]);
  const reworked = await reworkedStore(walker, table);
  if (key.kind === 'call' || key.kind === 'template')
    return [reworked && nameOf(reworked.key) !== nameOf(key) ? blameStore(lookup, key, reworked) : own];
  const fn = enclosing(lookup.node, 'function');
  const elsewhere = unlisted.filter(
    ({ end, strength, node }) =>
      end.kind !== 'lost' &&
      strength >= Strength.possible &&
      (end.kind === 'boundary' || enclosing(node, 'function') !== fn),
  );
  if (reworked && elsewhere.every(({ node }) => node.kind === 'literal'))
    return [blameStore(lookup, key, reworked)];
  if (elsewhere.length === 0 || keys.some(({ end }) => end.kind === 'lost')) return [own];
  return beyond(lookup, elsewhere.map(atLeastLikely));
}

/** Ruby keeps the symbol `:sku` and the string `'sku'` apart. */
function isOtherSort(key: NodeOf<'literal'>, { values }: Table): boolean {
  if (key.file.language !== 'ruby') return false;
  const isQuoted = (node: Node) => /^["']/.test(textOf(node));
  const entries = values.flatMap((each) => membersOf(each).get(key.value) ?? []);
  return entries.every((entry) => isQuoted(entry) !== isQuoted(key));
}

function atLeastLikely(verdict: Verdict): Verdict {
  return { ...verdict, strength: Math.max(verdict.strength, Strength.likely) };
}

function isList(value: Value): boolean {
  return (
    typeOf(value) === 'list' ||
    /^[\w.]*List\b/.test(value.declaredType ?? '') ||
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
