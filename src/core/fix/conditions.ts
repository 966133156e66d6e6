import { type Node, type SourceLanguage, textOf } from '../syntax/model';
import type { BadValue, Problem } from '../trail/trail';

/** `VALUE` is the bad value, and `KEY` the key, attribute or index that the code wants of it. */
const CONDITIONS: Record<SourceLanguage, Partial<Record<Problem, string>>> = {
  javascript: {
    null: 'VALUE === null',
    undefined: 'VALUE === undefined',
    empty: 'VALUE.length === 0',
    zero: 'VALUE == 0',
    'not-awaited': 'VALUE instanceof Promise',
    'missing-key': 'VALUE[KEY] === undefined',
    'missing-attribute': 'VALUE[KEY] === undefined',
    'bad-index': 'KEY < 0 || KEY >= VALUE.length',
  },
  python: {
    null: 'VALUE is None',
    empty: 'len(VALUE) == 0',
    zero: 'VALUE == 0',
    'not-awaited': "hasattr(VALUE, '__await__')",
    'missing-key': 'KEY not in VALUE',
    'missing-attribute': 'not hasattr(VALUE, KEY)',
    'bad-index': 'not -len(VALUE) <= KEY < len(VALUE)',
  },
  java: {
    null: 'VALUE == null',
    empty: 'VALUE.isEmpty()',
    zero: 'VALUE == 0',
    'bad-index': 'KEY < 0 || KEY >= VALUE.length',
  },
  go: {
    null: 'VALUE == nil',
    empty: 'len(VALUE) == 0',
    zero: 'VALUE == 0',
    'bad-index': 'KEY < 0 || KEY >= len(VALUE)',
  },
  csharp: { null: 'VALUE == null', zero: 'VALUE == 0', 'missing-key': '!VALUE.ContainsKey(KEY)' },
  ruby: { null: 'VALUE.nil?', empty: 'VALUE.empty?', zero: 'VALUE == 0', 'missing-key': '!VALUE.key?(KEY)' },
  php: {
    null: 'VALUE === null',
    empty: 'empty(VALUE)',
    zero: 'VALUE == 0',
    'missing-key': '!array_key_exists(KEY, VALUE)',
  },
};

/**
 * A condition that holds when `node` is the bad value, in the language of its file.
 * `readable` are the expressions on its line that the condition may use.
 */
export function conditionOn(node: Node, bad: BadValue, readable: readonly Node[]): string | undefined {
  const access = [node.parent, node].find(
    (each) => each?.kind === 'index' || (each?.kind === 'member' && each.name === bad.detail),
  );
  const isEmptyArray =
    bad.problem === 'empty' && node.parent?.kind === 'index' && node.file.language === 'java';
  const template = CONDITIONS[node.file.language][isEmptyArray ? 'bad-index' : bad.problem];
  // A member of a promise is undefined, so at the crash site either may be the promise.
  const isOfPromise = bad.problem === 'not-awaited' && node.kind === 'member' && node.line === bad.place.line;
  if (isOfPromise && template) {
    const either = [node.object, node].map((each) => template.replace('VALUE', () => operand(each)));
    return either.join(node.file.language === 'python' ? ' or ' : ' || ');
  }
  if (!template?.includes('KEY')) return template?.replaceAll('VALUE', () => operand(node));

  if ((access?.kind !== 'index' && access?.kind !== 'member') || !readable.includes(access)) return undefined;
  const key = access.kind === 'member' ? `'${access.name}'` : access.index && operand(access.index);
  return key && template.replace(/VALUE|KEY/g, (word) => (word === 'KEY' ? key : operand(access.object)));
}

export function negated(condition: Node): string {
  if (condition.kind === 'unary' && condition.operator === '!') return textOf(condition.operand);
  return `${condition.file.language === 'python' ? 'not ' : '!'}${operand(condition)}`;
}

function operand(node: Node): string {
  return node.kind === 'binary' || node.kind === 'unary' ? `(${textOf(node)})` : textOf(node);
}
