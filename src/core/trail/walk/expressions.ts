import type { Node, NodeOf } from '../../syntax/model';
import { excludedAt, NULLISH } from '../conditions';
import { dialectOf } from '../languages/dialects';
import { awaited, resultsOf } from './calls';
import { elementsOf } from './elements';
import { indexed, memberValues } from './members';
import { parameterValues } from './parameters';
import { selfValues } from './self';
import { typeOf } from './types';
import { declaredAs, excluding, isNothing, type Scope, through, type Value, valueAt } from './value';
import { variableValues } from './variables';
import type { Walker } from './walker';

/** One step back from an expression, by its kind. */
export async function evaluate(walker: Walker, node: Node, scope: Scope): Promise<Value[]> {
  const valuesOf = (...nodes: (Node | undefined)[]) =>
    walker.each(
      nodes.filter((each) => each !== undefined),
      (each) => walker.valuesOf(each, scope),
    );
  const read = (values: Value[]) => through({ kind: 'read', node, scope }, values);

  switch (node.kind) {
    case 'name':
      return read(await variableValues(walker, node, scope));
    case 'self':
      return selfValues(walker, node, scope);
    case 'member':
      return read(excluding(excludedAt(node), await memberValues(walker, node, scope)));
    case 'index':
      return read(excluding(excludedAt(node), await indexed(walker, node, node.object, node.index, scope)));
    case 'call':
      return excluding(excludedAt(node), await resultsOf(walker, node, scope));
    case 'function':
      return [valueAt(node, scope, { kind: 'function', fn: node })];
    case 'binary':
      return operationValues(walker, node, scope);
    case 'unary':
      if (node.operator === 'await') return awaited(walker, await valuesOf(node.operand));
      if (node.operator === '<-')
        return walker.each(await valuesOf(node.operand), (each) => elementsOf(walker, each, node));
      if (node.operator === '&') return excluding(NULLISH, await valuesOf(node.operand));
      return node.operator === '*' ? valuesOf(node.operand) : [valueAt(node, scope)];
    case 'cast':
      return declaredAs(node.type, await valuesOf(node.value));
    case 'assign': {
      const fn =
        node.parent?.kind === 'function' && node.parent.parameters.includes(node) ? node.parent : undefined;
      return fn ? parameterValues(walker, node, fn, scope) : valuesOf(node.value);
    }
    case 'pair':
      return valuesOf(node.value);
    case 'if':
      return valuesOf(node.then, node.otherwise);
    case 'switch':
      return valuesOf(...node.cases);
    case 'case':
      return valuesOf(node.body);
    case 'block':
      return valuesOf(node.statements.at(-1));
    case 'throw':
    case 'return':
      return [];
    default:
      return [valueAt(node, scope)];
  }
}

async function operationValues(walker: Walker, node: NodeOf<'binary'>, scope: Scope): Promise<Value[]> {
  const { operator, left, right } = node;
  if (operator === 'as') {
    return [valueAt(node, scope, { kind: 'lookup' }), ...(await walker.valuesOf(left, scope))];
  }
  const isChoice = operator === '??' || (['||', '&&'].includes(operator) && !dialectOf(node).isCompiled);
  if (!isChoice) return [valueAt(node, scope)];
  if (right.kind === 'literal' && right.type === 'null' && operator !== '&&') {
    // `body.name ?? null` only respells what was absent from outside.
    const values = await walker.valuesOf(left, scope);
    if (values.some(({ origin }) => origin.kind === 'boundary')) return values;
  }
  return walker.each([left, right], async (side) => {
    const values = await walker.valuesOf(side, scope);
    if (side === right) return values;
    // `a && b` gives `a` only when that is false, and `a || b` only when it is not.
    if (operator === '&&')
      return values.filter(
        (value) => isNothing(value) || value.origin.kind === 'boundary' || typeOf(value) === 'boolean',
      );
    return excluding(operator === '||' ? [...NULLISH, 'zero'] : NULLISH, values);
  });
}
