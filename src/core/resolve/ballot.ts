import { groupBy } from '../group-by';
import { isTestPath } from '../syntax/search';
import { segmentsOf, sharedEnding } from './printed-path';
import { EVIDENCE } from './verdict';

/** A file of the trace, and the workspace files that it could be. */
export interface PrintedFile {
  /** A plain path. */
  path: string;
  candidates: Candidate[];
  /** It looks like a library's, so only matching code can make it the user's. */
  needsProof: boolean;
}

export interface Candidate {
  path: string;
  /** How many segments it shares with the end of the printed path. */
  shared: number;
  /** What is left of each path. Files that ran from one checkout have the same pair. */
  printedRoot: string;
  localRoot: string;
  /** A package name, a manifest or a setting says that it is this file. */
  isDeclared: boolean;
  /** The mean of its frames' verdicts. */
  evidence: number;
}

export interface Ranked {
  candidate: Candidate;
  score: number;
}

export function candidateFor(printed: string, path: string, isDeclared = false): Candidate {
  const [theirs, ours] = [segmentsOf(printed), path.split('/')];
  const shared = sharedEnding(theirs, ours);
  const root = (segments: string[]) => segments.slice(0, segments.length - shared).join('/');
  const printedRoot = (printed.startsWith('/') ? '/' : '') + root(theirs);
  return { path, shared, printedRoot, localRoot: root(ours), isDeclared, evidence: EVIDENCE.none };
}

/** Candidates closer than this fit equally well. */
const TIE = 0.6;
/** Folders that so many projects have that sharing one says little. */
const COMMON_FOLDER = /^(src|lib|app|source|main|java|kotlin|python|js|dist|build|test|tests|bin|utils?)$/;

/** Weighs each file's candidates with the whole trace: a pair of roots gains from every file that it explains. */
export class Ballot {
  private readonly byRoots: Map<string, { file: PrintedFile; candidate: Candidate }[]>;

  private readonly pathScores = new Map<Candidate, number>();
  private settled?: Candidate[];

  /** `hints` is text that may name the right folder, such as the service's name. */
  constructor(
    private readonly files: readonly PrintedFile[],
    private readonly hints: string,
  ) {
    const all = files.flatMap((file) => file.candidates.map((candidate) => ({ file, candidate })));
    this.byRoots = groupBy(all, ({ candidate }) => rootsOf(candidate));
  }

  /** Best first. */
  ranked(file: PrintedFile): Ranked[] {
    return file.candidates
      .map((candidate) => ({ candidate, score: this.score(file, candidate) }))
      .sort((a, b) => b.score - a.score);
  }

  /** The one that fits best, or those that fit equally well, or none when even the best is not believable. */
  winners(file: PrintedFile): Candidate[] {
    const ranked = this.ranked(file);
    const tied = ranked
      .filter(({ score }) => score > (ranked[0]?.score ?? 0) - TIE)
      .map(({ candidate }) => candidate);
    // `src/index.js` is meant before `docs/src/index.js`.
    const outermost = tied.filter(
      (one) =>
        !tied.some(
          (other) => isInside(one.localRoot, other.localRoot) && other.printedRoot === one.printedRoot,
        ),
    );
    return outermost.filter((candidate) => this.isBelievable(file, candidate));
  }

  private score(file: PrintedFile, candidate: Candidate): number {
    const support = this.companions(file, candidate).reduce(
      (sum, other) => sum + Math.max(0.25, 1 + other.evidence),
      0,
    );
    const byPath = this.pathScores.get(candidate) ?? this.pathScore(file, candidate);
    this.pathScores.set(candidate, byPath);
    return byPath + candidate.evidence + support;
  }

  private pathScore(file: PrintedFile, candidate: Candidate): number {
    const { shared, localRoot } = candidate;
    const isHinted = segmentsOf(localRoot).some(
      (folder) =>
        folder.length > 2 &&
        !COMMON_FOLDER.test(folder) &&
        `${candidate.printedRoot} ${this.hints}`.includes(folder),
    );
    const isAside =
      (isTestPath(`${localRoot}/`) || /(^|\/)(docs?|examples?|templates?)(\/|$)/.test(localRoot)) &&
      !isTestPath(file.path);
    return 1.5 * shared + (isHinted ? 0.75 : 0) - (isAside ? 0.75 : 0);
  }

  private isBelievable(file: PrintedFile, candidate: Candidate): boolean {
    if (candidate.isDeclared) return true;
    const companions = this.companions(file, candidate);
    const isVouchedFor = companions.some(({ evidence }) => evidence >= EVIDENCE.good);
    if (file.needsProof)
      return (
        candidate.evidence >= EVIDENCE.good ||
        (isVouchedFor && candidate.shared > 1 && candidate.evidence >= 0)
      );

    const support = companions.reduce(
      (sum, { evidence }) => sum + (evidence >= EVIDENCE.weak ? 2 : evidence >= 0 ? 1 : 0.5),
      0,
    );
    const siblings = this.files.filter(
      (other) => other !== file && !other.needsProof && isInside(other.path, candidate.printedRoot),
    );
    const unexplained = Math.min(2, Math.max(0, siblings.length - 2 * companions.length));
    // A compiler or a debugger may give a file's name alone, whichever folder it is in.
    const isDisplaced =
      companions.length === 0 && file.path.includes('/') && this.belongsElsewhere(file, candidate);
    return pathEvidence(candidate) + candidate.evidence + support - unexplained - (isDisplaced ? 2 : 0) > 0;
  }

  /** Whether other files show where this one's folder is in the workspace, and the candidate is not there. */
  private belongsElsewhere(file: PrintedFile, candidate: Candidate): boolean {
    this.settled ??= this.files.flatMap(({ candidates }) =>
      candidates.filter(({ evidence }) => evidence >= EVIDENCE.good),
    );
    return this.settled.some(
      (other) =>
        other.shared >= candidate.shared &&
        isInside(file.path, other.printedRoot) &&
        !file.candidates.includes(other),
    );
  }

  /** The candidates of other files that have the same roots. */
  private companions(file: PrintedFile, candidate: Candidate): Candidate[] {
    return (this.byRoots.get(rootsOf(candidate)) ?? [])
      .filter((vote) => vote.file !== file)
      .map((vote) => vote.candidate);
  }
}

/** How much the path alone speaks for a candidate. A name in another folder says nothing. */
function pathEvidence({ path, shared, printedRoot, localRoot }: Candidate): number {
  const folders = segmentsOf(path).slice(-shared, -1);
  const isWhole = localRoot === '' || printedRoot === '';
  return (
    (isWhole ? 1 : 0) + folders.reduce((sum, folder) => sum + (COMMON_FOLDER.test(folder) ? 0.5 : 1.5), 0)
  );
}

function rootsOf({ printedRoot, localRoot }: Candidate): string {
  return `${printedRoot}\n${localRoot}`;
}

function isInside(path: string, folder: string): boolean {
  if (folder === '') return path !== '' && !path.startsWith('/');
  return path.startsWith(folder.endsWith('/') ? folder : `${folder}/`);
}
