import { depthOf, foldFrames, foldLabel, framesOf, isRuntime, type Run } from '../outline/fold';
import { frameLocation, frameName } from '../outline/frame-labels';
import type { Exception } from '../parse/trace';
import type { ResolvedFrame } from '../resolve/resolved';
import { counted } from '../sentence';
import type { Graph, GraphNode } from './graph';

export interface Call {
  node: GraphNode;
  /** The frames that the node stands for; none for a fold. */
  frames: ResolvedFrame[];
}

/** A longer path keeps its two ends and the calls that matter, and folds what lies between. */
const MOST_CALLS = 10;
const KEPT_AT_ENTRY = 2;
const KEPT_AT_CRASH = 4;

/**
 * The stack from the root cause's crash site down to the entry point. Python prints a cause only as far
 * as the function that caught it, so the rest comes from the exceptions that wrap it.
 */
export function joinStacks(chain: readonly Exception<ResolvedFrame>[]): ResolvedFrame[] {
  const [deepest, ...wrappers] = chain.filter(({ frames }) => frames.length > 0).reverse();
  const joined = [...(deepest?.frames ?? [])];
  for (const { frames } of wrappers) {
    const bottom = joined.at(-1);
    const shared = frames.findLastIndex(
      (frame) => frame.function === bottom?.function && frame.file === bottom?.file,
    );
    if (shared >= 0) for (const frame of frames.slice(shared + 1)) joined.push(frame);
  }
  return joined;
}

/** Draws the calls, entry point first, and returns them in that order. */
export function drawCalls(
  graph: Graph,
  frames: ResolvedFrame[],
  matters: (frame: ResolvedFrame) => boolean,
): Call[] {
  // Neither start-up nor the runtime's `map` between two of the user's functions is part of the story.
  const runs = foldFrames(frames)
    .reverse()
    .filter(
      (run, index, { length }) =>
        run.kind !== 'fold' || (index > 0 && (index === length - 1 || !isRuntime(run))),
    );
  const groups = runs.length <= MOST_CALLS ? runs.map((run) => [run]) : groupMiddle(runs, matters);
  const calls = groups.map((group) => drawGroup(graph, group));
  calls.forEach(({ node }, index) => graph.link(calls[index - 1]?.node, node));
  return calls;
}

function groupMiddle(runs: Run[], matters: (frame: ResolvedFrame) => boolean): Run[][] {
  const groups: Run[][] = [];
  let middle: Run[] | undefined;
  let room = MOST_CALLS - KEPT_AT_ENTRY - KEPT_AT_CRASH;
  runs.forEach((run, index) => {
    const isAtEnd = index < KEPT_AT_ENTRY || index >= runs.length - KEPT_AT_CRASH;
    if (isAtEnd || (framesOf(run).some(matters) && room-- > 0)) {
      groups.push([run]);
      middle = undefined;
    } else if (middle) {
      middle.push(run);
    } else {
      middle = [run];
      groups.push(middle);
    }
  });
  return groups;
}

function drawGroup(graph: Graph, group: Run[]): Call {
  const [run] = group;
  if (!run || group.length > 1) {
    const depth = group.reduce((sum, each) => sum + depthOf(each), 0);
    return { node: graph.add({ kind: 'fold', title: `⋯ ${counted(depth, 'more frame')}` }), frames: [] };
  }
  if (run.kind === 'fold')
    return { node: graph.add({ kind: 'fold', title: `⋯ ${foldLabel(run)}` }), frames: [] };
  const frames = framesOf(run);
  const names = frames.map(frameName).reverse().join(' → ');
  const shown = frames.find((frame) => frame.origin === 'app') ?? frames[0];
  const node = graph.add({
    kind: 'frame',
    title: run.times > 1 ? `${names} ×${run.times}` : names,
    location: shown && frameLocation(shown),
    place: shown?.resolved ?? undefined,
  });
  return { node, frames };
}
