import { code } from '../../sentence';
import { type Node, placeOf, textOf } from '../../syntax/model';
import { firstLineOf, nameOf, ownerLabel } from '../../syntax/queries';
import { NULLISH } from '../../trail/conditions';
import type { Making, Trail } from '../../trail/trail';
import { shortPlace } from '../../workspace';
import { isThrowing, type PathFrame } from '../call-path';
import type { Finding } from '../diagnosis';
import { caseOf, stateOf } from '../wording';
import { expectedElsewhere } from './origin';
import type { Theory } from './theory';

/** Nobody makes a value in these ways on purpose. */
const SLIPS: readonly (Making | undefined)[] = [
  'misspelling',
  'mix-up',
  'not-awaited',
  'never-set',
  'omitted-argument',
];

/** The value is legitimate, and the function that fails on it should not. */
export function consumerTheory(trail: Trail, name: string, site?: PathFrame): Theory {
  const { value, guard, end, steps } = trail;
  const last = steps.at(-1);
  const { how, isCertain } = end.kind === 'producer' ? end : { how: undefined, isCertain: false };
  const slip = last &&
    isCertain &&
    SLIPS.includes(how) && { sentence: `It looks like a slip: ${last.sentence}`, place: last.place };
  if (guard) {
    return {
      title: `The check ${code(guard.condition)} in ${name} rejects a valid case`,
      statement: `The error is thrown when ${code(guard.condition)} is ${String(guard.failsWhen)}. If valid input can get there, the check is too strict, or a branch is missing.`,
      evidenceFor: [steps[0]],
      evidenceAgainst: [slip],
      test: `On a failing run, evaluate ${code(value.expression)} at ${shortPlace(value.place)}.`,
      refutedIf: `it is a value that ${name} is meant to refuse`,
    };
  }
  const call = value.problem === 'rejected' && site && !isThrowing(site) ? site.node : undefined;
  const called = call?.kind === 'call' && textOf(call).includes(value.expression) && nameOf(call);
  if (called) {
    const callee = code(called);
    return {
      title: `${name} should be ready for ${callee} to fail`,
      statement: `If valid input can make ${callee} fail, the fault is that ${name} has no branch for that case.`,
      evidenceFor: [steps[0]],
      evidenceAgainst: [slip],
      test: `On a failing run, stop at ${shortPlace(placeOf(call))} and read what goes to ${callee}.`,
      refutedIf: 'no valid input leads to those arguments',
    };
  }
  return {
    title: `${name} should handle ${caseOf(value)}`,
    statement: `If valid input can mean that ${stateOf(value)}, the fault is that ${name} has no branch for that case.`,
    evidenceFor: [
      steps[0],
      expectedElsewhere(trail),
      site && checkElsewhere(trail, site),
      how === 'lookup-miss' &&
        last && {
          sentence: `${code(last.expression)} is a lookup, and a miss can be normal`,
          place: last.place,
        },
    ],
    evidenceAgainst: [slip],
    test: `Write down what ${name} should do with ${caseOf(value)}.`,
    refutedIf: 'every answer drops or invents data',
  };
}

/** Code that tests the same member for absence shows that its authors expect it to be absent. */
function checkElsewhere({ value }: Trail, { node, fn }: PathFrame): Finding | undefined {
  if (!node || !NULLISH.includes(value.problem)) return undefined;
  // A bare name means the same thing only within one function.
  const { start, end } = /\W/.test(value.expression) ? { start: 0, end: Infinity } : (fn ?? node);
  const check = node.file.nodes.find(
    (each) =>
      each.end - each.start === value.expression.length &&
      each.start >= start &&
      each.end <= end &&
      each.line !== value.place.line &&
      textOf(each) === value.expression &&
      isTestedForAbsence(each),
  );
  if (!check?.parent) return undefined;
  const sentence = `${ownerLabel(check)} allows for it elsewhere, in ${code(firstLineOf(check.parent))}`;
  return { sentence, place: placeOf(check) };
}

function isTestedForAbsence(node: Node): boolean {
  const { parent } = node;
  switch (parent?.kind) {
    case 'if':
      return parent.condition === node;
    case 'unary':
      return parent.operator === '!';
    case 'member':
      return parent.optional === true;
    case 'binary':
      return ['==', '!='].includes(parent.operator)
        ? parent.right.kind === 'literal' && ['null', 'undefined'].includes(parent.right.type)
        : parent.left === node && ['&&', '||', '??'].includes(parent.operator);
    default:
      return false;
  }
}
