import { code } from '../../sentence';
import { type Node, textOf } from '../../syntax/model';
import { ancestorsOf, isKind, nameOf, ownerLabel, within } from '../../syntax/queries';
import { sizedBy } from '../conditions';
import type { Scope } from '../walk/value';
import { faultAt, type Verdict } from './verdict';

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

/** `i + 1` is `i` and 1. */
function offsetOf(node: Node): [Node, number] {
  const isShift =
    node.kind === 'binary' && ['+', '-'].includes(node.operator) && node.right.kind === 'literal';
  return isShift ? [node.left, Number(node.operator + textOf(node.right))] : [node, 0];
}
