import { code } from '../../sentence';
import { acceptsArguments } from '../../syntax/callers';
import { type Assignment, type Call, type FunctionNode, type Node, textOf } from '../../syntax/model';
import { ancestorsOf, contains, enclosing, isKind, nameOf, ownerLabel, within } from '../../syntax/queries';
import { dialectOf } from '../languages/dialects';
import { callsIn, shortFunctionName } from '../stack';
import { callbackValues, entryBoundary } from './callbacks';
import { calleesOf } from './calls';
import { chainedCall } from './constructors';
import { variableAt } from './definitions';
import { instanceOf, methodsOf } from './fields';
import { project } from './members';
import { findClass } from './modules';
import {
  excluding,
  guessed,
  type Invocation,
  isNothing,
  lost,
  type Scope,
  through,
  type Value,
  valueAt,
} from './value';
import type { Walker } from './walker';

const MOST_CALLERS = 5;

/** What a parameter holds: the argument at the call that the walk or the trace shows, else at each caller. */
export async function parameterValues(
  walker: Walker,
  parameter: Assignment,
  fn: FunctionNode,
  scope: Scope,
): Promise<Value[]> {
  const signature = { label: fn, parameters: fn.parameters };
  const shown = await invocationOf(walker, scope);
  if (shown) return argumentValues(walker, parameter, signature, shown, scope);

  const source = entryBoundary(parameter, fn);
  if (source) return [valueAt(parameter, scope, { kind: 'boundary', source })];
  const values = await usedValues(walker, parameter, fn, scope);
  if (values.length > 0) return values;
  const name = code(textOf(parameter.target));
  return [
    lost(
      parameter,
      scope,
      `${name} is a parameter of ${ownerLabel(fn)}, and the call that gave it was not found`,
    ),
  ];
}

/** What the code that calls a function, or hands it on, gives a parameter. */
async function usedValues(
  walker: Walker,
  parameter: Assignment,
  fn: FunctionNode,
  scope: Scope,
): Promise<Value[]> {
  const holder = fn.parent?.kind === 'pair' ? fn.parent : fn;
  if (holder.parent?.kind === 'call' && holder.parent.args.includes(holder))
    return callbackValues(walker, parameter, fn, holder, scope);
  return walker.climbing(async () => {
    const { calls, handovers } = await usesOf(walker, fn, scope);
    const signature = { label: fn, parameters: fn.parameters };
    const values = await walker.each([...handovers, ...calls].slice(0, MOST_CALLERS), (use) =>
      use.kind === 'call'
        ? argumentValues(
            walker,
            parameter,
            signature,
            { call: use, args: use.args, scope: walker.scopeOf(use, scope) },
            scope,
          )
        : callbackValues(walker, parameter, fn, use, scope),
    );
    return guessed(values, calls.length + handovers.length > MOST_CALLERS);
  });
}

/** Whether a frame's caller can be missing from the trace: after an `await`, in a goroutine, or past a cut. */
function mayHideCaller({ stack }: Walker, fn: FunctionNode, frame: number): boolean {
  const isResumed =
    fn.modifiers.includes('async') || within(fn, 'yield').length > 0 || fn.file.language === 'go';
  return isResumed || stack[frame]?.isCutBelow === true || frame + 1 < stack.length;
}

/** The call that started a run, where that is known and is not made by a library. */
export async function invocationOf(walker: Walker, scope: Scope): Promise<Invocation | undefined> {
  const invocation = scope.invocation ?? (await invocationInTrace(walker, scope));
  if (!invocation) return undefined;
  // A wrapper that hands on all its arguments, as `wrapped(*args, **kwargs)` does, is seen through.
  const rests =
    invocation.scope.fn?.parameters.filter(({ rest }) => rest).map(({ target }) => nameOf(target)) ?? [];
  const given = invocation.args.filter(({ kind }) => kind !== 'self');
  const isForwarded = (each: Node) =>
    [...rests, 'arguments'].includes(nameOf(each.kind === 'spread' ? each.value : each) ?? '');
  const isWrapper =
    given.length > 0 &&
    given.every(isForwarded) &&
    (given[0]?.kind === 'spread' || nameOf(invocation.call) === 'apply');
  return (
    (isWrapper && invocation.scope.fn?.parameters[0]?.rest
      ? await invocationOf(walker, invocation.scope)
      : undefined) ?? invocation
  );
}

