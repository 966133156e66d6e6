import { code } from '../../sentence';
import { type Node, type NodeOf, textOf } from '../../syntax/model';
import { nameOf } from '../../syntax/queries';
import { behaves, boundaryOf, dialectOf } from '../languages/dialects';
import { awaited } from './calls';
import { awaitedTogether, elementsOf, subjectOf } from './elements';
import { classNamed, fieldValues, instanceOf } from './fields';
import { exportedValues } from './modules';
import { changedValues, changesTo, foreignWrites } from './mutations';
import { typeOf } from './types';
import { inside, isNothing, lost, placeholders, type Scope, through, type Value, valueAt } from './value';
import { TOO_FAR, type Walker } from './walker';

export async function memberValues(walker: Walker, node: NodeOf<'member'>, scope: Scope): Promise<Value[]> {
  const containers = await walker.sharing(0.7, () => walker.valuesOf(node.object, scope));
  const isOwn = containers.some(({ origin }) => origin.kind === 'instance');
  if (!isOwn && behaves(node, 'size')) return [valueAt(node, scope)];
  const source = isOwn ? undefined : boundaryOf(node, fullNameOf(node));
  if (source && containers.every(isForeign)) return [valueAt(node, scope, { kind: 'boundary', source })];

  const values = await walker.sharing(0.7, () =>
    walker.each(containers, (each) => project(walker, each, node.name, node, scope)),
  );
  const passedOn = node.optional ? containers.filter(isNothing) : [];
  const written = await foreignWrites(walker, node, containers, values);
  const isReplaced = written.some(({ isGuessed }) => !isGuessed);
  return [
    ...values.map((value) => (isReplaced && isNothing(value) ? { ...value, isPlaceholder: true } : value)),
    ...written,
    ...passedOn,
  ];
}

export function isForeign({ origin }: Value): boolean {
  return origin.kind === 'lost' || origin.kind === 'library' || origin.kind === 'boundary';
}

/** `req.body` or `os.environ.get()`: a chain of names, without arguments. */
export function fullNameOf(node: Node): string {
  if (node.kind === 'member') return `${fullNameOf(node.object)}.${node.name}`;
  if (node.kind === 'call') return `${fullNameOf(node.callee)}()`;
  return nameOf(node) ?? '';
}

/** What `read` finds in a container under a key: `container[key]`, or `container.get(key)`. */
export async function indexed(
  walker: Walker,
  read: Node,
  container: Node,
  key: Node | undefined,
  scope: Scope,
): Promise<Value[]> {
  const containers = await walker.sharing(0.7, () => walker.valuesOf(container, scope));
  const fixed = key && (await fixedKey(walker, key, scope));
  const mayMiss = valueAt(read, scope, { kind: 'lookup', key, container });
  const values = await walker.each(containers, async (each) => {
    if (fixed !== undefined || each.origin.kind === 'boundary')
      return project(walker, each, fixed ?? '', read, scope);
    return isNothing(each) ? [] : [mayMiss, ...(await elementsOf(walker, each, read))];
  });
  const passedKey =
    fixed === undefined && key?.kind === 'name' && scope.invocation
      ? await literalOf(walker, key, scope)
      : undefined;
  return values
    .filter((value) => passedKey === undefined || !isStoredUnderOtherKey(value, passedKey))
    .map((value) => (value.origin.kind === 'lookup' && value.node === read ? mayMiss : value));
}

/** `put("name", x)` does not feed `get("size")`, though both go through one map. */
function isStoredUnderOtherKey({ route }: Value, key: string): boolean {
  const [write, argument] = route.filter(({ kind, isCarrier }) => kind !== 'read' && !isCarrier);
  if (write?.kind !== 'write' || argument?.kind !== 'argument') return false;
  const [given] = argument.call.args;
  return given?.kind === 'literal' && given !== argument.node && given.value !== key;
}

/** A literal key, or a constant or argument that is one for certain. */
async function fixedKey(walker: Walker, key: Node, scope: Scope): Promise<string | undefined> {
  if (key.kind === 'literal') return key.value;
  if (key.kind !== 'name') return undefined;
  // JavaScript's symbols: `reply[kHeaders]`.
  if (/^k[A-Z]/.test(key.name) && dialectOf(key).keysAreMembers) return key.name;
  return /^[A-Z]/.test(key.name) ? literalOf(walker, key, scope) : undefined;
}

