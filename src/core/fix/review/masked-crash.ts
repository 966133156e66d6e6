import { ownFrames } from '../../diagnose/own-frames';
import { code } from '../../sentence';
import type { Node } from '../../syntax/model';
import { enclosing, nameOf, ownerLabel, within } from '../../syntax/queries';
import { shapeOf, subtreeOf } from '../nodes';
import { makingOf } from '../making';
import { isLogging, reportsError } from './effects';
import type { FileChange } from './file-change';
import { type Mask, masksIn, quoteOf } from './masks';
import { mentionOf } from './mentions';
import type { ReviewFinding } from './review';
import { betterPlace, type Scene, scopeAt, scopeNow, type Stop } from './scene';
import { isSwallower } from './swallowed-error';

interface Fault {
  change: FileChange;
  line: number;
  /** What hides the value, as the subject of a sentence. */
  what: string;
}

/** Guards and fallbacks that the diff puts in the way of the crash, while the bad value is still made. */
export async function maskedCrashes(scene: Scene): Promise<ReviewFinding[]> {
  const { origin, trail, stops } = scene;
  if (!origin || !trail || origin.kind === 'crash' || origin.isChanged) return [];
  const faults = [
    ...stops
      .filter((stop, index) => index === 0 || passesOn(stop, scene))
      .flatMap((stop) => newMask(stop, scene) ?? []),
    ...removedCheck(scene),
    ...(await recoveringCatches(scene)),
  ];
  return faults.map(({ change, line, what }) => ({
    rule: 'masked-crash',
    path: change.path,
    line,
    ...betterPlace(
      scene,
      `${what} hides the bad ${code(trail.value.expression)}: the bad path still runs, only silently.`,
    ),
  }));
}

/** The code that gets nothing back from a function is the right place to check for that. */
function passesOn(stop: Stop, { stops, origin, trail }: Scene): boolean {
  if (!origin || stop === origin.stop) return false;
  const mayBeMeant =
    origin.kind === 'boundary' || ['literal', 'lookup-miss', 'no-return'].includes(makingOf(trail) ?? '');
  return !(mayBeMeant && !origin.step.onStack && stops[stops.indexOf(stop) + 1] === origin.stop);
}

function newMask(stop: Stop, scene: Scene): Fault | undefined {
  const { change, scope } = stop.now ?? {};
  if (!change || !scope) return undefined;
  const value = scene.trail?.value;
  const expressions = stop.steps.map(({ expression }) => expression);
  const isAboutValue = mentionOf([...expressions, value?.expression ?? '', value?.detail ?? ''], scope);
  const mask = change
    .newAmong(masksIn(stop.scope), masksIn(scope))
    .find(({ subject }) => isAboutValue(subject));
  if (mask)
    return {
      change,
      line: lineOf(mask),
      what: `In ${ownerLabel(scope)}, the ${mask.kind} ${code(quoteOf(mask))}`,
    };

  const call = subtreeOf(scope).find(
    (node) =>
      node.kind === 'call' &&
      change.addedLines.has(node.line) &&
      node.args.some(isAboutValue) &&
      isNewMaskingHelper(node, scene),
  );
  return (
    call && { change, line: call.line, what: `In ${ownerLabel(scope)}, the call to ${nameOf(call) ?? ''}` }
  );
}

function lineOf({ node, kind, subject }: Mask): number {
  return kind === 'optional access' ? node.endLine : subject.line;
}

function isNewMaskingHelper(call: Node, { changes }: Scene): boolean {
  const named = (functions: readonly (Node & { kind: 'function' })[] = []) =>
    functions.find(({ name }) => name === nameOf(call));
  return changes.some(({ before, after }) => {
    const helper = named(before?.functions) ? undefined : named(after?.functions);
    return helper !== undefined && !reportsError(helper.body) && masksIn(helper).length > 0;
  });
}

/** The error was thrown on purpose, and the code that threw it is gone. */
function removedCheck({ stops: [stop], trail }: Scene): Fault[] {
  const { change, scope } = stop?.now ?? {};
  if (!stop || !change || !scope || !trail?.guard || trail.guard.place.path !== change.oldPath) return [];
  const checks = (node: Node) =>
    within(node, 'if').filter(({ then, otherwise }) => reportsError(then) || reportsError(otherwise));
  const { line } = trail.guard.place;
  const isGone = checks(scope).length < checks(stop.scope).length;
  const what = `In ${ownerLabel(scope)}, dropping the error for ${code(trail.guard.condition)}`;
  const isReported = change.newAmong(masksIn(stop.scope), masksIn(scope)).length > 0;
  return isGone && !isReported ? [{ change, line: change.lineNow(line), what }] : [];
}

/** New handlers on the stack that carry on with some other value. Those that do nothing have their own rule. */
async function recoveringCatches({ failure, before, changes }: Scene): Promise<Fault[]> {
  const faults = new Map<Node, Fault>();
  for (const { resolved } of ownFrames(failure)) {
    const file = changes.some(({ oldPath }) => oldPath === resolved.path)
      ? await before.syntax(resolved.path)
      : undefined;
    const old = file && scopeAt(file, resolved.line);
    const { change, scope } = (old && scopeNow(old, resolved.line, changes)) ?? {};
    if (!old || !change || !scope) continue;
    for (const { node } of change.newAmong(handlersIn(old), handlersIn(scope))) {
      faults.set(node, {
        change,
        line: node.line,
        what: `In ${ownerLabel(scope)}, the handler that carries on`,
      });
    }
  }
  return [...faults.values()];
}

function handlersIn(scope: Node): { node: Node; key: string }[] {
  return subtreeOf(scope).flatMap((node) => {
    const handler = node.kind === 'call' && nameOf(node) === 'catch' ? node.args[0] : undefined;
    const body = node.kind === 'catch' ? node.body : handler?.kind === 'function' ? handler.body : undefined;
    if (!body || isSwallower(node) || reportsError(body) || usesError(node, body)) return [];
    return { node: handler ?? node, key: node.kind === 'catch' ? node.types.join() : shapeOf(body) };
  });
}

/** `callback(e)`, `queue.fail(job, e)` */
function usesError(handler: Node, body: Node): boolean {
  const variable =
    handler.kind === 'catch' ? handler.variable : nameOf(enclosing(body, 'function')?.parameters[0]?.target);
  return subtreeOf(body).some(
    (node) =>
      node.kind === 'name' &&
      node.name === variable &&
      node.parent?.kind === 'call' &&
      !isLogging(node.parent),
  );
}
