import type { Codebase } from '../codebase';
import { causeChain, type Exception } from '../parse/trace';
import type { ResolvedFailure, ResolvedFrame } from '../resolve/resolved';
import type { FunctionNode, Node } from '../syntax/model';
import { enclosing, functionAt, nodesOn, ownerLabel } from '../syntax/queries';
import { callsIn, shortFunctionName } from '../trail/stack';
import { isThrowHelper } from '../trail/start/throw-helpers';
import { baseName, type Place } from '../workspace';
import { functionNameOf } from './wording';

/** An own frame, with the code that it stands for. */
export interface PathFrame {
  place: Place;
  /** What a sentence calls it: its function, or else its file. */
  name: string;
  /** The line of code, trimmed. */
  text: string;
  /** The outermost exception that passed through it. */
  exception: Exception<ResolvedFrame>;
  /** The frame that it called; absent at the crash site. */
  callee?: ResolvedFrame;
  isCalledByOwnCode: boolean;
  /** The call on the line, or else whatever starts there. Absent without a grammar, or when diverged. */
  node?: Node;
  fn?: FunctionNode;
}

/** Of a deep stack, only the two ends are read. */
const KEPT_AT_EACH_END = 15;

/** The frames of the user's code, from the root cause's crash site outward, each line once. */
export async function readCallPath(failure: ResolvedFailure, codebase: Codebase): Promise<PathFrame[]> {
  const byLine = new Map<string, { exception: Exception<ResolvedFrame>; index: number; place: Place }>();
  for (const exception of causeChain(failure).toReversed()) {
    exception.frames.forEach(({ origin, resolved: place }, index) => {
      if (origin !== 'app' || !place) return;
      const key = `${place.line} ${place.path}`;
      if (byLine.get(key)?.exception === exception) return;
      // A frame that a cause shares with its wrapper goes below the wrapper's own.
      if (key !== byLine.keys().next().value) byLine.delete(key);
      byLine.set(key, { exception, index, place });
    });
  }
  const kept = [...byLine.values()].filter(
    (_, index) => index < KEPT_AT_EACH_END || index >= byLine.size - KEPT_AT_EACH_END,
  );
  const path = await Promise.all(
    kept.map(async ({ exception, index, place }): Promise<PathFrame> => {
      const [callee, frame, caller] = [-1, 0, 1].map((offset) => exception.frames[index + offset]);
      const file = frame?.drift === 'diverged' ? undefined : await codebase.syntax(place.path);
      const fn = file && functionAt(file, place.line, place.column);
      // After an await, the frame above is the runtime's scheduler, and the function called is above that.
      const called = [callee, exception.frames[index - 2]].map(shortFunctionName);
      const calls =
        file && frame
          ? callsIn({ frame, place, file, fn }, callee?.origin === 'runtime' ? called : called.slice(0, 1))
          : [];
      const node =
        calls[0] ??
        file?.nodes.find(
          (each) => each.line === place.line && each.parent && enclosing(each, 'function') === fn,
        );
      const owner = fn ?? node;
      return {
        place,
        name: owner ? ownerLabel(owner) : (functionNameOf(frame) ?? baseName(place.path)),
        text: (await codebase.lines(place.path))?.[place.line - 1]?.trim() ?? '',
        exception,
        callee,
        isCalledByOwnCode: caller?.origin === 'app',
        node,
        fn,
      };
    }),
  );
  // A helper that only raises the error is not where anything went wrong.
  const first = path.findIndex(({ fn }) => !isThrowHelper(fn));
  return path.slice(Math.max(first, 0));
}

/** Whether the frame's line belongs to a throw of its own function. */
export function isThrowing({ node, fn, place: { line } }: PathFrame): boolean {
  return node !== undefined && nodesOn(node.file, line, fn).some(({ kind }) => kind === 'throw');
}