async function literalOf(walker: Walker, key: Node, scope: Scope): Promise<string | undefined> {
  const [only, ...others] = await walker.sharing(0.1, () => walker.valuesOf(key, scope));
  return only?.node.kind === 'literal' && others.length === 0 ? only.node.value : undefined;
}

/** What one container holds under a fixed key. `read` is the code that asks. */
export async function project(
  walker: Walker,
  container: Value,
  key: string,
  read: Node,
  scope: Scope,
): Promise<Value[]> {
  const { origin, node } = container;
  const missing = valueAt(read, scope, { kind: 'missing', key, container });
  if (origin.kind === 'boundary') {
    // The environment is always there; it is each variable that enters.
    const isWholeEnvironment =
      origin.source === 'environment' && /env(?:iron)?$/i.test(nameOf(node) ?? '') && node.kind !== 'call';
    return isWholeEnvironment
      ? [valueAt(read, scope, origin)]
      : inside(container, [valueAt(node, container.scope, origin)]);
  }
  if (origin.kind === 'promise') {
    if (key === 'Result') return awaited(walker, [container]);
    return ['then', 'catch', 'finally'].includes(key) ? [] : [missing];
  }
  if (
    origin.kind === 'unset' &&
    node.kind === 'assign' &&
    node.file.language === 'go' &&
    !node.type?.startsWith('*')
  ) {
    const changed = await changedValues(walker, changesTo(container, key));
    return [...inside(container, changed), ...placeholders([missing], changed.length > 0)];
  }
  if (isNothing(container)) return [];

  const changes = changesTo(container, key);
  const changed = inside(
    container,
    await changedValues(
      walker,
      changes.filter((change) => change.key === key),
    ),
  );
  if (changes.some((change) => change.key === key && change.isCertain)) return changed;
  const own = await walker.deeper(
    () => ownValues(walker, container, key, read, scope),
    [lost(read, scope, TOO_FAR)],
  );
  if (own)
    return [...changed, ...inside(container, placeholders(own, changed.length > 0 && own.every(isNothing)))];

  const open = changes.filter(
    (change) => change.key === undefined && change.value && (change.keyNode ?? read.kind !== 'member'),
  );
  if (open.length === 0)
    return [
      ...changed,
      {
        ...missing,
        isGuessed: container.isGuessed,
        isPlaceholder: changed.length > 0 || container.isPlaceholder,
      },
    ];
  return [
    valueAt(read, scope, { kind: 'lookup' }),
    ...changed,
    ...inside(container, await changedValues(walker, open)),
  ];
}

