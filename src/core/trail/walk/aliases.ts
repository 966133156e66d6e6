import { posix } from 'node:path';
import { parse } from 'jsonc-parser';
import * as z from 'zod';
import type { Codebase } from '../../codebase';
import { foldersAbove, joinPath, parentFolder } from '../../folders';
import { remembered } from '../../syntax/queries';
import { isTestPath } from '../../syntax/search';
import { baseName } from '../../workspace';

const MOST_CONFIGS = 8;
const MOST_PACKAGES = 500;

const text = z.string().optional().catch(undefined);
const table = z.record(z.string(), z.unknown()).optional().catch(undefined);
const Config = z.object({
  extends: z.unknown().optional(),
  references: z.array(z.object({ path: z.string() })).catch([]),
  compilerOptions: z.object({ baseUrl: text, paths: table }).catch({}),
});
const Manifest = z.object({
  name: text,
  source: text,
  module: text,
  main: text,
  exports: z.unknown().optional(),
  imports: table,
});

type Config = z.infer<typeof Config> & { folder: string };
type Manifest = z.infer<typeof Manifest> & { folder: string };

/** The workspace paths, with or without an extension, that a project's settings give to `@app/cart` or `#cart`. */
export async function aliasTargets(module: string, from: string, codebase: Codebase): Promise<string[]> {
  const configs = await configsOf(codebase)(from);
  return [...compilerTargets(module, configs), ...(await packageTargets(module, from, codebase))];
}

async function packageTargets(module: string, from: string, codebase: Codebase): Promise<string[]> {
  const paths = (await codebase.workspace.filesNamed('package.json')).filter(
    (path) => !isTestPath(path) && !path.includes('node_modules/'),
  );
  if (module.startsWith('#')) {
    const nearest = foldersAbove(from)
      .map((folder) => joinPath(folder, 'package.json'))
      .find((path) => paths.includes(path));
    const [own] = nearest === undefined ? [] : await readSettings(Manifest, nearest, codebase);
    return own ? inPackage(own, mapped(own.imports, module)) : [];
  }
  const name = module.split('/', module.startsWith('@') ? 2 : 1).join('/');
  const named = await packageNamed(name, paths, codebase);
  return named ? entryPoints(named, `.${module.slice(name.length)}`) : [];
}

/** A package's folder is mostly named after it, so such folders are tried first. */
async function packageNamed(
  name: string,
  paths: string[],
  codebase: Codebase,
): Promise<Manifest | undefined> {
  const isNamesake = (path: string) => baseName(parentFolder(path)) === baseName(name);
  const ordered = new Set([...paths.filter(isNamesake), ...paths.slice(0, MOST_PACKAGES)]);
  for (const path of ordered) {
    if (!(await codebase.read(path))?.includes(`"${name}"`)) continue;
    const [manifest] = await readSettings(Manifest, path, codebase);
    if (manifest?.name === name) return manifest;
  }
  return undefined;
}

function compilerTargets(module: string, configs: Config[]): string[] {
  const rooted = configs.find(({ compilerOptions }) => compilerOptions.baseUrl !== undefined);
  const root = rooted && posix.join(rooted.folder, rooted.compilerOptions.baseUrl ?? '');
  const aliased = configs.flatMap(({ folder, compilerOptions: { paths } }) =>
    mapped(paths, module).map((target) => posix.join(root ?? folder, target)),
  );
  return root === undefined ? aliased : [...aliased, posix.join(root, module)];
}

/** `subpath` is `.` or `./cart`. */
function entryPoints(manifest: Manifest, subpath: string): string[] {
  const { exports, source, module, main } = manifest;
  const listed = mapped(table.parse(exports), subpath);
  const mains =
    subpath === '.' ? stringsIn([source, listed.length > 0 ? listed : exports, module, main]) : listed;
  return inPackage(manifest, [...mains, `src/${subpath}`, subpath]);
}

/** A package names its built files, and those are seldom in the workspace: their sources come first. */
function inPackage({ folder }: Manifest, targets: string[]): string[] {
  return targets
    .filter((target) => !/\.d\.[cm]?ts$|\*/.test(target))
    .flatMap((target) => [
      target.replace(/^(?:\.\/)?(?:dist|build|lib|out)\/(?:(?:esm?|cjs)\/)?/, 'src/'),
      target,
    ])
    .map((target) => posix.join(folder, target));
}

/** What a table of patterns such as `@app/*` gives for a name. The longest fixed start wins. */
function mapped(patterns: Record<string, unknown> | undefined, name: string): string[] {
  const matches = Object.entries(patterns ?? {}).flatMap(([pattern, targets]) => {
    const [start = '', end] = pattern.split('*');
    const fits = end === undefined ? name === start : name.startsWith(start) && name.endsWith(end);
    return fits ? [{ start, targets, rest: name.slice(start.length, name.length - (end?.length ?? 0)) }] : [];
  });
  const [best] = matches.sort((a, b) => b.start.length - a.start.length);
  return best ? stringsIn(best.targets).map((target) => target.split('*').join(best.rest)) : [];
}

/** The paths in a target, under whatever conditions and fallbacks. */
function stringsIn(target: unknown, depth = 0): string[] {
  if (typeof target === 'string') return [target];
  const isNested = typeof target === 'object' && target !== null && depth < 5;
  return isNested ? Object.values(target).flatMap((each) => stringsIn(each, depth + 1)) : [];
}

const configsOf = remembered((codebase: Codebase) => {
  const byFolder = new Map<string, Promise<Config[]>>();
  return (path: string) => {
    const configs = byFolder.get(parentFolder(path)) ?? readConfigs(path, codebase);
    byFolder.set(parentFolder(path), configs);
    return configs;
  };
});

/** The nearest tsconfig or jsconfig, then those that it extends, or that it refers to within its folder. */
async function readConfigs(from: string, codebase: Codebase): Promise<Config[]> {
  const names = ['tsconfig.json', 'jsconfig.json'];
  const all = (await Promise.all(names.map((name) => codebase.workspace.filesNamed(name)))).flat();
  const paths = foldersAbove(from)
    .flatMap((folder) => names.map((name) => joinPath(folder, name)))
    .filter((path) => all.includes(path))
    .slice(0, 1);
  const configs: Config[] = [];
  for (const path of paths) {
    for (const config of await readSettings(Config, path, codebase)) {
      configs.push(config);
      const bases = stringsIn(config.extends).reverse();
      const parts = config.references
        .map((each) => each.path)
        .filter((each) => /^(?:\.\/)?[^/]+\.json$/.test(each));
      const others = [...bases, ...parts].map((each) =>
        posix.join(config.folder, each.replace(/(?:\.json)?$/, '.json')),
      );
      paths.push(...others.slice(0, MOST_CONFIGS - paths.length));
    }
  }
  return configs;
}

/** Nothing, for a file that is absent or broken. */
async function readSettings<Shape>(
  schema: z.ZodType<Shape>,
  path: string,
  codebase: Codebase,
): Promise<(Shape & { folder: string })[]> {
  const { data } = schema.safeParse(parse((await codebase.read(path)) ?? ''));
  return data ? [{ ...data, folder: parentFolder(path) }] : [];
}
