import { code } from '../../sentence';
import { type Node, type NodeOf, textOf } from '../../syntax/model';
import { nameOf } from '../../syntax/queries';
import { behaves, boundaryOf, dialectOf } from '../languages/dialects';
import { awaited } from './calls';
import { classNamed, instanceOf } from './classes';
import { awaitedTogether, elementsOf, subjectOf } from './elements';
import { enumConstant } from './enums';
import { fieldValues, indexerResults } from './fields';
import { isForeign, project } from './members';
import { exportedValues } from './modules';
import { hasBuiltIn } from './types';
import { isNothing, lost, type Scope, through, type Value, valueAt } from './value';
import type { Walker } from './walker';

/** What a container was made with. Undefined when it has no such key. */
export async function ownValues(
  walker: Walker,
  container: Value,
  key: string,
  read: Node,
  scope: Scope,
): Promise<Value[] | undefined> {
  const { origin, node } = container;
  const isIndex = read.kind !== 'member' && read.kind !== 'pair';
  const mayMiss = valueAt(read, scope, { kind: 'lookup' });
  switch (origin.kind) {
    case 'module':
      return exportedValues(walker, container, key, read, scope);
    case 'instance':
      if (isIndex && !dialectOf(read).keysAreMembers) return indexerResults(walker, container, read);
      return fieldValues(walker, container, key, read, scope);
    case 'gathered': {
      const spreads = origin.args.flatMap((each) => (each.kind === 'spread' ? [each.value] : []));
      const argument =
        origin.args.find((each) => each.kind === 'pair' && each.key === key) ??
        (spreads.length > 0 ? undefined : origin.args[Number(key)]);
      return argument
        ? heldBy(walker, argument, container.scope)
        : merged(walker, spreads, container.scope, key, read, scope);
    }
    case 'entry': {
      const source = origin.sources[/^(?:get)?Value$/.test(key) ? 1 : Number(key)];
      if (source)
        return walker.each(await walker.valuesOf(source, container.scope), (each) =>
          elementsOf(walker, each, read),
        );
      return hasBuiltIn(container, key) === false && !/^\d/.test(key)
        ? undefined
        : [valueAt(node, container.scope, { kind: 'library', name: 'key' })];
    }
    case 'key':
    case 'position':
      return hasBuiltIn(container, key) === false
        ? undefined
        : [valueAt(read, scope, { kind: 'library', name: `.${key}` })];
    case 'function':
      return ['call', 'apply', 'bind'].includes(key) ? [container] : undefined;
    case 'lost':
    case 'library': {
      const declared = await classNamed(walker, container.declaredType, read.file);
      const typed =
        declared && !isIndex
          ? await fieldValues(walker, instanceOf(declared, container.scope), key, read, scope)
          : undefined;
      if (typed) return typed;
      if (origin.kind === 'lost')
        return [
          { ...container, route: [], declaredType: undefined, excluded: undefined },
          ...(isIndex ? [mayMiss] : []),
        ];
      return libraryMember(walker, container, origin.name, key, read, scope);
    }
    default:
  }
  if (node.kind === 'class')
    return (
      enumConstant(node, key, read, scope) ??
      fieldValues(walker, instanceOf(node, container.scope), key, read, scope)
    );
  if (node.kind === 'object') return entryValues(walker, container, node, key, read, scope);
  if (node.kind === 'list' && /^\d+$/.test(key) && !node.items.some(({ kind }) => kind === 'spread')) {
    const item = node.items[Number(key)];
    return item && walker.valuesOf(item, container.scope);
  }
  if (isIndex) return [mayMiss, ...(await elementsOf(walker, { ...container, route: [] }, read))];
  if (hasBuiltIn(container, key) === false) return undefined;
  const isComputed = ['binary', 'literal', 'template', 'list', 'comprehension'].includes(node.kind);
  return [
    isComputed
      ? valueAt(read, scope, { kind: 'library', name: `.${key}` })
      : lost(read, scope, `the code that makes ${code(textOf(read))} was not found`),
  ];
}

