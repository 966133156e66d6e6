import type { Codebase } from '../codebase';
import { foldersAbove } from '../folders';
import type { Failure } from '../parse/failure';
import type { Frame, Origin } from '../parse/trace';
import { baseName, type Place } from '../workspace';
import { BuildOutput } from './build-output';
import { matchByTypeName } from './by-type-name';
import { checkLines } from './check-line';
import { choiceKey } from './choice-key';
import type { Surroundings } from './find-candidates';
import { findInstalledCopy } from './installed-copy';
import { type Match, type Matches, matchFiles } from './match-files';
import { guessOrigin, type OriginGuess, originSetting } from './origin';
import { isOwnPath } from './own-packages';
import { packageOf } from './packages';
import { plainPath } from './printed-path';
import type { ResolvedFrame, ResolveOptions } from './resolved';
import type { Sighting } from './sighting';
import { functionNameAt, matchBesideMaps, unmapped, type Unmapped } from './through-source-maps';
import { looksMinified, matchUnbuilt } from './unbuilt';
import { EVIDENCE } from './verdict';

/** What mapping adds to a frame, and why an own frame has no place. */
export interface Mapping extends Omit<ResolvedFrame, keyof Frame> {
  gap?: Gap;
}

export type Gap = 'missing' | 'minified' | 'other-build' | 'unbuilt';

