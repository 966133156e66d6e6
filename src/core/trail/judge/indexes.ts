import { code } from '../../sentence';
import { type Node, textOf } from '../../syntax/model';
import { ancestorsOf, isKind, nameOf, ownerLabel, within } from '../../syntax/queries';
import { sizedBy } from '../conditions';
import type { Making } from '../trail';
import { variableAt } from '../walk/definitions';
import type { Scope, Value } from '../walk/value';
import { blame, faultAt, Strength, type Verdict } from './verdict';
import { describeOrigin } from './wording';

/** Blames a read whose index goes past the end by its own arithmetic, as `items[i + 1]` does while `i < items.length`. */
export function overrun(read: Node, index: Node, collection: Node, scope: Scope): Verdict | undefined {
  const isSize = (node: Node) => textOf(sizedBy(node) ?? read) === textOf(collection);
  const reading = `${ownerLabel(read)} reads ${code(textOf(read))}`;
  if (isSize(index)) return faultAt(read, scope, 'off-by-one', `${reading}, one past the last element`);

  const [counter, step] = offsetOf(index);
  for (const loop of ancestorsOf(read).filter(isKind('loop'))) {
    const { condition } = loop;
    const variable = loop.head
      .flatMap((part) => within(part, 'assign'))
      .find(({ target }) => textOf(target) === textOf(counter));
    const range =
      variable?.value?.kind === 'call' && nameOf(variable.value) === 'range' ? variable.value : undefined;
    const test =
      condition?.kind === 'binary' && textOf(condition.left) === textOf(counter) ? condition : undefined;
    const countsDown = test?.operator.startsWith('>');
    const limit = range
      ? range.args[Math.min(range.args.length, 2) - 1]
      : countsDown
        ? variable?.value
        : test?.right;
    if (!limit) continue;
    const [size, slack] = offsetOf(limit);
    const reachesLimit = countsDown || test?.operator === '<=';
    if (isSize(size) && slack + step + Number(reachesLimit) > 0) {
      const bound = countsDown && variable ? variable : (range ?? test ?? limit);
      return faultAt(
        read,
        scope,
        'off-by-one',
        `${reading} with ${code(textOf(bound))}, which goes past the last element`,
      );
    }
  }
  return undefined;
}

/** Blames a position that is worked out in a way that is known to leave the range. */
export function outOfRange(value: Value): Verdict | undefined {
  const { node } = value;
  const say = (how: Making, what: string) =>
    blame(value, Strength.likely, how, `${describeOrigin(value)}, ${what}`);
  if (/^(?:(?:last)?[iI]ndexOf|findIndex|r?find|Index|binarySearch)$/i.test(nameOf(node) ?? ''))
    return say('lookup-miss', 'which is -1 when nothing is found');
  if (sizedBy(node)) return say('off-by-one', 'one past the last position');
  const dividend = node.kind === 'binary' && node.operator === '%' ? node.left : undefined;
  const canBeNegative = dividend && (offsetOf(dividend)[1] < 0 || nameOf(dividend) === 'hashCode');
  // Python's and Ruby's remainders have the sign of the divisor.
  return canBeNegative && !['python', 'ruby'].includes(node.file.language)
    ? say('computed', 'which can be negative')
    : undefined;
}

/** Blames `title.substring(0, width)`: whatever the text, only the code that cuts it can see that it is shorter. */
export function cutTooLong(read: Node, scope: Scope): Verdict | undefined {
  const [from, to] =
    read.kind === 'call' && /^sub(?:string|list)$/i.test(nameOf(read) ?? '') ? read.args : [];
  if (!from || !to || textOf(from) !== '0' || isWorkedOut(to)) return undefined;
  const sentence = `${ownerLabel(read)} takes ${code(textOf(read))} without checking that there are ${code(textOf(to))} to take`;
  return { ...faultAt(read, scope, 'off-by-one', sentence), strength: Strength.likely };
}

/** A limit is a number, a constant or a field. Anything else may be a position that was searched for. */
function isWorkedOut(end: Node): boolean {
  return end.kind === 'name'
    ? variableAt(end, end.name) !== undefined
    : end.kind !== 'literal' && end.kind !== 'member';
}

/** `i + 1` is `i` and 1. */
function offsetOf(node: Node): [Node, number] {
  const isShift =
    node.kind === 'binary' && ['+', '-'].includes(node.operator) && node.right.kind === 'literal';
  return isShift ? [node.left, Number(node.operator + textOf(node.right))] : [node, 0];
}
