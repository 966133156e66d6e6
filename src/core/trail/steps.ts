import { code } from '../sentence';
import { type Node, placeOf, textOf } from '../syntax/model';
import { enclosing, namedFunctionOf, ownerLabel } from '../syntax/queries';
import type { Place } from '../workspace';
import type { Verdict } from './judge/verdict';
import { describeHop } from './judge/wording';
import type { StackEntry } from './stack';
import type { Start } from './start/start';
import type { Step } from './trail';
import type { Hop } from './walk/value';

const LONGEST_EXPRESSION = 200;

/** The trail as a reader takes it in: the crash, one step for each line that moves the value, and the end. */
export function stepsOf(start: Start, verdict: Verdict, stack: StackEntry[]): Step[] {
  const step = (node: Node, sentence: string, holder = node): Step => ({
    ...whereIs(node),
    expression: textOf(holder).slice(0, LONGEST_EXPRESSION),
    sentence,
    onStack: isOnStack(node, stack),
  });
  const { route } = verdict;
  const leavesStack = route.findIndex(({ node }) => !isOnStack(node, stack));
  const moves = route.flatMap((hop, index): Step[] => {
    if (hop.isCarrier && leavesStack >= 0 && index > leavesStack) return [];
    const sentence = hop.isCarrier ? describeCarrier(hop, route[index - 1]) : describeHop(hop);
    return sentence ? [{ ...step(hop.node, sentence), ...(hop.isCarrier && { isCarrier: true }) }] : [];
  });
  const first = step(start.site, start.sentence, start.node);
  const end = verdict.end.kind === 'lost' ? undefined : step(verdict.node, verdict.sentence);
  const between = moves.filter(
    (each, index) => ![first, ...moves.slice(0, index), end].some((other) => isSameLine(each, other)),
  );
  if (!end) return [first, ...between];
  return between.length === 0 && isSameLine(first, end) ? [end] : [first, ...between, end];
}

export function whereIs(node: Node): Pick<Step, 'place' | 'function' | 'owner'> {
  return { place: placeOf(node), function: namedFunctionOf(node)?.name, owner: ownerLabel(node) };
}

export function isOnStack(node: Node, stack: StackEntry[]): boolean {
  return stack.some(({ fn, file }) => file === node.file && fn === enclosing(node, 'function'));
}

export function isSameLine({ place }: { place: Place }, other: { place: Place } | undefined): boolean {
  return place.path === other?.place.path && place.line === other.place.line;
}

/** Of the hops that move a container of the value, only those between functions are told. */
function describeCarrier(hop: Hop, before: Hop | undefined): string | undefined {
  if (hop.kind === 'argument') return describeHop(hop);
  if (hop.kind !== 'result' || before?.kind !== 'assignment') return undefined;
  return `${ownerLabel(hop.node)} gets ${code(textOf(before.target))} from ${code(textOf(hop.node))}`;
}
