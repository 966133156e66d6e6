import { code } from '../../sentence';
import type { FunctionNode } from '../../syntax/model';
import { functionAt, namedFunctionOf, ownerLabel } from '../../syntax/queries';
import type { StackEntry } from '../../trail/stack';
import type { Step, Trail } from '../../trail/trail';
import { baseName } from '../../workspace';
import { isReachable } from './reach';

export type Level = 'unit' | 'handler' | 'integration';

/** The frame of the stack from which a test can start. */
export interface Target {
  entry: StackEntry;
  /** The frame's named function. */
  fn?: FunctionNode;
  /** The frames that it calls, the crash site's first. */
  below: Target[];
}

/**
 * The frames that hold both the making and the use of the bad value, narrowest first. A test that
 * started lower would bring its own bad value, and no fix at the producer could turn it green.
 */
export function targetsOf(stack: readonly StackEntry[], trail: Trail | undefined): Target[] {
  const targets: Target[] = [];
  for (const entry of stack) {
    targets.push({ entry, fn: entry.fn && (namedFunctionOf(entry.fn) ?? entry.fn), below: [...targets] });
  }
  const frameOf = ({ place }: Step) =>
    targets.findIndex(({ entry: { file }, fn }) => {
      const own = file.path === place.path ? functionAt(file, place.line, place.column) : null;
      return (own && (namedFunctionOf(own) ?? own)) === fn;
    });
  return targets.slice(Math.max(0, ...(trail?.steps.filter(({ onStack }) => onStack).map(frameOf) ?? [])));
}

export function isCallable(fn: FunctionNode | undefined): fn is FunctionNode {
  return fn !== undefined && isReachable(fn);
}

/** The level of a test that calls `fn` itself, and why it is the narrowest. */
export function levelOfCall(
  fn: FunctionNode,
  narrowest: Target,
  trail: Trail | undefined,
  isHandler: boolean,
): { level: Level; why: string } {
  const name = ownerLabel(fn);
  const level =
    fn.name === 'main' || readsSurroundings(trail) ? 'integration' : isHandler ? 'handler' : 'unit';
  const value = code(trail?.value.expression ?? '');
  if (narrowest.fn !== fn) {
    return {
      level,
      why: `A test cannot show the fault through ${labelOf(narrowest)} alone, and ${name} is the nearest caller that it can use.`,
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
