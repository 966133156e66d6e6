import { groupBy } from '../../group-by';
import { guardsAround } from '../../syntax/guards';
import { type Assignment, type Node, type NodeOf, type SourceFile, textOf } from '../../syntax/model';
import { ancestorsOf, contains, enclosing, nameOf, remembered } from '../../syntax/queries';
import { behaves } from '../languages/dialects';
import { variableAt } from './definitions';
import { elementsOf } from './elements';
import { guessed, isNothing, type Scope, through, type Value, valueAt } from './value';
import { assignedValues } from './variables';
import type { Walker } from './walker';

/** A statement that changes a container: `x.key = value`, `x[k] = value`, `x.push(value)`, `delete x.key`. */
export interface Change {
  statement: Node;
  scope: Scope;
  /** The container, as the statement names it. */
  holder: Node;
  /** Absent when it is computed, and for an element that is added. */
  key?: string;
  keyNode?: Node;
  /** Absent when something is taken out. */
  value?: Node;
  /** It runs on every path to the place where the container is read. */
  isCertain: boolean;
}

/** The changes made through each variable or field that holds the container on its route. */
export function changesTo(container: Value, key?: string): Change[] {
  const changes = new Map<Node, Change>();
  for (const hop of container.route) {
    const holder = hop.kind === 'write' ? hop.target : hop.kind === 'read' ? hop.node : undefined;
    if (!holder || hop.isCarrier) continue;
    const variable = holder.kind === 'name' ? variableAt(holder, holder.name) : undefined;
    const region = variable?.region ?? enclosing(holder, 'class');
    const name = holderName(holder);
    for (const change of changesIn(holder.file).get(name) ?? []) {
      const { statement } = change;
      if (changes.has(statement) || (region && !contains(region, statement)) || contains(statement, holder))
        continue;
      const isSameRun =
        hop.kind === 'read' && enclosing(statement, 'function') === enclosing(holder, 'function');
      const isLater = isSameRun && statement.start > holder.start;
      if (
        isLater &&
        variable &&
        !ancestorsOf(statement).some((each) => each.kind === 'loop' && contains(each, holder))
      )
        continue;
      const isCertain =
        isSameRun &&
        !isLater &&
        guardsAround(statement).every((guard) => guard.isEarlyExit || contains(guard.statement, holder));
      if (key === undefined || change.key === undefined || change.key === key)
        changes.set(statement, { ...change, scope: hop.scope, isCertain });
    }
  }
  return [...changes.values()];
}

/** `items` and `this.items` are the same field in Java and C#. */
function holderName(holder: Node): string {
  return holder.kind === 'member' && holder.object.kind === 'self' ? holder.name : textOf(holder);
}

type Found = Omit<Change, 'scope' | 'isCertain'>;

const changesIn = remembered((file: SourceFile) =>
  groupBy(
    file.nodes.flatMap((node) => changeBy(node) ?? []),
    ({ holder }) => holderName(holder),
  ),
);

function changeBy(statement: Node): Found | undefined {
  const keyed = (keyNode: Node | undefined) => {
    const isSymbol = keyNode?.kind === 'name' && /^k[A-Z]/.test(keyNode.name);
    return {
      keyNode,
      key: keyNode?.kind === 'literal' ? keyNode.value : isSymbol ? keyNode.name : undefined,
    };
  };
  const changeOf = (target: Node | undefined, value?: Node): Found | undefined => {
    if (target?.kind === 'index') return { statement, holder: target.object, ...keyed(target.index), value };
    return target?.kind === 'member' && target.object.kind !== 'self'
      ? { statement, holder: target.object, key: target.name, value }
      : undefined;
  };
  if (statement.kind === 'assign') return changeOf(statement.target, statement.value);
  if (statement.kind === 'unary' && statement.operator === 'delete') return changeOf(statement.operand);
  if (statement.kind === 'other' && statement.file.text.startsWith('del ', statement.start))
    return changeOf(statement.parts[0]);
  if (statement.kind === 'binary' && statement.operator === '<<')
    return { statement, holder: statement.left, value: statement.right };
  if (statement.kind !== 'call') return undefined;
  if (statement.callee.kind !== 'member') {
    // Go's `up = append(up, host)`, PHP's `array_push($up, $host)`.
    const [holder, value] = statement.args;
    return holder && value && /^(?:append|array_push)$/.test(nameOf(statement) ?? '')
      ? { statement, holder, value }
      : undefined;
  }
  const { args, callee } = statement;
  if (behaves(statement, 'remove')) return { statement, holder: callee.object, ...keyed(args[0]) };
  const isKeyed = args.length === 2 && !['push', 'insert'].includes(callee.name);
  return behaves(statement, 'add')
    ? { statement, holder: callee.object, ...keyed(isKeyed ? args[0] : undefined), value: args.at(-1) }
    : undefined;
}

export function changedValues(walker: Walker, changes: Change[]): Promise<Value[]> {
  return walker.each(changes, async ({ statement, holder, value, key, scope: near }) => {
    const scope = walker.scopeOf(statement, near);
    if (statement.kind === 'assign') return assignedValues(walker, statement, statement.target, scope);
    if (!value) return key === undefined ? [] : [valueAt(statement, scope, { kind: 'unset' })];
    return through(
      { kind: 'write', node: value, scope, target: holder, statement },
      await addedValues(walker, value, scope),
    );
  });
}

