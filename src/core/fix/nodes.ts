import { type Assignment, type Node, textOf } from '../syntax/model';
import { nameOf } from '../syntax/queries';

/** A node and all that is in it, nested functions included, parents first. */
export function subtreeOf(node: Node): Node[] {
  const nodes: Node[] = [];
  const visit = (each: Node) => {
    nodes.push(each);
    each.children.forEach(visit);
  };
  visit(node);
  return nodes;
}

/** The variables and members that some code names. */
export function namesIn(node: Node): Set<string> {
  return new Set(
    subtreeOf(node).flatMap((each) => (each.kind === 'name' || each.kind === 'member' ? each.name : [])),
  );
}

/** Equal for code that differs only in layout, comments, quotes or parentheses. */
export function shapeOf(node: Node): string {
  const parts = subtreeOf(node).map((each) => {
    if (each.kind === 'other' && each.children.length === 0) return textOf(each).replace(/\s/g, '');
    const own = [
      'name' in each && each.name,
      'key' in each && each.key,
      'type' in each && each.type,
      'operator' in each && each.operator,
      'modifiers' in each && each.modifiers.join(),
      'optional' in each && each.optional,
      each.kind === 'literal' && each.value,
      each.kind === 'jump' && textOf(each).charAt(0),
    ];
    return [each.kind, each.children.length, ...own.filter(Boolean)].join(' ');
  });
  return parts.join('\n');
}

/** The argument that a call gives to each parameter, by position or by keyword. */
export function argumentsFor(
  { parameters }: { parameters: readonly Assignment[] },
  call: { args: readonly Node[] },
): (Node | undefined)[] {
  const positional = call.args.filter(({ kind }) => kind !== 'pair');
  return parameters.map(
    ({ target }, index) =>
      call.args.find((each) => each.kind === 'pair' && each.key === nameOf(target)) ?? positional[index],
  );
}

export function isNothing(node: Node): boolean {
  return node.kind === 'literal' && (node.type === 'null' || node.type === 'undefined');
}
