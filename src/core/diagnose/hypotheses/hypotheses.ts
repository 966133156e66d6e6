import { code } from '../../sentence';
import type { Lead, Step, Trail } from '../../trail/trail';
import { type Place, shortPlace } from '../../workspace';
import { type PathFrame, printedName } from '../call-path';
import type { Diagnosis, Suspect } from '../diagnosis';
import { ownerOf, stateOf } from '../wording';
import { consumerTheory } from './consumer';
import { originTheory } from './origin';
import { hypothesisOf, type Theory } from './theory';

export const MOST_HYPOTHESES = 3;

interface Scene {
  path: readonly PathFrame[];
  trail?: Trail;
  /** The root cause on one line, as code. */
  error: string;
  isSpeculative: boolean;
}

/**
 * One hypothesis for each suspect, in their order. Being on the stack is no reason by itself, so a
 * mere caller is shown only in second place, and not even there when the trail leaves no doubt.
 */
export function formHypotheses(
  suspects: readonly Suspect[],
  scene: Scene,
): Pick<Diagnosis, 'hypotheses' | 'reserves'> {
  const { trail, isSpeculative } = scene;
  const isCertain = trail && 'isCertain' in trail.end && trail.end.isCertain;
  const formed: Pick<Diagnosis, 'hypotheses' | 'reserves'> = { hypotheses: [], reserves: [] };
  for (const suspect of suspects) {
    const hasReason = suspect.role !== 'caller' || leadAt(suspect, trail) !== undefined;
    const room = hasReason ? MOST_HYPOTHESES : isCertain ? 1 : 2;
    const list = formed.hypotheses.length < room ? formed.hypotheses : formed.reserves;
    list.push(hypothesisOf(theoryOf(suspect, scene), suspect, isSpeculative));
  }
  return formed;
}

function theoryOf(suspect: Suspect, scene: Scene): Theory {
  const { trail, path } = scene;
  const last = trail?.steps.at(-1);
  const frame = path.find(({ place }) => isAt(place, suspect));
  const isConsumer = trail && frame && (suspect.role === 'crash' || isAt(trail.value.place, suspect));
  if (trail && last && isAt(last.place, suspect) && !(isConsumer && trail.end.kind === 'lost'))
    return originTheory(trail, last, scene.error);
  if (isConsumer) return consumerTheory(trail, frame);

  const lead = leadAt(suspect, trail);
  if (trail && lead) return leadTheory(lead, trail);
  const step = trail?.steps.find(({ place }) => isAt(place, suspect));
  if (trail && step) return carrierTheory(step, trail);
  return frame && frame !== path[0] ? callerTheory(frame, scene) : faultTheory(suspect, frame, scene);
}

function leadAt(place: Place, trail?: Trail): Lead | undefined {
  return trail?.leads?.find((lead) => isAt(lead.place, place));
}

function isAt(one: Place, other: Place): boolean {
  return one.path === other.path && one.line === other.line;
}

function leadTheory(lead: Lead, { value, steps }: Trail): Theory {
  const owner = ownerOf(lead);
  const test = `Stop at ${shortPlace(lead.place)} on a failing run.`;
  const common = { evidenceFor: [lead, steps[0]], test };
  switch (lead.kind) {
    case 'origin':
      return {
        ...common,
        title: lead.sentence,
        statement: `The trail also reaches ${owner}, so this may be why ${stateOf(value)}.`,
        refutedIf: `the line does not run, or its value never becomes ${code(value.expression)}`,
      };
    case 'check':
      return {
        ...common,
        title: `The check in ${owner} lets a bad ${code(value.expression)} through`,
        statement: `${lead.sentence}. It may be meant to rule out the case where ${stateOf(value)}.`,
        refutedIf: 'its answer is right for that input',
      };
  }
}

/** A function in the middle of the trail could have stopped or replaced the value. */
function carrierTheory(step: Step, { steps }: Trail): Theory {
  const owner = ownerOf(step);
  const expression = code(step.expression);
  const last = steps.at(-1);
  return {
    title: `${owner} should not pass on ${expression} as it is`,
    statement: `${step.sentence}. If such a value is normal up to there, ${owner} is the one to skip or replace it.`,
    evidenceFor: [step, steps[0]],
    evidenceAgainst: [
      last &&
        ownerOf(last) !== owner && {
          sentence: `${owner} does not make the value: it comes from ${ownerOf(last)}`,
          place: last.place,
        },
    ],
    test: `Stop at ${shortPlace(step.place)} on a failing run, and look at ${expression}.`,
    refutedIf: 'no valid input gives it that value',
  };
}

function callerTheory(frame: PathFrame, { path, trail, error }: Scene): Theory {
  const inner = path[path.indexOf(frame) - 1];
  const callee =
    (frame.callee?.origin === 'app' ? inner?.name : printedName(frame.callee)) ?? code(frame.text);
  const last = trail?.end.kind === 'lost' ? undefined : trail?.steps.at(-1);
  const isOnTrail = trail?.steps.some((step) => ownerOf(step) === frame.name);
  return {
    title: `${frame.name} should not call ${callee} for this input`,
    statement: `${frame.name} runs ${code(frame.text)}, which leads to ${error}. The input may be one that ${callee} was never meant to get.`,
    evidenceFor: [{ sentence: `${frame.name} is on the stack, at ${code(frame.text)}`, place: frame.place }],
    evidenceAgainst: [
      last &&
        !isOnTrail && {
          sentence: `The bad value comes from ${ownerOf(last)}, and the trail does not pass through ${frame.name}`,
          place: last.place,
        },
    ],
    test: `Stop at ${shortPlace(frame.place)} on a failing run, and read what goes to ${callee}.`,
    refutedIf: `${callee} is meant to handle it`,
  };
}

/** With no trail to go by, all that is known is that this line has a part in the failure. */
function faultTheory(suspect: Suspect, frame: PathFrame | undefined, { error }: Scene): Theory {
  const owner = frame?.name ?? ownerOf({ function: suspect.function, place: suspect });
  return {
    title: frame?.text ? `${owner} fails on valid input at ${code(frame.text)}` : suspect.reason,
    statement: `${suspect.reason}. If what ${owner} is given is valid, ${error} is its own fault.`,
    evidenceFor: [{ sentence: suspect.reason, place: { path: suspect.path, line: suspect.line } }],
    test: `Stop at ${shortPlace(suspect)} on a failing run, and read the inputs of ${owner}.`,
    refutedIf: 'one of them is already wrong',
  };
}
