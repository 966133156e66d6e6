import { code } from '../../sentence';
import { type Node, textOf } from '../../syntax/model';
import { contains, enclosing, nameOf, ownerLabel } from '../../syntax/queries';
import { behaves } from '../languages/dialects';
import { isNamedConstant } from '../walk/enums';
import { changesTo } from '../walk/mutations';
import { keysOf, nearestSpelling } from '../walk/spelling';
import { typeOf } from '../walk/types';
import type { Scope, Value } from '../walk/value';
import type { Walker } from '../walk/walker';
import { overrun } from './indexes';
import { explain } from './judge';
import { beyond, blame, isTelling, Strength, type Verdict, type Want } from './verdict';

const MOST_KEYS = 3;

/** A lookup that found nothing: the fault can be in it, in the collection, or in the key. */
export async function judgeLookup(walker: Walker, value: Value, want: Want): Promise<Verdict[]> {
  const { origin, node, scope } = value;
  const { key, container } = origin.kind === 'lookup' ? origin : {};
  const own = blame(
    value,
    Strength.likely,
    'lookup-miss',
    nameOf(node)?.endsWith('!')
      ? `${ownerLabel(node)} uses the result of ${code(textOf(node))}, which is \`nil\` when it changes nothing`
      : `${ownerLabel(node)} looks up ${code(textOf(node))}, which can find nothing`,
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
  if (containers.length > 0 && containers.every(isList)) {
    // Reading a list at a position that it is given is seldom the fault: working out the position is.
    const positions = await explain(walker, key, scope, {
      problem: 'bad-index',
      isIndex: true,
      message: want.message,
    });
    const made = positions.filter(
      (each) =>
        each.strength >= Strength.computed &&
        enclosing(each.node, 'function') !== enclosing(node, 'function'),
    );
    const best = Math.max(...made.map(({ strength }) => strength));
    if (made.length > 0)
      return beyond(
        value,
        made.map((each) =>
          each.strength === best ? { ...each, strength: Math.max(best, Strength.likely) } : each,
        ),
      );
  }
  if (key.kind === 'literal' || !containers.every(isFullyKnown)) return [own];
  const stores = containers.flatMap(storesOf);
  const property =
    containers.every((each) => typeOf(each) === 'Map') && node.kind === 'call'
      ? stores.find((each) => each.key.parent?.kind === 'index')
      : undefined;
  if (property) {
    const sentence = `${ownerLabel(property.key)} sets a property of the Map, which ${code(textOf(node))} does not see`;
    return [blame({ ...value, scope: property.scope }, Strength.certain, 'mix-up', sentence, property.key)];
  }
  const misfiled = await keyedByOtherField(walker, value, key, stores);
  if (misfiled) return [misfiled];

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
  if (scope.frame !== 0) return [own];
  const [reworked] = await walker.each(stores.slice(0, MOST_KEYS), async (store) =>
    (await isReworked(walker, store)) ? [store] : [],
  );
  if (key.kind === 'call' || key.kind === 'template')
    return [reworked && nameOf(reworked.key) !== nameOf(key) ? blameStore(value, key, reworked) : own];
  const elsewhere = unlisted.filter(
    (verdict) =>
      verdict.end.kind !== 'lost' &&
      verdict.strength >= Strength.possible &&
      (verdict.end.kind === 'boundary' || enclosing(verdict.node, 'function') !== fn),
  );
  const [table] = containers;
  if (table && stores.length > 0 && stores.every((each) => isNamedConstant(each.key))) {
    const listed = stores.map((each) => code(textOf(each.key))).slice(0, MOST_KEYS);
    const sentence = `${ownerLabel(table.node)} fills the table for ${listed.join(', ')}${stores.length > listed.length ? ' and others' : ''}, and may leave out ${code(textOf(key))}`;
    return beyond(value, [blame(table, Strength.likely, 'missing-key', sentence)]);
  }
  if (reworked && elsewhere.every(({ node: made }) => made.kind === 'literal'))
    return [blameStore(value, key, reworked)];
  if (elsewhere.length === 0 || keys.some(({ end }) => end.kind === 'lost')) return [own];
  return beyond(
    value,
    elsewhere.map((verdict) => ({ ...verdict, strength: Math.max(verdict.strength, Strength.likely) })),
  );
}

/** A key under which a table is filled. */
interface Store {
  key: Node;
  scope: Scope;
}

function storesOf(table: Value): Store[] {
  const { node, scope } = table;
  const entries = node.kind === 'comprehension' ? [node.element] : node.kind === 'object' ? node.entries : [];
  // `new Map(items.map((item) => [item.id, item]))`
  const pairs = behaves(node, 'table')
    ? node.file.nodes.filter(
        (each) =>
          each.kind === 'list' &&
          each.items.length === 2 &&
          each.parent?.kind === 'return' &&
          contains(node, each),
      )
    : [];
  const listed =
    node.kind === 'call' && textOf(node.callee) === 'Map.of'
      ? node.args.filter((_, index) => index % 2 === 0)
      : [];
  const keys = [
    ...entries.map((each) => (each.kind === 'pair' ? each.computedKey : undefined)),
    ...pairs.map(({ children }) => children[0]),
    ...listed,
  ];
  return [
    ...keys.flatMap((key) => (key ? [{ key, scope }] : [])),
    ...changesTo(table).flatMap(({ keyNode, value, scope: run }) =>
      keyNode && value ? [{ key: keyNode, scope: run }] : [],
    ),
  ];
}

/** Whether a key is worked out by the function that stores under it, and not taken as it was given. */
async function isReworked(walker: Walker, { key, scope }: Store): Promise<boolean> {
  if (key.kind === 'call' || key.kind === 'template') return true;
  const values = key.kind === 'name' ? await walker.sharing(0.2, () => walker.valuesOf(key, scope)) : [];
  return values.some(
    ({ origin, node }) =>
      (origin.kind === 'library' || node.kind === 'template') &&
      enclosing(node, 'function') === enclosing(key, 'function'),
  );
}

/** A table that is filled by each product's `id` and asked by `sku`, which products have too. */
async function keyedByOtherField(
  walker: Walker,
  lookup: Value,
  key: Node,
  stores: Store[],
): Promise<Verdict | undefined> {
  const asked = nameOf(key);
  const [store] = stores;
  const field = store?.key.kind === 'call' ? store.key.callee : store?.key;
  if (!store || !asked || field?.kind !== 'member' || stores.some((each) => nameOf(each.key) === asked))
    return undefined;
  const records = await walker.sharing(0.3, () => walker.valuesOf(field.object, store.scope));
  return records.some((each) => keysOf(each).includes(asked)) ? blameStore(lookup, key, store) : undefined;
}

function blameStore(lookup: Value, asked: Node, { key, scope }: Store): Verdict {
  const sentence = `${ownerLabel(key)} stores under ${code(textOf(key))}, but ${ownerLabel(asked)} looks up ${code(textOf(asked))}`;
  return blame({ ...lookup, scope }, Strength.likely, 'missing-key', sentence, key);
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
