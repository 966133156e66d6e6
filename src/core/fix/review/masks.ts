import { type Node, textOf } from '../../syntax/model';
import { alwaysLeaves } from '../../syntax/guards';
import { ancestorsOf, enclosing, nameOf } from '../../syntax/queries';
import { isNothing, shapeOf, subtreeOf } from '../nodes';
import { reportsError } from './effects';

/** Code that lets a bad value by without an error. */
export interface Mask {
  node: Node;
  kind: 'guard' | 'optional access' | 'fallback' | 'default' | 'conversion' | 'filter';
  /** What it tests, or stands in for. */
  subject: Node;
  key: string;
}

/** Calls that put something else in the place of a missing or unfit value, or leave it out. */
const FORGIVING_CALLS: Record<string, Mask['kind']> = {
  ...kindOf('fallback', 'get getattr getOrDefault setdefault fetch dig try at orElse orElseGet ofNullable'),
  ...kindOf('fallback', 'requireNonNullElse requireNonNullElseGet firstNonNull defaultIfNull defaultTo next'),
  ...kindOf('fallback', 'GetValueOrDefault FirstOrDefault ElementAtOrDefault TryGetValue computeIfAbsent'),
  ...kindOf('fallback', 'max min abs Max Min Abs clamp Clamp'),
  ...kindOf('conversion', 'str String Object Array Number valueOf to_s to_a to_h to_i to_f'),
  ...kindOf('filter', 'filter compact Where array_filter removeIf'),
};

function kindOf(kind: Mask['kind'], names: string): Record<string, Mask['kind']> {
  return Object.fromEntries(names.split(' ').map((name) => [name, kind]));
}

export function masksIn(scope: Node): Mask[] {
  return subtreeOf(scope).flatMap((node) => {
    const found = isInErrorReport(node) ? undefined : maskAt(node);
    return found ? { node, ...found, key: `${found.kind} ${keyOf(found.subject)}` } : [];
  });
}

/** A call is no new mask because something in its receiver or arguments has changed. */
function keyOf(subject: Node): string {
  const isForgiving = subject.kind === 'call' && Object.hasOwn(FORGIVING_CALLS, nameOf(subject) ?? '');
  return isForgiving ? `${nameOf(subject) ?? ''} ${subject.args.length}` : shapeOf(subject);
}

function maskAt(node: Node): Pick<Mask, 'kind' | 'subject'> | undefined {
  switch (node.kind) {
    case 'member':
    case 'index':
      return node.optional ? { kind: 'optional access', subject: node.object } : undefined;
    case 'if':
      return refuses(node) ? undefined : { kind: 'guard', subject: node.condition };
    case 'binary':
      if (!['??', '||', '&&'].includes(node.operator) || isInCondition(node) || reportsError(node.right))
        return undefined;
      return {
        kind: node.operator === '&&' || node.left.kind === 'binary' ? 'guard' : 'fallback',
        subject: node.left,
      };
    case 'assign':
      if (node.operator === '??=' || node.operator === '||=')
        return { kind: 'fallback', subject: node.target };
      return isDefault(node) ? { kind: 'default', subject: node.target } : undefined;
    case 'loop':
      return node.condition?.kind === 'binary' && node.condition.operator === '&&'
        ? { kind: 'guard', subject: node.condition }
        : undefined;
    case 'comprehension': {
      const condition = node.clauses.find(({ kind }) => kind !== 'assign');
      return condition && { kind: 'filter', subject: node };
    }
    case 'object':
      // `{ ...DEFAULTS, ...locale }`
      return node.entries.length > 1 && node.entries.at(-1)?.kind === 'spread'
        ? { kind: 'fallback', subject: node }
        : undefined;
    case 'call':
      return maskingCall(node);
    default:
      return undefined;
  }
}

function maskingCall(call: Node & { kind: 'call' }): Pick<Mask, 'kind' | 'subject'> | undefined {
  const { callee, args, file } = call;
  if (file.text.startsWith('?.(', callee.end)) return { kind: 'optional access', subject: callee };
  if (args.some((argument) => argument.kind === 'pair' && argument.key === 'default'))
    return { kind: 'fallback', subject: call };
  const name = nameOf(call) ?? '';
  // These throw unless they are given a default.
  const isStrict =
    args.length < ({ getattr: 3, fetch: 2, next: 2, get: file.language === 'python' ? 1 : 3 }[name] ?? 0);
  const kind = Object.hasOwn(FORGIVING_CALLS, name) && !isStrict ? FORGIVING_CALLS[name] : undefined;
  const endsInThrow = ancestorsOf(call).some(
    (outer) => outer.kind === 'call' && nameOf(outer) === 'orElseThrow',
  );
  return kind && !endsInThrow ? { kind, subject: call } : undefined;
}

/** Whether an `if` ends in an error on one side, itself or through the code that it skips. */
function refuses(node: Node & { kind: 'if' }): boolean {
  if (reportsError(node.then) || reportsError(node.otherwise)) return true;
  const siblings = node.parent?.kind === 'block' ? node.parent.statements : [];
  const next = siblings[siblings.indexOf(node) + 1];
  const returnsGoodValue =
    node.then !== undefined &&
    subtreeOf(node.then).some((each) => each.kind === 'return' && each.value && !isNothing(each.value));
  return (
    returnsGoodValue &&
    alwaysLeaves(node.then) &&
    alwaysLeaves(next) &&
    reportsError(next) &&
    !testsForAbsence(node.condition)
  );
}

/** `!locale`, `locale == null` */
function testsForAbsence(condition: Node): boolean {
  if (condition.kind === 'unary') return condition.operator === '!';
  return condition.kind === 'binary' && condition.operator === '==' && isNothing(condition.right);
}

/** A parameter's default, or one inside a pattern. */
function isDefault(node: Node & { kind: 'assign' }): boolean {
  const { parent } = node;
  return (
    node.value !== undefined &&
    (parent?.kind === 'pair' || (parent?.kind === 'function' && parent.parameters.includes(node)))
  );
}

function isInCondition(node: Node): boolean {
  const holder = enclosing(node, 'if') ?? enclosing(node, 'loop');
  return (
    holder?.condition !== undefined &&
    holder.condition.start <= node.start &&
    node.end <= holder.condition.end
  );
}

/** An enriched error may well use `?.` in its test, and `String(value)` in its message. */
function isInErrorReport(node: Node): boolean {
  return ancestorsOf(node).some(
    (outer) =>
      outer.kind === 'throw' ||
      (outer.kind === 'call' &&
        /^(?:assert|invariant)|(?:Error|Errorf|Exception)$/.test(nameOf(outer) ?? '')) ||
      (outer.kind === 'if' &&
        node.end <= outer.condition.end &&
        node.start >= outer.condition.start &&
        refuses(outer)),
  );
}

/** The piece of code that a finding quotes. */
export function quoteOf({ node, kind, subject }: Mask): string {
  return textOf(kind === 'guard' ? subject : node);
}
