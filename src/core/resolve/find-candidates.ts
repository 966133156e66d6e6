import type { Codebase } from '../codebase';
import { joinPath } from '../folders';
import { baseName } from '../workspace';
import { type Candidate, candidateFor, type PrintedFile } from './ballot';
import type { BuildOutput } from './build-output';
import { jvmName } from './function-name';
import type { OriginGuess } from './origin';
import { isOwnPath, ownPackageFolders } from './own-packages';
import { packageOf, type PackageReference } from './packages';
import { JVM_SOURCE, plainPath, segmentsOf, sharedEnding } from './printed-path';
import type { ResolveOptions } from './resolved';
import type { Sighting } from './sighting';

export interface Surroundings {
  codebase: Codebase;
  buildOutput: BuildOutput;
  options: ResolveOptions;
}

const MOST_NAMESAKES_READ = 200;

/** The workspace files that a frame's file could be, by its path and package alone. */
export async function findCandidates(
  sighting: Sighting,
  guess: OriginGuess,
  around: Surroundings,
  mostNamesakes: number,
): Promise<PrintedFile> {
  const { frame, language } = sighting;
  const { codebase } = around;
  const path = printedPathOf(sighting);
  const declared = (paths: string[]) => ({
    path,
    needsProof: false,
    candidates: paths.map((each) => candidateFor(path, each, true)),
  });
  const none = { path, needsProof: guess.origin !== 'app', candidates: [] };

  const mapped = await existing(mappedPaths(path, around.options), codebase);
  if (mapped.length > 0) return declared(mapped.slice(0, 1));
  if (guess.origin === 'runtime' && guess.isCertain) return none;
  if (language === 'jvm' && JVM_SOURCE.test(path) && frame.function?.includes('.'))
    return { ...none, candidates: await inJvmPackage(sighting, path, codebase) };

  const namesakes = closest(await namesakesOf(frame.file ?? '', path, codebase), path, mostNamesakes);
  const reference = packageOf(frame, language);
  const folders = reference && (await ownPackageFolders(reference, language, codebase));
  if (reference && language === 'python') {
    return { ...none, candidates: await importableAs(reference, folders ?? [], namesakes, path, codebase) };
  }
  if (reference && folders) {
    const inPackage = await existing(
      folders.map((folder) => joinPath(folder, reference.path ?? path)),
      codebase,
    );
    if (inPackage.length > 0) return declared(inPackage);
  }
  // The manifests show that the package is someone else's, unless it ran from a checkout under an older name.
  const isForeign = folders?.length === 0 && reference?.path !== undefined;
  if (guess.isCertain || reference?.isInstalled || (isForeign && !path.startsWith('/'))) return none;

  const candidates = namesakes
    .map((each) => candidateFor(path, each))
    .filter((each) => isOwnPath(each.path) || each.shared > 1);
  if (language === 'javascript' && !none.needsProof) {
    for (const built of await around.buildOutput.find(path, candidates))
      candidates.push(candidateFor(path, built));
  }
  return isForeign
    ? { path, needsProof: true, candidates: candidates.filter(({ shared }) => shared > 1) }
    : { ...none, candidates };
}

/** At most `most` of the namesakes: first those in a folder of the printed name. */
function closest(namesakes: readonly string[], printed: string, most: number): readonly string[] {
  if (namesakes.length <= most) return namesakes;
  const ending = printed.split('/').slice(-2).join('/');
  const inFolder = namesakes.filter((path) => path.endsWith(ending));
  const exact = inFolder.filter((path) => printed.endsWith(path));
  return [...new Set([...exact, ...inFolder.slice(0, most), ...namesakes.slice(0, most)])].slice(0, most);
}