async function invocationInTrace(walker: Walker, { fn, frame }: Scope): Promise<Invocation | undefined> {
  if (frame === undefined || !fn) return undefined;
  const [entry, caller, scope] = [walker.stack[frame], walker.stack[frame + 1], walker.frames[frame + 1]];
  if (!entry || !caller || !scope || caller.frame.drift === 'diverged') return undefined;
  const names = [fn.isConstructor ? fn.className : fn.name, shortFunctionName(entry.frame)];
  const calls = callsIn(caller, names).filter((call) => !call.args.some((each) => isHandover(each, fn)));
  const named = calls.filter((call) => names.includes(nameOf(call) ?? '') && acceptsArguments(fn, call));
  let call = named.at(-1);
  if (!call && !caller.foreignCallee) {
    for (const each of calls.length > 1 ? calls : []) {
      const callees = await walker.sharing(0.2, () => calleesOf(walker, each, scope));
      if (callees.some(({ node }) => node === fn || node === fn.parent)) call ??= each;
    }
    const isImplicit = fn.modifiers.includes('get') || (/^__\w+__$/.test(fn.name ?? '') && !fn.isConstructor);
    call ??= calls.length === 1 && !isImplicit ? calls[0] : undefined;
  }
  return (
    call && {
      call,
      args: nameOf(call) === 'call' && call.file.language === 'javascript' ? call.args.slice(1) : call.args,
      scope,
    }
  );
}

/** Whether an argument is the function itself, or its name. */
function isHandover(argument: Node, fn: FunctionNode): boolean {
  const value = argument.kind === 'pair' ? argument.value : argument;
  return (
    value === fn ||
    (value.kind !== 'call' &&
      fn.name !== undefined &&
      nameOf(value) === fn.name &&
      !isOtherVariable(value, fn))
  );
}

function isOtherVariable(node: Node, fn: FunctionNode): boolean {
  const definitions = node.kind === 'name' ? variableAt(node, node.name)?.definitions : undefined;
  return !!definitions && !definitions.some(({ statement }) => statement === fn || statement === fn.parent);
}

