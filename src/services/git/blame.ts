import { basename, dirname, join } from 'node:path';
import { groupBy } from '../../core/group-by';
import type { Place } from '../../core/workspace';
import { ConfinedReads } from '../disk/confined-reads';
import type { DiskWorkspace } from '../disk/disk-workspace';
import { type Commit, Git, GitError } from './git';

interface RecentCommits {
  /** Most suspect first: recent, and on the first of the places. */
  commits: TouchingCommit[];
  /** The places whose text is in no commit yet. */
  uncommitted: Place[];
  /** Why some or all of this evidence is missing. */
  note?: string;
}

export interface TouchingCommit extends Commit {
  /** The given places whose lines it was the last to change. */
  places: Place[];
  /** Its change to the first of them. `before` is absent when it created the file. */
  diff: { before?: FileVersion; after: FileVersion; line: number };
}

/** A file in a commit. `repository` is an absolute folder, and `path` starts from it. */
export interface FileVersion {
  repository: string;
  commit: string;
  path: string;
}

const MOST_COMMITS = 5;
/** A commit of this age counts half as much as one of today. */
const HALF_WEIGHT_MILLISECONDS = 30 * 24 * 60 * 60 * 1000;

/** The commits that last changed these lines. Give the most suspect place first. */
export async function recentCommits(
  places: readonly Place[],
  workspace: DiskWorkspace,
  signal?: AbortSignal,
): Promise<RecentCommits> {
  const distinct = [...new Map(places.map((place) => [`${place.path}:${place.line}`, place])).values()];
  const blamed: BlamedLine[] = [];
  // Starting a process from the editor's large one is the main cost, so each folder is asked about once.
  const checkouts = new Map<string, Checkout>();
  let note: string | undefined;
  for (const [path, inFile] of groupBy(distinct, (place) => place.path)) {
    const [absolute, text] = [workspace.paths.toAbsolute(path), await workspace.read(path)];
    if (absolute === undefined || text === undefined) continue;
    const folder = dirname(absolute);
    try {
      const checkout = checkouts.get(folder) ?? (await checkoutAt(folder, signal));
      checkouts.set(folder, checkout);
      blamed.push(...(await blame(basename(absolute), text, inFile, checkout)));
    } catch (error) {
      if (!(error instanceof GitError)) throw error;
      note ??= error.message;
    }
  }
  if (blamed.some(({ commit }) => commit === 'cut off')) {
    note ??=
      'This clone is shallow, so some lines are older than its history. `git fetch --unshallow` brings the rest.';
  }
  blamed.sort((a, b) => distinct.indexOf(a.place) - distinct.indexOf(b.place));
  const uncommitted = blamed.filter(({ commit }) => commit === 'none').map(({ place }) => place);
  return { commits: ranked(blamed, distinct), uncommitted, ...(note && { note }) };
}

/** One side of a commit's diff. */
export function textOfVersion(
  { repository, commit, path }: FileVersion,
  signal?: AbortSignal,
): Promise<string> {
  return new Git(repository, signal).run('cat-file', { options: ['blob'], revisions: [`${commit}:${path}`] });
}

interface BlamedLine {
  place: Place;
  commit: Omit<TouchingCommit, 'places'> | 'none' | 'cut off';
}

function ranked(blamed: BlamedLine[], order: Place[]): TouchingCommit[] {
  const commits = new Map<string, TouchingCommit>();
  for (const { place, commit } of blamed) {
    if (typeof commit === 'string') continue;
    const known = commits.get(commit.hash) ?? { ...commit, places: [] };
    known.places.push(place);
    commits.set(commit.hash, known);
  }
  const weight = ({ places, date }: TouchingCommit) =>
    places.reduce((sum, place) => sum + 1 / (1 + order.indexOf(place)), 0) /
    (1 + Math.max(0, Date.now() - Date.parse(date)) / HALF_WEIGHT_MILLISECONDS);
  return [...commits.values()].sort((a, b) => weight(b) - weight(a)).slice(0, MOST_COMMITS);
}

interface Checkout {
  git: Git;
  repository: string;
  isShallow: boolean;
  ignored: string[];
}

