import { frameLocation, frameName, shortType } from '../outline/frame-labels';
import { crashFrame } from '../outline/stack-rows';
import type { Exception } from '../parse/trace';
import type { ResolvedFrame } from '../resolve/resolved';
import { counted } from '../sentence';
import type { Graph, GraphNode } from './graph';

const MOST_WRAPPERS = 3;
const MOST_SIBLINGS = 3;

/** Draws the root cause and what it was wrapped in, and returns the root cause's node. */
export function drawExceptions(
  graph: Graph,
  chain: readonly Exception<ResolvedFrame>[],
  all: readonly Exception<ResolvedFrame>[],
): GraphNode | undefined {
  const [root, ...wrappers] = chain.toReversed();
  if (!root) return undefined;
  const rootNode = drawException(graph, root);
  let last = rootNode;
  if (wrappers.length > MOST_WRAPPERS) {
    const title = `⋯ ${counted(wrappers.length - MOST_WRAPPERS, 'more exception')}`;
    last = graph.add({ kind: 'fold', title });
    graph.link(rootNode, last, 'failure');
  }
  let inner = chain[Math.min(wrappers.length, MOST_WRAPPERS)];
  for (const wrapper of wrappers.slice(-MOST_WRAPPERS)) {
    const node = drawException(graph, wrapper, true);
    const label =
      inner?.relation === 'member' ? 'part of' : inner?.relation === 'context' ? 'then' : 'causes';
    graph.link(last, node, 'failure', label);
    last = node;
    inner = wrapper;
  }
  drawSiblings(
    graph,
    last,
    all.filter((exception) => exception.parent === 0 && exception !== chain[1]),
  );
  return rootNode;
}

/** The raised exception's other members and suppressed errors. */
function drawSiblings(graph: Graph, raised: GraphNode, children: readonly Exception<ResolvedFrame>[]): void {
  const siblings = children.filter(({ relation }) => relation !== 'thread');
  for (const sibling of siblings.slice(0, MOST_SIBLINGS)) {
    const label = sibling.relation === 'member' ? 'part of' : sibling.relation;
    graph.link(drawException(graph, sibling, true), raised, 'call', label);
  }
  if (siblings.length > MOST_SIBLINGS) {
    graph.link(graph.add({ kind: 'fold', title: `⋯ ${siblings.length - MOST_SIBLINGS} more` }), raised);
  }
}

function drawException(graph: Graph, exception: Exception<ResolvedFrame>, withLocation = false): GraphNode {
  const { type, message, frames, thread } = exception;
  const frame = crashFrame(frames);
  return graph.add({
    kind: 'exception',
    title: type ? shortType(type) : (thread ?? 'Failure'),
    location: withLocation && frame ? `${frameName(frame)}, ${frameLocation(frame)}` : undefined,
    text: message.trimStart().split('\n', 1)[0],
    place: frame?.resolved ?? undefined,
  });
}
