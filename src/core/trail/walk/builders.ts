import type { Call, FunctionNode } from '../../syntax/model';
import { callOf, nameOf, within } from '../../syntax/queries';
import type { Scope, Value } from './value';

interface Chain {
  /** In the order in which they run. */
  calls: Call[];
  scope: Scope;
}

/**
 * The calls of `Mail.builder().to(a).build()`, for an instance that lives only in that chain. They are all
 * that can have set a field whose setters are `setters`.
 */
export function builderChain(
  { origin, scope: made }: Value,
  methods: FunctionNode[],
  setters: FunctionNode[],
): Chain | undefined {
  if (origin.kind !== 'instance' || setters.length === 0 || !setters.every(isFluent)) return undefined;
  const factory = origin.call?.parent?.kind === 'return' ? made.invocation : undefined;
  const calls: Call[] = [];
  for (let call = nextInChain(factory?.call ?? origin.call); call; call = nextInChain(call)) {
    calls.push(call);
    const method = methods.find(({ name }) => name === nameOf(calls.at(-1)));
    if (method && !isFluent(method)) return { calls, scope: factory?.scope ?? made };
  }
  return undefined;
}

function nextInChain(call: Call | undefined): Call | undefined {
  return call?.parent?.kind === 'member' ? callOf(call.parent) : undefined;
}

function isFluent(method: FunctionNode): boolean {
  return within(method, 'return').some(({ value }) => value?.kind === 'self');
}
