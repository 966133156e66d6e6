import { code } from '../../sentence';
import { type Assignment, type FunctionNode, type Node, textOf } from '../../syntax/model';
import { isKind, nameOf, ownerLabel } from '../../syntax/queries';
import { dialectOf } from '../languages/dialects';
import { callbackValues, entryBoundary } from './callbacks';
import { calleesOf } from './calls';
import { invocationsOf, MOST_CALLERS, usesOf } from './invocations';
import { project } from './members';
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

/** What a parameter holds: the argument at the call that the walk or the trace shows, else at each caller. */
export async function parameterValues(
  walker: Walker,
  parameter: Assignment,
  fn: FunctionNode,
  scope: Scope,
): Promise<Value[]> {
  const signature = { label: fn, parameters: fn.parameters };
  const shown = await invocationsOf(walker, scope);
  if (shown.length > 0)
    return walker.each(shown, async (each) =>
      argumentValues(walker, parameter, signature, await withBound(walker, each, parameter, fn), scope),
    );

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

/** For a function that is called under another name, the call that fills a parameter can be an earlier `bind` or `partial`. */
async function withBound(
  walker: Walker,
  shown: Invocation,
  parameter: Assignment,
  fn: FunctionNode,
): Promise<Invocation> {
  if (nameOf(shown.call) === fn.name || fn.isConstructor || fn.parameters.length <= shown.args.length)
    return shown;
  const callees = await walker.sharing(0.2, () => calleesOf(walker, shown.call, shown.scope));
  const [bound] = callees.flatMap(({ origin }) =>
    origin.kind === 'function' && origin.fn === fn ? (origin.bound ?? []) : [],
  );
  if (!bound) return shown;
  const positional = bound.args.filter(({ kind }) => kind !== 'pair');
  const isBound =
    fn.parameters.indexOf(parameter) < positional.length ||
    bound.args.some((each) => each.kind === 'pair' && each.key === nameOf(parameter.target));
  return isBound ? bound : { ...shown, args: [...positional, ...shown.args] };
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

interface Signature {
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

  if (parameter.rest) {
    const isTaken = (each: Node) =>
      each.kind === 'pair' && parameters.some(({ target }) => nameOf(target) === each.key);
    const gathered =
      parameter.rest === 'keyword'
        ? args.filter((each) => isKeyword(each) && !isTaken(each))
        : positional.slice(position);
    return [valueAt(call, scope, { kind: 'gathered', args: gathered })];
  }
  if (spread && argument?.kind !== 'pair') {
    const key = isKeyword(spread) ? name : String(position - positional.indexOf(spread));
    const containers = await walker.valuesOf(spread.value, scope);
    const values = await walker.each(containers, (each) => project(walker, each, key, spread, scope));
    return passed(
      spread,
      await walker.each(values, async (value) => {
        if (value.origin.kind !== 'missing' || value.node !== spread) return [value];
        // The argument was left out where the spread collection was made.
        const { node, scope: run } = value.origin.container;
        return withoutArgument(
          walker,
          parameter,
          valueAt(node, run, { kind: 'omitted', parameter, callee: label }),
          run,
        );
      }),
    );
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
  return withoutArgument(walker, parameter, omitted, run);
}

/** A parameter's default; but a default of null, or none, counts as the caller's omission. */
async function withoutArgument(
  walker: Walker,
  { value: fallback }: Assignment,
  omitted: Value,
  run: Scope,
): Promise<Value[]> {
  if (!fallback) return [omitted];
  const defaults = await walker.valuesOf(fallback, run);
  return defaults.map((value) => (isNothing(value) && value.node === fallback ? omitted : value));
}
