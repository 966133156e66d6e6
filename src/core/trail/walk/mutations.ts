import { groupBy } from '../../group-by';
import { guardsAround } from '../../syntax/guards';
import { type Node, type NodeOf, type SourceFile, textOf } from '../../syntax/model';
import { ancestorsOf, contains, enclosing, nameOf, remembered } from '../../syntax/queries';
import { behaves } from '../languages/dialects';
import { variableAt } from './definitions';
import { elementsOf } from './elements';
import { type Scope, through, type Value, valueAt } from './value';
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
    const name = holder.kind === 'pair' ? entryName(holder) : holderName(holder);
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

/** `items` and `this.items` are the same field in Java and C#. `groups[key]` and `groups.get(other)` can be one list. */
function holderName(holder: Node): string {
  const table = tableOf(holder);
  if (table) return `${holderName(table)}[]`;
  return holder.kind === 'member' && holder.object.kind === 'self' ? holder.name : textOf(holder);
}

/** `job.meta`, for the entry `meta` of `job = { meta: {} }`. */
function entryName({ key = '', parent: object }: NodeOf<'pair'>): string {
  const holder = object?.parent?.kind === 'unary' ? object.parent.parent : object?.parent;
  return holder?.kind === 'assign' ? `${textOf(holder.target)}.${key}` : '';
}

/** The collection in which a node looks up a key that is not fixed. */
function tableOf(node: Node): Node | undefined {
  if (node.kind === 'index') return node.index?.kind === 'literal' ? undefined : node.object;
  const isKeyed =
    node.kind === 'call' &&
    behaves(node, 'lookup', 'element') &&
    node.args.length > 0 &&
    node.args[0]?.kind !== 'literal';
  return isKeyed && node.callee.kind === 'member' ? node.callee.object : undefined;
}

export type Found = Omit<Change, 'scope' | 'isCertain'>;

export const changesIn = remembered((file: SourceFile) =>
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
  if (statement.kind === 'binary' && ['<<', '<-'].includes(statement.operator))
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
