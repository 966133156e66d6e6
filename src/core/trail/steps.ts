import { code } from '../sentence';
import { type Node, placeOf, textOf } from '../syntax/model';
import { enclosing, namedFunctionOf, ownerLabel } from '../syntax/queries';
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
    place: placeOf(node),
    function: namedFunctionOf(node)?.name,
    expression: textOf(holder).slice(0, LONGEST_EXPRESSION),
    sentence,
    onStack: stack.some(({ fn, file }) => file === node.file && fn === enclosing(node, 'function')),
  });
  const moves = verdict.route.flatMap((hop, index) => {
    const sentence = describe(hop, verdict.route[index - 1]);
    return sentence ? [step(hop.node, sentence)] : [];
  });
  const first = step(start.site, start.sentence, start.node);
  const end = verdict.end.kind === 'lost' ? [] : [step(verdict.node, verdict.sentence)];
  const isSameLine = (a: Step, b: Step) => a.place.path === b.place.path && a.place.line === b.place.line;
  const between = moves.filter(
    (each, index) => ![first, ...moves.slice(0, index), ...end].some((other) => isSameLine(each, other)),
  );
  return [first, ...between, ...end].filter(
    (each, index, all) => !(index === 0 && all.length === 2 && end[0] && isSameLine(each, end[0])),
  );
}

/** Of the hops that move a container of the value, only those between functions are told. */
function describe(hop: Hop, before: Hop | undefined): string | undefined {
  if (!hop.isCarrier) return describeHop(hop);
  if (hop.kind === 'argument' && hop.scope.frame !== undefined) return describeHop(hop);
  if (hop.kind !== 'result' || before?.kind !== 'assignment') return undefined;
  return `${ownerLabel(hop.node)} gets ${code(textOf(before.target))} from ${code(textOf(hop.node))}`;
}
