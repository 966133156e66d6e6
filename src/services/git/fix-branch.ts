import { code } from '../../core/sentence';
import { UserError } from '../../core/user-error';
import { Git } from './git';

interface FixBranch {
  branch: string;
  /** What it starts from: `origin/trunk`, or `HEAD` in a repository with no remote. */
  base: string;
  /** Set when the base is not the remote's default branch as it is now. */
  note?: string;
}

const REMOTE_PATIENCE_MILLISECONDS = 30_000;

/**
 * Creates a branch from the remote's default branch and switches to it, taking uncommitted changes
 * along. The branch tracks nothing, so that no later `git push` can land on the default branch.
 */
export async function startFixBranch(
  folder: string,
  branch: string,
  signal?: AbortSignal,
): Promise<FixBranch> {
  const git = new Git(folder, signal);
  await git.topFolder();
  const revisions = [`refs/heads/${branch}`];
  if (/^-|^HEAD$|[\0\r\n]/.test(branch) || (await git.ask('check-ref-format', { revisions })) === undefined) {
    throw new UserError(`${code(branch)} is not a valid name for a branch.`);
  }
  if (await git.commitOf(`refs/heads/${branch}`))
    throw new UserError(`The branch ${code(branch)} exists already.`);

  const { base, note } = await findBase(git);
  const start = base === 'HEAD' ? [] : [`refs/remotes/${base}`];
  // Not cancellable: a checkout that stops halfway leaves the working tree in neither state.
  await new Git(folder).run('switch', { options: ['--no-track', `--create=${branch}`], revisions: start });
  return { branch, base, ...(note && { note }) };
}

async function findBase(git: Git): Promise<Omit<FixBranch, 'branch'>> {
  const remote = await chooseRemote(git);
  if (!remote)
    return {
      base: 'HEAD',
      note: 'The repository has no remote, so the branch starts from the current commit.',
    };

  const fetched = await fetchDefaultBranch(remote, git);
  if (fetched) return { base: `${remote}/${fetched}` };

  const remembered = await git.ask('symbolic-ref', {
    options: ['--quiet'],
    revisions: [`refs/remotes/${remote}/HEAD`],
  });
  const base = remembered?.trim().replace('refs/remotes/', '');
  if (base && (await git.commitOf(`refs/remotes/${base}`))) {
    return {
      base,
      note: `${code(remote)} did not answer, so the branch starts from ${code(base)} as last fetched.`,
    };
  }
  throw new UserError(
    `The default branch of ${code(remote)} is unknown, and the remote did not name it. Run ${code(`git remote set-head ${remote} --auto`)} and try again.`,
  );
}

/** `origin`, else the current branch's remote, else the first. */
async function chooseRemote(git: Git): Promise<string | undefined> {
  const remotes = (await git.run('remote')).split('\n').filter(Boolean);
  const current = (await git.run('branch', { options: ['--show-current'] })).trim();
  const tracked = (await git.ask('config', { options: ['--get', `branch.${current}.remote`] }))?.trim();
  return ['origin', tracked].find((name) => name && remotes.includes(name)) ?? remotes[0];
}

/** Asks the remote itself: the local `origin/HEAD` is often missing, or older than a rename. */
async function fetchDefaultBranch(remote: string, { folder, signal }: Git): Promise<string | undefined> {
  const patience = AbortSignal.timeout(REMOTE_PATIENCE_MILLISECONDS);
  const git = new Git(folder, signal ? AbortSignal.any([signal, patience]) : patience);
  try {
    const answer = await git.ask('ls-remote', { options: ['--symref'], revisions: [remote, 'HEAD'] });
    // ref: refs/heads/trunk	HEAD
    const name = /^ref: refs\/heads\/(\S+)\tHEAD$/m.exec(answer ?? '')?.[1];
    if (!name) return undefined;
    const revisions = [remote, `+refs/heads/${name}:refs/remotes/${remote}/${name}`];
    return (await git.ask('fetch', { options: ['--no-tags'], revisions })) === undefined ? undefined : name;
  } catch (error) {
    if (patience.aborted) return undefined;
    throw error;
  }
}
