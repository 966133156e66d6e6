import type { Analysis } from '../../diagnose/diagnosis';
import { code } from '../../sentence';
import type { FunctionNode } from '../../syntax/model';
import { namedFunctionOf, ownerLabel } from '../../syntax/queries';
import type { StackEntry } from '../../trail/stack';
import type { Trail } from '../../trail/trail';
import { baseName } from '../../workspace';
import { isReachable } from './reach';

export type Level = 'unit' | 'handler' | 'integration';

/** The frame of the stack from which a test can start. */
export interface Target {
  entry: StackEntry;
  /** The frame's named function. */
  fn?: FunctionNode;
  /** What the frames below it are; the first is the crash site's. */
  below: StackEntry[];
}

/**
 * The frames that hold both the making and the use of the bad value, narrowest first. A test that
 * started lower would bring its own bad value, and no fix at the producer could turn it green.
 */
export function targetsOf(stack: readonly StackEntry[], trail: Trail | undefined): Target[] {
  const holdsStep = ({ file, fn }: StackEntry) =>
    trail?.steps.some(
      ({ place, onStack }) =>
        onStack &&
        place.path === file.path &&
        (fn ? fn.line <= place.line && place.line <= fn.endLine : isOutsideFunctions(place.line, file)),
    );
  const lowest = Math.max(
    stack.findLastIndex(
      (entry, index) =>
        holdsStep(entry) &&
        stack.findIndex(({ fn, file }) => fn === entry.fn && file === entry.file) === index,
    ),
    0,
  );
  return stack
    .map((entry, index) => ({
      entry,
      fn: entry.fn && (namedFunctionOf(entry.fn) ?? entry.fn),
      below: stack.slice(0, index),
    }))
    .slice(lowest);
}

function isOutsideFunctions(line: number, { functions }: StackEntry['file']): boolean {
  return !functions.some((fn) => fn.line < line && line < fn.endLine);
}

export function isCallable(fn: FunctionNode | undefined): fn is FunctionNode {
  return fn !== undefined && isReachable(fn);
}

export function isMain(fn: FunctionNode | undefined): boolean {
  return fn?.name === 'main';
}

/** The level of a test that calls `fn` itself, and why it is the narrowest. */
export function levelOfCall(
  fn: FunctionNode,
  narrowest: Target,
  { trail, diagnosis }: Analysis,
): { level: Level; why: string } {
  const name = ownerLabel(fn);
  const { entryPoint } = diagnosis;
  const isHandler =
    entryPoint?.place.path === fn.file.path &&
    ['route', 'handler', 'job', 'listener'].includes(entryPoint.kind) &&
    fn.line <= entryPoint.place.line &&
    entryPoint.place.line <= fn.endLine;
  const level = isMain(fn) || readsSurroundings(trail) ? 'integration' : isHandler ? 'handler' : 'unit';
  const value = code(trail?.value.expression ?? '');
  if (narrowest.fn !== fn) {
    return {
      level,
      why: `A test cannot call ${labelOf(narrowest)}, which holds the fault, and ${name} is the nearest caller that it can.`,
    };
  }
  switch (trail?.end.kind) {
    case 'producer':
      return {
        level,
        why: `${name} is the lowest function in which the bad ${value} is both made and used, so a fix where it is made turns the test green.`,
      };
    case 'crash':
      return { level, why: `The fault is inside ${name}, so calling it is enough.` };
    case 'boundary':
      return {
        level,
        why: `The bad ${value} comes from outside, and ${name} is the lowest function that both takes it in and uses it.`,
      };
    default:
      return {
        level,
        why: `The producer is not known, so the test starts at ${name}, ${trail ? 'where the trail was lost' : 'the crash site'}.`,
      };
  }
}

export function readsSurroundings(trail: Trail | undefined): boolean {
  return (
    trail?.end.kind === 'boundary' &&
    ['environment', 'file', 'database', 'ipc', 'input'].includes(trail.end.source)
  );
}

export function labelOf({ fn, entry }: Target): string {
  return fn?.name ? ownerLabel(fn) : `the code at ${baseName(entry.file.path)}:${entry.place.line}`;
}
