import type { Codebase } from '../../codebase';
import { code, counted } from '../../sentence';
import { callersOf } from '../../syntax/callers';
import { placeOf } from '../../syntax/model';
import { ownerLabel } from '../../syntax/queries';
import { isTestPath } from '../../syntax/search';
import type { Trail } from '../../trail/trail';
import { shortPlace } from '../../workspace';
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
  const enrichment = trail?.end.kind === 'boundary' ? await enrich(trail, codebase) : undefined;
  return advice.length > 0 ? { advice, ...(enrichment && { enrichment }) } : undefined;
}

function adviseOnTrail({ value, steps, end }: Trail, first: Suspect): Finding[] {
  const last = steps.at(-1);
  if (!last || end.kind === 'lost') return [];
  const consumer = steps[0]?.function ?? shortPlace(value.place);
  const maker = last.function ?? shortPlace(last.place);
  const { place } = last;
  if (end.kind === 'boundary') {
    const { noun, sender } = SOURCES[end.source];
    return [
      {
        sentence: `Keep throwing until you know what the ${noun} held and ${sender}: a default for ${code(value.expression)} would let bad data through`,
        place: value.place,
      },
      { sentence: `Then correct the source, or check the ${noun} in ${maker}, where it enters`, place },
    ];
  }
  const isFirst = first.path === place.path && first.line === place.line;
  if (!isFirst) return [];
  if (end.kind === 'crash' || maker === consumer) {
    return [
      { sentence: `Fix it in ${maker}: ${code(value.expression)} goes wrong there, not in a caller`, place },
    ];
  }
  return [
    {
      sentence: `Fix it in ${maker}, where the value is made. A guard for ${code(value.expression)} in ${consumer} would only hide it`,
      place,
    },
  ];
}

/** A change to a function that many call is a change to all of them. */
async function warnOfSharing([site, caller]: readonly PathFrame[], codebase: Codebase): Promise<Finding[]> {
  const fn = site?.fn;
  if (!fn?.name) return [];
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
