import { groupBy } from '../group-by';
import { code } from '../sentence';
import { guardsAround } from '../syntax/guards';
import { type Node, textOf } from '../syntax/model';
import { enclosing, nameOf, ownerLabel, within } from '../syntax/queries';
import { isTelling, type Verdict } from './judge/verdict';
import { describeHop } from './judge/wording';
import { callsIn, type StackEntry } from './stack';
import type { Start } from './start/start';
import { isOnStack, whereIs } from './steps';
import type { Lead } from './trail';
import { calleesOf } from './walk/calls';
import type { Hop } from './walk/value';
import type { Walker } from './walk/walker';

const MOST_OF_A_KIND = 3;

/** The other origins that could have made the bad value. */
export function otherOrigins(rivals: Verdict[], { site }: Start): Lead[] {
  const isElsewhere = ({ node }: Verdict) => node.file !== site.file || node.line !== site.line;
  const origins = rivals.filter(
    (rival) =>
      isElsewhere(rival) &&
      rival.end.kind === 'made' &&
      rival.end.how !== 'computed' &&
      (isTelling(rival) || rival.fits),
  );
  return oneForEachOwner(
    origins.map(({ node, sentence }) => ({ kind: 'origin', ...whereIs(node), sentence })),
  );
}

/** For a trail that was lost: the functions off the stack that returned or stored the value last. */
export function suppliers(routes: Hop[][], stack: StackEntry[]): Lead[] {
  const leads = routes.flatMap((route): Lead[] => {
    const moves = route.filter(
      ({ kind, isCarrier }) => (kind === 'return' || kind === 'write') && !isCarrier,
    );
    const hop = moves.find(({ node }) => !isOnStack(node, stack) && !isPlumbing(node));
    const sentence = hop && describeHop(hop);
    return hop && sentence ? [{ kind: 'supplier', ...whereIs(hop.node), sentence }] : [];
  });
  return oneForEachOwner(leads);
}

/** The top level of a file, a constructor and a one-line accessor only hand values on. */
function isPlumbing(node: Node): boolean {
  const fn = enclosing(node, 'function');
  return !fn || !!fn.isConstructor || (fn.body?.children.length === 1 && fn.endLine - fn.line < 3);
}

function oneForEachOwner(leads: Lead[]): Lead[] {
  const groups = groupBy(leads, ({ place, owner }) => `${place.path} ${owner}`);
  return [...groups.values()].flatMap((group) => group.slice(0, 1)).slice(0, MOST_OF_A_KIND);
}

/** The tests of the user's own that let the crashing function be called: one that is too lax lets a bad value through. */
export function checksOnPath(walker: Walker): Promise<Lead[]> {
  const [entry, scope] = [walker.stack[1], walker.frames[1]];
  const [site] = entry ? callsIn(entry) : [];
  const guard = site && guardsAround(site).find(({ statement }) => statement.kind === 'if');
  // `isString` is used everywhere and is hardly ever what is wrong.
  const tests = guard
    ? within(guard.condition, 'call').filter(
        (test) => test.args.length > 0 && !/^_?is[A-Z_]/.test(nameOf(test) ?? ''),
      )
    : [];
  return walker.each(tests.toReversed(), async (test): Promise<Lead[]> => {
    const [callee, ...others] = await calleesOf(walker, test, scope ?? {});
    if (callee?.origin.kind !== 'function' || callee.isGuessed || others.length > 0) return [];
    const { fn } = callee.origin;
    const sentence = `${ownerLabel(fn)} answers ${code(textOf(test))}, the test that let ${ownerLabel(test)} go on`;
    return isOnStack(fn.body ?? fn, walker.stack) ? [] : [{ kind: 'check', ...whereIs(fn), sentence }];
  });
}
