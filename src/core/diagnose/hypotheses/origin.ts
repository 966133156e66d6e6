import { code } from '../../sentence';
import type { BoundarySource, Making, Step, Trail } from '../../trail/trail';
import { baseName, shortPlace } from '../../workspace';
import type { Finding } from '../diagnosis';
import { predicateOf, SOURCES, stateOf } from '../wording';
import type { Theory } from './theory';

/** The fault is where the trail ends. */
export function originTheory(trail: Trail, last: Step): Theory {
  const { end } = trail;
  if (end.kind === 'boundary') return boundaryTheory(trail, last, end.source);
  if (end.kind === 'lost') return upstreamTheory(trail, last, end.reason);

  const { value, branch } = trail;
  const maker = ownerOf(last);
  const at = shortPlace(last.place);
  const condition = branch && `${code(branch.condition)} is ${String(branch.failsWhen)}`;
  const consumer = ownerOf(trail.steps[0] ?? last);
  const isLocal = consumer === maker;
  return {
    title: titleOf(end.how, trail, last),
    statement: `${last.sentence}. That is why ${stateOf(value)} ${isLocal ? `at line ${value.place.line}` : `in ${consumer}`}.`,
    evidenceFor: [
      last,
      branch && { sentence: `That happens when ${condition ?? ''}`, place: branch.place },
      ...routeOf(trail),
    ],
    evidenceAgainst: [
      ...(trail.leads ?? []).filter(({ kind }) => kind === 'origin').slice(0, 2),
      !last.onStack &&
        !end.isCertain && {
          sentence: `The trace does not show that ${maker} gave this value in this run`,
          place: last.place,
        },
    ],
    test: `Stop at ${at} on a failing run${condition ? '' : `, and look at ${code(last.expression)}`}.`,
    refutedIf: refutationOf(end.how, trail, last),
  };
}

function titleOf(how: Making | undefined, { value }: Trail, last: Step): string {
  const maker = ownerOf(last);
  const expression = code(last.expression);
  switch (how) {
    case 'off-by-one':
      return `${maker} is off by one in ${code(value.expression)}`;
    case 'lookup-miss':
      return `${expression} finds nothing in ${maker}`;
    case 'computed':
      return `${maker} computes ${expression} wrongly`;
    default:
      return last.sentence;
  }
}

function refutationOf(how: Making | undefined, { value }: Trail, last: Step): string {
  if (how === 'lookup-miss') return 'the lookup finds what it looks for';
  if (how === 'computed') return 'that is the right value for its inputs';
  return `${ownerOf(last)} is corrected there and ${code(value.expression)} still ${predicateOf(value)}`;
}

function boundaryTheory(trail: Trail, last: Step, source: BoundarySource): Theory {
  const { noun } = SOURCES[source];
  const { value } = trail;
  const isAbsent = ['null', 'undefined', 'missing-key', 'missing-attribute'].includes(value.problem);
  const wanted = code(
    value.problem.startsWith('missing') ? (value.detail ?? value.expression) : value.expression,
  );
  return {
    title: `The ${noun} that ${ownerOf(last)} reads ${isAbsent ? 'lacks' : 'has a bad'} ${wanted}`,
    statement: `${stateOf(value)} because it arrived that way: it enters at ${shortPlace(last.place)}, and the code only passes it on.`,
    evidenceFor: [last, ...routeOf(trail)],
    evidenceAgainst: (trail.leads ?? []).filter(({ kind }) => kind === 'origin').slice(0, 2),
    test: `Look at ${code(last.expression)} at ${shortPlace(last.place)} on a failing run.`,
    refutedIf: `it holds a good value for ${wanted} there`,
  };
}

function upstreamTheory(trail: Trail, last: Step, reason: string): Theory {
  const expression = code(last.expression);
  return {
    title: `${expression} is already bad when ${ownerOf(last)} gets it`,
    statement: `${stateOf(trail.value)}, and the trail leads back to ${expression} at ${shortPlace(last.place)}. ${reason}`,
    evidenceFor: [last, ...routeOf(trail)],
    test: `Stop at ${shortPlace(last.place)} on a failing run, and look at ${expression}.`,
    refutedIf: 'it is good there',
  };
}

/** The trail has a view of its own; as evidence, its first hand-over and its crash are enough. */
function routeOf({ steps }: Trail): Finding[] {
  return [...steps.slice(1, -1).slice(-1), ...steps.slice(0, 1)];
}

export function ownerOf(step: Pick<Step, 'function' | 'place'>): string {
  return step.function ?? baseName(step.place.path);
}
