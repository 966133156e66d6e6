import type { Codebase } from '../../codebase';
import { code } from '../../sentence';
import { callersOf } from '../../syntax/callers';
import { type Guard, guardsAround } from '../../syntax/guards';
import { placeOf, textOf } from '../../syntax/model';
import { ancestorsOf, isKind, ownerLabel } from '../../syntax/queries';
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
    const entry = await entryAt(frame, searched.includes(frame), codebase);
    if (!entry) continue;
    const { kind, label, node } = entry;
    const subject = kind === 'route' ? code(label) : `the ${label}`;
    const triggers = await findTriggers(entry, codebase);
    return { kind, label, place: placeOf(node), triggers, question: ask(subject, path.slice(0, index + 1)) };
  }

  // The line that only calls `main` says less than `main` does.
  const index = path.length - (!bottom.fn && path.at(-2)?.name === 'main' ? 2 : 1);
  const frame = path[index] ?? bottom;
  const kind = isScript(frame) ? 'script' : 'function';
  const triggers = kind === 'function' ? await callsOf(frame, codebase) : [];
  return {
    kind,
    label: frame.name,
    place: frame.place,
    triggers,
    question: ask(frame.name, path.slice(0, index + 1)),
  };
}

async function entryAt(
  { fn }: PathFrame,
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
  const plain = calls.filter((call) => call.callee.kind === 'name' && ownerLabel(call) !== name);
  const byCaller = new Map(plain.map((call) => [ownerLabel(call), placeOf(call)]));
  if (byCaller.size > MOST_TRIGGERS) return [];
  return [...byCaller].map(([caller, place]) => ({ sentence: `${caller} calls ${name}`, place }));
}

/** Names the decision nearest to the crash, since those further out mostly dispatch every input alike. */
function ask(subject: string, path: readonly PathFrame[]): string {
  for (const [index, frame] of path.slice(0, MOST_QUESTIONED_FRAMES).entries()) {
    const callee = path[index - 1];
    const guard = frame.node && guardsAround(frame.node).find(isDecision);
    if (!callee || !guard || callee.name === frame.name) continue;
    const condition = `${code(textOf(guard.condition))} is ${String(guard.holds)}`;
    return `Should ${frame.name} have called ${callee.name} at all? It does when ${condition}.`;
  }
  const frame = path[1] ?? path[0];
  const action = code(frame?.node?.kind === 'call' ? textOf(frame.node) : (frame?.text ?? ''));
  return `Should ${subject} have led to ${action} at all?`;
}

function isDecision({ statement, condition, isEarlyExit }: Guard): boolean {
  const isMainGuard = /__name__|require\.main|__FILE__/.test(textOf(condition));
  return statement.kind === 'if' && !isEarlyExit && !isMainGuard;
}