/** The calls of a function, and the arguments by which it is handed to other code. */
async function usesOf(
  walker: Walker,
  fn: FunctionNode,
  scope: Scope,
): Promise<{ calls: Call[]; handovers: Node[] }> {
  if (fn.parent?.kind === 'call') return { calls: [fn.parent], handovers: [] };
  const caller = scope.frame === undefined ? undefined : walker.stack[scope.frame + 1];
  const shown = caller
    ? callsIn(caller).flatMap(({ args }) => args.filter((each) => isHandover(each, fn)))
    : [];
  const name = fn.isConstructor ? fn.className : fn.name;
  if (shown.length > 0 || !name || name === 'exports') return { calls: [], handovers: shown };

  const isNested = !fn.className && fn.parent?.kind !== 'pair' && enclosing(fn, 'function');
  const files = isNested
    ? [fn.file]
    : await walker.filesWith(name, fn.file, (line) => !/^\s*(?:\*|\/\/|#)/.test(line));
  const all = files.flatMap((file) => file.calls).filter((call) => !contains(fn, call));
  const isAlias = (call: Call) =>
    call.file.imports.some(({ local, imported }) => imported === name && local === nameOf(call));
  const named = all.filter(
    (call) =>
      (nameOf(call) === name || isAlias(call)) &&
      acceptsArguments(fn, call) &&
      !isOtherVariable(call.callee.kind === 'name' && call.file === fn.file ? call.callee : call, fn),
  );
  const isCallerUnseen = scope.frame === undefined || mayHideCaller(walker, fn, scope.frame);
  const calls = await walker.each(isCallerUnseen ? named.slice(0, MOST_CALLERS + 1) : [], async (call) => {
    const callees = await walker.sharing(0.15, () => calleesOf(walker, call, walker.scopeOf(call, scope)));
    const isOther =
      callees.length > 0 &&
      callees.every(({ node, origin }) => origin.kind !== 'lost' && node !== fn && node !== fn.parent);
    return isOther ? [] : [call];
  });
  const heirs = fn.isConstructor
    ? files.flatMap(({ classes }) => classes).filter(({ bases }) => bases.includes(name))
    : [];
  const chained = heirs
    .flatMap(methodsOf)
    .flatMap((each) => (each.isConstructor ? (chainedCall(each) ?? []) : []));
  return {
    calls: [...calls, ...chained.filter((call) => isCallerUnseen && acceptsArguments(fn, call))],
    handovers: all.flatMap(({ args }) => args.filter((each) => isHandover(each, fn))),
  };
}

export interface Signature {
  /** The function, or the class of a record. */
  label: Node;
  parameters: Assignment[];
}

/** What one call gives a parameter: by position, by keyword, by its default, or not at all. */
export async function argumentValues(
  walker: Walker,
  parameter: Assignment,
  { label, parameters }: Signature,
  { call, args, scope }: Invocation,
  run: Scope,
): Promise<Value[]> {
  const name = nameOf(parameter.target)?.replace('$', '') ?? '';
  const isKeyword = (each: Node) => each.kind === 'pair' || textOf(each).startsWith('**');
  const positional = args.filter((each) => !isKeyword(each));
  const position = parameters.indexOf(parameter);
  const argument = args.find((each) => each.kind === 'pair' && each.key === name) ?? positional[position];
  const spread = [...positional.slice(0, position + 1), ...(argument ? [] : args)].find(isKind('spread'));
  const passed = (node: Node, values: Value[]) =>
    through({ kind: 'argument', node, scope, callee: label, parameter, call }, values);

  if (parameter.rest) return [lost(parameter, run, `${code(name)} gathers any number of arguments`)];
  if (spread && argument?.kind !== 'pair') {
    const key = isKeyword(spread) ? name : String(position - positional.indexOf(spread));
    const containers = await walker.valuesOf(spread.value, scope);
    return passed(spread, await walker.each(containers, (each) => project(walker, each, key, spread, scope)));
  }
  if (argument) {
    const value = argument.kind === 'pair' ? argument.value : argument;
    const values = passed(value, await walker.valuesOf(value, scope));
    if (!parameter.value || dialectOf(call).absent !== 'undefined') return values;
    // In JavaScript, an undefined argument gets the default too.
    const fallbacks = values.some(isNothing) ? await walker.valuesOf(parameter.value, run) : [];
    return [...excluding(['undefined'], values), ...fallbacks];
  }
  const omitted = valueAt(call, scope, { kind: 'omitted', parameter, callee: label });
  if (!parameter.value) {
    // Ruby gathers keywords into a hash for a last positional parameter.
    return args.some(isKeyword) && call.file.language === 'ruby'
      ? [lost(call, scope, `${code(name)} is made of keywords`)]
      : [omitted];
  }
  const defaults = await walker.valuesOf(parameter.value, run);
  return defaults.map((value) => (isNothing(value) && value.node === parameter.value ? omitted : value));
}

/** The object that `self` is at a node: the receiver of the call, else any instance of the class. */
export async function selfValues(walker: Walker, node: Node, near: Scope): Promise<Value[]> {
  const method = ancestorsOf(node)
    .filter(isKind('function'))
    .find(
      (fn) =>
        (!fn.isLambda &&
          (fn.className !== undefined || fn.file.language === 'javascript' || fn.parent?.kind === 'class')) ||
        (fn.parent?.parent?.kind === 'class' && fn.parent.kind === 'assign'),
    );
  const scope = method?.body ? walker.scopeOf(method.body, near) : near;
  if (scope.receiver) return [{ ...scope.receiver, route: [] }];

  const invocation = method && (await invocationOf(walker, scope));
  if (invocation) {
    const { call } = invocation;
    const isChained =
      /^(?:super|this|parent|base)\b/.test(textOf(call.callee)) &&
      !(call.callee.kind === 'member' && call.callee.object.kind === 'member');
    const object = call.callee.kind === 'member' && !isChained ? call.callee.object : undefined;
    const receivers = await walker.sharing(0.5, () => {
      if (method.isConstructor && !isChained) return walker.valuesOf(call, invocation.scope);
      if (object) return walker.valuesOf(object, invocation.scope);
      return isChained || dialectOf(call).hasImplicitSelf
        ? selfValues(walker, call, invocation.scope)
        : Promise.resolve([]);
    });
    // A Go method runs on a nil pointer too.
    const canBeSelf = (each: Value) =>
      each.origin.kind === 'instance' ||
      each.node.kind === 'object' ||
      each.origin.kind === 'boundary' ||
      (node.file.language === 'go' && isNothing(each));
    const known = receivers.filter((each) => canBeSelf(each) && !each.isGuessed);
    if (known.length > 0)
      return known.map((each) =>
        isNothing(each) || each.origin.kind === 'boundary'
          ? each
          : { ...each, route: each.route.filter(({ kind }) => kind === 'read'), isPlaceholder: undefined },
      );
  }

  const className = method?.className;
  const type =
    enclosing(node, 'class') ??
    (className === undefined
      ? undefined
      : (node.file.functions.find((fn) => fn.name === className) ??
        (await findClass(walker, className, node.file))));
  if (method?.parent?.kind === 'pair' && method.parent.parent && className === undefined)
    return [valueAt(method.parent.parent, scope)];
  const owner = type ?? (/^[A-Z]/.test(method?.name ?? '') ? method : undefined);
  return [
    owner
      ? instanceOf(owner, scope)
      : lost(node, scope, `${code(textOf(node))} depends on how ${ownerLabel(node)} is called`),
  ];
}
