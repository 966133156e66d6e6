import type { Codebase } from '../codebase';
import type { ResolvedFailure } from '../resolve/resolved';
import { code } from '../sentence';
import { functionAt, ownerLabel } from '../syntax/queries';
import { NULLISH } from '../trail/conditions';
import { shortFunctionName } from '../trail/stack';
import { isThrowHelper } from '../trail/start/thrown';
import type { Step, Trail } from '../trail/trail';
import { baseName, type Place } from '../workspace';
import type { Role, Suspect } from './diagnosis';
import { ownFrames } from './own-frames';

const MOST_SUSPECTS = 5;
const MOST_FRAMES = 12;

/** The functions to look at, best first. docs/trail.md gives the reasons for this order. */
export async function rankSuspects(
  failure: ResolvedFailure,
  trail: Trail | undefined,
  codebase: Codebase,
): Promise<Suspect[]> {
  const [crash, ...callers] = await stackSuspects(failure, trail, codebase);
  const { steps = [], leads = [], end } = trail ?? {};
  const last = steps.at(-1);
  const found = last && end && end.kind !== 'lost' ? suspectAt(last, end.kind) : undefined;
  const others = leads.map((lead) => suspectAt(lead, lead.kind === 'origin' ? 'producer' : 'caller'));
  const [first] = steps;
  const thrower =
    first && !first.onStack && !isThrowHelper(await functionOf(first.place, codebase))
      ? suspectAt(first, 'crash')
      : undefined;

  // The frame in which the value got onto the stack: the last that could have refused it.
  const isAt = ({ place }: Step, suspect: Suspect) => place.path === suspect.path;
  const taking = steps
    .slice(1, found ? -1 : undefined)
    .findLast((step) => step.onStack && callers.some((each) => isAt(step, each)));
  const taker = taking && suspectAt(taking, 'caller');
  const isAbsent = trail !== undefined && NULLISH.includes(trail.value.problem);
  const isExpected = end?.kind === 'producer' && end.checkedElsewhere !== undefined;
  const leading =
    found && !isExpected
      ? [found, thrower, crash, taker]
      : isAbsent
        ? [taker, crash, found]
        : [thrower, crash, callers[0], taker];

  const offStack = steps
    .filter(({ onStack }) => !onStack)
    .slice(thrower ? 1 : 0)
    .map((step) => suspectAt(step, 'caller'));
  const top = await oneForEachFunction([...leading, ...callers.slice(0, 3)], codebase);
  const elsewhere = [found, ...others, ...offStack.toReversed()];
  return (await oneForEachFunction([...top.slice(0, 3), ...elsewhere, ...top, ...callers], codebase)).slice(
    0,
    MOST_SUSPECTS,
  );
}

function suspectAt(
  { place, function: name, sentence }: Pick<Step, 'place' | 'function' | 'sentence'>,
  role: Role,
): Suspect {
  return { ...place, function: name, role, reason: sentence };
}

/** The user's frames, without the helpers that only raise the error. */
async function stackSuspects(
  failure: ResolvedFailure,
  trail: Trail | undefined,
  codebase: Codebase,
): Promise<Suspect[]> {
  const suspects: Suspect[] = [];
  const frames = ownFrames(failure).slice(0, MOST_FRAMES);
  for (const frame of frames) {
    const { resolved: place } = frame;
    const fn = await functionOf(place, codebase);
    if (suspects.length === 0 && isThrowHelper(fn) && frame !== frames.at(-1)) continue;
    const name = fn ? ownerLabel(fn) : (shortFunctionName(frame) ?? baseName(place.path));
    const step = trail?.steps.find(
      (each) => each.place.path === place.path && each.place.line === place.line,
    );
    const line = (await codebase.lines(place.path))?.[place.line - 1] ?? '';
    const reason =
      step?.sentence ??
      `${name} ${suspects.length === 0 ? 'fails at' : 'leads to the crash with'} ${code(line)}`;
    suspects.push({
      ...place,
      function: fn?.name ?? shortFunctionName(frame),
      role: suspects.length === 0 ? 'crash' : 'caller',
      reason,
    });
  }
  return suspects;
}

async function functionOf({ path, line, column }: Place, codebase: Codebase) {
  const file = await codebase.syntax(path);
  return file && functionAt(file, line, column);
}

async function oneForEachFunction(ranked: (Suspect | undefined)[], codebase: Codebase): Promise<Suspect[]> {
  const kept = new Map<string, Suspect>();
  for (const suspect of ranked.filter((each) => each !== undefined)) {
    const fn = await functionOf({ ...suspect, column: undefined }, codebase);
    const key = `${suspect.path} ${fn?.start ?? suspect.function ?? ''}`;
    if (!kept.has(key)) kept.set(key, suspect);
  }
  return [...kept.values()];
}
