import { groupBy } from '../../group-by';
import { acceptsArguments } from '../../syntax/callers';
import type { Call, FunctionNode, Node, SourceFile } from '../../syntax/model';
import { enclosing, nameOf, remembered, within } from '../../syntax/queries';
import { callsIn, shortFunctionName } from '../stack';
import { calleesOf } from './calls';
import { methodsOf } from './classes';
import { chainedCall } from './constructors';
import { type Definition, variableAt } from './definitions';
import type { Invocation, Scope } from './value';
import type { Walker } from './walker';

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

/** Every call that can have started a run, in the order in which they run. */
export async function invocationsOf(walker: Walker, scope: Scope): Promise<Invocation[]> {
  const first = await invocationOf(walker, scope);
  return first
    ? [first, ...(first.twins ?? []).map((call) => ({ call, args: call.args, scope: first.scope }))]
    : [];
}

async function invocationInTrace(walker: Walker, { fn, frame }: Scope): Promise<Invocation | undefined> {
  if (frame === undefined || !fn) return undefined;
  const [entry, caller, scope] = [walker.stack[frame], walker.stack[frame + 1], walker.frames[frame + 1]];
  if (!entry || !caller || !scope || caller.frame.drift === 'diverged') return undefined;
  const names = [fn.isConstructor ? fn.className : fn.name, shortFunctionName(entry.frame)];
  const calls = callsIn(caller, names).filter((call) => !call.args.some((each) => isHandover(each, fn)));
  const named = calls.filter(
    (call) => call.callee.kind !== 'call' && names.includes(nameOf(call) ?? '') && acceptsArguments(fn, call),
  );
  const [first, ...twins] = named.toSorted((a, b) => a.end - b.end);
  let call = first;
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
      twins,
    }
  );
}

/** The calls of a function, and the arguments by which it is handed to other code. */
export async function usesOf(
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
  const files = isNested ? [fn.file] : await walker.filesWith('any', name, fn.file);
  const isOutside = ({ file, start }: Node) => file !== fn.file || start < fn.start || start >= fn.end;
  const all = files.flatMap((file) => {
    const aliases = file.imports.flatMap(({ imported, local }) =>
      imported === name && local !== name ? [local] : [],
    );
    return [name, ...aliases].flatMap((each) => callsByName(file).get(each) ?? []).filter(isOutside);
  });
  const named = all.filter(
    (call) =>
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
    handovers: files
      .flatMap((file) => argumentsByName(file).get(name) ?? [])
      .filter((each) => isOutside(each) && isHandover(each, fn)),
  };
}

/** Whether a frame's caller can be missing from the trace: after an `await`, in a goroutine, or past a cut. */
function mayHideCaller({ stack }: Walker, fn: FunctionNode, frame: number): boolean {
  // A component is called by its framework, after the function that wrote its element has returned.
  if (/^[A-Z]/.test(fn.name ?? '') && !fn.className && fn.file.language === 'javascript') return true;
  const isResumed =
    fn.modifiers.includes('async') || within(fn, 'yield').length > 0 || fn.file.language === 'go';
  // An operator calls `__add__`, so the frame below is its caller though no call is written there.
  const isOperator = /^__(?!init__)\w+__$/.test(fn.name ?? '');
  return isResumed || stack[frame]?.isCutBelow === true || (frame + 1 < stack.length && !isOperator);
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
  const mayBeIt = ({ statement }: Definition) =>
    statement === fn ||
    statement === fn.parent ||
    (statement.kind === 'assign' && nameOf(statement.value) === 'require');
  return !!definitions && !definitions.some(mayBeIt);
}

export const MOST_CALLERS = 5;

const callsByName = remembered(({ calls }: SourceFile) => groupBy(calls, nameOf));

const argumentsByName = remembered(({ calls }: SourceFile) =>
  groupBy(
    calls.flatMap(({ args }) => args),
    (each) => nameOf(each.kind === 'pair' ? each.value : each),
  ),
);
