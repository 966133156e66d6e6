import { type Node, textOf } from '../../syntax/model';
import { enclosing, nameOf, within } from '../../syntax/queries';
import type { Value } from '../walk/value';
import type { Walker } from '../walk/walker';
import { explain } from './judge';
import { beyond, isTelling, Strength, type Verdict, type Want } from './verdict';

// Operations that hand on what is wrong with an operand, and raise no error themselves.

const SHOWS_NAN = /\bNaN\b|Invalid (?:time value|Date|array length|typed array length)/;

/** In JavaScript, arithmetic on `undefined` gives NaN, and a date that is given NaN is invalid. */
export async function absentOperands(walker: Walker, value: Value, { message }: Want): Promise<Verdict[]> {
  if (value.node.file.language !== 'javascript' || !SHOWS_NAN.test(message)) return [];
  const inputs = [...inputsOf(value.node), ...settersOf(value).flatMap(({ args }) => args)];
  const verdicts = await walker.each(inputs, (input) =>
    explain(walker, input, value.scope, { problem: 'rejected', message: 'NaN' }),
  );
  return beyond(
    value,
    verdicts.filter(({ strength }) => strength === Strength.certain),
  );
}

function inputsOf(node: Node): Node[] {
  if (node.kind === 'binary') return /^[-+*/%]/.test(node.operator) ? [node.left, node.right] : [];
  if (node.kind === 'assign') return /^[-+*/%]/.test(node.operator) && node.value ? [node.value] : [];
  return node.kind === 'call' && /^(?:Math\.\w+|Number|Date)$/.test(textOf(node.callee)) ? node.args : [];
}

/** The calls such as `due.setMonth(…)` on the variable that a new date is put in. */
function settersOf({ node }: Value) {
  const fn = enclosing(node, 'function');
  const holder = nameOf(node) === 'Date' && node.parent?.kind === 'assign' ? node.parent.target : undefined;
  return holder && fn
    ? within(fn, 'call').filter(({ callee }) => textOf(callee).startsWith(`${textOf(holder)}.set`))
    : [];
}

/** Python's `*` makes a longer sequence of a sequence, where a number was meant to grow. */
export async function sequenceOperands(walker: Walker, value: Value, want: Want): Promise<Verdict[]> {
  const { node, scope } = value;
  const keepsType =
    node.file.language === 'python' &&
    node.kind === 'binary' &&
    node.operator === '*' &&
    ['string', 'list', 'tuple'].includes(want.type ?? '');
  const verdicts = await walker.each(
    keepsType ? node.children.filter(({ kind }) => kind !== 'literal') : [],
    (each) => explain(walker, each, scope, want),
  );
  return beyond(value, verdicts.filter(isTelling));
}
