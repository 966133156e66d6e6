import type { Codebase } from '../codebase';
import type { ResolvedFailure } from '../resolve/resolved';
import { code } from '../sentence';
import { functionAt, ownerLabel } from '../syntax/queries';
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
  const handlers = steps.slice(1).map((step) => suspectAt(step, 'caller'));
  const others = leads.map(({ kind, sentence, ...lead }) =>
    suspectAt({ ...lead, sentence }, kind === 'origin' ? 'producer' : 'caller'),
  );
  const thrower = steps[0] && !steps[0].onStack ? suspectAt(steps[0], 'crash') : undefined;

  const ranked = [
    found,
    thrower,
    crash,
    ...callers.slice(0, 2),
    ...handlers.toReversed(),
    ...others,
    ...callers.slice(2),
  ];
  return oneForEachFunction(
    ranked.filter((suspect) => suspect !== undefined),
    codebase,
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

async function oneForEachFunction(ranked: Suspect[], codebase: Codebase): Promise<Suspect[]> {
  const kept = new Map<string, Suspect>();
  for (const suspect of ranked) {
    const fn = await functionOf({ ...suspect, column: undefined }, codebase);
    const key = `${suspect.path} ${fn?.start ?? suspect.function ?? ''}`;
    if (!kept.has(key) && kept.size < MOST_SUSPECTS) kept.set(key, suspect);
  }
  return [...kept.values()];
}
