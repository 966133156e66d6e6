import type { Codebase } from '../codebase';
import { joinPath, parentFolder } from '../folders';
import type { Language } from '../parse/trace';
import { baseName } from '../workspace';
import type { PackageReference } from './packages';

/** The files that declare a package, and where they say its name. */
const MANIFESTS: Partial<Record<Language, { files: string[]; name: RegExp }>> = {
  javascript: { files: ['package.json'], name: /"name": ?"([^"]+)"/ },
  php: { files: ['composer.json'], name: /"name": ?"([^"]+)"/ },
  python: {
    files: ['pyproject.toml', 'setup.cfg', 'setup.py'],
    name: /(?:^ {0,8}|setup\()name ?= ?["']?([\w.-]+)/m,
  },
  go: { files: ['go.mod'], name: /^module[ \t]+"?([^\s"]+)/m },
  rust: { files: ['Cargo.toml'], name: /^name ?= ?"([^"]+)"/m },
  dart: { files: ['pubspec.yaml'], name: /^name: *["']?(\w+)/m },
  elixir: { files: ['mix.exs'], name: /(?:\bapp:|@app) +:(\w+)/ },
};

const MOST_MANIFESTS = 100;
// vendor/acme/money/composer.json   test/fixtures/ms/package.json
const NOT_OWN =
  /(^|\/)(node_modules|vendor|_vendor|deps|third_?party|site-packages|fixtures|__fixtures__|testdata)\//;

/** The folders of the workspace that hold the source of a package. Undefined when it has no manifest to say. */
export async function ownPackageFolders(
  { name }: PackageReference,
  language: Language,
  codebase: Codebase,
): Promise<string[] | undefined> {
  if (language === 'ruby')
    return (await codebase.workspace.filesNamed(`${name}.gemspec`)).filter(isOwnPath).map(parentFolder);
  const manifest = MANIFESTS[language];
  if (!manifest) return undefined;
  const all = (await Promise.all(manifest.files.map((file) => codebase.workspace.filesNamed(file))))
    .flat()
    .filter(isOwnPath);
  if (all.length === 0) return undefined;
  const declared = await Promise.all(
    likeliest(all, name).map(async (path) => ({
      folder: parentFolder(path),
      name: manifest.name.exec((await codebase.read(path)) ?? '')?.[1] ?? '',
    })),
  );
  if (language !== 'go') {
    return [
      ...new Set(
        declared.filter((each) => spelledAlike(each.name) === spelledAlike(name)).map(({ folder }) => folder),
      ),
    ];
  }
  // A Go package is a folder in the module with the longest name that its import path starts with.
  const modules = declared.filter((each) => each.name && `${name}/`.startsWith(`${each.name}/`));
  const longest = Math.max(...modules.map((each) => each.name.length));
  return modules
    .filter((each) => each.name.length === longest)
    .map(({ folder }) => joinPath(folder, name.slice(longest + 1)));
}

/** False for someone else's code that is committed in the workspace. */
export function isOwnPath(path: string): boolean {
  return !NOT_OWN.test(path);
}

/** In a very large repository: the manifests in a folder that is named like the package, then the shallowest. */
export function likeliest(manifests: readonly string[], name: string): string[] {
  const words = spelledAlike(name);
  const distance = (path: string) =>
    words.includes(spelledAlike(baseName(parentFolder(path)))) ? 0 : path.split('/').length;
  const measured = manifests.map((path) => ({ path, distance: distance(path) }));
  return measured
    .sort((a, b) => a.distance - b.distance)
    .slice(0, MOST_MANIFESTS)
    .map(({ path }) => path);
}

function spelledAlike(name: string): string {
  return name.toLowerCase().replace(/[-.]/g, '_');
}
