import { code } from '../../sentence';
import { guardsAround } from '../../syntax/guards';
import { type Node, textOf } from '../../syntax/model';
import { enclosing, nameOf, ownerLabel } from '../../syntax/queries';
import { sizedBy } from '../conditions';
import { describeGuard } from '../decisions';
import { behaves, dialectOf } from '../languages/dialects';
import { variableAt } from '../walk/definitions';
import { sizeOf, subjectOf } from '../walk/elements';
import { isNamedConstant } from '../walk/enums';
import { foreignAdditions } from '../walk/foreign-writes';
import { changesWhileLent } from '../walk/lent';
import { type Change, changesTo } from '../walk/mutations';
import { typeOf } from '../walk/types';
import type { Value } from '../walk/value';
import type { Walker } from '../walk/walker';
import { explain } from './judge';
import { whyLacking } from './lacking';
import { neverSet } from './never-set';
import { enteringThrough } from './rejected';
import { beyond, blame, isTelling, Strength, type Verdict, type Want } from './verdict';
import { describeOrigin, onBranch } from './wording';

/** Whether a number can be zero. */
export async function judgeZero(walker: Walker, value: Value, want: Want): Promise<Verdict[]> {
  const { origin, node, scope } = value;
  if (origin.kind !== 'expression' && origin.kind !== 'library') return zeroValue(walker, value, want);
  if (node.kind === 'literal') {
    if (node.type !== 'number' || Number.parseFloat(node.value) !== 0) return [];
    const hop = value.route.at(-1);
    const counter = hop?.kind === 'assignment' ? variableAt(hop.target, textOf(hop.target)) : undefined;
    const steps = counter?.definitions.flatMap(({ statement }) =>
      statement.kind === 'assign' && statement.operator === '+=' ? [statement] : [],
    );
    return [
      onlyWhen(value, steps ?? [], 'counts') ??
        blame(value, Strength.certain, 'literal', describeOrigin(value) + onBranch(node)),
    ];
  }
  if (isNamedConstant(node) && !/^zero$/i.test(nameOf(node) ?? '')) return [];
  if ((node.kind === 'assign' && node.operator === '+=') || (typeOf(value) ?? 'number') !== 'number')
    return [];
  const sized = sizedBy(node);
  const emptied = sized
    ? await explain(walker, sized, scope, { ...want, problem: 'empty' })
    : await enteringThrough(walker, value, want);
  if (emptied.some(isTelling)) return sized ? beyond(value, emptied) : emptied;
  // `len(items) - 1`, `a * b`: when this is the divisor itself, it is its operands that were made elsewhere.
  const operands = node.kind === 'binary' && node.operator === '*' ? [node.left, node.right] : [];
  const factors = await walker.each(operands, (each) => explain(walker, each, scope, want));
  if (factors.some(isTelling)) return beyond(value, factors);
  return [
    blame(
      value,
      sized || want.isOneOfSeveral ? Strength.possible : Strength.likely,
      'computed',
      `${describeOrigin(value)}, which can be 0`,
    ),
  ];
}

/** In a compiled language, what was never set is zero or empty. */
async function zeroValue(walker: Walker, value: Value, want: Want): Promise<Verdict[]> {
  const { origin, node } = value;
  if (!dialectOf(node).isCompiled) return [];
  if (origin.kind === 'missing') return whyLacking(walker, value, origin.container, origin.key, want);
  if (origin.kind === 'lookup' && node.file.language === 'go') {
    return [
      blame(
        value,
        Strength.likely,
        'lookup-miss',
        `${ownerLabel(node)} looks up ${code(textOf(node))}, which gives a zero value for an absent key`,
      ),
    ];
  }
  return origin.kind === 'unset' && (want.problem === 'zero' || node.file.language === 'go')
    ? [neverSet(value)]
    : [];
}

