import { code } from '../sentence';
import { guardsAround } from '../syntax/guards';
import { placeOf, textOf } from '../syntax/model';
import { namedFunctionOf, ownerLabel, within } from '../syntax/queries';
import { Strength, type Verdict } from './judge/verdict';
import { callsIn } from './stack';
import type { Lead } from './trail';
import { calleesOf } from './walk/calls';
import type { Walker } from './walk/walker';

const MOST_ORIGINS = 3;
const CHECKED_FRAMES = 2;

/** The other origins that could have made the bad value. */
export function otherOrigins(verdicts: Verdict[]): Lead[] {
  const origins = verdicts.filter(({ end, strength }) => end.kind !== 'lost' && strength >= Strength.guessed);
  return origins
    .filter(
      ({ node }, index) =>
        origins.findIndex((other) => namedFunctionOf(other.node) === namedFunctionOf(node)) === index,
    )
    .slice(0, MOST_ORIGINS)
    .map(({ node, sentence }) => ({
      kind: 'origin',
      place: placeOf(node),
      function: namedFunctionOf(node)?.name,
      sentence,
    }));
}

/** The user's own tests that guard the innermost calls: one that is too lax lets a bad value through. */
export function checksOnPath(walker: Walker): Promise<Lead[]> {
  return walker.each(walker.stack.slice(0, CHECKED_FRAMES), async (entry) => {
    const scope = walker.frames[walker.stack.indexOf(entry)] ?? {};
    const [site] = callsIn(entry);
    const [guard] = site ? guardsAround(site).filter(({ statement }) => statement.kind === 'if') : [];
    const tests = guard ? within(guard.condition, 'call').filter(({ args }) => args.length > 0) : [];
    return walker.each(tests.toReversed(), async (test) => {
      const [callee, ...others] = await calleesOf(walker, test, scope);
      if (callee?.origin.kind !== 'function' || callee.isGuessed || others.length > 0) return [];
      const { fn } = callee.origin;
      const sentence = `${ownerLabel(fn)} decides ${code(textOf(test))}, the test that let ${ownerLabel(test)} go on`;
      return [{ kind: 'check' as const, place: placeOf(fn), function: fn.name, sentence }];
    });
  });
}
