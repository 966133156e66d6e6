import { callersOf } from '../../syntax/callers';
import { type Call, type SourceFile, textOf } from '../../syntax/model';
import { enclosing, nameOf, remembered } from '../../syntax/queries';
import { factsOf } from '../conditions';
import { variableAt } from '../walk/definitions';
import { movesOf } from '../walk/value';
import type { Walker } from '../walk/walker';
import type { Verdict } from './verdict';

const MOST_FILES = 4;

/**
 * How many other places test for null what the blamed function returns, or the blamed field. Where
 * several do, null is an expected answer, and the fault is rather in the code that takes it untested.
 */
export async function checksElsewhere(walker: Walker, { route, node }: Verdict): Promise<number> {
  const moves = movesOf({ route });
  const fn = moves.flatMap((hop) => (hop.kind === 'result' ? [hop.fn] : []))[0];
  if (fn) return (await callersOf(fn, walker.codebase, MOST_FILES)).filter(isTested).length;

  const field = moves.findLast(
    (hop) =>
      hop.kind === 'read' &&
      (hop.node.kind === 'member' || (hop.node.kind === 'name' && !variableAt(hop.node, hop.node.name))),
  );
  const name = nameOf(field?.node);
  const files = new Set([node.file, field?.node.file ?? node.file]);
  return name === undefined
    ? 0
    : [...files].flatMap(testedIn).filter((subject) => nameOf(subject) === name).length;
}

function isTested(call: Call): boolean {
  const { parent } = call;
  const holder = parent?.kind === 'assign' ? textOf(parent.target) : undefined;
  const fn = enclosing(call, 'function');
  return testedIn(call.file).some(
    (subject) => subject === call || (enclosing(subject, 'function') === fn && textOf(subject) === holder),
  );
}

/** The expressions that a file tests for null. */
const testedIn = remembered((file: SourceFile) =>
  file.nodes.flatMap((node) => {
    if (node.kind === 'member' && node.optional) return [node.object];
    const condition = node.kind === 'if' || node.kind === 'loop' ? node.condition : undefined;
    return condition
      ? factsOf(condition, true).flatMap(({ subject, problems }) =>
          problems.includes('null') ? [subject] : [],
        )
      : [];
  }),
);
