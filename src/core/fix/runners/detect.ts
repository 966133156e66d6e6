import type { Codebase } from '../../codebase';
import { detectGoRunner } from './go';
import { detectJavaRunner } from './java';
import { detectNodeRunner, SCRIPT_EXTENSION } from './node';
import { detectPythonRunner } from './python';
import type { Runner } from './runner';

/**
 * How the package nearest to a source or test file runs its tests; undefined in other languages.
 * `top` stands for the package when no manifest is found.
 */
export async function detectRunner(
  path: string,
  codebase: Codebase,
  top: string,
): Promise<Runner | undefined> {
  if (SCRIPT_EXTENSION.test(path)) return detectNodeRunner(path, codebase, top);
  if (path.endsWith('.py')) return detectPythonRunner(path, codebase, top);
  if (path.endsWith('.java')) return detectJavaRunner(path, codebase, top);
  return path.endsWith('.go') ? detectGoRunner(path, codebase, top) : undefined;
}
