import { NULLISH } from '../conditions';
import { behaves } from '../languages/dialects';
import { returnsOf } from '../walk/calls';
import { elementsOf } from '../walk/elements';
import { typeOf } from '../walk/types';
import type { Value } from '../walk/value';
import type { Walker } from '../walk/walker';
import { judgeAll } from './judge';
import { beyond, Strength, type Verdict, type Want } from './verdict';

/**
 * A library can fail on what is inside its argument: an element, or the answer of a callback.
 * Undefined for a value that has no such parts, or that is itself of the type that the error names.
 */
export async function judgeParts(walker: Walker, value: Value, want: Want): Promise<Verdict[] | undefined> {
  const { origin, node, scope } = value;
  const type = typeOf(value);
  const isAbsence = NULLISH.includes(want.problem);
  if (!isAbsence && (want.problem !== 'wrong-type' || want.type === undefined || type === want.type))
    return undefined;

  if (origin.kind === 'function') {
    const { fn, receiver } = origin;
    return beyond(
      value,
      await judgeAll(walker, await returnsOf(walker, fn, { fn, receiver, outer: scope }), want),
    );
  }
  const isCall = origin.kind === 'library' && node.kind === 'call';
  if (isCall && behaves(node, 'wrap'))
    return judgeAll(walker, await walker.each(node.args, (each) => walker.valuesOf(each, scope)), want);
  const isCollection =
    ['dict', 'list', 'tuple', 'set', 'generator'].includes(type ?? '') ||
    (isCall && behaves(node, 'copy', 'map', 'filter'));
  if (!isCollection) return undefined;
  const verdicts = await judgeAll(walker, await elementsOf(walker, value, node), want);
  // Many a collection holds a null on purpose.
  return isAbsence
    ? verdicts.map((each) => ({ ...each, strength: Math.min(each.strength, Strength.leftOver) }))
    : verdicts;
}
