import type { Codebase } from '../../codebase';
import { alwaysLeaves, type Guard, guardsAround } from '../../syntax/guards';
import type { Node, SourceFile } from '../../syntax/model';
import { functionAt } from '../../syntax/queries';
import type { Trail } from '../../trail/trail';
import type { Place } from '../../workspace';
import { makingOf } from '../making';
import { isPredicate } from './steering';

/** What the failing run is known to have done. */
export interface FailingPath {
  stack: readonly Place[];
  /** By condition. One that is on the stack holds only for the trace's own call of its function. */
  guards: ReadonlyMap<Node, Guard & { onStack: boolean }>;
  trail?: Trail;
}

export async function failingPath(
  stack: readonly Place[],
  trail: Trail | undefined,
  codebase: Codebase,
): Promise<FailingPath> {
  const guards = new Map<Node, Guard & { onStack: boolean }>();
  const steps = trail?.steps ?? [];
  const noReturn = makingOf(trail) === 'no-return' ? steps.at(-1) : undefined;
  for (const step of [...stack.map((place) => ({ place, onStack: true })), ...steps]) {
    const file = await codebase.syntax(step.place.path);
    for (const guard of file ? guardsBefore(step.place, file, step === noReturn) : []) {
      if (!guards.has(guard.condition)) guards.set(guard.condition, { ...guard, onStack: step.onStack });
    }
  }
  const last = steps.at(-1);
  const isMiss = makingOf(trail) === 'lookup-miss' || trail?.value.problem === 'empty';
  const file = last && isMiss ? await codebase.syntax(last.place.path) : undefined;
  // The search at the end of the trail found nothing.
  for (const condition of file?.nodes.filter((node) => node.line === last?.place.line && isPredicate(node)) ??
    []) {
    guards.set(condition, {
      condition,
      holds: false,
      statement: condition,
      isEarlyExit: false,
      onStack: false,
    });
  }
  return { stack, trail, guards };
}

function guardsBefore({ line, column }: Place, file: SourceFile, givesNothing: boolean): Guard[] {
  const onLine = file.nodes.filter((node) => node.line === line && node.kind !== 'block');
  const node =
    onLine.find((each) => each.column === column) ?? onLine.find(({ kind }) => kind === 'throw') ?? onLine[0];
  if (!givesNothing || node?.kind === 'return') return node ? guardsAround(node) : [];
  return (functionAt(file, line)?.body?.children ?? []).flatMap(passedExits);
}

/** The function ran off its end, past every branch that returns. */
function passedExits(statement: Node | undefined): Guard[] {
  if (statement?.kind !== 'if' || !alwaysLeaves(statement.then)) return [];
  const { condition, otherwise } = statement;
  return [{ condition, holds: false, statement, isEarlyExit: true }, ...passedExits(otherwise)];
}
