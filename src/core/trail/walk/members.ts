import type { Node, NodeOf } from '../../syntax/model';
import { nameOf } from '../../syntax/queries';
import { isKnownKey } from '../conditions';
import { behaves, boundaryOf, dialectOf } from '../languages/dialects';
import { awaited } from './calls';
import { ownValues } from './contents';
import { elementsOf } from './elements';
import { foreignWrites } from './foreign-writes';
import { changesWhileLent } from './lent';
import { changedValues, changesTo } from './mutations';
import { hasBuiltIn } from './types';
import { inside, isNothing, lost, placeholders, type Scope, type Value, valueAt } from './value';
import { variantsAt } from './variants';
import { TOO_FAR, type Walker } from './walker';

export async function memberValues(walker: Walker, node: NodeOf<'member'>, scope: Scope): Promise<Value[]> {
  const containers = variantsAt(node, await walker.sharing(0.7, () => walker.valuesOf(node.object, scope)));
  const isOwn = containers.some(({ origin }) => origin.kind === 'instance');
  if (!isOwn && behaves(node, 'size') && !lackSize(containers, node.name)) return [valueAt(node, scope)];
  const source = isOwn ? undefined : boundaryOf(node, fullNameOf(node));
  if (source && containers.every(isForeign)) return [valueAt(node, scope, { kind: 'boundary', source })];

  const values = await walker.sharing(0.7, () =>
    walker.each(containers, (each) => project(walker, each, node.name, node, scope)),
  );
  // `a?.b` says that `a` may be absent, so it is this read that makes a value of the absence.
  const isAbsent = node.optional && containers.some((each) => isNothing(each) && !each.isGuessed);
  const passedOn = isAbsent ? [valueAt(node, scope, { kind: 'lookup' })] : [];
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
  const misses = key && isKnownKey(key, container) ? [] : [mayMiss];
  const values = await walker.each(containers, async (each) => {
    if (fixed !== undefined || each.origin.kind === 'boundary')
      return project(walker, each, fixed ?? '', read, scope);
    return isNothing(each) ? [] : [...misses, ...(await elementsOf(walker, each, read))];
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
      origin.source === 'environment' &&
      /env(?:iron)?$/i.test((node.kind === 'pair' ? node.key : nameOf(node)) ?? '') &&
      node.kind !== 'call';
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

  const omission = omittedByRest(container, key);
  if (omission) return [valueAt(omission, walker.scopeOf(omission, scope), { kind: 'unset' })];

  // What other functions assign to a member is found by its name.
  const lent = (await changesWhileLent(walker, container)).filter(
    (each) => (each.key ?? key) === key && (read.kind !== 'member' || !each.value),
  );
  const changes = [...changesTo(container, key), ...lent];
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

/** The `password` of `const { password, ...rest } = user`, when the container came through `rest`. */
function omittedByRest({ route }: Value, key: string): Node | undefined {
  return route
    .flatMap((hop) =>
      hop.kind === 'assignment' && !hop.isCarrier && hop.target.parent?.kind === 'spread'
        ? (hop.target.parent.parent?.children ?? [])
        : [],
    )
    .find((each) => each.kind === 'pair' && each.key === key);
}

/** JavaScript's plain objects have no `length`, nor have its sets and maps, and its arrays have no `size`. */
function lackSize(containers: Value[], name: string): boolean {
  const lacks = (each: Value) =>
    (each.node.file.language === 'javascript' && each.node.kind === 'object') ||
    hasBuiltIn(each, name) === false;
  const present = containers.filter((each) => !isNothing(each));
  return present.length > 0 && present.every(lacks);
}
