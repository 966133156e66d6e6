import type { Codebase } from '../../codebase';
import { code } from '../../sentence';
import { callersOf } from '../../syntax/callers';
import { type Guard, guardsAround } from '../../syntax/guards';
import { type FunctionNode, placeOf, textOf } from '../../syntax/model';
import { ancestorsOf, isKind, nameOf, ownerLabel } from '../../syntax/queries';
import { isTestPath } from '../../syntax/search';
import { shortPlace } from '../../workspace';
import type { PathFrame } from '../call-path';
import type { EntryPoint, Finding } from '../diagnosis';
import { conventionalEntry, declaredEntry, type Entry, entryByReference } from './recognise';
import { findTriggers, MOST_TRIGGERS } from './triggers';

/** Each costs a search of the workspace. */
const MOST_SEARCHED_FRAMES = 2;
const MOST_QUESTIONED_FRAMES = 4;

/** The route, handler, job, listener or test at the bottom of the own frames, or else the bottom frame. */
export async function findEntryPoint(
  path: readonly PathFrame[],
  codebase: Codebase,
): Promise<EntryPoint | undefined> {
  const bottom = path.at(-1);
  if (!bottom) return undefined;

  const searched = path
    .filter((frame) => !frame.isCalledByOwnCode && frame.fn && !isScript(frame))
    .slice(-MOST_SEARCHED_FRAMES);
  for (const [index, frame] of [...path.entries()].reverse()) {
    const entry = await entryAt(frame.fn, searched.includes(frame), codebase);
    if (!entry) continue;
    const { kind, label, node } = entry;
    const subject = kind === 'route' ? code(label) : `the ${label}`;
    const triggers = await findTriggers(entry, codebase);
    const question = askOfDecision(path.slice(0, index + 1)) ?? askOfTriggers(subject, triggers);
    return { kind, label, place: placeOf(node), triggers, question };
  }

  // The line that only calls `main` says less than `main` does.
  const index = path.length - (!bottom.fn && path.at(-2)?.name === 'main' ? 2 : 1);
  const frame = path[index] ?? bottom;
  const kind = isScript(frame) ? 'script' : 'function';
  const triggers = kind === 'function' ? await callsOf(frame, codebase) : [];
  const question = askOfDecision(path.slice(0, index + 1)) ?? askOfTriggers(frame.name, triggers);
  return { kind, label: frame.name, place: frame.place, triggers, question };
}

/** Whether a framework calls this function with a request, a job or an event. */
export async function isHandler(fn: FunctionNode, codebase: Codebase): Promise<boolean> {
  const entry = await entryAt(fn, true, codebase);
  return entry !== undefined && entry.kind !== 'test';
}

async function entryAt(
  fn: FunctionNode | undefined,
  maySearch: boolean,
  codebase: Codebase,
): Promise<Entry | undefined> {
  if (!fn) return undefined;
  // A callback inside a handler runs on its behalf, even when the trace has lost the handler's frame.
  const outward = [fn, ...ancestorsOf(fn).filter(isKind('function'))];
  const named = outward.findIndex(({ name }) => name);
  const owners = named < 0 ? outward : outward.slice(0, named + 1);
  const owner = owners.at(-1) ?? fn;
  return (
    owners.map(declaredEntry).find(Boolean) ??
    (maySearch ? await entryByReference(owner, codebase) : undefined) ??
    conventionalEntry(owner)
  );
}

function isScript({ fn, node, name }: PathFrame): boolean {
  return name.toLowerCase() === 'main' || (node !== undefined && !fn);
}

/** The trace ends at this function, so any of its callers may be the one. */
async function callsOf({ fn, name }: PathFrame, codebase: Codebase): Promise<Finding[]> {
  // A method's name alone does not tell its calls from those of its namesakes.
  const calls = fn && !fn.className ? await callersOf(fn, codebase, MOST_TRIGGERS + 1) : [];
  const plain = calls.filter(
    (call) => call.callee.kind === 'name' && ownerLabel(call) !== name && !isTestPath(call.file.path),
  );
  const byCaller = new Map(plain.map((call) => [ownerLabel(call), placeOf(call)]));
  if (byCaller.size > MOST_TRIGGERS) return [];
  return [...byCaller].map(([caller, place]) => ({ sentence: `${caller} calls ${name}`, place }));
}

/** Names the decision nearest to the crash, since those further out mostly dispatch every input alike. */
function askOfDecision(path: readonly PathFrame[]): string | undefined {
  for (const [index, { name, node }] of path.slice(0, MOST_QUESTIONED_FRAMES).entries()) {
    const callee = path[index - 1];
    const guard = node && guardsAround(node).find(isDecision);
    if (!callee || !guard || callee.name === name) continue;
    const verb = node.kind === 'call' && nameOf(node) === callee.name ? 'calls' : 'reaches';
    const condition = `${code(textOf(guard.condition))} is ${String(guard.holds)}`;
    return `${name} ${verb} ${callee.name} because ${condition}. Should it have been?`;
  }
  return undefined;
}

function askOfTriggers(subject: string, triggers: readonly Finding[]): string | undefined {
  const places = triggers.flatMap(({ place }) => (place ? shortPlace(place) : []));
  if (places.length === 0) return undefined;
  return `Should ${subject} have run at all? It is set off at ${places.join(' or ')}.`;
}

function isDecision({ statement, condition, isEarlyExit }: Guard): boolean {
  const isMainGuard = /__name__|require\.main|__FILE__/.test(textOf(condition));
  return statement.kind === 'if' && !isEarlyExit && !isMainGuard;
}
