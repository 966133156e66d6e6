import { code } from '../sentence';
import { type Node, textOf } from '../syntax/model';
import type { Candidate } from './conclude';
import { Strength, type Verdict } from './judge/verdict';
import { doing, type Start } from './start/start';
import { isOnStack } from './steps';
import type { Hop } from './walk/value';
import type { Walker } from './walk/walker';

/** For a trail with no answer: the part of the way back on which all origins agree, and why it stops there. */
export async function deadEnd(walker: Walker, first: Start, candidates: Candidate[]): Promise<Candidate> {
  const likely = candidates.filter(({ start }) => !start.isUnlikely);
  const start = likely.toSorted((a, b) => callsCrossed(b) - callsCrossed(a))[0]?.start ?? first;
  const lostAfter = (route: Hop[], reason: string, from = start): Candidate => ({
    start: from,
    verdict: {
      strength: Strength.lost,
      node: route.at(-1)?.node ?? from.node,
      scope: from.scope,
      route,
      sentence: reason,
      end: { kind: 'lost', reason },
    },
  });

  const { site } = start;
  if (site.kind === 'call' && suspectedArguments(candidates) > 1) {
    const reason = `the error does not say which argument ${code(textOf(site.callee))} refused`;
    return lostAfter([], reason, { ...start, node: site, sentence: doing('calls', site) });
  }

  const verdicts = candidates.filter((each) => each.start === start).map(({ verdict }) => verdict);
  const origins = verdicts.length > 0 ? verdicts : await walker.valuesOf(start.node, start.scope);
  const whole = origins[0]?.route ?? [];
  const isAgreed = (hop: Hop, index: number) =>
    !hop.isCarrier &&
    origins.every(({ route }) => route[index]?.node === hop.node) &&
    (verdicts.length > 0 || isOnStack(hop.node, walker.stack));
  const parting = whole.findIndex((hop, index) => !isAgreed(hop, index));
  const route = parting < 0 ? whole : whole.slice(0, parting);
  return lostAfter(route, reasonAt(route.at(-1)?.node ?? start.node, verdicts, parting < 0));
}

/** How many arguments of one call are in question. None, if anything else is too. */
export function suspectedArguments(candidates: Candidate[]): number {
  const starts = candidates.map(({ start }) => start).filter(({ isUnlikely }) => !isUnlikely);
  const site = starts[0]?.site;
  const nodes = new Set(starts.map(({ node }) => node));
  return site?.kind === 'call' && [...nodes].every((node) => site.args.includes(node)) ? nodes.size : 0;
}

/** Of several values that a test compares, the one that was handed in from afar is the likelier to be wrong. */
function callsCrossed({ verdict }: Candidate): number {
  return verdict.route.filter(
    ({ kind, scope, isCarrier }) => kind === 'argument' && scope.frame !== undefined && !isCarrier,
  ).length;
}

function reasonAt(node: Node, verdicts: Verdict[], isWholeRoute: boolean): string {
  const expression = code(textOf(node));
  const [first] = verdicts;
  if (!first && node.kind === 'self')
    return `the calls that were found do not show what ${expression} is here`;
  if (!first) return `none of the sources found for ${expression} gives such a value`;
  if (isWholeRoute && verdicts.length === 1) {
    return first.end.kind === 'lost'
      ? first.end.reason
      : `only a run can show whether ${expression} is wrong`;
  }
  if (verdicts.some(({ end }) => end.kind !== 'lost'))
    return `${expression} has several possible sources, and none stands out`;
  return node.kind === 'call'
    ? `what ${expression} returns could not be worked out`
    : `no origin of ${expression} is within reach`;
}