async function libraryMember(
  walker: Walker,
  container: Value,
  name: string,
  key: string,
  read: Node,
  scope: Scope,
): Promise<Value[] | undefined> {
  const { node } = container;
  if (node.kind === 'call') {
    // `dict(sku=1)`, a named tuple, `Object.assign({}, a, b)`, `Map.of("sku", 1)`.
    const keyword = node.args.find((each) => each.kind === 'pair' && each.key === key);
    if (keyword) return heldBy(walker, keyword, container.scope);
    if (name === 'Object.assign()') return merged(walker, node.args, container.scope, key, read, scope);
    if (name === 'Object.create()') return undefined;
    const together = awaitedTogether(node)?.[Number(key)];
    if (together) return awaited(walker, await walker.valuesOf(together, container.scope));
    const record = await recordField(walker, node, key, container.scope);
    if (record) return record;
    const subject = subjectOf(node);
    if (
      subject &&
      (behaves(node, 'identity') || name === 'dict()' || (behaves(node, 'copy') && subject.kind === 'object'))
    )
      return merged(walker, [subject], container.scope, key, read, scope);
  }
  if (read.kind !== 'member' && read.kind !== 'pair') {
    // Of the parts of a text, it is the read that picks one.
    const picked = (each: Value) =>
      each.node === node && read.kind === 'index' && behaves(node, 'split')
        ? { ...each, node: read, scope }
        : each;
    return [
      valueAt(read, scope, { kind: 'lookup' }),
      ...(await elementsOf(walker, { ...container, route: [] }, read)).map(picked),
    ];
  }
  if (hasBuiltIn(container, key) === false) return undefined;
  const source = boundaryOf(read, `${name}.${key}`);
  return [
    valueAt(read, scope, source ? { kind: 'boundary', source } : { kind: 'library', name: `${name}.${key}` }),
  ];
}

/** The argument for a field of a class made by `namedtuple("Point", "x y")`. */
async function recordField(
  walker: Walker,
  call: NodeOf<'call'>,
  key: string,
  scope: Scope,
): Promise<Value[] | undefined> {
  if (call.callee.kind !== 'name') return undefined;
  const [maker] = await walker.valuesOf(call.callee, scope);
  if (maker?.node.kind !== 'call' || nameOf(maker.node) !== 'namedtuple') return undefined;
  const declared = maker.node.args.slice(1);
  const argument = call.args[declared.flatMap((each) => textOf(each).match(/\w+/g) ?? []).indexOf(key)];
  return argument && heldBy(walker, argument, scope);
}

async function entryValues(
  walker: Walker,
  container: Value,
  object: NodeOf<'object'>,
  key: string,
  read: Node,
  scope: Scope,
): Promise<Value[] | undefined> {
  const struct = await classNamed(walker, object.type, object.file);
  const position =
    struct?.members.findIndex((field) => field.kind === 'assign' && nameOf(field.target) === key) ?? -1;
  const entry =
    object.entries.findLast(
      (each) => each.kind === 'pair' && (each.key ?? nameOf(each.computedKey)) === key,
    ) ?? object.entries.filter(({ kind }) => kind !== 'pair')[position];
  const spreads = object.entries.flatMap((each) =>
    each.kind === 'spread' && each.start > (entry?.start ?? 0) ? [each.value] : [],
  );
  // A spread copies fields, and no methods.
  const spread = ((await merged(walker, spreads, container.scope, key, read, scope)) ?? []).filter(
    (each) => each.node.parent?.kind !== 'class' || each.origin.kind !== 'function',
  );
  if (entry) {
    const values = await heldBy(walker, entry, container.scope);
    const bound = values.map((each) =>
      each.origin.kind === 'function' ? { ...each, origin: { ...each.origin, receiver: container } } : each,
    );
    return [...spread, ...bound];
  }
  if (struct && position < 0)
    return fieldValues(
      walker,
      { ...container, origin: { kind: 'instance', class: struct } },
      key,
      read,
      scope,
    );
  if (object.entries.some((each) => each.kind === 'pair' && each.computedKey))
    return [valueAt(read, scope, { kind: 'lookup' })];
  if (key in {} && dialectOf(read).keysAreMembers)
    return [valueAt(read, scope, { kind: 'library', name: `.${key}` })];
  return spread.length > 0 ? spread : undefined;
}

/** What objects that are merged into one hold under a key. Undefined when none has it. */
async function merged(
  walker: Walker,
  parts: Node[],
  partScope: Scope,
  key: string,
  read: Node,
  scope: Scope,
): Promise<Value[] | undefined> {
  const found: Value[] = [];
  for (const part of parts.toReversed()) {
    const containers = await walker.sharing(0.5, () => walker.valuesOf(part, partScope));
    const values = await walker.each(containers, (each) => project(walker, each, key, read, scope));
    const isAbsent = (each: Value) => each.origin.kind === 'missing' && each.node === read;
    found.push(...values.filter((each) => !isAbsent(each)));
    const alwaysHasIt =
      values.length > 0 &&
      !containers.some(isNothing) &&
      values.every((each) => !isAbsent(each) && !isForeign(each));
    if (alwaysHasIt) break;
  }
  return found.length > 0 ? found : undefined;
}

/** What an entry of an object, or an argument that becomes a field, holds. */
export async function heldBy(walker: Walker, entry: Node, scope: Scope): Promise<Value[]> {
  const node = entry.kind === 'pair' ? entry.value : entry;
  return through(
    { kind: 'write', node, scope, target: entry, statement: entry },
    await walker.valuesOf(node, scope),
  );
}
