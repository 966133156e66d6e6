import { guardsAround } from '../syntax/guards';
import { type Node, textOf } from '../syntax/model';
import { nameOf } from '../syntax/queries';
import { behaves, dialectOf } from './languages/dialects';
import type { Problem } from './trail';

/** What a condition's outcome says about one expression in it. */
interface Fact {
  subject: Node;
  /** The subject has one of these problems, or when `has` is false, none of them. */
  problems: Problem[];
  has: boolean;
  /** False for one side of an `||`. */
  isCertain: boolean;
  /** For a missing key, the collection that lacks the subject. */
  container?: Node;
  /** The comparison that it is the left side of, and how that came out. */
  test?: Comparison;
}

export interface Comparison {
  operator: string;
  right: Node;
  holds: boolean;
}

export function factsOf(condition: Node, holds: boolean, isCertain = true): Fact[] {
  const fact = (subject: Node, problems: Problem[], has: boolean, container?: Node): Fact[] => [
    { subject: subject.kind === 'assign' ? subject.target : subject, problems, has, isCertain, container },
  ];
  if (condition.kind === 'unary' && condition.operator === '!')
    return factsOf(condition.operand, !holds, isCertain);

  if (condition.kind === 'binary') {
    const { operator, left, right } = condition;
    if (operator === '&&' || operator === '||') {
      const bothHold = isCertain && holds === (operator === '&&');
      return [...factsOf(left, holds, bothHold), ...factsOf(right, holds, bothHold)];
    }
    if (operator === 'in' || operator === 'not in') {
      return fact(left, ['missing-key'], holds === (operator === 'not in'), right);
    }
    if (operator === 'instanceof')
      return [...fact(left, ['wrong-type'], !holds), ...(holds ? fact(left, NULLISH, false) : [])];
    const [subject, constant] = left.kind === 'literal' ? [right, left] : [left, right];
    const isEqual = holds === (operator === '==');
    const isEquality = operator === '==' || operator === '!=';
    if (constant.kind === 'literal' && isEquality) {
      if (constant.type === 'boolean' && subject.kind === 'call')
        return factsOf(subject, isEqual === /true/i.test(constant.value), isCertain);
      if (subject.kind === 'unary' && subject.operator === 'typeof') {
        if (constant.value === 'undefined') return fact(subject.operand, ['undefined'], isEqual);
        return [
          ...fact(subject.operand, ['wrong-type'], !isEqual),
          ...(isEqual ? fact(subject.operand, ['undefined'], false) : []),
        ];
      }
      if (constant.type === 'null' || constant.type === 'undefined') {
        const isStrict = /[=!]==/.test(condition.file.text.slice(left.end, right.start));
        return fact(subject, isStrict ? [constant.type] : NULLISH, isEqual);
      }
    }
    if (
      constant === right &&
      textOf(right) === '0' &&
      (isEquality || operator === '>' || operator === '<=')
    ) {
      const isZero = isEquality ? isEqual : holds === (operator === '<=');
      const sized = sizedBy(left);
      if (sized || isEquality || !isZero) return fact(sized ?? left, [sized ? 'empty' : 'zero'], isZero);
    }
    return [left, right]
      .filter(({ kind }) => kind !== 'literal')
      .flatMap((side) => fact(side, ['rejected'], true))
      .map((each) => (each.subject === left ? { ...each, test: { operator, right, holds } } : each));
  }

  const sized = sizedBy(condition);
  if (sized) return fact(sized, ['empty'], !holds);
  if (condition.kind === 'call') {
    const receiver = condition.callee.kind === 'member' ? condition.callee.object : undefined;
    const [argument] = condition.args;
    const subject = argument ?? receiver;
    const test = TESTS.find(([names]) => names.test(nameOf(condition) ?? ''));
    if (subject && test) return fact(subject, test[1], holds === test[2], argument && receiver);
    const operands = [...condition.args, ...(receiver && !/^[A-Z]/.test(textOf(receiver)) ? [receiver] : [])];
    const inputs = operands
      .filter(({ kind }) => kind !== 'literal')
      .flatMap((operand) => fact(operand, ['rejected'], true));
    // `isValid(x)` is about `x`; `findUser(id)` may be about its result.
    const isPredicate = /^(?:is|has|can|check|valid|test|match|equals|starts|ends)|\?$/i.test(
      nameOf(condition) ?? '',
    );
    return isPredicate ? inputs : [...fact(condition, NULLISH, !holds), ...inputs];
  }
  const falsy: Problem[] = dialectOf(condition).emptyIsFalse
    ? [...NULLISH, 'zero', 'empty']
    : [...NULLISH, 'zero'];
  return fact(condition, falsy, !holds);
}

export const NULLISH: Problem[] = ['null', 'undefined'];

/** The names of tests, the problem that they are about, and their result when the subject has it. */
const TESTS: [RegExp, Problem[], boolean][] = [
  [/^(?:nil\?|is_null|isNull|isNil|IsNullOrEmpty|blank\?|empty)$/, NULLISH, true],
  [/^(?:isset|nonNull|present\?)$/, NULLISH, false],
  [/^(?:isEmpty|empty\?)$/, ['empty'], true],
  [/^(?:isPresent|any\?|Any)$/, ['empty'], false],
  [/^(?:has|includes|[cC]ontains(?:Key)?|key\?|include\?)$/, ['missing-key'], false],
  [/^(?:isinstance|isArray|isInteger|callable|is_(?:array|string|int|numeric))$/, ['wrong-type'], false],
];

/** `items`, from `items.length`, `items.size()` or `len(items)`. */
export function sizedBy(node: Node): Node | undefined {
  if (node.kind === 'name' || !behaves(node, 'size')) return undefined;
  if (node.kind === 'member') return node.object;
  if (node.kind !== 'call') return undefined;
  return node.callee.kind === 'member' && node.args.length === 0 ? node.callee.object : node.args[0];
}

/** The problems that a condition's outcome excludes for an expression. */
export function excludedBy(condition: Node, holds: boolean, expression: Node): Problem[] {
  const text = textOf(expression);
  return factsOf(condition, holds)
    .filter(({ subject, has, isCertain }) => isCertain && !has && textOf(subject) === text)
    .flatMap(({ problems }) => problems);
}

/** The problems that the guards around an expression exclude for it. Only guards after `since` count. */
export function excludedAt(expression: Node, since = 0): Problem[] {
  return guardsAround(expression)
    .filter(({ condition, statement }) => condition.end >= since && statement.kind !== 'case')
    .flatMap(({ condition, holds }) => excludedBy(condition, holds, expression));
}

/** Whether a guard has made sure that a collection has the key. */
export function isKnownKey(key: Node, collection: Node): boolean {
  return guardsAround(key)
    .flatMap(({ condition, holds }) => factsOf(condition, holds))
    .some(
      ({ subject, container, has, isCertain }) =>
        isCertain &&
        !has &&
        !!container &&
        textOf(subject) === textOf(key) &&
        textOf(container) === textOf(collection),
    );
}
