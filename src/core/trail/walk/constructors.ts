import { acceptsArguments } from '../../syntax/callers';
import { type Call, type FunctionNode, textOf } from '../../syntax/model';
import { nameOf, within } from '../../syntax/queries';
import { dialectOf } from '../languages/dialects';
import { type Class, methodsOf } from './classes';
import type { Invocation, Scope, Value } from './value';

/** The ways in which an instance can have been made: each the runs of its constructor and of those that it calls. */
export function constructions(instance: Value, classes: Class[]): Scope[][] {
  const receiver = { ...instance, route: [] };
  const constructors = classes.flatMap(methodsOf).filter((fn) => isConstructorOf(fn, classes));
  const made = instance.origin.kind === 'instance' ? instance.origin.call : undefined;

  function runsFrom(
    fn: FunctionNode | undefined,
    invocation: Invocation | undefined,
    rest: FunctionNode[],
  ): Scope[] {
    if (!fn) return [];
    const run: Scope = { fn, receiver, invocation };
    const call = chainedCall(fn);
    // Only a compiler calls the base's constructor unasked.
    if (!call && !dialectOf(fn).isCompiled) return [run];
    const others = rest.filter(
      (each) => each !== fn && (call?.callee.kind === 'self' || each.className !== fn.className),
    );
    const next = others.find((each) => !call || acceptsArguments(each, call));
    const isBare = call !== undefined && textOf(call) === 'super';
    return [
      run,
      ...runsFrom(
        next,
        call && !isBare
          ? {
              call,
              args: call.args.filter(
                (each, index) => index > 0 || each.kind !== 'self' || fn.file.language !== 'python',
              ),
              scope: run,
            }
          : invocation,
        others,
      ),
    ];
  }

  const firsts = made
    ? constructors.filter((fn) => acceptsArguments(fn, made)).slice(0, 1)
    : constructors.filter(({ className }) => className === constructors[0]?.className);
  return firsts.map((fn) =>
    runsFrom(fn, made && { call: made, args: made.args, scope: instance.scope }, constructors),
  );
}

export function isConstructorOf(fn: FunctionNode, classes: Class[]): boolean {
  return !!fn.isConstructor || classes.includes(fn);
}

/** `super(a)`, `this(a)`, `super().__init__(a)` or `parent::__construct(a)`. */
export function chainedCall(constructor: FunctionNode): Call | undefined {
  return within(constructor, 'call').find(
    ({ callee }) =>
      callee.kind === 'self' || ['super', '__init__', '__construct'].includes(nameOf(callee) ?? ''),
  );
}
