import type { Codebase } from '../codebase';
import { joinPath } from '../folders';

/** The first of a package's `copies` that exists below one of the folders. They are read though git ignores them. */
export async function findInstalledCopy(
  copies: readonly string[],
  folders: readonly string[],
  codebase: Codebase,
): Promise<string | undefined> {
  for (const copy of copies) {
    const patterns = folders.map((folder) => joinPath(folder, copy));
    const paths = (await Promise.all(patterns.map((pattern) => expand(pattern, codebase)))).flat();
    const texts = await Promise.all(paths.map((path) => codebase.read(path)));
    const found = paths.find((_, index) => texts[index] !== undefined);
    if (found) return found;
  }
  return undefined;
}

async function expand(pattern: string, codebase: Codebase): Promise<string[]> {
  const [folder = '', rest] = pattern.split('/*/', 2);
  if (rest === undefined) return [pattern];
  const entries = await codebase.workspace.list(folder);
  return entries.filter(({ isFolder }) => isFolder).map(({ name }) => joinPath(folder, name, rest));
}
