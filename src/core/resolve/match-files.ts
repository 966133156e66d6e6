import type { Codebase } from '../codebase';
import { groupBy } from '../group-by';
import type { Frame } from '../parse/trace';
import { Ballot, type Candidate, type PrintedFile, type Ranked } from './ballot';
import { checkBuilt, isMinifiedLine } from './check-built';
import { checkLines } from './check-line';
import { mentions } from './clues';
import { findCandidates, printedPathOf, type Surroundings } from './find-candidates';
import type { OriginGuess } from './origin';
import { outlineOf } from './outline';
import { packageOf } from './packages';
import type { Sighting } from './sighting';
import { SourceMap } from './source-map';
import { EVIDENCE, type Verdict } from './verdict';

/** A workspace file that a frame could be in, and what its code says. */
export interface Match extends Verdict {
  path: string;
  /** Set when the file is built from other sources. */
  sourceMap?: SourceMap;
  isMinified?: boolean;
}

export interface Matches {
  /** One, or several that fit equally well, or none. */
  best: Match[];
  /** With no `best`: the closest file of that name, which was not believable. */
  rejected?: Match;
}

/** Shared among the trace's files. */
const MOST_CANDIDATES = 20_000;
const MOST_SKIMMED = 3000;
const MOST_CHECKED = 8;
/** No evidence from the code can make up for a path that fits this much worse than another. */
const HOPELESS = 6;

/** Finds the file of each frame, with the whole trace as evidence. */
export async function matchFiles(
  sightings: readonly Sighting[],
  guessOf: (frame: Frame) => OriginGuess,
  hints: string,
  around: Surroundings,
): Promise<Map<Sighting, Matches>> {
  const groups = groupBy(sightings, fileKey);
  const mostNamesakes = Math.ceil(MOST_CANDIDATES / groups.size);
  const files: (PrintedFile & { sightings: Sighting[] })[] = [];
  for (const group of groups.values()) {
    // The standard library's name can stand on one frame of the user's file, as in `core::ops::Add::add`.
    const first = group.find(({ frame }) => guessOf(frame).origin === 'app') ?? group[0];
    if (first)
      files.push({
        ...(await findCandidates(first, guessOf(first.frame), around, mostNamesakes)),
        sightings: group,
      });
  }

  const firstBallot = new Ballot(files, hints);
  for (const file of files.toSorted((a, b) => a.candidates.length - b.candidates.length)) {
    await skim(firstBallot.ranked(file), file.sightings, around.codebase);
  }
  const shortlists = files.map((file) => shortlist(firstBallot.ranked(file)));
  const checked = new Map<Candidate, Match[]>();
  for (const [index, file] of files.entries()) {
    file.candidates = [];
    for (const candidate of shortlists[index] ?? []) {
      const matches = await check(candidate.path, file.sightings, around.codebase);
      if (!matches) continue;
      candidate.evidence = matches.reduce((sum, { evidence }) => sum + evidence, 0) / matches.length;
      checked.set(candidate, matches);
      file.candidates.push(candidate);
    }
  }

  const ballot = new Ballot(files, hints);
  const found = new Map<Sighting, Matches>();
  for (const file of files) {
    const winners = ballot.winners(file);
    const losers =
      winners.length > 0 || file.needsProof ? [] : ballot.ranked(file).map(({ candidate }) => candidate);
    // Another build of the file says more than a namesake.
    const closest = losers.find((loser) => checked.get(loser)?.[0]?.sourceMap) ?? losers[0];
    file.sightings.forEach((sighting, index) => {
      const best = winners.flatMap((winner) => checked.get(winner)?.[index] ?? []);
      found.set(sighting, { best, rejected: closest && checked.get(closest)?.[index] });
    });
  }
  return found;
}

/** Every crate has a `src/lib.rs`, so a relative path names a file only together with its package. */
function fileKey(sighting: Sighting): string {
  const path = printedPathOf(sighting);
  return path.startsWith('/') ? path : `${packageOf(sighting.frame, sighting.language)?.name ?? ''}\n${path}`;
}

/**
 * Parsing is dear, so among many namesakes a look at the text gives each a first evidence. It stops
 * where no further one could catch up, which is soon once another file has settled the root.
 */
async function skim(ranked: Ranked[], sightings: Sighting[], codebase: Codebase): Promise<void> {
  const words = sightings
    .slice(0, MOST_CHECKED)
    .flatMap(({ name, echo, clues }) => [name, echo, ...clues].flatMap((word) => word ?? []));
  if (ranked.length <= 2 || words.length === 0) return;
  let best = -Infinity;
  for (const { candidate, score } of ranked.slice(0, MOST_SKIMMED)) {
    if (score + EVIDENCE.strong < best - 1) return;
    const text = await codebase.read(candidate.path);
    const share = words.filter((word) => mentions(text, word)).length / words.length;
    // A built file may be here only as its map.
    candidate.evidence =
      text === undefined ? EVIDENCE.weak : EVIDENCE.against + (EVIDENCE.strong - EVIDENCE.against) * share;
    best = Math.max(best, score + candidate.evidence);
  }
}

function shortlist(ranked: Ranked[]): Candidate[] {
  const margin = ranked.length <= 2 ? HOPELESS : HOPELESS / 2;
  const hopeful = ranked.filter(({ score }) => score > (ranked[0]?.score ?? 0) - margin);
  return hopeful.slice(0, MOST_CHECKED).map(({ candidate }) => candidate);
}

/** A match for each of the frames, or undefined when the file cannot be read. */
export async function check(
  path: string,
  sightings: readonly Sighting[],
  codebase: Codebase,
): Promise<Match[] | undefined> {
  const lines = await codebase.lines(path);
  if (sightings[0]?.language === 'javascript' && !/\.([cm]?ts|[jt]sx|vue|svelte)$/.test(path)) {
    const sourceMap = await SourceMap.of(path, codebase);
    const isMinified =
      /\.min\.[cm]?js$/.test(path) ||
      sightings.some(({ line = 1 }) => isMinifiedLine(lines?.[line - 1] ?? ''));
    if (sourceMap ?? isMinified) {
      return checkBuilt(sightings, lines).map((verdict) => ({ ...verdict, path, sourceMap, isMinified }));
    }
  }
  const outline = await outlineOf(path, codebase);
  return outline && checkLines(sightings, outline).map((verdict) => ({ ...verdict, path }));
}
