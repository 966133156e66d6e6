import type { Codebase } from '../codebase';
import { functionName } from '../resolve/function-name';
import type { ResolvedFailure } from '../resolve/resolved';
import { code } from '../sentence';
import type { FunctionNode } from '../syntax/model';
import { contains, functionAt, namedFunctionOf, ownerLabel } from '../syntax/queries';
import { NULLISH } from '../trail/conditions';
import { isThrowHelper } from '../trail/start/throw-helpers';
import type { Step, Trail, TrailEnd } from '../trail/trail';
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
  const stack = await stackSuspects(failure, trail, codebase);
  if (!trail) return oneForEachFunction(stack, codebase);
  // Once the origin is certain, a frame that never held the value is only padding.
  const isSettled =
    trail.end.kind === 'producer' && trail.end.isCertain && trail.end.checkedElsewhere === undefined;
  const heldIt = ({ path, line }: Suspect) =>
    trail.steps.some(({ place }) => place.path === path && place.line === line);
  return oneForEachFunction(
    withTrail(
      stack.filter((each, index) => !isSettled || index < 2 || heldIt(each)),
      trail,
    ),
    codebase,
  );
}

function withTrail(
  [crash, ...callers]: Suspect[],
  { value, steps, end, leads = [] }: Trail,
): (Suspect | undefined)[] {
  const [first, last] = [steps[0], steps.at(-1)];
  const answer = last && end.kind !== 'lost' ? suspectAt(last, end.kind) : undefined;
  const thrower = first && !first.onStack ? suspectAt(first, 'crash') : undefined;
  const taker = takerOf(steps, end, callers);
  const checks = leads.filter(({ kind }) => kind === 'check').map((lead) => suspectAt(lead, 'caller'));
  const sources = leads
    .filter(({ kind }) => kind !== 'check')
    .map((lead) => suspectAt(lead, lead.kind === 'origin' ? 'producer' : 'caller'));
  const passedThrough = steps.filter(({ onStack }) => !onStack).map((step) => suspectAt(step, 'caller'));

  const isExpected = end.kind === 'producer' && end.checkedElsewhere !== undefined;
  const isContested = end.kind === 'producer' && end.isContested;
  const likeliest =
    answer && !isExpected
      ? [...(isContested ? [thrower, crash, answer] : [answer, thrower, crash]), taker, callers[0]]
      : NULLISH.includes(value.problem)
        ? [taker, thrower, crash, taker ? undefined : callers[0], checks[0], answer]
        : [thrower, crash, callers[0], taker, checks[0]];
  const [nearest, ...further] = [...sources.slice(0, 1), ...passedThrough];
  // Where nothing is known of the value but that it was refused, its sources are weaker leads than the stack.
  const next =
    value.problem === 'rejected' ? [...callers.slice(0, 2), nearest] : [nearest, ...callers.slice(0, 2)];
  return [...likeliest, ...next, ...checks, ...sources, ...further, ...callers];
}

/** The frame in which the value got onto the stack, and so the first that could have refused it. */
function takerOf(steps: Step[], end: TrailEnd, callers: Suspect[]): Suspect | undefined {
  const moves = steps.slice(1, end.kind === 'lost' ? undefined : -1);
  const taking = moves.findLast(
    ({ onStack, place, function: name }) =>
      onStack && callers.some((each) => each.path === place.path && each.function === name),
  );
  if (taking) return suspectAt(taking, 'caller');
  // A field that was never set should have been by the method through which the path entered its class.
  const home = end.kind === 'producer' && end.how === 'never-set' ? steps.at(-1)?.place.path : undefined;
  return callers.findLast(({ path }) => path === home);
}

function suspectAt(
  { place, function: name, sentence }: Pick<Step, 'place' | 'function' | 'sentence'>,
  role: Role,
): Suspect {
  return { ...place, function: name, role, reason: sentence };
}

/** The user's frames, one for each function, without the helpers that only raise the error. */
async function stackSuspects(
  failure: ResolvedFailure,
  trail: Trail | undefined,
  codebase: Codebase,
): Promise<Suspect[]> {
  const suspects: Suspect[] = [];
  const listed: FunctionNode[] = [];
  const frames = ownFrames(failure).slice(0, MOST_FRAMES);
  for (const frame of frames) {
    const { resolved: place } = frame;
    const fn = await functionOf(place, codebase);
    if (suspects.length === 0 && isThrowHelper(fn) && frame !== frames.at(-1)) continue;
    if (fn && listed.some((each) => isPartOf(fn, each))) continue;
    if (fn) listed.push(fn);
    const printed = frame.originalFunction ?? functionName(frame, failure.language).name;
    const name = fn ? ownerLabel(fn) : (printed ?? baseName(place.path));
    const step = trail?.steps.find(
      (each) => each.place.path === place.path && each.place.line === place.line,
    );
    const line = (await codebase.lines(place.path))?.[place.line - 1] ?? '';
    const callee = suspects.at(-1)?.function;
    const isNamed = callee && callee !== name && line.includes(callee);
    const doing = suspects.length === 0 ? 'fails at' : isNamed ? `calls ${callee}:` : 'runs';
    const reason = step?.sentence ?? `${name} ${doing} ${code(line)}`;
    suspects.push({
      ...place,
      function: fn ? namedFunctionOf(fn)?.name : printed,
      role: suspects.length === 0 ? 'crash' : 'caller',
      reason,
    });
  }
  return suspects;
}

/** A callback with no name is read as a part of the function that it is written in. */
function isPartOf(fn: FunctionNode, inner: FunctionNode): boolean {
  return contains(fn, inner) && namedFunctionOf(inner) === namedFunctionOf(fn);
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
  return [...kept.values()].slice(0, MOST_SUSPECTS);
}
