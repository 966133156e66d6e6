import { type Call, type Node, textOf } from '../../syntax/model';
import { nameOf } from '../../syntax/queries';
import { behaves } from '../languages/dialects';
import { awaited, returnsOfCallback } from './calls';
import { indexerResults } from './fields';
import { foreignAdditions } from './foreign-writes';
import { changesWhileLent } from './lent';
import { project } from './members';
import { changedValues, changesTo } from './mutations';
import { typeOf } from './types';
import { inside, isNothing, lost, type Scope, through, type Value, valueAt } from './value';
import { TOO_FAR, type Walker } from './walker';

/** What a collection can hold at any position or key. */
export async function elementsOf(walker: Walker, collection: Value, read: Node): Promise<Value[]> {
  if (isNothing(collection) && collection.origin.kind !== 'unset') return [];
  const additions = [...changesTo(collection), ...(await changesWhileLent(walker, collection))].filter(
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

/** What a loop over `node` gets from a collection. That is a key of a Python dict, and a pair of a JavaScript Map. */
export async function iterated(
  walker: Walker,
  collection: Value,
  node: Node,
  scope: Scope,
): Promise<Value[]> {
  const type = `${node.file.language} ${typeOf(collection) ?? ''}`;
  if (type === 'python dict') return [valueAt(node, scope, { kind: 'key', of: node, collection })];
  if (type === 'javascript Map') return [valueAt(node, scope, { kind: 'entry', sources: [undefined, node] })];
  return elementsOf(walker, collection, node);
}

async function firstElements(walker: Walker, collection: Value, read: Node): Promise<Value[]> {
  const { origin, node, scope } = collection;
  const valuesOf = (nodes: Node[]) =>
    walker.each(nodes, (each) =>
      each.kind === 'spread' ? elementsIn([each.value]) : walker.valuesOf(each, scope),
    );
  const inEach = (nodes: Node[], take: (value: Value, from: Node) => Promise<Value[]>) =>
    walker.each(nodes, async (from) =>
      walker.each(await walker.valuesOf(from, scope), (value) => take(value, from)),
    );
  const elementsIn = (nodes: Node[]) => inEach(nodes, (value) => elementsOf(walker, value, read));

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
      return node.value
        ? through({ kind: 'return', node: node.value, scope }, await valuesOf([node.value]))
        : [valueAt(node, scope, { kind: 'no-return' })];
    case 'binary':
      return elementsIn(node.operator === '+' ? [node.left, node.right] : [node.left]);
    case 'assign':
      return elementsIn(node.value ? [node.value] : []);
    case 'call': {
      const subject = subjectOf(node);
      // `defaultdict(list)` makes a list for each key.
      if (nameOf(node) === 'defaultdict' && /^(?:list|set)$/.test(nameOf(subject) ?? ''))
        return [valueAt(node, scope, { kind: 'library', name: 'defaultdict()[]', type: nameOf(subject) })];
      if (hasEmptySlots(node)) return [{ ...valueAt(node, scope, { kind: 'unset' }), isPlaceholder: true }];
      // `map` passes over empty slots.
      if (nameOf(node) === 'map' && subject && hasEmptySlots(subject))
        return [valueAt(subject, scope, { kind: 'unset' })];
      if (nameOf(node) === 'gather') return awaited(walker, await valuesOf(node.args));
      if (textOf(node.callee) === 'Promise.all') return awaited(walker, await elementsIn(node.args));
      if (nameOf(node) === 'append')
        return [...(await elementsIn(node.args.slice(0, 1))), ...(await valuesOf(node.args.slice(1)))];
      if (behaves(node, 'collect'))
        return valuesOf(/^Map\./.test(textOf(node)) ? node.args.filter((_, index) => index % 2) : node.args);
      const subjects = subject && !behaves(node, 'blank') ? [subject] : [];
      if (behaves(node, 'table')) return inEach(subjects, (value) => secondsOf(walker, value, read));
      if (behaves(node, 'copy', 'filter'))
        return node.callee.kind === 'name'
          ? inEach(subjects, (value, from) => iterated(walker, value, from, scope))
          : elementsIn(subjects);
      if (behaves(node, 'flatten'))
        return walker.each(await returnsOfCallback(walker, node, scope), (each) =>
          elementsOf(walker, each, read),
        );
      if (behaves(node, 'map')) return returnsOfCallback(walker, node, scope);
      if (subject && nameOf(node) === 'keys') return [valueAt(node, scope, { kind: 'key', of: subject })];
      if (behaves(node, 'entries')) {
        const sources = nameOf(node) === 'zip' ? node.args : [undefined, subject];
        return [valueAt(node, scope, { kind: 'entry', sources })];
      }
      if (behaves(node, 'split') && subject) {
        const entering = (await walker.valuesOf(subject, scope)).filter(
          (each) => each.origin.kind === 'boundary',
        );
        if (entering.length > 0) return entering;
      }
      return [
        valueAt(node, scope, {
          kind: 'library',
          name: `${origin.kind === 'library' ? origin.name : ''}[]`,
          type: behaves(node, 'split') && nameOf(node) !== 'glob' ? 'string' : undefined,
        }),
      ];
    }
    default:
      return origin.kind === 'library'
        ? [valueAt(node, scope, { kind: 'library', name: `${origin.name}[]` })]
        : [];
  }
}

/** `new Array(3)`, `new Seat[3]` or `make([]*Seat, 3)`. */
export function hasEmptySlots(node: Node): boolean {
  if (node.kind !== 'call' || /^new (?:byte|short|int|long|char|float|double|boolean)\b/.test(textOf(node)))
    return false;
  return (
    nameOf(node) === 'Array' || (node.file.text.startsWith('make([]*', node.start) && sizeOf(node) !== 0)
  );
}

/** The values of a table that is made from another, or from a list of pairs. */
async function secondsOf(walker: Walker, source: Value, read: Node): Promise<Value[]> {
  const elements = await elementsOf(walker, source, read);
  const isTable = ['dict', 'Map'].includes(typeOf(source) ?? '');
  return walker.each(elements, async (each) =>
    !isTable && (each.origin.kind === 'entry' || each.node.kind === 'list')
      ? project(walker, each, '1', each.node, each.scope)
      : [each],
  );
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
  // A `defaultdict` grows by being read.
  if (node.kind !== 'call' || nameOf(node) === 'defaultdict') return undefined;
  if (behaves(node, 'collect') && nameOf(node) !== 'ofNullable') return node.args.length;
  if (nameOf(node) === 'make')
    return node.args.length === 1 || textOf(node.args[1] ?? node) === '0' ? 0 : undefined;
  return behaves(node, 'copy') && (!subjectOf(node) || behaves(node, 'blank')) ? 0 : undefined;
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