/** Asked from a file's own folder, so that a file in a submodule is blamed there. */
async function checkoutAt(folder: string, signal?: AbortSignal): Promise<Checkout> {
  const git = new Git(folder, signal);
  const repository = await git.topFolder();
  return {
    git,
    repository,
    isShallow: await git.isShallow(),
    ignored: await ignoredCommits(git, repository),
  };
}

async function blame(
  name: string,
  text: string,
  places: Place[],
  { git, repository, isShallow, ignored }: Checkout,
): Promise<BlamedLine[]> {
  const lineCount = text.replace(/\n$/, '').split('\n').length;
  const present = places.filter(({ line }) => line >= 1 && line <= lineCount);
  if (present.length === 0) return [];

  const paths = [name];
  const options = [
    ...['--line-porcelain', '-w', '--no-root', '--contents=-', '--no-ignore-revs-file'],
    ...ignored.map((hash) => `--ignore-rev=${hash}`),
    ...present.map(({ line }) => `-L${line},${line}`),
  ];
  const output = await git.run('blame', { options, paths, input: text }).catch(async (error: unknown) => {
    const isCommitted = await git.ask('ls-tree', { revisions: ['HEAD'], paths });
    if (isCommitted) throw error;
  });
  if (!output) return present.map((place) => ({ place, commit: 'none' }));
  const records = parseBlame(output);
  return present.flatMap((place): BlamedLine[] => {
    const record = records.find(({ line }) => line === place.line);
    if (!record) return [];
    if (/^0+$/.test(record.hash)) return [{ place, commit: 'none' }];
    if (isShallow && record.fields.has('boundary')) return [{ place, commit: 'cut off' }];
    return [{ place, commit: commitOf(record, repository) }];
  });
}

/** Read here, since git gives up on the whole blame for one entry that it cannot use. */
async function ignoredCommits(git: Git, repository: string): Promise<string[]> {
  const configured = await git.ask('config', { options: ['--get-all', 'blame.ignoreRevsFile'] });
  const reads = new ConfinedReads([repository]);
  const files = new Set(['.git-blame-ignore-revs', ...(configured?.trim().split('\n') ?? [])]);
  const texts = await Promise.all([...files].map((file) => reads.bytes(join(repository, file))));
  const hashes = texts.flatMap((bytes) => bytes?.toString().match(/^[\da-f]{40,64}\b/gm) ?? []);
  if (hashes.length === 0) return [];
  const found = await git.run('cat-file', { options: ['--batch-check'], input: hashes.join('\n') });
  return found.match(/^[\da-f]+(?= commit )/gm) ?? [];
}

interface BlameRecord {
  hash: string;
  lineInCommit: number;
  line: number;
  fields: Map<string, string>;
}

function parseBlame(output: string): BlameRecord[] {
  const records: BlameRecord[] = [];
  for (const text of output.split('\n')) {
    // 5d41402abc4b2a76b9719d911017c592ae3c1f00 12 14 1
    const [, hash, lineInCommit, line] = /^([\da-f]{40,64}) (\d+) (\d+)/.exec(text) ?? [];
    const [key = '', ...words] = text.split(' ');
    if (hash)
      records.push({ hash, lineInCommit: Number(lineInCommit), line: Number(line), fields: new Map() });
    else records.at(-1)?.fields.set(key, words.join(' '));
  }
  return records;
}

function commitOf({ hash, lineInCommit, fields }: BlameRecord, repository: string): BlamedLine['commit'] {
  const field = (key: string) => fields.get(key) ?? '';
  const [parent, ...pathInParent] = field('previous').split(' ');
  return {
    hash,
    author: field('author'),
    date: new Date(Number(field('committer-time')) * 1000).toISOString(),
    subject: field('summary'),
    diff: {
      ...(parent && { before: { repository, commit: parent, path: unquoted(pathInParent.join(' ')) } }),
      after: { repository, commit: hash, path: unquoted(field('filename')) },
      line: lineInCommit,
    },
  };
}

/** Git quotes a path that holds a quote, a backslash or a tab. */
function unquoted(path: string): string {
  if (!path.startsWith('"')) return path;
  return path.slice(1, -1).replace(/\\(.)/g, (_, escaped: string) => (escaped === 't' ? '\t' : escaped));
}
