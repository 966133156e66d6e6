import { code } from '../../sentence';
import type { Lead, Step, Trail } from '../../trail/trail';
import { baseName, type Place, shortPlace } from '../../workspace';
import { isSameLine } from '../same-line';
import { textOf } from '../../syntax/model';
import { nameOf } from '../../syntax/queries';
import { isThrowing, type PathFrame } from '../call-path';
import type { Diagnosis, Hypothesis, Suspect } from '../diagnosis';
import { stateOf } from '../wording';
import { consumerTheory } from './consumer';
import { originTheory } from './origin';
import { hypothesisOf, type Theory } from './theory';

const MOST_HYPOTHESES = 3;

type Hypotheses = Pick<Diagnosis, 'hypotheses' | 'reserves'>;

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
export function formHypotheses(suspects: readonly Suspect[], scene: Scene): Hypotheses {
  const { trail, isSpeculative } = scene;
  const isCertain = trail && 'isCertain' in trail.end && trail.end.isCertain;
  const formed: Hypotheses = { hypotheses: [], reserves: [] };
  for (const suspect of suspects) {
    const room = hasReason(suspect, trail) ? MOST_HYPOTHESES : isCertain ? 1 : 2;
    const list = formed.hypotheses.length < room ? formed.hypotheses : formed.reserves;
    list.push(hypothesisOf(theoryOf(suspect, scene), suspect, isSpeculative));
  }
  return formed;
}

/** Rivals of an origin that is itself only a guess, or was never found, are guesses too. */
function hasReason(suspect: Suspect, trail?: Trail): boolean {
  const lead = leadAt(suspect, trail);
  if (lead?.kind !== 'origin') return lead?.kind === 'check' || suspect.role !== 'caller';
  return trail?.end.kind === 'boundary' || (trail?.end.kind === 'producer' && trail.end.how !== 'computed');
}

export function topThree(ranked: readonly Hypothesis[]): Hypotheses {
  return { hypotheses: ranked.slice(0, MOST_HYPOTHESES), reserves: ranked.slice(MOST_HYPOTHESES) };
}

function theoryOf(suspect: Suspect, scene: Scene): Theory {
  const { trail, path, error } = scene;
  const frame = path.find(({ place }) => isSameLine(place, suspect));
  const owner = frame?.name ?? suspect.function ?? baseName(suspect.path);
  const step = trail?.steps.findLast(({ place }) => isSameLine(place, suspect));
  if (!trail)
    return suspect.role === 'caller' && frame
      ? callerTheory(frame, scene)
      : faultTheory(owner, suspect, scene);

  const { end, steps } = trail;
  // That a function computes the value which it fails on is no sign that it computes it wrongly.
  const isVague = end.kind === 'lost' || (end.kind === 'crash' && end.how === 'computed' && !end.isCertain);
  const isConsumer = suspect.role === 'crash' || step === steps[0];
  if (step && step === steps.at(-1) && !(isConsumer && isVague)) return originTheory(trail, step, error);
  if (isConsumer) return consumerTheory(trail, step ? step.owner : owner, path[0]);

  const lead = leadAt(suspect, trail);
  if (lead) return leadTheory(lead, trail);
  if (frame && (!step || end.kind === 'lost')) return callerTheory(frame, scene, step);
  return step ? carrierTheory(step, trail) : faultTheory(owner, suspect, scene);
}

function leadAt(place: Place, trail?: Trail): Lead | undefined {
  return trail?.leads?.find((lead) => isSameLine(lead.place, place));
}

