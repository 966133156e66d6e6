import type { Codebase } from '../codebase';
import type { Failure } from '../parse/failure';
import type { Frame, Origin } from '../parse/trace';
import { baseName } from '../workspace';
import { plainPath, segmentsOf, sharedEnding } from './printed-path';
import type { ResolvedFailure, ResolvedFrame, ResolveOptions } from './resolved';

/** Finds each frame's place in the workspace, and whose code it is. */
export async function resolveFailure(
  failure: Failure,
  codebase: Codebase,
  options: ResolveOptions = {},
): Promise<ResolvedFailure> {
  const exceptions = [];
  for (const exception of failure.exceptions) {
    const frames = [];
    for (const frame of exception.frames) frames.push(await resolveFrame(frame, codebase, options));
    exceptions.push({ ...exception, frames });
  }
  return { ...failure, exceptions, drifted: false, warnings: [] };
}

/** What the user's choice among a frame's candidates is remembered by. */
export function choiceKey(frame: Frame): string {
  return printedPath(frame) || (frame.function ?? '');
}

async function resolveFrame(
  frame: Frame,
  codebase: Codebase,
  options: ResolveOptions,
): Promise<ResolvedFrame> {
  const origin = frame.statedOrigin ?? originOf(frame);
  const { line, column } = frame;
  if (origin !== 'app' || !line) return { ...frame, origin, resolved: null };
  const printed = printedPath(frame);
  const files = await codebase.workspace.filesNamed(baseName(printed));
  const fit = (path: string) => sharedEnding(segmentsOf(printed), segmentsOf(path));
  const best = Math.max(...files.map(fit));
  const places = files
    .filter((path) => fit(path) === best)
    .map((path) => ({ path, line, ...(column && { column }) }));
  const chosen =
    places.length === 1 ? places[0] : places.find(({ path }) => path === options.choices?.[choiceKey(frame)]);
  return {
    ...frame,
    origin,
    resolved: chosen ?? null,
    ...(!chosen && places.length > 1 && { candidates: places }),
  };
}

function printedPath({ file = '', function: name = '' }: Frame): string {
  return /^[\w$]+\.(java|kt|scala)$/.test(file)
    ? [...name.split('.').slice(0, -2), file].join('/')
    : plainPath(file);
}

function originOf({ file, function: name = '' }: Frame): Origin {
  if (!file || /^(node:|<|internal\/)/.test(file) || /^(java|jdk|sun|kotlin|System|runtime)\./.test(name))
    return 'runtime';
  if (/\/(node_modules|site-packages|dist-packages|gems|vendor|pkg\/mod)\//.test(plainPath(file)))
    return 'library';
  return /\/lib\/python[\d.]*\/|\/go[\d.-]*\/src\//.test(file) ? 'runtime' : 'app';
}
