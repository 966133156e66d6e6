import { type CarriedLine, carryLines } from '../../core/carry-lines';
import { Codebase } from '../../core/codebase';
import type { Failure } from '../../core/parse/failure';
import { resolveFailure } from '../../core/resolve/resolve';
import type { ResolvedFailure, ResolvedFrame, ResolveOptions } from '../../core/resolve/resolved';
import { code } from '../../core/sentence';
import type { Grammars } from '../../core/syntax/read-syntax';
import { baseName, type Place, shortPlace, type Workspace } from '../../core/workspace';
import type { DiskWorkspace } from '../disk/disk-workspace';

import { findRevision, type Revision, revisionNames } from './find-revision';
import { Git, GitError } from './git';
import { PastWorkspace } from './past-workspace';

interface FailureAtRevision {
  failure: ResolvedFailure;
  /** The revision that the lines were carried from. */
  revision?: Revision;
  /** Why they were not, though the failure names a commit or a release. */
  note?: string;
}

/**
 * `resolveFailure` for a failure that may name its commit or release: the frames are mapped in that
 * revision, and their lines carried to today. A failure that names none starts no process.
 */
export async function resolveFromRevision(
  failure: Failure,
  workspace: DiskWorkspace,
  { grammars, options, signal }: { grammars: Grammars; options?: ResolveOptions; signal?: AbortSignal },
): Promise<FailureAtRevision> {
  const resolveIn = (files: Workspace) =>
    resolveFailure(failure, new Codebase(files, grammars, signal), options);
  const plain = await resolveIn(workspace);
  const names = revisionNames(failure.production);
  const gits = workspace.paths.roots.map((root) => new Git(root.path, signal));
  let misfit: Revision | undefined;
  try {
    for (const name of names) {
      for (const git of gits) {
        const revision = await findRevision(name, git);
        if (!revision) continue;
        const past = await PastWorkspace.at(revision.commit, workspace, signal);
        const inRevision = await resolveIn(past);
        if (fit(inRevision) >= fit(plain)) {
          return {
            failure: await carried(inRevision, revision, new Carrier(past, workspace), past),
            revision,
          };
        }
        misfit ??= revision;
      }
    }
    const [name, git] = [names[0], gits[0]];
    if (misfit)
      return { failure: plain, note: `The trace fits today's code better than ${code(misfit.name)}.` };
    return name && git ? { failure: plain, note: await whyNotFound(name, git) } : { failure: plain };
  } catch (error) {
    if (error instanceof GitError) return { failure: plain, note: error.message };
    throw error;
  }
}

/** Which of today's places have changed since a revision, and the warning to show if any has. */
export async function changedSince(
  revision: Revision,
  places: readonly Place[],
  workspace: DiskWorkspace,
  signal?: AbortSignal,
): Promise<{ changed: Place[]; warning?: string }> {
  const past = await PastWorkspace.at(revision.commit, workspace, signal);
  const carrier = new Carrier(workspace, past);
  const changed = [];
  for (const place of places) {
    const line = await carrier.carry(place, past.pathThen(place.path));
    if (!line || line.isChanged || line.followsChange) changed.push(place);
  }
  if (changed.length === 0) return { changed };
  const where = [...new Set(changed.map(shortPlace))].join(', ');
  return {
    changed,
    warning: `This may already be fixed: the code at ${where} has changed since ${code(revision.name)}.`,
  };
}

/** Carries places from one version of the workspace to another, comparing each file once. */
class Carrier {
  private readonly byPath = new Map<string, Promise<((line: number) => CarriedLine) | undefined>>();

  constructor(
    private readonly from: Workspace,
    private readonly to: Workspace,
  ) {}

  async carry({ path, line }: Place, pathThere: string): Promise<CarriedLine | undefined> {
    const comparison = this.byPath.get(path) ?? this.compare(path, pathThere);
    this.byPath.set(path, comparison);
    return (await comparison)?.(line);
  }

  private async compare(path: string, pathThere: string) {
    const [before, after] = await Promise.all([this.from.read(path), this.to.read(pathThere)]);
    return before === undefined || after === undefined ? undefined : carryLines(before, after);
  }
}

async function carried(
  failure: ResolvedFailure,
  revision: Revision,
  carrier: Carrier,
  past: PastWorkspace,
): Promise<ResolvedFailure> {
  const since = `since ${code(revision.name)}`;
  async function carryPlace(place: Place) {
    const path = past.pathToday(place.path);
    const there = path === undefined ? undefined : await carrier.carry(place, path);
    if (path === undefined || !there) return undefined;
    return {
      ...there,
      place: there.isChanged ? { path, line: there.line } : { ...place, path, line: there.line },
    };
  }
  async function carryFrame(frame: ResolvedFrame): Promise<ResolvedFrame> {
    const { resolved, candidates } = frame;
    if (candidates) {
      const places = await Promise.all(candidates.map(carryPlace));
      return { ...frame, candidates: places.flatMap((each) => each?.place ?? []) };
    }
    if (!resolved) return frame;
    const now = await carryPlace(resolved);
    if (!now)
      return { ...frame, resolved: null, note: `${baseName(resolved.path)} has been deleted ${since}.` };
    const found = { ...frame, resolved: now.place };
    if (now.isChanged) return { ...found, drift: 'diverged', note: `This line has changed ${since}.` };
    if (frame.drift === 'diverged' || (now.line === resolved.line && now.place.path === resolved.path))
      return found;
    return { ...found, drift: 'moved', note: `This line has moved from ${shortPlace(resolved)} ${since}.` };
  }

  const exceptions = [];
  for (const exception of failure.exceptions) {
    const frames = [];
    for (const frame of exception.frames) frames.push(await carryFrame(frame));
    exceptions.push({ ...exception, frames });
  }
  return { ...failure, exceptions };
}

/** A frame that is at its printed line counts double. */
function fit({ exceptions }: ResolvedFailure): number {
  const found = exceptions.flatMap(({ frames }) =>
    frames.filter(({ resolved, drift }) => resolved && drift !== 'diverged'),
  );
  return found.length + found.filter(({ drift }) => !drift).length;
}

async function whyNotFound(name: string, git: Git): Promise<string> {
  const remedy = (await git.isShallow())
    ? 'This clone is shallow: `git fetch --unshallow --tags`'
    : '`git fetch --tags`';
  return `The repository has no commit or tag for ${code(name)}. ${remedy} may bring it.`;
}
