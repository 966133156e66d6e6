import type { Node } from '../../syntax/model';
import { Usage } from './usage';

export function constant({ type, value }: Node & { kind: 'literal' }): Usage {
  const usage = new Usage();
  if (type !== 'string' && type !== 'number' && type !== 'boolean') return usage;
  const parsed =
    type === 'string'
      ? value
      : type === 'boolean'
        ? /^t/i.test(value)
        : parseFloat(value.replaceAll('_', ''));
  usage.demand = { kind: 'exactly', value: parsed };
  return usage.is(type);
}

/** `container[key]`. A key that is a constant names a member. */
export function lookUp(container: Usage, key: Usage | undefined, node: Node): Usage {
  const fixed = key?.demand?.kind === 'exactly' && !key.node ? key.demand.value : undefined;
  if (typeof fixed === 'string')
    return node.file.language === 'javascript' ? container.field(fixed, node) : container.key(fixed, node);
  if (typeof fixed === 'number') container.limits.push({ operator: '>', bound: fixed });
  return container.is(key?.kind === 'number' ? 'list' : 'map').item(node);
}

/** What an operator says about its operands, and what it gives. */
export function combine(operator: string, left: Usage, right: Usage): Usage {
  if (operator === '||' || operator === '??') return left.is(right.kind);
  if (operator === '&&') {
    left.is('boolean');
    return right;
  }
  if (operator === 'slice') return left.is('sized');
  if (operator === 'in' || operator === 'not in') {
    right.is('sized');
    return new Usage().is('boolean');
  }
  const isArithmetic = ['-', '*', '/', '//', '**', '<', '<=', '>', '>='].includes(operator);
  const shared = [left.kind, right.kind].find((kind) => kind === 'string' || kind === 'number');
  const kind = isArithmetic && (operator === '-' || operator === '/' || !shared) ? 'number' : shared;
  if (operator !== '%' && operator !== '*') for (const side of [left, right]) side.is(kind);
  else
    for (const side of [left, right]) side.is(operator === '*' || kind === 'number' ? 'number' : undefined);
  const result = new Usage().is(/[=<>]/.test(operator) ? 'boolean' : kind);
  if (operator === '+' && !kind) result.addends.push(left, right);
  return result;
}
