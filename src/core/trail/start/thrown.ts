import { code } from '../../sentence';
import { type Guard, guardsAround } from '../../syntax/guards';
import { type Call, type Node, textOf } from '../../syntax/model';
import { ancestorsOf, contains, enclosing, nameOf, nodesOn, ownerLabel, within } from '../../syntax/queries';
import { factsOf, sizedBy } from '../conditions';
import { describeGuard } from '../decisions';
import type { Want } from '../judge/verdict';
import { dialectOf } from '../languages/dialects';
import { callsIn, type StackEntry } from '../stack';
import { variableAt } from '../walk/definitions';
import { subjectOf } from '../walk/elements';
import { isNamedConstant } from '../walk/enums';
import type { Scope } from '../walk/value';
import type { Walker } from '../walk/walker';
import { constructionsOf, type ErrorText } from './constructions';
import type { Start } from './start';
import { isThrowHelper, makesError } from './throw-helpers';

/** An error that the user's code raises on purpose. */
export interface Thrown {
  /** The throw, or the call of a helper that throws. */
  site: Node;
  scope: Scope;
  guard?: Guard;
}

/** Helpers that throw unless their first argument is true, and those that throw when it is. */
const ASSERTS = /^_?(?:assert\w*|invariant|ok|isTrue|check(?:Argument|State)?|require|ensure|verify)$/;
const DENIES = /^(?:isFalse|assertFalse)$/;

/** The throw that the trace shows, outside any helper. */
export function thrownInTrace(walker: Walker): Thrown | undefined {
  const [first] = walker.stack;
  if (!first || (first.foreignCallee && !assertionAt(first))) return undefined;
  const index = Math.max(
    walker.stack.findIndex(({ fn }) => !isThrowHelper(fn)),
    0,
  );
  const [entry, scope, helper] = [walker.stack[index], walker.frames[index], walker.stack[index - 1]];
  if (!entry || !scope) return undefined;
  if (helper && !throwAt(first) && !first.fn?.isConstructor) return undefined;
  const site = throwAt(entry) ?? (helper ? callsIn(entry, [helper.fn?.name])[0] : assertionAt(entry));
  if (!site) return undefined;

  // A helper with a test of its own, as `notNull(x)` has, says what is wrong with its argument.
  const inner = helper && throwAt(helper);
  const innerScope = walker.frames[index - 1];
  const innerGuard = inner && guardOf(inner);
  const isSpecific = innerGuard && !(site.kind === 'call' && conditionOf(site));
  return isSpecific &&
    innerScope &&
    innerGuard.condition.kind !== 'member' &&
    [innerGuard.condition, ...assignedBefore(innerGuard.condition)].some(mentionsParameter) &&
    site.kind === 'call'
    ? { site: inner, scope: innerScope, guard: innerGuard }
    : { site, scope, guard: guardOf(site) };
}

/** The throw that a search finds, when the trace does not show it or shows only a rethrow. */
export async function thrownBySearch(
  walker: Walker,
  error: ErrorText,
  shown?: Thrown,
): Promise<Thrown | undefined> {
  const [entry] = walker.stack;
  const [scope] = walker.frames;
  if (!entry || !scope) return undefined;
  const all = await constructionsOf(
    shown ? { message: error.message } : error,
    walker.codebase,
    entry.file.path,
  );
  const sites = all.filter(
    (site) => site !== shown?.site && site.file.language === entry.file.language && guardOf(site),
  );
  for (const site of sites) {
    const fn = enclosing(site, 'function');
    const call = callsIn(entry, [fn?.name]).find((each) => nameOf(each) === fn?.name);
    if (call)
      return { site, scope: { fn, invocation: { call, args: call.args, scope } }, guard: guardOf(site) };
  }
  const [site] = sites;
  if (!site || sites.some((other) => enclosing(other, 'function') !== enclosing(site, 'function')))
    return undefined;
  const fn = enclosing(site, 'function');
  return {
    site,
    scope: walker.frames.find((each) => each.fn === fn) ?? walker.anyRun(fn),
    guard: guardOf(site),
  };
}

function throwAt({ file, place: { line }, fn }: StackEntry): Node | undefined {
  const here = nodesOn(file, line, fn);
  return here.find(({ kind }) => kind === 'throw') ?? here.find(makesError);
}

function assertionAt(entry: StackEntry): Call | undefined {
  return callsIn(entry).find(conditionOf);
}

function conditionOf(call: Call): Guard | undefined {
  const [condition] = call.args;
  const name = nameOf(call) ?? '';
  const isTest =
    condition && ['binary', 'unary', 'call'].includes(condition.kind)
      ? /^assert/.test(name) || ASSERTS.test(name)
      : /^(?:assert|invariant|ok|isTrue|check\w*)$/.test(name);
  if (!condition || !((isTest && name !== 'require') || DENIES.test(name))) return undefined;
  return { condition, holds: DENIES.test(name), statement: call, isEarlyExit: false };
}

