import type { Node } from '../../syntax/model';
import { contains, enclosing, nameOf } from '../../syntax/queries';
import { isLibraryName } from '../languages/dialects';
import { calleesOf } from './calls';
import { variableAt } from './definitions';
import { type Change, changesIn } from './mutations';
import type { Value } from './value';
import type { Walker } from './walker';

const MOST_CALLS = 3;

/** The changes that functions make to a container which they were given on its way, as `fill(rows)` does. */
export function changesWhileLent(walker: Walker, { origin, route }: Value): Promise<Change[]> {
  const isMadeHere = origin.kind === 'expression' || origin.kind === 'library';
  const loans = route.flatMap(({ kind, node, scope, isCarrier }) =>
    isMadeHere && kind === 'read' && !isCarrier ? earlierLoans(node).map((loan) => ({ ...loan, scope })) : [],
  );
  return walker.each(loans.slice(0, MOST_CALLS), async ({ call, position, scope }) => {
    const callees = await walker.sharing(0.1, () => calleesOf(walker, call, scope));
    return callees.flatMap(({ origin: callee, scope: outer, isGuessed }) => {
      if (callee.kind !== 'function' || isGuessed) return [];
      const { fn, receiver } = callee;
      const run = { fn, receiver, outer, invocation: { call, args: call.args, scope } };
      return (changesIn(fn.file).get(nameOf(fn.parameters[position]?.target) ?? '') ?? [])
        .filter(({ statement }) => contains(fn, statement))
        .map((change) => ({ ...change, scope: run, isCertain: false }));
    });
  });
}

/** The calls in the same function, before this use of a variable, that are given the variable. */
function earlierLoans(use: Node) {
  const variable = use.kind === 'name' ? variableAt(use, use.name) : undefined;
  if (!variable) return [];
  const fn = enclosing(use, 'function');
  return use.file.calls.flatMap((call) => {
    if (call.end > use.start || call.start < (fn?.start ?? 0)) return [];
    const position = call.args.findIndex(
      (each) => each.kind === 'name' && each.name === nameOf(use) && variableAt(each, each.name) === variable,
    );
    return position >= 0 && !isLibraryName(call) ? [{ call, position }] : [];
  });
}
