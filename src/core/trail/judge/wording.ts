import { code } from '../../sentence';
import { guardsAround } from '../../syntax/guards';
import { type Node, textOf } from '../../syntax/model';
import { contains, enclosing, nameOf, ownerLabel, within } from '../../syntax/queries';
import { describeGuard } from '../decisions';
import type { Hop, Value } from '../walk/value';

/** What a hop does with the value, as a sentence. Undefined for one that only reads it. */
export function describeHop(hop: Hop): string | undefined {
  const [owner, value] = [ownerLabel(hop.node), code(textOf(hop.node))];
  switch (hop.kind) {
    case 'argument': {
      const name = nameOf(hop.parameter.target);
      const role = name === undefined || name === nameOf(hop.node) ? '' : ` as ${code(name)}`;
      const callee =
        hop.call.callee.kind === 'self' && calleeLabel(hop.callee) === owner
          ? 'another one'
          : calleeLabel(hop.callee);
      return `${owner} passes ${value} to ${callee}${role}`;
    }
    case 'return':
      return returning(hop.node, value);
    case 'assignment': {
      const { statement, target } = hop;
      if (nameOf(statement) === 'useState') return `${owner} starts ${code(textOf(target))} as ${value}`;
      const isPart =
        statement.kind === 'assign' && (statement.target !== target || statement.operator === 'of');
      return isPart
        ? `${owner} takes ${code(textOf(target))} from ${value}`
        : `${owner} sets ${code(textOf(target))} to ${value}`;
    }
    case 'write':
      if (hop.statement.kind === 'call' || hop.statement.kind === 'binary')
        return `${owner} adds ${value} to ${code(textOf(hop.target))}`;
      if (hop.target === hop.node) return `${owner} stores ${value}`;
      if (hop.target.kind === 'pair' && hop.target.key === textOf(hop.node))
        return `${owner} puts ${value} in an object`;
      return `${owner} sets ${code(hop.target.kind === 'pair' ? (hop.target.key ?? '') : textOf(hop.target))} to ${value}`;
    default:
      return undefined;
  }
}

/** `describeHop`, with what the value is said beside it: ``passes `id`, a string, to load``. */
export function describeHopOf(hop: Hop, what: string): string {
  const [sentence = '', value] = [describeHop(hop), code(textOf(hop.node))];
  const end = sentence.endsWith(value) ? sentence.length : sentence.indexOf(value) + value.length;
  return `${sentence.slice(0, end)}, ${what}${end < sentence.length ? ',' : ''}${sentence.slice(end)}`;
}

function returning(node: Node, value: string): string {
  return `${functionLabel(enclosing(node, 'function') ?? node)} ${node.parent?.kind === 'yield' ? 'yields' : 'returns'} ${value}`;
}

/** `total`, or for a function with no name, ``the `map` callback in total``. */
export function functionLabel(fn: Node): string {
  if (fn.kind !== 'function' || fn.name !== undefined) return ownerLabel(fn);
  const taker = fn.parent?.kind === 'pair' ? fn.parent.key : nameOf(fn.parent);
  return `${taker === undefined ? 'a' : `the ${code(taker)}`} callback in ${ownerLabel(fn)}`;
}

export function calleeLabel(callee: Node): string {
  if (callee.kind === 'function' && callee.name === undefined) return 'a callback';
  return callee.kind === 'class' ? (callee.name ?? 'a class') : ownerLabel(callee);
}

/** What the code does at the origin of a value: it passes, returns, stores or computes it. */
export function describeOrigin({ origin, node, route }: Value): string {
  if (origin.kind === 'position')
    return `${ownerLabel(node)} hands ${code(textOf(node))} to ${code(nameOf(node.parent) ?? '')}, which also gives it each position`;
  if (origin.kind === 'key') return `${ownerLabel(node)} goes through the keys of ${code(textOf(origin.of))}`;
  if (node.kind === 'assign')
    return node.value
      ? `${ownerLabel(node)} runs ${code(textOf(node))}`
      : `${ownerLabel(node)} declares ${code(textOf(node.target))}`;
  const hop = route.findLast((each) => each.kind !== 'read' && each.kind !== 'result');
  // `a, b = None, None` sets each to its own part.
  if (hop?.kind === 'assignment' && hop.node === node.parent && hop.node.kind === 'list') {
    return `${ownerLabel(node)} sets ${code(textOf(hop.target))} to ${code(textOf(node))}`;
  }
  const direct = hop?.node === node ? describeHop(hop) : undefined;
  if (direct) return direct;
  const [owner, text] = [ownerLabel(node), code(textOf(node))];
  if (hop?.kind === 'return' && contains(hop.node, node)) return returning(hop.node, text);
  if (node.kind === 'literal') return `${owner} gives the constant ${text}`;
  return `${owner} ${node.kind === 'object' || node.kind === 'list' ? 'builds' : 'computes'} ${text}`;
}

/** `` when `weight > 20` ``, for code that runs on one branch. */
export function onBranch(node: Node): string {
  const [guard] = guardsAround(node);
  const isAfterSeveral = guard?.isEarlyExit && guardsAround(node)[1]?.isEarlyExit;
  if (!guard || guard.statement.kind === 'loop' || guard.statement.kind === 'binary') return '';
  // With another way out in between, the guard alone does not say when the code runs.
  const exits = guard.isEarlyExit && guard.statement.parent ? within(guard.statement.parent, 'return') : [];
  if (exits.some(({ start, end }) => start >= guard.statement.end && end <= node.start)) return '';
  return isAfterSeveral ? ' when none of its earlier cases applies' : ` ${describeGuard(guard)}`;
}
