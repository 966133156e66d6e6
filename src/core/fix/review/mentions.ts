import { type Node, textOf } from '../../syntax/model';
import { subtreeOf } from '../nodes';

/**
 * A test for whether some code in `scope` is about a value: it holds one of the value's expressions,
 * a variable that was copied from one, the same member of another object, or the value's owner alone.
 */
export function mentionOf(expressions: readonly string[], scope: Node): (code: Node) => boolean {
  const spellings = new Set(expressions.map(plain));
  const members = new Set([...spellings].flatMap((text) => /(?<=\.|->)[\w$]+$/.exec(text.slice(-80)) ?? []));
  const isOwner = (node: Node) => {
    const { parent } = node;
    const isReadFurther = parent?.kind === 'member' && !parent.optional && parent.parent?.kind !== 'call';
    const text = plain(textOf(node));
    return (
      !isReadFurther &&
      [...spellings].some((each) => each.startsWith(text) && /^[.[-]/.test(each.slice(text.length)))
    );
  };
  const isValue = (node: Node) =>
    ['name', 'member', 'index', 'call'].includes(node.kind) &&
    (spellings.has(plain(textOf(node))) ||
      (node.kind === 'member' && members.has(node.name)) ||
      isOwner(node));

  for (const node of subtreeOf(scope)) {
    if (node.kind !== 'assign' || !node.value || node.operator !== '=') continue;
    const sources =
      node.value.kind === 'call' && node.value.callee.kind === 'member'
        ? [node.value, node.value.callee.object]
        : [node.value];
    if (!sources.some(isValue)) continue;
    for (const target of subtreeOf(node.target)) if (target.kind === 'name') spellings.add(target.name);
  }
  return (code) => subtreeOf(code).some(isValue);
}

/** `this.order?.total` and `order.total` are spelled alike. */
function plain(expression: string): string {
  return expression.replace(/\s|[?&!](?=\.|->|\[)/g, '').replace(/^this\./, '');
}
