import { Codebase } from '../../core/codebase';
import { diagnose } from '../../core/diagnose/diagnose';
import { ownFrames } from '../../core/diagnose/own-frames';
import { type Review, reviewDiff } from '../../core/fix/review/review';
import type { Failure } from '../../core/parse/failure';
import { resolveFailure } from '../../core/resolve/resolve';
import type { ResolveOptions } from '../../core/resolve/resolved';
import { code } from '../../core/sentence';
import type { Grammars } from '../../core/syntax/read-syntax';
import { UserError } from '../../core/user-error';
import type { DiskWorkspace } from '../disk/disk-workspace';
import { Git } from '../git/git';
import { PastWorkspace } from '../git/past-workspace';

interface ReviewOptions {
  /** The revision before the fix. By default, the last commit. */
  base?: string;
  resolve?: ResolveOptions;
  signal?: AbortSignal;
}

/**
 * Reviews the working diff against a failure. Staged, unstaged, untracked and unsaved changes all
 * count. It runs git, so the workspace must be trusted.
 */
export async function reviewFix(
  failure: Failure,
  workspace: DiskWorkspace,
  grammars: Grammars,
  { base = 'HEAD', resolve, signal }: ReviewOptions = {},
): Promise<Review> {
  const after = new Codebase(workspace, grammars, signal);
  const git = new Git(await rootOf(failure, workspace, after, resolve), signal);
  const past = await PastWorkspace.at(await baseCommit(base, git), workspace, signal);
  // The fix moves the lines that the trace names, and a good one leaves no trail to follow.
  const before = new Codebase(past, grammars, signal);
  const analysis = await diagnose(await resolveFailure(failure, before, resolve), before);
  return reviewDiff(analysis.failure, analysis.trail, { before, after, paths: past.changedPaths });
}

/** Each root folder may be a repository of its own. The one with the crash site counts. */
async function rootOf(
  failure: Failure,
  { paths }: DiskWorkspace,
  codebase: Codebase,
  options?: ResolveOptions,
): Promise<string> {
  const [crash] = paths.roots.length > 1 ? ownFrames(await resolveFailure(failure, codebase, options)) : [];
  const root = (crash && paths.locate(crash.resolved.path)?.root) ?? paths.roots[0];
  if (!root) throw new UserError('Open the folder that holds the fix.');
  return root.path;
}

/** Where this branch left the revision, so that what others have added to it since is not in the diff. */
async function baseCommit(revision: string, git: Git): Promise<string> {
  await git.topFolder();
  const commit = await git.commitOf(revision);
  if (!commit) {
    const lack = revision === 'HEAD' ? 'no commit to compare with' : `no revision ${code(revision)}`;
    throw new UserError(`The repository has ${lack}.`);
  }
  return (await git.ask('merge-base', { revisions: [commit, 'HEAD'] }))?.trim() ?? commit;
}