async function addedValues(walker: Walker, value: Node, scope: Scope): Promise<Value[]> {
  const isMany =
    value.kind === 'spread' || /^(?:extend|addAll|AddRange|concat)$/.test(nameOf(value.parent) ?? '');
  const values = await walker.valuesOf(value.kind === 'spread' ? value.value : value, scope);
  return isMany ? walker.each(values, (each) => elementsOf(walker, each, value)) : values;
}

/** Additions in other files to a collection that its own code leaves empty. They go by the name of its variable or field. */
export async function foreignAdditions(walker: Walker, collection: Value): Promise<Change[]> {
  const { parent } = collection.node;
  const name =
    parent?.kind === 'assign' ? nameOf(parent.target) : parent?.kind === 'pair' ? parent.key : undefined;
  if (name === undefined || name.length < SHORTEST_DISTINCT_NAME) return [];
  const files = await walker.filesWith(
    name,
    collection.node.file,
    (line) => line.includes(`${name}.`) || line.includes(`${name}[`),
  );
  const changes = files
    .flatMap((file) => [...changesIn(file).values()].flat())
    .filter(({ holder, value }) => value && nameOf(holder) === name);
  const isOtherList = ({ holder }: Found) =>
    holder.kind === 'name' &&
    variableAt(holder, name)?.definitions.some(
      ({ statement, target }) =>
        statement.kind === 'assign' && statement.target === target && statement.value,
    );
  return changes
    .filter((change) => !isOtherList(change))
    .slice(0, MOST_FOREIGN_WRITES)
    .map((change) => ({ ...change, scope: {}, isCertain: false }));
}

const SHORTEST_DISTINCT_NAME = 4;

const MOST_FOREIGN_WRITES = 6;

/**
 * What other code assigns to a field of this name, as in `ticket.assignee = lead`. A write counts
 * when its object can be one of the containers, and is a guess when either of them is unknown.
 */
export async function foreignWrites(
  walker: Walker,
  read: NodeOf<'member'>,
  containers: Value[],
  known: Value[],
): Promise<Value[]> {
  const isUnknown = ({ origin }: Value) => origin.kind === 'lost';
  const isOpen = (value: Value) =>
    isUnknown(value) ||
    value.origin.kind === 'instance' ||
    value.node.kind === 'object' ||
    value.node.kind === 'class' ||
    value.origin.kind === 'module';
  const isMethod =
    known.length > 0 &&
    known.every(({ origin, node }) => origin.kind === 'function' || node.kind === 'class');
  // A guess at an object, only to look inside it, would be a guess upon a guess.
  const isInnerGuess =
    containers.every(isUnknown) && (read.parent?.kind === 'member' || read.parent?.kind === 'index');
  if (isMethod || isInnerGuess || !containers.some(isOpen)) return [];

  const name = read.name.replace(/^@/, '');
  const assigns = (line: string) =>
    line
      .split(name)
      .slice(1)
      .some((after) => /^ ?(?:\|\||\?\?)?=[^=]/.test(after));
  const files = await walker.filesWith(name, read.file, assigns);
  const seen = new Set(
    known.flatMap(({ route }) => route.map((hop) => (hop.kind === 'write' ? hop.statement : undefined))),
  );
  const isClassKnown =
    !containers.every((each) => isUnknown(each) || isNothing(each)) || known.some((each) => !isUnknown(each));
  const writes = files
    .flatMap(({ assignments }) => assignments)
    .filter(
      (each) =>
        each.target.kind === 'member' &&
        nameOf(each.target) === name &&
        !seen.has(each) &&
        !contains(each, read),
    )
    .filter((each) => !isClassKnown || objectOf(each)?.kind !== 'self');
  if (writes.length > MOST_FOREIGN_WRITES && !isClassKnown) return [];

  return walker.each(writes.slice(0, MOST_FOREIGN_WRITES), async (write) => {
    const scope = walker.scopeOf(write, {});
    const object = objectOf(write);
    const objects = object ? await walker.sharing(0.2, () => walker.valuesOf(object, scope)) : [];
    const isSame = objects.some((one) => containers.some((other) => canBeSame(one, other)));
    if (!isSame && objects.length > 0 && !objects.some(isUnknown) && !containers.some(isUnknown)) return [];
    return guessed(await assignedValues(walker, write, write.target, scope), !isSame);
  });
}

function objectOf({ target }: Assignment): Node | undefined {
  return target.kind === 'member' ? target.object : undefined;
}

function canBeSame({ origin, node }: Value, other: Value): boolean {
  if (origin.kind === 'module' && other.origin.kind === 'module')
    return origin.files[0] === other.origin.files[0];
  if (origin.kind !== 'instance' || other.origin.kind !== 'instance')
    return origin.kind === 'expression' && node === other.node;
  return (
    origin.class === other.origin.class &&
    (!origin.call || !other.origin.call || origin.call === other.origin.call)
  );
}
