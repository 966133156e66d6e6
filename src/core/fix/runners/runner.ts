import type { Codebase } from '../../codebase';
import { foldersAbove, joinPath } from '../../folders';

/** How one package keeps and runs its tests. */
export interface Runner {
  framework: Framework;
  /** The package's folder, in which commands run. */
  root: string;
  /** What commands add to the environment. */
  env?: Record<string, string>;
  /** Whether the nearest package.json says `"type": "module"`. */
  isModulePackage?: boolean;
  /** The text of the test whose habits a new one follows. */
  modelText?: string;
  /** Where a new test of the source file goes. `suffix` tells it from a test that is there already. */
  testPath(suffix: readonly string[]): string;
  /** The command for these test files, which are relative to `root` and share a folder. */
  command(files: readonly string[]): Promise<string[]> | string[];
}

export type Framework =
  'vitest' | 'jest' | 'mocha' | 'node:test' | 'pytest' | 'unittest' | 'junit' | 'go test';

/** The nearest file above `path` that has one of these names. Ignored files count. */
export async function nearestFile(
  path: string,
  names: readonly string[],
  codebase: Codebase,
): Promise<{ folder: string; name: string; text: string } | undefined> {
  for (const folder of foldersAbove(path)) {
    for (const name of names) {
      const text = await codebase.read(joinPath(folder, name));
      if (text !== undefined) return { folder, name, text };
    }
  }
  return undefined;
}

export async function entryNames(folder: string, codebase: Codebase): Promise<string[]> {
  return (await codebase.workspace.list(folder)).map(({ name }) => name);
}
