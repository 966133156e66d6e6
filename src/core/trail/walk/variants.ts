import { type Guard, guardsAround } from '../../syntax/guards';
import { type Node, type NodeOf, textOf } from '../../syntax/model';
import type { Value } from './value';

/** The containers whose tag passes the tests around a read: after `if (!result.ok) throw`, none has `ok: false`. */
export function variantsAt(read: NodeOf<'member'>, containers: Value[]): Value[] {
  if (containers.filter(({ node }) => node.kind === 'object').length < 2) return containers;
  const guards = guardsAround(read);
  return containers.filter(({ node }) => !guards.some((guard) => keepsOut(guard, read.object, node)));
}

function keepsOut({ condition, holds, statement }: Guard, holder: Node, object: Node): boolean {
  const constant = (node: Node): string | undefined => {
    if (node.kind === 'literal') return node.value;
    if (node.kind !== 'member' || textOf(node.object) !== textOf(holder)) return undefined;
    const tag = object.children.find((entry) => entry.kind === 'pair' && entry.key === node.name);
    return tag?.kind === 'pair' && tag.value.kind === 'literal' ? tag.value.value : undefined;
  };
  const isEqual = (left: Node, right: Node) => {
    const [a, b] = [constant(left), constant(right)];
    return a === undefined || b === undefined ? undefined : a === b;
  };
  const outcome = (test: Node): boolean | undefined => {
    if (test.kind === 'unary' && test.operator === '!') return negated(outcome(test.operand));
    if (test.kind === 'binary' && test.operator === '==') return isEqual(test.left, test.right);
    if (test.kind === 'binary' && test.operator === '!=') return negated(isEqual(test.left, test.right));
    const flag = test.kind === 'member' ? constant(test) : undefined;
    return flag === 'true' || flag === 'false' ? flag === 'true' : undefined;
  };
  if (statement.kind !== 'case') return outcome(condition) === !holds;
  // An empty case before this one falls through to it.
  const cases = statement.parent?.children ?? [];
  const before = cases[cases.indexOf(statement) - 1];
  const isShared = before?.kind === 'case' && before.body.children.length === 0;
  return holds && !isShared && statement.tests.every((test) => isEqual(condition, test) === false);
}

function negated(outcome: boolean | undefined): boolean | undefined {
  return outcome === undefined ? undefined : !outcome;
}
