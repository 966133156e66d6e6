import type { ResolvedFrame } from '../resolve/resolved';
import { code } from '../sentence';
import type { Decision, Step, Trail } from '../trail/trail';
import { shortPlace } from '../workspace';
import type { Call } from './call-path';
import type { EdgeKind, Graph, GraphNode } from './graph';

const MOST_STEPS_OFF_STACK = 3;

/** Draws the bad value's way from where it was made to the crash, over the calls that are already drawn. */
export function drawValuePath(graph: Graph, trail: Trail, calls: readonly Call[]): void {
  const [origin, ...later] = trail.steps.toReversed();
  if (!origin) return;
  let previous = drawOrigin(graph, trail, origin, calls);
  let previousStep = origin;
  let room = MOST_STEPS_OFF_STACK;
  for (const step of later) {
    const staysInFunction =
      step.function === previousStep.function && step.place.path === previousStep.place.path;
    const node =
      callAt(calls, step) ??
      callAround(calls, step) ??
      (staysInFunction || room-- <= 0 ? previous : drawStep(graph, step));
    graph.link(previous, node, 'value', code(step.expression));
    previous = node;
    previousStep = step;
  }
}

/** A condition with its two ways out: on towards `failing`, and what would have happened otherwise. */
export function drawDecision(
  graph: Graph,
  decision: Decision,
  failing: GraphNode,
  kind: EdgeKind,
): GraphNode {
  const { condition, failsWhen, place, otherwise } = decision;
  const node = graph.add({ kind: 'decision', title: code(condition), location: shortPlace(place), place });
  const title = otherwise ? code(otherwise.code) : 'carries on';
  graph.link(node, failing, kind, String(failsWhen));
  graph.link(node, graph.add({ kind: 'normal', title, place: otherwise?.place }), 'call', String(!failsWhen));
  return node;
}

export function isAt({ resolved }: ResolvedFrame, { place }: Step): boolean {
  return resolved?.path === place.path && resolved.line === place.line;
}

function drawOrigin(graph: Graph, { end, branch }: Trail, step: Step, calls: readonly Call[]): GraphNode {
  const node = callAt(calls, step) ?? drawStep(graph, step);
  node.text = withoutSubject(step);
  if (end.kind === 'lost')
    graph.link(graph.add({ kind: 'fold', title: 'trail lost', text: end.reason }), node, 'value');
  else if (node.kind !== 'crash') node.kind = 'producer';
  if (branch) drawDecision(graph, branch, node, 'value');
  return node;
}

function drawStep(graph: Graph, { function: name, place }: Step): GraphNode {
  return graph.add({ kind: 'step', title: name ?? 'top level', location: shortPlace(place), place });
}

/** The node's title already names the function that its sentence starts with. */
function withoutSubject({ function: name, sentence }: Step): string {
  return name && sentence.startsWith(`${name} `) ? sentence.slice(name.length + 1) : sentence;
}

function callAt(calls: readonly Call[], step: Step): GraphNode | undefined {
  return calls.findLast(({ frames }) => frames.some((frame) => isAt(frame, step)))?.node;
}

/** The call of the function that holds the step, which is on another of its lines. */
function callAround(
  calls: readonly Call[],
  { onStack, place, function: name = '' }: Step,
): GraphNode | undefined {
  if (!onStack) return undefined;
  const lastWord = (qualified: string) => qualified.split(/\W+/).findLast(Boolean);
  const inFile = calls.filter(({ node }) => node.place?.path === place.path);
  const named = inFile.findLast(({ node }) => lastWord(node.title) === lastWord(name));
  return (named ?? (inFile.length === 1 ? inFile[0] : undefined))?.node;
}
