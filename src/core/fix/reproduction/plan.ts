import { isHandler } from '../../diagnose/entry/entry-point';
import { code } from '../../sentence';
import type { FunctionNode } from '../../syntax/model';
import { functionAt, namedFunctionOf, ownerLabel, within } from '../../syntax/queries';
import type { Trail } from '../../trail/trail';
import type { Definitions } from '../definitions';
import { Observer } from './observer';
import { type Invocation, plainCall, replay } from './replay';
import { isCallable, labelOf, type Level, levelOfCall, readsSurroundings, type Target } from './target';
import { Usage } from './usage';

/** The calls that a test makes, and why those. */
interface Plan {
  level: Level;
  why: string;
  /** The last one fails. There is none when a test can call nothing that shows the failure. */
  calls: Invocation[];
  host: Target;
}

/** Finds the narrowest calls that both make and use the bad value. `targets` go outward from `narrowest`. */
export async function planTest(
  narrowest: Target,
  targets: readonly Target[],
  trail: Trail | undefined,
  definitions: Definitions,
): Promise<Plan> {
  const carriers = await offStackFunctions(trail, definitions);
  const direct = async (host: Target, fn: FunctionNode): Promise<Plan> => ({
    ...levelOfCall(fn, narrowest, trail, await isHandler(fn, definitions.codebase)),
    host,
    calls: withEarlierWrite(plainCall(fn), carriers),
  });

  const producer = carriers.at(-1);
  const isCarrier = async (fn: FunctionNode) =>
    carriers.includes(fn) || (!!producer && (await reaches(fn, producer, definitions)));

  for (const host of targets) {
    const { fn } = host;
    if (isCallable(fn) && fn.name !== 'main') {
      const plan = await direct(host, fn);
      if (plan.calls.length > 1 || !producer || (await reaches(fn, producer, definitions))) return plan;
    }
    const calls = await replay(host, isCarrier, definitions);
    const consumer = calls?.at(-1)?.fn;
    if (!calls || !consumer) continue;
    const why = `The bad ${code(trail?.value.expression ?? '')} reaches ${ownerLabel(consumer)} only through ${labelOf(host)}, so the test makes the same calls without the rest of it.`;
    return { level: readsSurroundings(trail) ? 'integration' : 'unit', why, calls, host };
  }

  const main = targets.find(({ fn }) => fn?.name === 'main');
  const hasProducer = trail?.end.kind === 'producer' || trail?.end.kind === 'crash';
  if (hasProducer && main && isCallable(main.fn)) return direct(main, main.fn);
  const host = [...targets, ...narrowest.below.toReversed()].find(
    ({ fn }) => isCallable(fn) && fn.name !== 'main',
  );
  if (host?.fn) {
    const why = `No function that a test can call both gets the bad value and uses it, so this test hands it to ${labelOf(host)} itself. A fix further up will not turn it green.`;
    return { level: 'unit', why, host, calls: [plainCall(host.fn)] };
  }
  const why = `The fault shows only in ${labelOf(narrowest)}, which no other file can call. Export it, or drive it from outside.`;
  return { level: 'integration', why, calls: [], host: narrowest };
}

/** The functions on the trail that had already returned at the crash. The last is the producer, if that had. */
async function offStackFunctions(
  trail: Trail | undefined,
  { codebase }: Definitions,
): Promise<FunctionNode[]> {
  const functions = [];
  for (const { place } of trail?.steps.filter(({ onStack }) => !onStack) ?? []) {
    const file = await codebase.syntax(place.path);
    const fn = file && functionAt(file, place.line, place.column);
    functions.push(fn && namedFunctionOf(fn));
  }
  return functions.filter((fn) => fn !== undefined);
}

/** Whether a call to `fn`, on an object that the test constructs, can run the producer. */
async function reaches(fn: FunctionNode, producer: FunctionNode, definitions: Definitions): Promise<boolean> {
  if (producer.isConstructor && producer.className === fn.className) return true;
  const observer = new Observer(definitions, { stack: [], guards: new Map() });
  await observer.observe(fn, new Usage(), [], 'apart');
  return observer.entered.has(producer);
}

/** When another method of the same object left the bad value in a field, that method runs first. */
function withEarlierWrite(action: Invocation, carriers: readonly FunctionNode[]): Invocation[] {
  const writer = carriers.findLast(
    (fn) =>
      fn.className &&
      fn.className === action.fn.className &&
      !fn.isConstructor &&
      isCallable(fn) &&
      onlyWrites(fn),
  );
  return writer ? [plainCall(writer, action.receiver), action] : [action];
}

function onlyWrites(fn: FunctionNode): boolean {
  const writesField = within(fn, 'assign').some(({ target, declares }) =>
    target.kind === 'member' ? target.object.kind === 'self' : fn.file.language === 'java' && !declares,
  );
  return writesField && within(fn, 'return').every(({ value }) => !value || value.kind === 'self');
}
