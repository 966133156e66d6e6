import { code } from '../../sentence';
import { type Node, textOf } from '../../syntax/model';
import { nameOf, ownerLabel } from '../../syntax/queries';
import { behaves, dialectOf } from '../languages/dialects';
import { doing } from '../start/start';
import { subjectOf } from '../walk/elements';
import { isNamedConstant } from '../walk/enums';
import { changesTo } from '../walk/mutations';
import { membersOf } from '../walk/spelling';
import { isNothing, type Value } from '../walk/value';
import type { Walker } from '../walk/walker';
import { judgeAbsent } from './absent';
import { outOfRange } from './indexes';
import { explain, lostAt } from './judge';
import { absentOperands } from './operands';
import { beyond, blame, blameHop, Strength, type Verdict, type Want } from './verdict';
import { describeOrigin, onBranch } from './wording';

const LONGEST_CAUSE = 300;

/** Whether a value can be the one that a guard or a library refused. Only the message and the guard can tell. */
export async function judgeRejected(walker: Walker, value: Value, want: Want): Promise<Verdict[]> {
  const { origin, node } = value;
  if (isNothing(value)) {
    const problem = node.kind === 'literal' && node.type === 'null' ? 'null' : dialectOf(node).absent;
    const isShown = /\b(?:undefined|null|None|nil|NaN)\b/.test(want.message);
    if (
      want.excluded?.includes(problem) ||
      value.excluded?.includes(problem) ||
      (!isShown && (origin.kind === 'lookup' || want.isIndex))
    )
      return [];
    const verdicts = await judgeAbsent(walker, value, { ...want, problem });
    return verdicts.map((verdict) =>
      isShown ? verdict : { ...verdict, strength: Math.min(verdict.strength, Strength.possible) },
    );
  }
  const entry =
    want.key === undefined
      ? undefined
      : (changesTo(value).find(({ key }) => key === want.key)?.statement ?? membersOf(value).get(want.key));
  if (entry)
    return [
      blame(
        value,
        Strength.certain,
        'misspelling',
        `${ownerLabel(entry)} sets ${code(want.key ?? '')}, for which the call has no parameter`,
        entry,
      ),
    ];
  const cause = usualCause(value, want);
  if (cause) return [cause];
  if (origin.kind === 'instance' && !origin.call && !isNamedConstant(node))
    return [lostAt(value, `any ${origin.class.name ?? 'instance'} could be the one`)];

  const absent = await absentOperands(walker, value, want);
  if (absent.length > 0) return absent;

  const constant = constantOf(node);
  if (constant === undefined) {
    const entering = await enteringThrough(walker, value, want);
    const isComputed =
      origin.kind === 'library' ||
      ['binary', 'template', 'comprehension', 'assign', 'unary', 'member'].includes(node.kind);
    const outside = want.isIndex ? outOfRange(value) : undefined;
    if (outside) return [outside];
    const verdict = blame(
      value,
      isComputed ? Strength.computed : Strength.possible,
      'computed',
      describeOrigin(value),
    );
    return entering.length > 0 ? entering : [verdict];
  }
  const fails = failsGuard(constant, want);
  if (fails === false) return [];
  const isShown = isNamedConstant(node)
    ? showsConstant(want.message.toLowerCase(), constant.toLowerCase())
    : showsConstant(want.message, constant);
  return [
    blame(
      value,
      fails || (isShown && !want.isIndex) || (want.isIndex && constant === '-1')
        ? Strength.certain
        : Strength.possible,
      'literal',
      describeOrigin(value) + onBranch(node),
    ),
  ];
}

/** Blames the code on a value's route that is known to make such an error. */
export function usualCause(value: Value, want: Want): Verdict | undefined {
  const isCause = (node: Node) => want.cause?.test(textOf(node).slice(0, LONGEST_CAUSE));
  if (isCause(value.node)) return blame(value, Strength.certain, 'computed', describeOrigin(value));
  const hop = value.route.findLast(({ node }) => isCause(node));
  return hop && blameHop(value, hop, doing('calls', hop.node));
}

/** A position that a function works out by a call that cannot be read is still that function's choice. */
export function workedOut(value: Value, { isIndex }: Want): Verdict | undefined {
  const hop = value.route.at(-1);
  const isReturned = hop?.kind === 'return' && hop.node === value.node && value.node.kind === 'call';
  return isIndex && isReturned
    ? blame(value, Strength.computed, 'computed', describeOrigin(value))
    : undefined;
}

function constantOf(node: Node): string | undefined {
  if (node.kind === 'literal') return node.value;
  if (isNamedConstant(node)) return nameOf(node);
  return node.kind === 'unary' && node.operand.kind === 'literal' ? textOf(node) : undefined;
}

function showsConstant(message: string, constant: string): boolean {
  if (message.includes(`'${constant}'`) || message.includes(`"${constant}"`)) return true;
  const words = message.split(/[^\w.-]+/).map((word) => word.replace(/\.$/, ''));
  return (
    constant !== '' &&
    (words.includes(constant) || (/\W/.test(constant) && constant.length > 3 && message.includes(constant)))
  );
}

/** Whether a constant takes the failing branch of a comparison with a number. */
function failsGuard(constant: string, { test }: Want): boolean | undefined {
  if (!test) return undefined;
  const { operator, right, holds } = test;
  if (constant === constantOf(right) && operator === (holds ? '!=' : '==')) return false;
  const [a, b] = [Number(constant), Number(textOf(right))];
  const outcomes: Partial<Record<string, boolean>> = {
    '<': a < b,
    '<=': a <= b,
    '>': a > b,
    '>=': a >= b,
    '==': a === b,
    '!=': a !== b,
  };
  const outcome = Number.isNaN(a + b) ? undefined : outcomes[operator];
  return outcome === undefined ? undefined : outcome === holds;
}

/** The boundaries behind a conversion such as `int(text)` or `line.split(",")`, which only hands on what came in. */
export async function enteringThrough(walker: Walker, value: Value, want: Want): Promise<Verdict[]> {
  const { node, scope } = value;
  const subject: Node | undefined =
    node.kind === 'call' && behaves(node, 'convert', 'split') ? subjectOf(node) : undefined;
  const verdicts = subject
    ? await explain(walker, subject, scope, { problem: 'rejected', message: want.message })
    : [];
  // Trimming or parsing on the crash line itself is not what made the text wrong.
  const least = value.route.every(({ kind }) => kind === 'read') ? Strength.computed : Strength.certain;
  return beyond(
    value,
    verdicts.filter(
      ({ end, strength }) => end.kind === 'boundary' || (want.problem === 'rejected' && strength >= least),
    ),
  );
}
