import { causeChain } from '../parse/trace';
import type { ResolvedFailure } from '../resolve/resolved';
import { code, counted } from '../sentence';
import type { Trail } from '../trail/trail';
import { shortPlace } from '../workspace';
import type { PathFrame } from './call-path';
import type { Finding } from './diagnosis';
import { errorOf, functionNameOf, SOURCES, stateOf } from './wording';

/** What the trace and the code establish, apart from any hypothesis. */
export function knownFacts(failure: ResolvedFailure, path: readonly PathFrame[], trail?: Trail): Finding[] {
  const chain = causeChain(failure);
  const [raised] = chain;
  const root = chain.at(-1);
  const [site] = path;
  const facts: Finding[] = [];
  if (raised && root && root !== raised) {
    const tie = chain.some(({ relation }) => relation === 'context')
      ? 'was raised while handling'
      : 'goes back to';
    facts.push({ sentence: `${errorOf(raised)} ${tie} ${errorOf(root)}` });
  }
  const outside = site?.callee?.origin === 'app' ? undefined : site?.callee;
  const library = functionNameOf(outside);
  if (site && outside && library) {
    facts.push({
      sentence: `The error is raised in ${outside.origin} code, under the call to ${code(library)} in ${site.name}`,
      place: site.place,
    });
  }
  if (trail && trail.value.problem !== 'rejected')
    facts.push({ sentence: stateOf(trail.value), place: trail.value.place });
  else if (site?.text && !library && !failure.drifted && !trail?.guard)
    facts.push({ sentence: `${site.name} was running ${code(site.text)}`, place: site.place });
  if (trail?.guard) {
    const { condition, failsWhen, place } = trail.guard;
    facts.push({
      sentence: `The error is thrown on purpose, when ${code(condition)} is ${String(failsWhen)}`,
      place,
    });
  }
  if (facts.length === 0 && root) facts.push({ sentence: `The error is ${errorOf(root)}` });
  return facts;
}

/** What reading the code could not settle. */
export function openQuestions(failure: ResolvedFailure, trail?: Trail): string[] {
  const questions = [];
  const frames = causeChain(failure).flatMap((exception) => exception.frames);
  const missing = frames.filter(({ origin, resolved }) => origin === 'app' && !resolved);
  const diverged = frames.filter(({ drift }) => drift === 'diverged');
  if (diverged[0]?.resolved) {
    const where = diverged.length > 1 ? counted(diverged.length, 'frame') : shortPlace(diverged[0].resolved);
    questions.push(`What code ran at ${where}: the workspace has other code there.`);
  }
  if (missing[0]?.file) {
    const others = missing.length > 1 ? ` and ${counted(missing.length - 1, 'other frame')}` : '';
    questions.push(
      `The code of ${code(functionNameOf(missing[0]) ?? missing[0].file)}${others}: no one file in the workspace fits.`,
    );
  }

  const last = trail?.steps.at(-1);
  if (!trail || !last) return questions;
  const value = code(last.expression);
  if (trail.end.kind === 'lost')
    questions.push(`Where ${value} comes from, beyond ${shortPlace(last.place)}.`);
  if (trail.end.kind === 'boundary') {
    const { noun, sender } = SOURCES[trail.end.source];
    questions.push(`What was in the ${noun} read at ${shortPlace(last.place)}, and ${sender}.`);
  }
  if (trail.end.kind === 'producer' && !trail.end.isCertain && !last.onStack && last.function) {
    const run = trail.branch
      ? `${code(trail.branch.condition)} was ${String(trail.branch.failsWhen)}`
      : `${shortPlace(last.place)} ran`;
    questions.push(`Whether ${run} in this run: ${last.owner} is not in the trace.`);
  }
  return questions;
}
