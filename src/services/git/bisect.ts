import { existsSync } from 'node:fs';
import { realpath } from 'node:fs/promises';
import { delimiter, isAbsolute, join } from 'node:path';
import { code } from '../../core/sentence';
import { UserError } from '../../core/user-error';
import { type ProcessOptions, type ProcessResult, runProcess } from '../process';
import { type Commit, Git } from './git';
import { ScratchWorktree } from './scratch-worktree';

export interface BisectRequest extends Pick<ProcessOptions, 'env' | 'signal' | 'onOutput'> {
  /** The absolute folder that the command runs in. */
  folder: string;
  argv: readonly string[];
  /** A revision without the failure. The bad one is HEAD. */
  good: string;
  /** Absolute paths of files that every tested commit gets as they are now: the reproduction test. */
  carriedFiles: readonly string[];
  judge: (result: ProcessResult) => BisectVerdict | Promise<BisectVerdict>;
  /** Stands in for `runProcess`, for a command that needs more set-up. */
  run?: typeof runProcess;
  /** Called before each run. `runsLeft` counts this one, and is an estimate. */
  onProgress?: (progress: { commit: Commit; runsLeft: number }) => void;
}

export type BisectVerdict = 'good' | 'bad' | 'skip';

export interface BisectResult {
  /** The first bad commit alone or, where skipped commits hide it, all that it can be, newest first. */
  firstBad: Commit[];
  runs: number;
}

/** Finds the commit that brought a failure in. The user's working tree, index and HEAD stay as they are. */
export async function bisect(request: BisectRequest): Promise<BisectResult> {
  const folder = await realpath(request.folder);
  const git = new Git(folder, request.signal);
  const repository = await realpath(await git.topFolder());
  const { good, bad } = await findEnds(request.good, git);
  const carriedFiles = await Promise.all(request.carriedFiles.map((file) => realpath(file)));
  const worktree = await ScratchWorktree.create(repository, carriedFiles);
  let runs = 0;

  async function test(hash: string, suspectCount: number, endsLeft = 0): Promise<BisectVerdict> {
    runs++;
    const runsLeft = endsLeft + Math.ceil(Math.log2(suspectCount));
    request.onProgress?.({ commit: await describe(hash, git), runsLeft });
    await worktree.checkOut(hash);
    const cwd = worktree.counterpart(folder);
    if (!existsSync(cwd)) return 'skip';
    const { run = runProcess, signal, onOutput } = request;
    const argv = request.argv.map((word) => (isAbsolute(word) ? worktree.counterpart(word) : word));
    return request.judge(await run(argv, { cwd, env: environment(cwd, request.env), signal, onOutput }));
  }

  try {
    const { length } = await suspectsBetween([good], bad, git);
    if ((await test(bad, length, 2)) !== 'bad') {
      throw new UserError(
        'The test does not show the failure at the last commit, so there is nothing to bisect. Is the cause an uncommitted change?',
      );
    }
    const atGood = await test(good, length, 1);
    if (atGood === 'bad')
      throw new UserError(`The failure is already there at ${code(request.good)}. Choose an older revision.`);
    if (atGood === 'skip')
      throw new UserError(
        `The test fails for another reason at ${code(request.good)}. Choose a newer revision.`,
      );
    const hashes = await narrow(good, bad, git, test);
    const firstBad = [];
    for (const hash of hashes) firstBad.push(await describe(hash, git));
    return { firstBad: firstBad.sort((a, b) => Date.parse(b.date) - Date.parse(a.date)), runs };
  } finally {
    await worktree.remove();
  }
}

async function findEnds(name: string, git: Git): Promise<{ good: string; bad: string }> {
  const [named, bad] = [await git.commitOf(name), await git.commitOf('HEAD')];
  const hint = (await git.isShallow())
    ? ' This clone is shallow: `git fetch --unshallow` brings the rest.'
    : '';
  if (!named || !bad) throw new UserError(`The repository has no revision ${code(name)}.${hint}`);
  // A release tag often sits on a side branch; its history joins ours at the merge base.
  const good = (await git.ask('merge-base', { revisions: [named, bad] }))?.trim();
  if (!good) throw new UserError(`${code(name)} shares no history with the current commit.${hint}`);
  if (good === bad) throw new UserError(`${code(name)} is not older than the current commit.`);
  return { good, bad };
}

async function narrow(
  firstGood: string,
  lastBad: string,
  git: Git,
  test: (hash: string, suspectCount: number) => Promise<BisectVerdict>,
): Promise<string[]> {
  const good = [firstGood];
  const skipped = new Set<string>();
  let bad = lastBad;
  let skipsInARow = 0;
  for (;;) {
    const suspects = await suspectsBetween(good, bad, git);
    const untested = suspects.filter((hash) => hash !== bad && !skipped.has(hash));
    // Broken commits come in runs, so each skip in a row looks further from the middle.
    const hash = untested[Math.floor((untested.length * skipsInARow) / (skipsInARow + 3))];
    if (!hash) return suspects;
    const verdict = await test(hash, suspects.length);
    if (verdict === 'good') good.push(hash);
    else if (verdict === 'bad') bad = hash;
    else skipped.add(hash);
    skipsInARow = verdict === 'skip' ? skipsInARow + 1 : 0;
  }
}

/** The commits that can still be the first bad one, the one that halves them best first. */
async function suspectsBetween(good: string[], bad: string, git: Git): Promise<string[]> {
  const revisions = [bad, ...good.map((hash) => `^${hash}`)];
  return (
    (await git.run('rev-list', { options: ['--bisect-all'], revisions, paths: [] })).match(/^[\da-f]+/gm) ??
    []
  );
}

async function describe(hash: string, git: Git): Promise<Commit> {
  const options = ['--max-count=1', '--format=%an%n%cI%n%s'];
  const [author = '', date = '', subject = ''] = (
    await git.run('log', { options, revisions: [hash], paths: [] })
  ).split('\n');
  return { hash, author, date, subject };
}

/**
 * Python would import an editable install from the user's working tree, and would reuse bytecode
 * between two checkouts within one second.
 */
function environment(cwd: string, env: ProcessOptions['env']): Record<string, string> {
  const path = [env?.PYTHONPATH, cwd, join(cwd, 'src'), process.env.PYTHONPATH].filter(Boolean);
  return { ...env, PYTHONPATH: path.join(delimiter), PYTHONDONTWRITEBYTECODE: '1' };
}