/** A source map may lead to a file that has its own, as when a bundler reads the compiler's output. */
const MOST_MAPS_IN_A_ROW = 3;
const MOST_PROJECT_FOLDERS = 12;
// <stdin>   [eval]   (irb)   -e   REPL3   VM120   Cell In[4]   /tmp/ipykernel_71/38.py
const NO_REAL_FILE = /^([<[(-]|(REPL|VM)\d|(Cell |Input )?In ?\[)|ipykernel_\d/;

/** Maps the distinct frames of one failure. */
export class Mapper {
  private readonly around: Surroundings;
  private readonly hints: string;
  private readonly settingFor: ReturnType<typeof originSetting>;

  constructor(
    private readonly failure: Failure,
    private readonly codebase: Codebase,
    private readonly options: ResolveOptions,
  ) {
    this.around = { codebase, options, buildOutput: new BuildOutput(codebase) };
    this.hints = failure.production?.services?.join(' ') ?? '';
    this.settingFor = originSetting(options);
  }

  /** Whose code a frame is, before the workspace is looked at. */
  guess(frame: Frame): OriginGuess {
    const guess = guessOrigin(frame, this.failure.language);
    const set = this.settingFor(frame);
    return set && set !== guess.origin ? { origin: set, isCertain: set !== 'app' } : guess;
  }

  async map(
    sightings: readonly Sighting[],
    known = new Map<Sighting, Matches>(),
    depth = 0,
  ): Promise<Map<Sighting, Mapping>> {
    const withFile = sightings.filter((sighting) => hasFile(sighting) && !known.has(sighting));
    const found = new Map([
      ...known,
      ...(await matchFiles(withFile, (frame) => this.guess(frame), this.hints, this.around)),
    ]);
    const projectFolders = await this.projectFolders(found);

    const mappings = new Map<Sighting, Mapping>();
    const sources = new Map<Sighting, { source: Unmapped; built: Match }>();
    for (const sighting of sightings) {
      this.codebase.signal?.throwIfAborted();
      const { best, rejected } = found.get(sighting) ?? { best: await this.matchWithoutFile(sighting) };
      const match = this.chosen(sighting, best);
      const source = match && depth < MOST_MAPS_IN_A_ROW ? unmapped(sighting, match) : undefined;
      if (match && isOtherBuild(match))
        mappings.set(sighting, await this.unmatched(sighting, match, projectFolders));
      else if (match && source) sources.set(sighting, { source, built: match });
      else if (match?.isMinified) mappings.set(sighting, minified(sighting, match));
      else if (match) mappings.set(sighting, await this.placed(sighting, match, depth > 0));
      else if (best.length > 0) mappings.set(sighting, tied(best));
      else mappings.set(sighting, await this.unmatched(sighting, rejected, projectFolders));
    }
    if (sources.size === 0) return mappings;

    const originals = [...sources.values()].map(({ source }) => source);
    const mapped = await this.map(originals, await matchBesideMaps(originals, this.codebase), depth + 1);
    for (const [sighting, { source, built }] of sources) {
      const mapping = mapped.get(source);
      // With its source gone, a built file that can be read is the next best place.
      const isBuiltBest =
        mapping?.gap === 'missing' &&
        !built.isMinified &&
        (await this.codebase.read(built.path)) !== undefined;
      mappings.set(sighting, mapping && !isBuiltBest ? mapping : await this.placed(sighting, built, false));
    }
    return mappings;
  }

  private chosen({ frame }: Sighting, best: Match[]): Match | undefined {
    if (best.length === 1) return best[0];
    const inChosenFile = best.filter(({ path }) => path === this.options.choices?.[choiceKey(frame)]);
    return inChosenFile.length === 1 ? inChosenFile[0] : undefined;
  }

  private async matchWithoutFile(sighting: Sighting): Promise<Match[]> {
    const { origin } = this.guess(sighting.frame);
    if (origin === 'runtime' || !isFoundByType(sighting)) return [];
    return matchByTypeName(sighting, origin === 'app', this.codebase);
  }

  private async placed({ frame }: Sighting, match: Match, isSourceMapped: boolean): Promise<Mapping> {
    const resolved = placeOf(match);
    const isCommittedLibrary = this.guess(frame).origin === 'library' && !isOwnPath(match.path);
    const origin = this.settingFor({ ...frame, resolved }) ?? (isCommittedLibrary ? 'library' : 'app');
    const originalFunction = isSourceMapped ? await functionNameAt(match, this.codebase) : undefined;
    const { drift, note } = match;
    return {
      origin,
      resolved,
      ...(originalFunction && { originalFunction }),
      ...(drift && { drift }),
      ...(note && { note }),
    };
  }

  private async unmatched(
    sighting: Sighting,
    rejected: Match | undefined,
    projectFolders: string[],
  ): Promise<Mapping> {
    const { origin } = this.guess(sighting.frame);
    const installed = origin === 'runtime' ? undefined : await this.installedCopy(sighting, projectFolders);
    if (installed) return installed;
    if (origin !== 'app' || NO_REAL_FILE.test(sighting.frame.file ?? '')) return { origin, resolved: null };
    if (!hasFile(sighting))
      return { origin, resolved: null, ...(isFoundByType(sighting) && { gap: 'missing' }) };

    const sources = sighting.language === 'javascript' ? await matchUnbuilt(sighting, this.codebase) : [];
    const source = this.chosen(sighting, sources);
    if (source && source.evidence > EVIDENCE.none) return this.placed(sighting, source, false);
    if (rejected && isOtherBuild(rejected)) return otherBuild(rejected);
    if (looksMinified(sighting) || rejected?.isMinified) return minified(sighting);
    if (sources[0]) return { ...tied(sources), note: sources[0].note, gap: 'unbuilt' };
    const note = rejected
      ? `${rejected.path} has this name, but nothing shows that it is this file.`
      : `No file of the workspace fits ${fileName(sighting)}.`;
    return { origin, resolved: null, note, gap: 'missing' };
  }

  private async installedCopy(sighting: Sighting, projectFolders: string[]): Promise<Mapping | undefined> {
    const { frame, language, line } = sighting;
    const path = await findInstalledCopy(
      packageOf(frame, language)?.copies ?? [],
      projectFolders,
      this.codebase,
    );
    const lines = path === undefined ? undefined : await this.codebase.lines(path);
    if (path === undefined || !lines || !line) return undefined;
    // Unparsed, since few library frames are ever opened.
    const [verdict = { line }] = checkLines([sighting], { lines, functions: [], isExact: false });
    const resolved = placeOf({ ...verdict, path });
    const origin: Origin = this.settingFor({ ...frame, resolved }) ?? 'library';
    if (!('drift' in verdict)) return { origin, resolved };
    return {
      origin,
      resolved,
      drift: verdict.drift,
      note: 'The copy that is installed here is another version.',
    };
  }

  /** Where dependencies may be installed: above the user's frames, or else in the root folders. */
  private async projectFolders(found: Map<Sighting, Matches>): Promise<string[]> {
    const above = [...found.values()].flatMap(({ best }) =>
      best.length === 1 && best[0] ? foldersAbove(best[0].path) : [],
    );
    const topLevel =
      above.length > 0 ? [] : (await this.codebase.workspace.list('')).filter(({ isFolder }) => isFolder);
    const deepestFirst = [...new Set(above)].filter(Boolean).slice(0, MOST_PROJECT_FOLDERS);
    return [...deepestFirst, '', ...topLevel.slice(0, MOST_PROJECT_FOLDERS).map(({ name }) => name)];
  }
}

function hasFile(sighting: Sighting): boolean {
  const { file } = sighting.frame;
  // Unknown Source   SourceFile
  return file !== undefined && (/\.\w+$/.test(file) || !isFoundByType(sighting));
}

function isFoundByType({ language }: Sighting): boolean {
  return language === 'jvm' || language === 'dotnet';
}

function isOtherBuild({ sourceMap, drift }: Match): boolean {
  return sourceMap !== undefined && drift === 'diverged';
}

function otherBuild({ path }: Match): Mapping {
  const note = `${path} is another build than the one that ran, so its source map would mislead.`;
  return { origin: 'app', resolved: null, note, gap: 'other-build' };
}

function minified(sighting: Sighting, match?: Match): Mapping {
  if (match?.sourceMap)
    return { origin: 'runtime', resolved: null, note: 'The bundler added this code: it has no source.' };
  const note = `${fileName(sighting)} is minified, and the workspace has no source map for it.`;
  return { origin: 'app', resolved: null, note, gap: 'minified' };
}

function tied(matches: Match[]): Mapping {
  return {
    origin: 'app',
    resolved: null,
    candidates: matches.map(placeOf),
    note: `${matches.length} places fit equally well.`,
  };
}

function placeOf({ path, line, column }: Place): Place {
  return { path, line, ...(column !== undefined && { column }) };
}

function fileName({ frame }: Sighting): string {
  return baseName(plainPath(frame.file ?? ''));
}