/** What a container was made with. Undefined when it has no such key. */
async function ownValues(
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
      if (isIndex && !dialectOf(read).keysAreMembers)
        return [lost(read, scope, `${code(textOf(read))} is answered by its class`)];
      return fieldValues(walker, container, key, read);
    case 'entry': {
      const subject = node.kind === 'call' && key === '1' ? subjectOf(node) : undefined;
      if (!subject) return [valueAt(node, container.scope, { kind: 'library', name: 'key' })];
      return walker.each(await walker.valuesOf(subject, container.scope), (each) =>
        elementsOf(walker, each, read),
      );
    }
    case 'function':
      return ['call', 'apply', 'bind'].includes(key) ? [container] : undefined;
    case 'lost':
    case 'library': {
      const declared = await classNamed(walker, container.declaredType, read.file);
      const typed =
        declared && !isIndex
          ? await fieldValues(walker, instanceOf(declared, container.scope), key, read)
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
  if (node.kind === 'class') return fieldValues(walker, instanceOf(node, container.scope), key, read);
  if (node.kind === 'object') return entryValues(walker, container, node, key, read, scope);
  if (node.kind === 'list' && /^\d+$/.test(key) && !node.items.some(({ kind }) => kind === 'spread')) {
    const item = node.items[Number(key)];
    return item && walker.valuesOf(item, container.scope);
  }
  if (isIndex) return [mayMiss, ...(await elementsOf(walker, { ...container, route: [] }, read))];
  if (lacksBuiltIn(container, key)) return undefined;
  const isComputed = ['binary', 'literal', 'template', 'list', 'comprehension'].includes(node.kind);
  return [
    isComputed
      ? valueAt(read, scope, { kind: 'library', name: `.${key}` })
      : lost(read, scope, `the code that makes ${code(textOf(read))} was not found`),
  ];
}

/** This runs on JavaScript, so the members of its built-in types can simply be asked for. */
function lacksBuiltIn(value: Value, key: string): boolean {
  const samples: Partial<Record<string, unknown>> = {
    string: '',
    number: 0,
    boolean: false,
    list: [],
    set: new Set(),
    Map: new Map(),
  };
  const sample = samples[typeOf(value) ?? ''];
  return value.node.file.language === 'javascript' && sample !== undefined && !(key in Object(sample));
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
    if (keyword) return walker.valuesOf(keyword, container.scope);
    if (name === 'Object.assign()') return merged(walker, node.args, container.scope, key, read, scope);
    if (name === 'Object.create()') return undefined;
    const together = awaitedTogether(node)?.[Number(key)];
    if (together) return awaited(walker, await walker.valuesOf(together, container.scope));
    const record = await recordField(walker, node, key, container.scope);
    if (record) return record;
    const subject = subjectOf(node);
    if (behaves(node, 'copy') && subject?.kind === 'object')
      return merged(walker, [subject], container.scope, key, read, scope);
  }
  if (read.kind !== 'member' && read.kind !== 'pair') {
    return [
      valueAt(read, scope, { kind: 'lookup' }),
      ...(await elementsOf(walker, { ...container, route: [] }, read)),
    ];
  }
  if (lacksBuiltIn(container, key)) return undefined;
  const source = boundaryOf(read, `${name}.${key}`);
  return [
    valueAt(read, scope, source ? { kind: 'boundary', source } : { kind: 'library', name: `${name}.${key}` }),
  ];
}

/** The argument for a field of a class made by `namedtuple("Point", "x y")` or `Struct.new(:x, :y)`. */
async function recordField(
  walker: Walker,
  call: NodeOf<'call'>,
  key: string,
  scope: Scope,
): Promise<Value[] | undefined> {
  if (call.callee.kind !== 'name') return undefined;
  const [maker] = await walker.valuesOf(call.callee, scope);
  if (maker?.node.kind !== 'call' || !['namedtuple', 'Struct'].includes(nameOf(maker.node) ?? ''))
    return undefined;
  const declared = maker.node.args
    .slice(nameOf(maker.node) === 'Struct' ? 0 : 1)
    .filter(({ kind }) => kind !== 'function');
  const argument = call.args[declared.flatMap((each) => textOf(each).match(/\w+/g) ?? []).indexOf(key)];
  if (!argument) return undefined;
  return through(
    { kind: 'write', node: argument, scope, target: argument, statement: argument },
    await walker.valuesOf(argument, scope),
  );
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
  const spread = (await merged(walker, spreads, container.scope, key, read, scope)) ?? [];
  if (entry) {
    const value = entry.kind === 'pair' ? entry.value : entry;
    const values = through(
      { kind: 'write', node: value, scope: container.scope, target: entry, statement: entry },
      await walker.valuesOf(value, container.scope),
    );
    const bound = values.map((each) =>
      each.origin.kind === 'function' ? { ...each, origin: { ...each.origin, receiver: container } } : each,
    );
    return [...spread.filter(({ origin }) => origin.kind !== 'missing'), ...bound];
  }
  if (struct && position < 0)
    return fieldValues(walker, { ...container, origin: { kind: 'instance', class: struct } }, key, read);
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
    found.push(...values.filter(({ origin }) => origin.kind !== 'missing'));
    const alwaysHasIt =
      values.length > 0 &&
      !containers.some(isNothing) &&
      values.every((each) => each.origin.kind !== 'missing' && !isForeign(each));
    if (alwaysHasIt) break;
  }
  return found.length > 0 ? found : undefined;
}
