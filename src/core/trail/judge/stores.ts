import { code } from '../../sentence';
import { type Node, textOf } from '../../syntax/model';
import { contains, enclosing, nameOf, ownerLabel } from '../../syntax/queries';
import { behaves } from '../languages/dialects';
import { isNamedConstant } from '../walk/enums';
import { changesTo } from '../walk/mutations';
import { keysOf, membersOf } from '../walk/spelling';
import { typeOf } from '../walk/types';
import type { Scope, Value } from '../walk/value';
import type { Walker } from '../walk/walker';
import { blame, Strength, type Verdict } from './verdict';

// How a table was filled, which can be why a lookup in it finds nothing.

const MOST_KEYS = 3;

/** The expression that is looked into, and what it can hold. */
export interface Table {
  node: Node;
  values: Value[];
  stores: Store[];
}

/** A key under which a table is filled. */
interface Store {
  key: Node;
  scope: Scope;
}

export function storesOf(table: Value): Store[] {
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

/** `prices[sku] = 3`, where `prices` is a Map. */
export function storedAsProperty(lookup: Value, { values, stores }: Table): Verdict | undefined {
  const isMap = lookup.node.kind === 'call' && values.every((each) => typeOf(each) === 'Map');
  const store = isMap ? stores.find(({ key }) => key.parent?.kind === 'index') : undefined;
  if (!store) return undefined;
  const sentence = `${ownerLabel(store.key)} sets a property of the Map, which ${code(textOf(lookup.node))} does not see`;
  return blame({ ...lookup, scope: store.scope }, Strength.certain, 'mix-up', sentence, store.key);
}

/** A table that is filled for the members of an enum, one by one. */
export function constantLeftOut({ values }: Table, asked: Node): Verdict | undefined {
  const filled = values
    .map((table) => ({ table, stores: storesOf(table) }))
    .find(({ stores }) => stores.length > 0 && stores.every(({ key }) => isNamedConstant(key)));
  if (!filled) return undefined;
  const { table, stores } = filled;
  const listed = stores.slice(0, MOST_KEYS).map(({ key }) => code(textOf(key)));
  const others = stores.length > listed.length ? ' and others' : '';
  const sentence = `${ownerLabel(table.node)} fills the table for ${listed.join(', ')}${others}, and may leave out ${code(textOf(asked))}`;
  return blame(table, Strength.likely, 'missing-key', sentence);
}

export async function reworkedStore(walker: Walker, { stores }: Table): Promise<Store | undefined> {
  const [reworked] = await walker.each(stores.slice(0, MOST_KEYS), async (store) =>
    (await isReworked(walker, store)) ? [store] : [],
  );
  return reworked;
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

/** A table that is filled by each product's `id` and asked by `sku`, which products have too, or by the value of one. */
export async function keyedByOtherField(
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
  const constants = (await walker.sharing(0.3, () => walker.valuesOf(key, lookup.scope))).flatMap(
    ({ node }) => stringOf(node) ?? [],
  );
  const fieldsWithKey = records.flatMap((each) =>
    [...membersOf(each)].flatMap(([name, entry]) =>
      entry.kind === 'pair' && constants.includes(stringOf(entry.value) ?? '') ? name : [],
    ),
  );
  const isOtherField =
    records.some((each) => keysOf(each).includes(asked)) ||
    (fieldsWithKey.length > 0 && !fieldsWithKey.includes(field.name));
  return isOtherField ? blameStore(lookup, key, store) : undefined;
}

export function blameStore(lookup: Value, asked: Node, { key, scope }: Store): Verdict {
  const sentence = `${ownerLabel(key)} stores under ${code(textOf(key))}, but ${ownerLabel(asked)} looks up ${code(textOf(asked))}`;
  return blame({ ...lookup, scope }, Strength.likely, 'missing-key', sentence, key);
}

function stringOf(node: Node): string | undefined {
  return node.kind === 'literal' && node.type === 'string' && node.value !== '' ? node.value : undefined;
}