/** Whether a collection can be empty, or for a bad index, too short. */
export async function judgeEmpty(walker: Walker, value: Value, want: Want): Promise<Verdict[]> {
  const { origin, node, scope } = value;
  if (origin.kind === 'key' && want.read?.parent?.kind === 'assign')
    return [blame(value, Strength.likely, 'mix-up', `${describeOrigin(value)}, not its items`)];
  const changes = [...changesTo(value), ...(await changesWhileLent(walker, value))];
  const own = changes.filter((change) => change.value);
  const additions = own.length === 0 && sizeOf(node) === 0 ? await foreignAdditions(walker, value) : own;
  const removals = changes
    .filter((change) => !change.value && change.statement !== want.read)
    .map(({ statement, scope: run }) =>
      blame(
        { ...value, scope: run, isPlaceholder: false },
        Strength.likely,
        'computed',
        `${ownerLabel(statement)} takes elements out with ${code(textOf(statement))}`,
        statement,
      ),
    );
  if (additions.some(({ isCertain }) => isCertain) && want.problem === 'empty') return removals;

  const size = origin.kind === 'expression' || origin.kind === 'library' ? sizeOf(node) : undefined;
  if (size === 0 || (origin.kind === 'unset' && node.file.language === 'go')) {
    const grown =
      filledTooLate(value, additions) ??
      onlyWhen(
        value,
        additions.map(({ statement }) => statement),
        'adds to it',
      );
    const sentence =
      additions.length > 0
        ? `${describeOrigin(value)}, and nothing may have been added`
        : `${describeOrigin(value)}, which is empty${onBranch(node)}`;
    return [
      ...removals,
      grown ?? blame(value, additions.length > 0 ? Strength.leftOver : Strength.certain, 'literal', sentence),
    ];
  }
  if (size !== undefined) {
    const wanted = neededSize(want.read);
    const isLongEnough =
      want.problem === 'empty' ||
      (wanted !== undefined &&
        size >= wanted &&
        (want.read?.parent?.kind !== 'assign' || size === wanted || want.read.kind === 'index'));
    const sentence = `${describeOrigin(value)}, which has ${size} element${size === 1 ? '' : 's'}`;
    return isLongEnough
      ? removals
      : [
          ...removals,
          blame(value, wanted === undefined ? Strength.possible : Strength.certain, 'literal', sentence),
        ];
  }
  if (origin.kind !== 'expression' && origin.kind !== 'library') return zeroValue(walker, value, want);

  const outcome =
    want.problem === 'empty' || neededSize(want.read) === 1 ? 'which can be empty' : 'which can be too short';
  const isSelective =
    node.kind === 'comprehension'
      ? node.clauses.some(({ kind }) => kind !== 'assign')
      : behaves(node, 'filter', 'split') || (node.kind === 'binary' && node.operator === 'slice');
  if (nameOf(node) === 'append') return [];
  const entering = behaves(node, 'split') ? await enteringThrough(walker, value, want) : [];
  if (entering.length > 0) return entering;
  const source = isSelective ? undefined : sourceOf(node);
  const isOptional = nameOf(node) === 'ofNullable';
  const earlier = source
    ? await explain(walker, source, scope, isOptional ? { ...want, problem: 'null' } : want)
    : [];
  if (earlier.length > 0) return [...removals, ...beyond(value, earlier)];
  return [
    ...removals,
    blame(
      value,
      isSelective ? Strength.likely : Strength.possible,
      'computed',
      `${describeOrigin(value)}, ${outcome}`,
    ),
  ];
}

/** The collection that another is made from, element for element. */
function sourceOf(node: Node): Node | undefined {
  if (node.kind === 'comprehension')
    return node.clauses[0]?.kind === 'assign' ? node.clauses[0].value : undefined;
  if (node.kind === 'list') return node.items[0]?.kind === 'spread' ? node.items[0].value : undefined;
  return node.kind === 'call' &&
    (behaves(node, 'copy', 'map', 'entries', 'convert') || nameOf(node) === 'ofNullable')
    ? subjectOf(node)
    : undefined;
}

/** How many elements a read with a fixed index, or an unpacking, needs. */
export function neededSize(read: Node | undefined): number | undefined {
  if (read?.parent?.kind === 'assign' && read.parent.target.kind === 'list' && read.kind !== 'index')
    return read.parent.target.items.length;
  const index = read?.kind === 'index' ? read.index : read?.kind === 'call' ? read.args[0] : undefined;
  const position = index ? Number(textOf(index)) : 0;
  return Number.isNaN(position) ? undefined : position < 0 ? -position : position + 1;
}

/** For a list or counter that one function starts and then grows on a condition, blames that condition. */
function onlyWhen(value: Value, steps: Node[], verb: string): Verdict | undefined {
  const fn = enclosing(value.node, 'function');
  const own = steps.filter((step) => enclosing(step, 'function') === fn);
  const [first = [], ...others] = own.map(guardsAround);
  const guard = first.find(
    ({ statement, holds }) =>
      statement.kind === 'if' &&
      statement.start > value.node.start &&
      others.every((guards) => guards.some((each) => each.statement === statement && each.holds === holds)),
  );
  if (!guard) return undefined;
  const sentence = `${describeOrigin(value)} and ${verb} only ${describeGuard(guard).replace(/^unless (.*)/, 'when $1 is false')}`;
  return blame({ ...value, isPlaceholder: false }, Strength.likely, 'computed', sentence, guard.condition);
}

/** For a list that is filled only in `async` callbacks that nothing waits for, blames the call that starts them. */
function filledTooLate(value: Value, additions: Change[]): Verdict | undefined {
  const starters = additions.map(({ statement }) => {
    const callback = enclosing(statement, 'function');
    const call = callback?.parent;
    const isLate = callback?.modifiers.includes('async') ?? false;
    return call?.kind === 'call' &&
      call.parent?.kind === 'block' &&
      (isLate || behaves(call, 'promise', 'defer'))
      ? call
      : undefined;
  });
  const [call] = starters;
  if (!call || starters.includes(undefined)) return undefined;
  const sentence = `${ownerLabel(call)} fills the list in a callback of ${code(nameOf(call) ?? '')}, and does not wait for that`;
  return blame({ ...value, isPlaceholder: false }, Strength.likely, 'computed', sentence, call);
}
