import type { Codebase } from '../../codebase';
import { code, counted } from '../../sentence';
import { callersOf } from '../../syntax/callers';
import { type FunctionNode, placeOf } from '../../syntax/model';
import { nameOf, ownerLabel } from '../../syntax/queries';
import { isTestPath } from '../../syntax/search';
import type { Trail } from '../../trail/trail';

import { isSameLine } from '../same-line';
import type { PathFrame } from '../call-path';
import type { Finding, Guidance, Suspect } from '../diagnosis';
import { SOURCES } from '../wording';
import { enrich } from './enrichment';

const FEWEST_OTHER_CALLERS = 2;
const MOST_FILES_COUNTED = 12;

/** Where to make the change, and where not to. */
export async function guide(
  path: readonly PathFrame[],
  trail: Trail | undefined,
  [first]: readonly Suspect[],
  codebase: Codebase,
): Promise<Guidance | undefined> {
  const advice = [
    ...(trail && first ? adviseOnTrail(trail, first) : []),
    ...(await warnOfSharing(path, codebase)),
  ];
  // The environment can be read directly, and its values are often secret.
  const isFromSender = trail?.end.kind === 'boundary' && trail.end.source !== 'environment';
  const enrichment = isFromSender ? await enrich(trail, codebase) : undefined;
  return advice.length > 0 ? { advice, ...(enrichment && { enrichment }) } : undefined;
}

function adviseOnTrail({ value, guard, steps, end }: Trail, first: Suspect): Finding[] {
  const last = steps.at(-1);
  if (!last || end.kind === 'lost') return [];
  const { place } = last;
  const [consumer, maker, it] = [(steps[0] ?? last).owner, last.owner, code(value.expression)];
  if (end.kind === 'boundary' && end.source === 'environment') {
    return [
      {
        sentence: `Correct the environment, and have ${maker} stop with the variable's name when it is bad, before ${consumer} needs it`,
        place,
      },
    ];
  }
  if (end.kind === 'boundary') {
    const { noun, sender } = SOURCES[end.source];
    return [
      {
        sentence: `Keep throwing until you know what was in the ${noun} and ${sender}: ${guard ? `relaxing ${code(guard.condition)}` : `a default for ${it}`} would let bad data through`,
        place: value.place,
      },
      { sentence: `Then correct the source, or check the ${noun} in ${maker}, where it enters`, place },
    ];
  }
  if (!isSameLine(first, place)) return [];
  if (end.kind === 'crash' || maker === consumer) {
    return end.isCertain
      ? [{ sentence: `Fix it in ${maker}: ${it} goes wrong there, not in a caller`, place }]
      : [];
  }
  if (end.how === 'never-set' && !guard) {
    return [{ sentence: `Set ${it} before ${consumer} needs it: a guard there would only hide it`, place }];
  }
  const sentence = end.isCertain
    ? `Fix it in ${maker}, where the value is made: a guard for ${it} in ${consumer} would only hide it`
    : `If ${maker} should not give this value, fix it there: a guard for ${it} in ${consumer} would only hide it`;
  return [{ sentence, place }];
}

/** A change to a function that many call is a change to all of them. */
async function warnOfSharing([site, caller]: readonly PathFrame[], codebase: Codebase): Promise<Finding[]> {
  const fn = site?.fn;
  if (!fn?.name || isOverride(fn)) return [];
  const calls = await callersOf(fn, codebase, MOST_FILES_COUNTED);
  // Calls are found by name, so a namesake among the same files makes any count a guess.
  const files = new Set(calls.map(({ file }) => file));
  const hasNamesake = [...files, fn.file].some(({ functions }) =>
    functions.some((other) => other.name === fn.name && other.className !== fn.className),
  );
  const others = calls.filter(
    (call) =>
      !isTestPath(call.file.path) &&
      !(call.file.path === caller?.place.path && ownerLabel(call) === caller.name),
  );
  const callers = new Map(others.map((call) => [`${call.file.path} ${ownerLabel(call)}`, ownerLabel(call)]));
  if (hasNamesake || callers.size < FEWEST_OTHER_CALLERS) return [];
  const count = `${files.size >= MOST_FILES_COUNTED ? 'at least ' : ''}${counted(callers.size, 'other caller')}`;
  const examples = [...new Set(callers.values())].slice(0, 2).join(' and ');
  const sentence = `${ownerLabel(fn)} is shared: a change there would touch ${count}, ${callers.size > 2 ? 'among them ' : ''}${examples}`;
  return [{ sentence, place: placeOf(fn) }];
}

/** Most calls by the name of such a method go to the other classes that have it. */
function isOverride({ modifiers, decorators }: FunctionNode): boolean {
  return modifiers.includes('override') || decorators.some((each) => nameOf(each) === 'Override');
}
