import type { EntryPoint } from '../diagnose/diagnosis';
import type { AnalysisSoFar } from '../outline/outline';
import { crashFrame } from '../outline/stack-rows';
import type { Production } from '../parse/failure';
import { causeChain } from '../parse/trace';
import { code } from '../sentence';
import type { BadValue, Problem } from '../trail/trail';
import { type Place, shortPlace } from '../workspace';
import { type Call, drawCalls, joinStacks } from './call-path';
import { drawExceptions } from './exceptions';
import { Graph, type GraphNode } from './graph';
import { writeMermaid } from './mermaid';
import { drawDecision, drawValuePath, isAt } from './value-path';

export interface Diagram {
  mermaid: string;
  /** Where each node that has a line of code leads, by node id. */
  places: Map<string, Place>;
  hasValuePath: boolean;
}

const MOST_HOPS = 6;

/** The failure's story, top to bottom: what set it off, the calls, the bad value, the exception. */
export function drawDiagram({ failure, trail, diagnosis }: AnalysisSoFar): Diagram {
  const graph = new Graph();
  const chain = causeChain(failure);
  const frames = joinStacks(chain);

  const calls = drawCalls(graph, frames, (frame) => trail?.steps.some((step) => isAt(frame, step)) ?? false);
  const crash = crashFrame(frames);
  const crashNode = calls.find((call) => crash && call.frames.includes(crash))?.node;
  if (crashNode) crashNode.kind = 'crash';
  const start = drawEntry(graph, diagnosis?.entryPoint, drawHops(graph, failure.production), calls);
  graph.link(start, calls[0]?.node);
  if (trail) drawValuePath(graph, trail, calls);

  const exception = drawExceptions(graph, chain, failure.exceptions);
  const lastCall = calls.at(-1)?.node ?? start;
  if (exception && trail?.guard) graph.link(lastCall, drawDecision(graph, trail.guard, exception, 'failure'));
  else if (exception && trail && !trail.branch) drawImplicitCheck(graph, trail.value, lastCall, exception);
  else graph.link(lastCall, exception, 'failure');

  return {
    mermaid: writeMermaid(graph),
    places: new Map(graph.nodes.flatMap(({ id, place }) => (place ? [[id, place]] : []))),
    hasValuePath: graph.edges.some(({ kind }) => kind === 'value'),
  };
}

/** Returns the node of the service that this trace is from. */
function drawHops(graph: Graph, production?: Production): GraphNode | undefined {
  const { hops = [], services = [] } = production ?? {};
  const nodes = (hops.length > 1 ? hops.slice(-MOST_HOPS) : []).map(({ service, failed, failedFirst }) => {
    const outcome = failedFirst ? 'failed first' : failed ? 'failed' : undefined;
    return graph.add({ kind: 'service', title: service, location: outcome });
  });
  nodes.forEach((node, index) => graph.link(nodes[index - 1], node));
  return nodes.find(({ title }) => title === services[0]) ?? nodes.at(-1);
}

/** Returns the node from which the calls go on. */
function drawEntry(
  graph: Graph,
  entry: EntryPoint | undefined,
  lastHop: GraphNode | undefined,
  calls: readonly Call[],
): GraphNode | undefined {
  // A plain function or script is already the first call.
  if (!entry || entry.kind === 'function' || entry.kind === 'script') return lastHop;
  const { label: title, place, triggers } = entry;
  const trigger = triggers[0]?.place;
  const sender =
    lastHop ??
    (trigger &&
      graph.add({ kind: 'entry', title: 'Triggered from', location: shortPlace(trigger), place: trigger }));
  // A handler with no name of its own is best known by what it handles.
  const handler = calls.find(
    ({ node, frames }) =>
      node.place?.path === place.path &&
      node.place.line >= place.line &&
      frames.every((frame) => !frame.function),
  );
  if (handler) {
    handler.node.title = title;
    if (handler.node.kind === 'frame') handler.node.kind = 'entry';
    return sender;
  }
  const node = graph.add({ kind: 'entry', title, location: shortPlace(place), place });
  graph.link(sender, node);
  return node;
}

/** The test that the runtime applied to the value, for a failure that no `if` in the code decided. */
const QUESTIONS: Record<Problem, string | undefined> = {
  null: 'is null',
  undefined: 'is undefined',
  'missing-key': 'lacks the key',
  'missing-attribute': 'lacks the attribute',
  'wrong-type': 'has the wrong type',
  'bad-index': 'is out of range',
  empty: 'is empty',
  zero: 'is zero',
  'not-awaited': 'is still a promise',
  rejected: undefined,
};

function drawImplicitCheck(
  graph: Graph,
  value: BadValue,
  from: GraphNode | undefined,
  exception: GraphNode,
): void {
  const question = QUESTIONS[value.problem];
  if (!question) return graph.link(from, exception, 'failure');
  const node = graph.add({
    kind: 'decision',
    title: `${code(value.expression)} ${question}?`,
    place: value.place,
  });
  graph.link(from, node);
  graph.link(node, exception, 'failure', 'yes');
  graph.link(node, graph.add({ kind: 'normal', title: 'carries on' }), 'call', 'no');
}
