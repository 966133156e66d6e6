import type { Codebase } from '../codebase';
import { code } from '../sentence';
import { type FunctionNode, textOf } from '../syntax/model';
import { ancestorsOf, nameOf } from '../syntax/queries';

import { mentions } from './clues';
import { declaresJvmPackage } from './find-candidates';
import { type DotnetName, dotnetName, jvmName, withoutBrackets } from './function-name';
import { check, type Match } from './match-files';
import { declarationLine } from './outline';
import type { Sighting } from './sighting';
import { EVIDENCE } from './verdict';

const MOST_FILES = 20;

/** Finds a frame that has no file by its type and method: .NET without symbols, or a JVM's `Unknown Source`. */
export async function matchByTypeName(
  sighting: Sighting,
  maySearch: boolean,
  codebase: Codebase,
): Promise<Match[]> {
  if (sighting.language === 'jvm') return matchJvmClass(sighting, codebase);
  const wanted = dotnetName(sighting.frame.function ?? '');
  const type = wanted.owners.at(-1);
  if (!type || !wanted.name) return [];

  // A nested type is in the file of the one around it.
  const named = await Promise.all(
    wanted.owners.slice(-3).map((owner) => codebase.workspace.filesNamed(`${owner}.cs`)),
  );
  const matches = await methodsIn(named.reverse().flat(), sighting, wanted, codebase);
  if (matches.length > 0 || !maySearch) return matches;
  // A partial class, or one of several in a file.
  const near = named.flat()[0] ?? (await nearNamespace(wanted.owners, codebase));
  const hits = await codebase.search(type, { near, extensions: ['.cs'], wholeWord: true, limit: 2000 });
  const declaring = hits.filter(({ text, column = 1 }) =>
    /\b(class|struct|record|interface) $/.test(text.slice(0, column - 1)),
  );
  return methodsIn(
    declaring.map(({ path }) => path),
    sighting,
    wanted,
    codebase,
  );
}

async function matchJvmClass(sighting: Sighting, codebase: Codebase): Promise<Match[]> {
  const { packageName, types } = jvmName(sighting.frame.function ?? '');
  const [type = ''] = types;
  const names = [`${type}.java`, `${type.replace(/Kt$/, '')}.kt`, `${type}.scala`];
  const paths = (await Promise.all(names.map((name) => codebase.workspace.filesNamed(name)))).flat();
  const matches = [];
  for (const path of paths.slice(0, MOST_FILES)) {
    if (!declaresJvmPackage(await codebase.read(path), packageName)) continue;
    // A shrinker that drops the file's name renumbers its lines too.
    matches.push(...((await check(path, [{ ...sighting, line: undefined }], codebase)) ?? []));
  }
  return matches.filter(({ evidence }) => evidence > EVIDENCE.none);
}

/** A C# file in the folder that is named most like the namespace. */
async function nearNamespace(owners: string[], codebase: Codebase): Promise<string | undefined> {
  let best = { path: undefined as string | undefined, count: 0 };
  for (const path of await codebase.workspace.files()) {
    const count = path.endsWith('.cs') ? owners.filter((owner) => path.includes(owner)).length : 0;
    if (count > best.count) best = { path, count };
  }
  return best.path;
}

async function methodsIn(
  paths: readonly string[],
  sighting: Sighting,
  wanted: DotnetName,
  codebase: Codebase,
): Promise<Match[]> {
  const methods: FunctionNode[] = [];
  for (const path of [...new Set(paths)].slice(0, MOST_FILES)) {
    const functions = (await codebase.syntax(path))?.functions ?? [];
    methods.push(
      ...functions.filter((each) => each.name === wanted.name && each.body && isOwnedBy(each, wanted.owners)),
    );
  }
  const note = `The trace gives no line, so this is where ${code(wanted.name ?? '')} starts.`;
  return Promise.all(
    closestOverloads(methods, sighting).map(async (method) => {
      const { path } = method.file;
      return {
        path,
        line: declarationLine(method, (await codebase.lines(path)) ?? []),
        evidence: EVIDENCE.good,
        note,
      };
    }),
  );
}

function isOwnedBy(method: FunctionNode, owners: string[]): boolean {
  const types = ancestorsOf(method).flatMap((node) => (node.kind === 'class' ? (node.name ?? []) : []));
  const before = method.file.text.slice(0, method.start);
  const namespaces = [...before.matchAll(/^[ \t]{0,40}namespace[ \t]+([\w.]+)/gm)].map(
    ([, name = '']) => name,
  );
  // Several namespaces in a file either follow each other or nest.
  return [namespaces.slice(-1), namespaces].some(
    (names) => [...names, ...types.toReversed()].join('.') === owners.join('.'),
  );
}

/** By the printed parameters, then by the call to the next frame. */
function closestOverloads(methods: FunctionNode[], { frame, clues, isNested }: Sighting): FunctionNode[] {
  // Dictionary`2[String,Int32] prices, Int32 count
  const list = withoutBrackets(withoutBrackets(frame.parameters ?? '', '[]'), '<>');
  const printed = list.split(',').flatMap((parameter) => parameter.trim().split(' ').at(-1) || []);
  // A lambda or a state machine has parameters of its own.
  const hasOwnParameters =
    !isNested && frame.parameters !== undefined && !frame.function?.endsWith('.MoveNext');
  const tests: ((method: FunctionNode) => boolean)[] = [
    ({ parameters }) => hasOwnParameters && parameters.length === printed.length,
    ({ parameters }) =>
      hasOwnParameters && parameters.every(({ target }, index) => nameOf(target) === printed[index]),
    ({ body }) => body !== undefined && clues.some((clue) => mentions(textOf(body), clue)),
  ];
  return tests.reduce((left, test) => (left.some(test) ? left.filter(test) : left), methods);
}
