import type { Codebase } from './codebase';
import { diagnose } from './diagnose/diagnose';
import type { Analysis } from './diagnose/diagnosis';
import { readFailures } from './logs/read-failures';
import type { Failure } from './parse/failure';
import { resolveFailure } from './resolve/resolve';
import type { ResolveOptions } from './resolve/resolved';

/** The whole pipeline: one analysis for each distinct failure in the text, in order of first appearance. */
export async function analyze(
  text: string,
  codebase: Codebase,
  options?: ResolveOptions,
): Promise<Analysis[]> {
  return analyzeFailures(readFailures(text).failures, codebase, options);
}

export async function analyzeFailures(
  failures: readonly Failure[],
  codebase: Codebase,
  options?: ResolveOptions,
): Promise<Analysis[]> {
  const analyses = [];
  for (const failure of failures) {
    analyses.push(await diagnose(await resolveFailure(failure, codebase, options), codebase));
  }
  return analyses;
}
