import { code } from '../../sentence';
import { type Node, placeOf, textOf } from '../../syntax/model';
import { firstLineOf, ownerLabel } from '../../syntax/queries';
import type { Making, Trail } from '../../trail/trail';
import { shortPlace } from '../../workspace';
import type { PathFrame } from '../call-path';
import type { Finding } from '../diagnosis';
import { caseOf, stateOf } from '../wording';
import type { Theory } from './theory';

/** Nobody makes a value in these ways on purpose. */
const SLIPS: readonly (Making | undefined)[] = ['misspelling', 'mix-up', 'not-awaited', 'off-by-one'];

/** The value is legitimate, and the function that fails on it should not. */
export function consumerTheory(trail: Trail, site: PathFrame): Theory {
  const { value, guard, end, steps } = trail;
  const last = steps.at(-1);
  const how = 'how' in end ? end.how : undefined;
  const slip = last && SLIPS.includes(how) && { ...last, sentence: `It looks like a slip: ${last.sentence}` };
  if (guard) {
    const condition = `${code(guard.condition)} is ${String(guard.failsWhen)}`;
    return {
      title: `${site.name} rejects a case that it should handle`,
      statement: `The error is thrown when ${condition}. If valid input can get there, the check is too strict, or a branch is missing.`,
      evidenceFor: [{ sentence: `${site.name} throws when ${condition}`, place: guard.place }],
      evidenceAgainst: [slip],
      test: `Stop at ${shortPlace(guard.place)} on a failing run, and read ${code(value.expression)}.`,
      refutedIf: `it is a value that ${site.name} is meant to refuse`,
    };
  }
  return {
    title: `${site.name} should handle ${caseOf(value)}`,
    statement: `If valid input can mean that ${stateOf(value)}, the fault is that ${site.name} has no branch for that case.`,
    evidenceFor: [
      steps[0],
      checkElsewhere(trail, site),
      how === 'lookup-miss' &&
        last && {
          sentence: `${code(last.expression)} is a lookup, and a miss can be normal`,
          place: last.place,
        },
    ],
    evidenceAgainst: [
      slip,
      how === 'omitted-argument' &&
        last && { ...last, sentence: `The parameter has no default, yet ${last.sentence}` },
    ],
    test: `Write down what ${site.name} should do with ${caseOf(value)}.`,
    refutedIf: 'every answer drops or invents data',
  };
}

/** Code that tests the same member for absence shows that its authors expect it to be absent. */
function checkElsewhere({ value }: Trail, { node, fn }: PathFrame): Finding | undefined {
  if (!node || (value.problem !== 'null' && value.problem !== 'undefined')) return undefined;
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
  const sentence = `${ownerLabel(check)} does allow for it, in ${code(firstLineOf(check.parent))}`;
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