/** The condition that lets a throw run. A throw in a `catch` is let run by the error that was caught. */
export function guardOf(site: Node): Guard | undefined {
  const asserted = site.kind === 'call' ? conditionOf(site) : undefined;
  const handler = enclosing(site, 'catch');
  const guards = guardsAround(site).filter(({ statement }) => !handler || contains(handler, statement));
  // After `if (found) return found`, the throw means "not found"; after an earlier throw it means nothing.
  const isTelling = ({ isEarlyExit, statement }: Guard) =>
    !isEarlyExit || within(statement, 'throw').length === 0;
  return asserted ?? guards.find((guard) => isTelling(guard) && guard.statement.kind !== 'loop');
}

export function isRethrow({ site }: Thrown): boolean {
  return ancestorsOf(site).some(({ kind }) => kind === 'catch');
}

/** `items.get(id)`, for `!item` after `const item = items.get(id)`. */
function assignedBefore(condition: Node): Node[] {
  return within(condition, 'name')
    .flatMap((use) => variableAt(use, use.name)?.definitions ?? [])
    .flatMap(({ statement }) => (statement.kind === 'assign' ? (statement.value ?? []) : []));
}

function mentionsParameter(condition: Node): boolean {
  const parameters = enclosing(condition, 'function')?.parameters.map(({ target }) => nameOf(target)) ?? [];
  return within(condition, 'name').some(({ name }) => parameters.includes(name));
}

/** The values that the guard tests, or without one, those that the message shows. */
export function startsOfThrown({ site, scope, guard }: Thrown, message: string): Start[] {
  const shown = valuesShownBy(site);
  const sentence = guard
    ? `${ownerLabel(site)} throws ${describeGuard(guard)}`
    : `${ownerLabel(site)} throws ${code(textOf(site.kind === 'throw' ? (site.value ?? site) : site))}`;
  const start = (node: Node, want: Want): Start => {
    const isSetting = /^(?:(?:this|self)\.|@|\$this|[A-Z][A-Z_]+$)/.test(textOf(node));
    const isShown = shown.some((each) => textOf(each) === textOf(node));
    return { node, scope, want, site, sentence, isUnlikely: shown.length > 0 ? !isShown : isSetting };
  };
  const rejected: Want = { problem: 'rejected', message };
  const optional = optionalBehind(site);
  if (optional)
    return [
      {
        node: optional,
        scope,
        want: { problem: 'empty', message },
        site,
        sentence: `${ownerLabel(site)} throws when ${code(textOf(optional))} is empty`,
      },
    ];
  if (!guard) return shown.map((node) => start(node, rejected));
  if (guard.statement.kind === 'case') return [start(guard.condition, rejected)];

  const facts = factsOf(guard.condition, guard.holds);
  const faults = facts.filter(({ has }) => has);
  const starts = (faults.length > 0 ? faults : facts).flatMap(
    ({ subject, problems, has, container, test }) => {
      if (!has) return [start(subject, { ...rejected, excluded: problems })];
      if (problems.includes('missing-key') && container && subject.kind === 'literal') {
        return [
          start(container, { problem: 'missing-key', key: subject.value, read: guard.condition, message }),
        ];
      }
      if (problems.includes('rejected'))
        return operandsOf(subject).map((node) =>
          start(node, { ...rejected, test: node === subject ? test : undefined }),
        );
      const wanted = problems.filter(
        (problem) => problem !== 'undefined' || dialectOf(site).absent === 'undefined',
      );
      const isOneOfSeveral = wanted.includes('zero') && wanted.length > 1;
      return wanted.map((problem) =>
        start(
          subject,
          problem === 'wrong-type' || problem === 'missing-key'
            ? rejected
            : { problem, message, isOneOfSeveral },
        ),
      );
    },
  );
  // `if (!hooks[name]) throw new Error(name)` is about the name.
  const keys = starts.flatMap(({ node }) =>
    node.kind === 'index' && node.index && node.index.kind !== 'literal' ? [node.index] : [],
  );
  const isHandedIn = (key: Node) =>
    mentionsParameter(key) && within(site, 'name').some((each) => textOf(each) === textOf(key));
  return [
    ...starts,
    ...keys
      .filter(isHandedIn)
      .slice(0, 1)
      .map((key) => start(key, rejected)),
  ];
}

/** `room`, from `room.orElseThrow(() -> new Full())`. */
function optionalBehind(site: Node): Node | undefined {
  const call = enclosing(site, 'function')?.parent;
  return call?.kind === 'call' && nameOf(call) === 'orElseThrow' ? subjectOf(call) : undefined;
}

/** `balance` and `amount`, from `balance - amount`. */
function operandsOf(node: Node): Node[] {
  if (node.kind === 'literal' || isNamedConstant(node)) return [];
  if (node.kind === 'binary') return [node.left, node.right].flatMap(operandsOf);
  const sized = sizedBy(node);
  if (sized) return [sized];
  const isArithmetic =
    node.kind === 'call' &&
    /^(?:abs|sum|min|max|round|floor|ceil)$/i.test(nameOf(node) ?? '') &&
    node.args.length > 0;
  return isArithmetic ? node.args.flatMap(operandsOf) : [node];
}

function valuesShownBy(site: Node): Node[] {
  const parts = [
    ...within(site, 'template').flatMap(({ parts }) => parts),
    ...within(site, 'binary')
      .filter(({ operator }) => operator === '+' || operator === '.')
      .flatMap(operandsOf),
  ];
  return parts.filter(({ kind }) => kind === 'name' || kind === 'member');
}
