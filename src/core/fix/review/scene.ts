import type { Codebase } from '../../codebase';
import type { ResolvedFailure } from '../../resolve/resolved';
import type { Node, SourceFile } from '../../syntax/model';
import { ancestorsOf, functionAt, isKind, namedFunctionOf, ownerLabel } from '../../syntax/queries';
import type { Step, Trail } from '../../trail/trail';
import { type Place, shortPlace } from '../../workspace';
import { reportsError } from './effects';
import type { FileChange } from './file-change';
import { changedStatements, changesOrigin } from './origin-change';

/** What every rule of the review looks at. The failure, the trail and their nodes are in the old code. */
export interface Scene {
  failure: ResolvedFailure;
  trail?: Trail;
  changes: readonly FileChange[];
  before: Codebase;
  /** The functions that the bad value goes through, the crash site's first. */
  stops: Stop[];
  /** Where the trail ends, unless it was lost. */
  origin?: Origin;
}

export interface Stop {
  /** A function, or a whole file for code at its top level. */
  scope: Node;
  steps: Step[];
  /** Present when the diff changes the file. `scope` is absent when the function is gone. */
  now?: { change: FileChange; scope?: Node };
}

export interface Origin {
  /** `crash` also stands for a producer in the crashing function. */
  kind: 'producer' | 'boundary' | 'crash';
  step: Step;
  stop: Stop;
  placeNow: Place;
  isChanged: boolean;
}

export async function sceneOf(
  failure: ResolvedFailure,
  trail: Trail | undefined,
  changes: readonly FileChange[],
  before: Codebase,
): Promise<Scene> {
  const stops: Stop[] = [];
  for (const step of trail?.steps ?? []) {
    const file = await before.syntax(step.place.path);
    const scope = file && scopeAt(file, step.place.line);
    const known = stops.find((stop) => stop.scope === scope);
    if (known) known.steps.push(step);
    else if (scope) stops.push({ scope, steps: [step], now: scopeNow(scope, step.place.line, changes) });
  }
  const scene = { failure, trail, changes, before, stops };
  const step = trail?.steps.at(-1);
  const stop = stops.find(({ steps }) => step && steps.includes(step));
  if (!trail || !step || !stop || trail.end.kind === 'lost') return scene;

  const isAtCrashSite = trail.end.kind === 'producer' && stop === stops[0] && stop.scope.kind === 'function';
  const kind = isAtCrashSite ? 'crash' : trail.end.kind;
  // Where outside data crashes the function that takes it in, any guard changes that function too.
  const mustRefuse = trail.end.kind === 'boundary' && trail.end.source !== 'environment' && stop === stops[0];
  const isChanged = mustRefuse
    ? changedStatements(stop.scope, stop.now?.scope ?? stop.scope).some(reportsError)
    : changesOrigin(stop, step, scene);
  return { ...scene, origin: { kind, step, stop, isChanged, placeNow: placeNow(step.place, changes) } };
}

/** The named function at a line, else the outermost one, else the file. */
export function scopeAt(file: SourceFile, line: number): Node | undefined {
  const fn = functionAt(file, line);
  if (!fn) return file.nodes[0];
  return namedFunctionOf(fn) ?? [fn, ...ancestorsOf(fn)].findLast(isKind('function'));
}

export function scopeNow(scope: Node, line: number, changes: readonly FileChange[]): Stop['now'] {
  const change = changes.find(({ oldPath }) => oldPath === scope.file.path);
  if (!change?.after) return change && { change };
  if (scope.kind !== 'function') return { change, scope: change.after.nodes[0] };
  const distance = (node: Node) => Math.abs(node.line - change.lineNow(scope.line));
  const [namesake] = change.after.functions
    .filter(({ name, className }) => scope.name && name === scope.name && className === scope.className)
    .sort((a, b) => distance(a) - distance(b));
  const successor = namesake ?? scopeAt(change.after, change.lineNow(line));
  return { change, scope: successor?.kind === 'function' ? successor : undefined };
}

export function placeNow({ path, line }: Place, changes: readonly FileChange[]): Place {
  const change = changes.find(({ oldPath }) => oldPath === path);
  return change ? { path: change.path, line: change.lineNow(line) } : { path, line };
}

/** A finding's message, which ends by saying where the fix belongs, and that place. */
export function betterPlace({ origin }: Scene, fault: string): { message: string; betterPlace?: Place } {
  if (!origin || origin.isChanged) return { message: `${fault} Let it throw, or report the error.` };
  const { scope } = origin.stop;
  const where = shortPlace(origin.placeNow) + (scope.kind === 'function' ? `, in ${ownerLabel(scope)}` : '');
  const advice = {
    producer: `Fix it where the value is made: ${where}.`,
    boundary: `Check the value where it enters, ${where}, and throw an error that says what arrived.`,
    crash: `Fix the fault itself: ${where}.`,
  };
  return { message: `${fault} ${advice[origin.kind]}`, betterPlace: origin.placeNow };
}