function leadTheory(lead: Lead, { value, steps }: Trail): Theory {
  const owner = lead.owner;
  const evidenceFor = [lead, steps[0]];
  if (lead.kind === 'check') {
    return {
      title: `${owner} gives the wrong answer for this input`,
      statement: `The failing line runs only because of what ${owner} answers. With the other answer it would not have been reached.`,
      evidenceFor,
      test: `On a failing run, log the arguments and the result of ${owner}.`,
      refutedIf: 'the result is right for those arguments',
    };
  }
  if (lead.kind === 'supplier') {
    return {
      title: `${owner} hands on a bad ${code(value.expression)}`,
      statement: `The value passes through ${shortPlace(lead.place)}, so ${owner} may be why ${stateOf(value)}.`,
      evidenceFor,
      test: `On a failing run, log the value that ${owner} gives at ${shortPlace(lead.place)}.`,
      refutedIf: 'it is good every time',
    };
  }
  return {
    title: lead.sentence,
    statement: `The trail also leads to ${shortPlace(lead.place)}, so ${owner} may be why ${stateOf(value)}.`,
    evidenceFor,
    test: `Set a breakpoint at ${shortPlace(lead.place)}, and bring the failure about.`,
    refutedIf: 'the failure comes without that line having run',
  };
}

/** A function in the middle of the trail could have stopped or replaced the value. */
function carrierTheory(step: Step, trail: Trail): Theory {
  const owner = step.owner;
  const expression = code(step.expression);
  return {
    title: `${owner} should not pass on ${expression} as it is`,
    statement: `If such a value is normal as far as ${shortPlace(step.place)}, ${owner} is the one to skip or replace it.`,
    evidenceFor: [step, trail.steps[0]],
    evidenceAgainst: [madeElsewhere(owner, trail)],
    test: `On a failing run, evaluate ${expression} at ${shortPlace(step.place)}.`,
    refutedIf: 'no valid input gives it that value',
  };
}

function callerTheory(frame: PathFrame, { path, trail, error }: Scene, step?: Step): Theory {
  const { name, place } = frame;
  // The frame above may be the runtime's own, which the code never names.
  const inner = path[path.indexOf(frame) - 1];
  const isDirect = inner && (frame.callee?.origin === 'app' || frame.text.includes(`${inner.name}(`));
  const called = isDirect ? inner.name : nameOf(frame.node);
  const isRecursion = called === name && inner?.fn === frame.fn && inner?.place.path === place.path;
  // A namesake of the caller, such as an overload, is told apart by the code that calls it.
  const callee =
    called === undefined || (called === name && !isRecursion)
      ? code(frame.node ? textOf(frame.node) : frame.text)
      : called;
  return {
    title: `${name} should not ${isRecursion ? 'recurse' : `call ${callee}`} for this input`,
    statement: `The call at ${shortPlace(place)} leads to ${error}. It may hand ${callee} a case that was never meant for it.`,
    evidenceFor: [step ?? { sentence: `${name} was running ${code(frame.text)}`, place }],
    evidenceAgainst: [trail && madeElsewhere(name, trail)],
    test: `On a failing run, stop at ${shortPlace(place)} and read what goes to ${callee}.`,
    refutedIf: `${callee} is meant to handle that`,
  };
}

function madeElsewhere(owner: string, { steps, end }: Trail) {
  const last = end.kind === 'lost' ? undefined : steps.at(-1);
  if (!last || last.owner === owner) return undefined;
  return { sentence: `The trail leads to ${last.owner}, not to ${owner}`, place: last.place };
}

/** With no trail to go by, all that is known is that this line has a part in the failure. */
function faultTheory(owner: string, suspect: Suspect, { path, error, isSpeculative }: Scene): Theory {
  const at = shortPlace(suspect);
  // After drift, the line is not the one that ran.
  const frame = isSpeculative ? undefined : path.find(({ place }) => isSameLine(place, suspect));
  const fault =
    frame && isThrowing(frame)
      ? `${owner} throws ${error}`
      : frame?.text
        ? `${code(frame.text)} in ${owner} fails`
        : `${owner} runs into ${error}`;
  return {
    title: `${fault} even on valid input`,
    statement: `If what ${owner} is given is valid, then ${error} is the fault of the code at ${at}, not of a caller.`,
    evidenceFor: [{ sentence: suspect.reason, place: { path: suspect.path, line: suspect.line } }],
    test: `On a failing run, stop at ${at} and read the inputs of ${owner}.`,
    refutedIf: 'one of them is already wrong',
  };
}