/** Windows may print a name in another case than the repository has it. */
async function namesakesOf(
  file: string,
  printed: string,
  { workspace }: Codebase,
): Promise<readonly string[]> {
  const name = baseName(printed);
  const exact = await workspace.filesNamed(name);
  const isInFolder = (path: string) => sharedEnding(segmentsOf(printed), segmentsOf(path)) > 1;
  if (!/^[a-z]:[\\/]/i.test(file) || /node_modules|site-packages/.test(file) || exact.some(isInFolder))
    return exact;
  const wanted = name.toLowerCase();
  return (await workspace.files()).filter(
    (path) => path.slice(-name.length).toLowerCase() === wanted && baseName(path).length === name.length,
  );
}

/** The JVM prints only a file's name, so its package stands in for the folders. */
export function printedPathOf({ frame, language }: Sighting): string {
  const path = plainPath(frame.file ?? '');
  if (language !== 'jvm' || path.includes('/')) return path;
  return joinPath(jvmName(frame.function ?? '').packageName.replaceAll('.', '/'), path);
}

/** Longest prefix first. */
function mappedPaths(path: string, { pathMappings = {} }: ResolveOptions): string[] {
  return Object.entries(pathMappings)
    .map(([printed, folder]) => ({
      prefix: plainPath(printed).replace(/([^/])$/, '$1/'),
      folder: plainPath(folder).replace(/^\//, ''),
    }))
    .filter(({ prefix }) => path.toLowerCase().startsWith(prefix.toLowerCase()))
    .sort((a, b) => b.prefix.length - a.prefix.length)
    .map(({ prefix, folder }) => joinPath(folder, path.slice(prefix.length)));
}

async function existing(paths: string[], codebase: Codebase): Promise<string[]> {
  const texts = await Promise.all(paths.map((path) => codebase.read(path)));
  return paths.filter((_, index) => texts[index] !== undefined);
}

/** By the package that each file declares, since Kotlin and Scala files can be in any folder. */
async function inJvmPackage({ frame }: Sighting, printed: string, codebase: Codebase): Promise<Candidate[]> {
  const { packageName } = jvmName(frame.function ?? '');
  const namesakes = (await codebase.workspace.filesNamed(baseName(printed))).map((path) =>
    candidateFor(printed, path, true),
  );
  const likeliest = namesakes.sort((a, b) => b.shared - a.shared).slice(0, MOST_NAMESAKES_READ);
  const texts = await Promise.all(likeliest.map(({ path }) => codebase.read(path)));
  return likeliest
    .filter((_, index) => declaresJvmPackage(texts[index], packageName))
    .map((candidate) => ({
      ...candidate,
      shared: 1,
      printedRoot: '',
      localRoot: /^(.*?)\/?\bsrc\//.exec(candidate.path)?.[1] ?? candidate.localRoot,
    }));
}

/** Scala may declare it in several clauses, and a package object is a further package inside those. */
export function declaresJvmPackage(text: string | undefined, packageName: string): boolean {
  if (text === undefined) return false;
  const names = (clause: RegExp) => [...text.matchAll(clause)].map(([, name]) => name?.replaceAll('`', ''));
  const outer = names(/^[ \t]{0,8}package[ \t]+(?!object\b)([\w.`]+)/gm);
  const objects = names(/^[ \t]{0,8}package[ \t]+object[ \t]+([\w`]+)/gm);
  return [outer, ...objects.map((name) => [...outer, name])].some((parts) => parts.join('.') === packageName);
}

/** The files that Python would import under the installed file's name: not those in some other package. */
async function importableAs(
  { path = '' }: PackageReference,
  ownFolders: string[],
  namesakes: readonly string[],
  printed: string,
  codebase: Codebase,
): Promise<Candidate[]> {
  const candidates = [];
  for (const each of namesakes.filter(
    (namesake) => `/${namesake}`.endsWith(`/${path}`) && isOwnPath(namesake),
  )) {
    const home = each.slice(0, -path.length);
    const isDeclared = ownFolders.some((folder) =>
      ['', 'src', 'lib', 'python'].some((source) => joinPath(folder, source, path) === each),
    );
    if (isDeclared || (await codebase.read(`${home}__init__.py`)) === undefined)
      candidates.push(candidateFor(printed, each, isDeclared));
  }
  return candidates;
}
