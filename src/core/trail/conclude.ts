import { code } from '../sentence';
import { guardsAround } from '../syntax/guards';
import { placeOf, textOf } from '../syntax/model';
import { enclosing } from '../syntax/queries';
import { NULLISH } from './conditions';
import { decisionOf } from './decisions';
import { checksElsewhere } from './judge/contracts';
import { isTelling, Strength, type Verdict } from './judge/verdict';
import { checksOnPath, otherOrigins } from './leads';
import type { Start } from './start/start';
import { isThrowHelper, type Thrown } from './start/thrown';
import { stepsOf } from './steps';
import type { Trail, TrailEnd } from './trail';
import type { Hop } from './walk/value';
import type { Walker } from './walk/walker';

export interface Candidate {
  start: Start;
  verdict: Verdict;
}

/** Less than the gap between any two strengths, so that it only breaks ties. */
const UNLIKELY = 0.25;

/** Makes one trail of all that was found. `first` stands in when nothing was. */
export async function conclude(
  walker: Walker,
  first: Start,
  candidates: Candidate[],
  thrown?: Thrown,
): Promise<Trail> {
  const weight = ({ start, verdict }: Candidate) => verdict.strength - (start.isUnlikely ? UNLIKELY : 0);
  const ranked = candidates.toSorted((a, b) => weight(b) - weight(a));
  const [best] = ranked;
  const hasDeadEnd = ranked.some(({ verdict }) => verdict.strength <= Strength.guessed);
  // An origin with nothing for it or against it is the answer only when every other is ruled out.
  const isSole = !hasDeadEnd && !best?.start.want.excluded;
  const isFound = best && (isTelling(best.verdict) || (best.verdict.strength >= Strength.possible && isSole));
  const start = (isFound ? best : ranked.find((each) => !each.start.isUnlikely))?.start ?? first;
  const verdict = isFound ? best.verdict : await deadEnd(walker, start, ranked);
  const rivals = ranked
    .map((each) => each.verdict)
    .filter(({ node, end }) => node !== verdict.node && end.kind !== 'lost');

  const end = await endOf(walker, start, verdict, rivals, hasDeadEnd);
  const branch = guardsAround(verdict.node).find(
    ({ statement }) => statement.kind === 'if' || statement.kind === 'case',
  );
  const { problem, member, key, type } = start.want;
  return {
    value: {
      expression: textOf(start.node),
      problem: verdict.problem ?? problem,
      detail: problem === 'wrong-type' ? type : (member ?? key),
      place: placeOf(start.node),
    },
    guard: thrown?.guard && decisionOf(thrown.guard),
    branch: end.kind === 'producer' && branch ? decisionOf(branch) : undefined,
    steps: stepsOf(start, verdict, walker.stack),
    end,
    leads: [...otherOrigins(rivals), ...(await checksOnPath(walker))],
  };
}

async function endOf(
  walker: Walker,
  start: Start,
  verdict: Verdict,
  rivals: Verdict[],
  hasDeadEnd: boolean,
): Promise<TrailEnd> {
  const { end, node, strength } = verdict;
  if (end.kind !== 'made') return end;
  const crash = walker.stack.find(({ fn }) => !isThrowHelper(fn));
  const isAtCrash =
    node.file === crash?.file &&
    enclosing(node, 'function') === crash.fn &&
    (crash.fn !== undefined || !enclosing(node, 'class'));
  const isCertain = strength === Strength.certain && !hasDeadEnd && !rivals.some(isTelling);
  const checkedElsewhere =
    isAtCrash || !NULLISH.includes(start.want.problem) ? 0 : await checksElsewhere(walker, verdict);
  return {
    kind: isAtCrash ? 'crash' : 'producer',
    how: end.how,
    isCertain,
    ...(checkedElsewhere > 1 && { checkedElsewhere }),
  };
}

/** The part of the way back on which all of an expression's origins agree, and why it stops there. */
async function deadEnd(walker: Walker, start: Start, candidates: Candidate[]): Promise<Verdict> {
  const verdicts = candidates.filter((each) => each.start === start).map(({ verdict }) => verdict);
  const origins = verdicts.length > 0 ? verdicts : await walker.valuesOf(start.node, start.scope);
  const whole = origins[0]?.route ?? [];
  const isAgreed = (hop: Hop, index: number) =>
    !hop.isCarrier && origins.every(({ route }) => route[index]?.node === hop.node);
  const parting = whole.findIndex((hop, index) => !isAgreed(hop, index));
  const route = parting < 0 ? whole : whole.slice(0, parting);

  const node = route.at(-1)?.node ?? start.node;
  const [only] = verdicts;
  const expression = code(textOf(node));
  let reason = `${expression} can come from several places, and none of them stands out`;
  if (verdicts.length === 0) reason = `nothing that was found to reach ${expression} explains the error`;
  else if (only?.end.kind === 'lost' && verdicts.length === 1 && parting < 0) reason = only.end.reason;
  else if (node.kind === 'member' || node.kind === 'index')
    reason = `the code that sets ${expression} could not be singled out`;
  return {
    strength: Strength.lost,
    node,
    scope: start.scope,
    route,
    sentence: reason,
    end: { kind: 'lost', reason },
  };
}
