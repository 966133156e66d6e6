import { type Call, type Node, textOf } from '../../syntax/model';
import { nameOf } from '../../syntax/queries';
import { behaves } from '../languages/dialects';
import { awaited, returnsOfCallback } from './calls';
import { indexerResults } from './fields';
import { foreignAdditions } from './foreign-writes';
import { changedValues, changesTo } from './mutations';
import { inside, isNothing, lost, type Value, valueAt } from './value';
import { TOO_FAR, type Walker } from './walker';

/** What a collection can hold at any position or key. */
export async function elementsOf(walker: Walker, collection: Value, read: Node): Promise<Value[]> {
  if (isNothing(collection) && collection.origin.kind !== 'unset') return [];
  const additions = changesTo(collection).filter(
    ({ value, keyNode, key }) => value && (key === undefined || keyNode),
  );
  const isUnfilled =
    additions.length === 0 && collection.origin.kind !== 'lost' && sizeOf(collection.node) === 0;
  const changes = isUnfilled ? await foreignAdditions(walker, collection) : additions;
  const added = await walker.sharing(0.6, () => changedValues(walker, changes));
  const first = await walker.deeper(
    () => firstElements(walker, collection, read),
    [lost(read, collection.scope, TOO_FAR)],
  );
  return inside(
    collection,
    [...first, ...added].map((value) => ({ ...value, isPlaceholder: value.isPlaceholder ?? false })),
  );
}

async function firstElements(walker: Walker, collection: Value, read: Node): Promise<Value[]> {
  const { origin, node, scope } = collection;
  const valuesOf = (nodes: Node[]) =>
    walker.each(nodes, (each) =>
      each.kind === 'spread' ? elementsIn([each.value]) : walker.valuesOf(each, scope),
    );
  const elementsIn = (nodes: Node[]): Promise<Value[]> =>
    walker.each(nodes, async (each) =>
      walker.each(await walker.valuesOf(each, scope), (value) => elementsOf(walker, value, read)),
    );

  if (origin.kind === 'boundary' || origin.kind === 'lost') return [valueAt(node, scope, origin)];
  if (origin.kind === 'unset' || origin.kind === 'promise') return [];
  if (origin.kind === 'gathered') return valuesOf(origin.args);
  if (origin.kind === 'instance') return indexerResults(walker, collection, read);
  switch (node.kind) {
    case 'list':
      return valuesOf(node.items);
    case 'object':
      return valuesOf(node.entries);
    case 'comprehension':
      return valuesOf([node.element]);
    case 'yield':
      return valuesOf(node.value ? [node.value] : []);
    case 'binary':
      return elementsIn(node.operator === '+' ? [node.left, node.right] : [node.left]);
    case 'assign':
      return elementsIn(node.value ? [node.value] : []);
    case 'call': {
      const subject = subjectOf(node);
      if (node.isNew && nameOf(node) === 'Array')
        return [{ ...valueAt(node, scope, { kind: 'unset' }), isPlaceholder: true }];
      if (nameOf(node) === 'gather') return awaited(walker, await valuesOf(node.args));
      if (textOf(node.callee) === 'Promise.all') return awaited(walker, await elementsIn(node.args));
      if (nameOf(node) === 'append')
        return [...(await elementsIn(node.args.slice(0, 1))), ...(await valuesOf(node.args.slice(1)))];
      if (behaves(node, 'collect'))
        return valuesOf(/^Map\./.test(textOf(node)) ? node.args.filter((_, index) => index % 2) : node.args);
      if (behaves(node, 'copy', 'filter'))
        return elementsIn(subject && nameOf(node) !== 'make' ? [subject] : []);
      if (behaves(node, 'map')) return returnsOfCallback(walker, node, scope);
      if (behaves(node, 'entries')) return [{ ...valueAt(node, scope, { kind: 'entry' }) }];
      if (behaves(node, 'split') && subject) {
        const entering = (await walker.valuesOf(subject, scope)).filter(
          (each) => each.origin.kind === 'boundary',
        );
        if (entering.length > 0) return entering;
      }
      return [
        valueAt(node, scope, { kind: 'library', name: `${origin.kind === 'library' ? origin.name : ''}[]` }),
      ];
    }
    default:
      return origin.kind === 'library'
        ? [valueAt(node, scope, { kind: 'library', name: `${origin.name}[]` })]
        : [];
  }
}

/** What a library call works on: `items` in `items.map(f)`, `sorted(items)`, `map(f, items)` and `Object.values(items)`. */
export function subjectOf({ callee, args }: Call): Node | undefined {
  const object = callee.kind === 'member' ? callee.object : undefined;
  const isNamespace = object?.kind === 'name' && NAMESPACES.test(object.name);
  if (object && !isNamespace) return object;
  const data = args.filter(({ kind }) => kind !== 'function' && kind !== 'pair');
  return /^(?:map|filter|array_map|explode)$/.test(nameOf(callee) ?? '') ? data.at(-1) : data[0];
}

const NAMESPACES =
  /^(?:Object|Array|Promise|JSON|Number|List|Set|Map|Arrays|Collections|Objects|Optional|Stream|Integer|Long|Double|String|Convert|Enumerable|int|decimal|double|strings|strconv|copy|random|itertools|asyncio|dataclasses|statistics)$/;

/** How many elements a collection or string is made with, where its code shows that. */
export function sizeOf(node: Node): number | undefined {
  if (node.kind === 'literal') return node.type === 'string' ? node.value.length : undefined;
  const parts = node.kind === 'list' ? node.items : node.kind === 'object' ? node.entries : undefined;
  if (parts) return parts.some(({ kind }) => kind === 'spread') ? undefined : parts.length;
  if (node.kind !== 'call') return undefined;
  if (behaves(node, 'collect') && nameOf(node) !== 'ofNullable') return node.args.length;
  if (nameOf(node) === 'make')
    return node.args.length === 1 || textOf(node.args[1] ?? node) === '0' ? 0 : undefined;
  return behaves(node, 'copy') && !subjectOf(node) ? 0 : undefined;
}

/** The promises of `Promise.all([a, b])` or `gather(a, b)`, whose results keep their order. */
export function awaitedTogether(call: Call): Node[] | undefined {
  const [list] = call.args;
  const promises =
    nameOf(call) === 'gather'
      ? call.args
      : textOf(call.callee) === 'Promise.all' && list?.kind === 'list'
        ? list.items
        : undefined;
  return promises?.some(({ kind }) => kind === 'spread') ? undefined : promises;
}
