import { guardsAround } from '../syntax/guards';
import { type Node, placeOf, textOf } from '../syntax/model';
import { enclosing, ownerLabel } from '../syntax/queries';
import { NULLISH } from './conditions';
import { deadEnd, suspectedArguments } from './dead-end';
import { decisionOf } from './decisions';
import { neededSize } from './judge/amounts';
import { checksElsewhere } from './judge/contracts';
import { isTelling, Strength, type Verdict } from './judge/verdict';
import { checksOnPath, otherOrigins, suppliers } from './leads';
import { doing, type Start } from './start/start';
import { isThrowHelper } from './start/throw-helpers';
import { type Thrown } from './start/thrown';
import { isSameLine, stepsOf } from './steps';
import type { BadValue, Lead, Problem, Trail, TrailEnd } from './trail';
import type { Walker } from './walk/walker';

export interface Candidate {
  start: Start;
  verdict: Verdict;
}

/** What is taken off the strength of a trail from an unlikely start, while a likely one has any. */
const UNLIKELY = 1.75;

/** Makes one trail of all that was found. `first` stands in when nothing was. */
export async function conclude(
  walker: Walker,
  first: Start,
  candidates: Candidate[],
  thrown?: Thrown,
): Promise<Trail> {
  const handicap = candidates.some(({ start }) => !start.isUnlikely) ? UNLIKELY : 0;
  const ranked = candidates
    .map(({ start, verdict }) => ({
      start,
      verdict: { ...verdict, strength: verdict.strength - (start.isUnlikely ? handicap : 0) },
    }))
    .sort((a, b) => b.verdict.strength - a.verdict.strength);
  const isOpen = ranked.some(
    ({ start, verdict }) => verdict.strength <= Strength.guessed && (!start.isUnlikely || handicap === 0),
  );
  const found = answerAmong(ranked, isOpen);
  const { start, verdict } = outsideHelper(found ?? (await deadEnd(walker, first, ranked)));
  const rivals = ranked
    .map((each) => each.verdict)
    .filter(({ node, end }) => node !== verdict.node && end.kind !== 'lost');
  const routes = found ? [] : (await walker.valuesOf(start.node, start.scope)).map(({ route }) => route);

  const end = await endOf(walker, start, verdict, rivals, isOpen);
  const branch = guardsAround(verdict.node).find(
    ({ statement }) => statement.kind === 'if' || statement.kind === 'case',
  );
  const steps = stepsOf(start, verdict, walker.stack);
  const leads = [
    ...(await checksOnPath(walker)),
    ...otherOrigins(rivals, start),
    ...suppliers(routes, walker.stack),
  ];
  const isNew = (lead: Lead, index: number) =>
    ![...steps, ...leads.slice(0, index)].some((other) => isSameLine(lead, other));
  return {
    value: badValueOf(start, verdict),
    guard: thrown?.guard && decisionOf(thrown.guard),
    branch: end.kind === 'producer' && branch ? decisionOf(branch) : undefined,
    steps,
    end,
    leads: leads.filter(isNew),
  };
}

/** The best origin, if it stands out. `isOpen`: some origins could not be followed to their end. */
function answerAmong([best, ...others]: Candidate[], isOpen: boolean): Candidate | undefined {
  if (!best) return undefined;
  const { strength, node, end, route } = best.verdict;
  const isMatched = others.some(
    ({ verdict }) => verdict.strength === strength && ownerLabel(verdict.node) !== ownerLabel(node),
  );
  if (isTelling(best.verdict)) return isOpen && isMatched && end.kind === 'made' ? undefined : best;
  if (isMatched && strength < Strength.computed) return undefined;
  if (suspectedArguments([best, ...others.filter(({ verdict }) => verdict.strength === strength)]) > 1)
    return undefined;
  // An origin with nothing for it or against it is the answer only when every other is ruled out.
  const hasMoved = route.some(({ kind }) => kind !== 'read');
  return strength >= Strength.possible && !isOpen && hasMoved && !best.start.want.excluded ? best : undefined;
}

/** A trail that starts inside `notNull(value)` starts at the call of it instead. */
function outsideHelper({ start, verdict }: Candidate): Candidate {
  const index = verdict.route.findIndex(({ kind }) => kind !== 'read');
  const hop = verdict.route[index];
  if (hop?.kind !== 'argument' || !isThrowHelper(enclosing(start.site, 'function')))
    return { start, verdict };
  const sentence = `${doing('passes', hop.node)} to ${start.sentence.replace(' throws ', ', which throws ')}`;
  return {
    start: { ...start, node: hop.node, scope: hop.scope, site: hop.call, sentence },
    verdict: { ...verdict, route: verdict.route.slice(index + 1) },
  };
}

function badValueOf({ node, want }: Start, { end }: Verdict): BadValue {
  const at = (subject: Node, problem: Problem, detail?: string) => ({
    expression: textOf(subject),
    problem,
    detail,
    place: placeOf(subject),
  });
  const how = end.kind === 'made' ? end.how : undefined;
  if (how === 'not-awaited' && !NULLISH.includes(want.problem)) return at(node, how, want.member);
  // `account.roles` is undefined because `account` is a promise.
  if (how === 'not-awaited' && node.kind === 'member') return at(node.object, how, node.name);
  // A collection that lacks its first element is empty.
  const lacksFirst = want.problem === 'bad-index' && !want.isIndex && neededSize(want.read) === 1;
  if (lacksFirst && how !== 'off-by-one') return at(node, 'empty');
  return at(node, want.problem, want.problem === 'wrong-type' ? want.type : (want.member ?? want.key));
}

async function endOf(
  walker: Walker,
  start: Start,
  verdict: Verdict,
  rivals: Verdict[],
  isOpen: boolean,
): Promise<TrailEnd> {
  const { end, node, strength } = verdict;
  if (end.kind !== 'made') return end;
  const crash = walker.stack.find(({ fn }) => !isThrowHelper(fn));
  const isAtCrash =
    node.file === crash?.file &&
    enclosing(node, 'function') === crash.fn &&
    (crash.fn !== undefined || !enclosing(node, 'class'));
  const isCertain = strength === Strength.certain && !isOpen && !rivals.some(isTelling);
  const checkedElsewhere =
    isAtCrash || !NULLISH.includes(start.want.problem) ? 0 : await checksElsewhere(walker, verdict);
  const otherOwners = new Set(rivals.map((rival) => ownerLabel(rival.node)));
  otherOwners.delete(ownerLabel(node));
  return {
    kind: isAtCrash ? 'crash' : 'producer',
    how: end.how,
    isCertain,
    ...(!isCertain && otherOwners.size > 1 && { isContested: true }),
    ...(checkedElsewhere > 1 && { checkedElsewhere }),
  };
}
