import type { Codebase } from '../codebase';
import type { Place } from '../workspace';
import { decisionOf } from './decisions';
import { constructionsOf, type ErrorText } from './start/constructions';
import { guardOf } from './start/thrown';
import { whereIs } from './steps';
import type { Decision } from './trail';

interface ErrorConstruction {
  place: Place;
  function?: string;
  owner: string;
  guard?: Decision;
}

/** Where the workspace makes an error with this message or of this class, best match first. */
export async function findErrorConstructions(
  error: ErrorText,
  codebase: Codebase,
): Promise<ErrorConstruction[]> {
  return (await constructionsOf(error, codebase)).map((site) => {
    const guard = guardOf(site);
    return { ...whereIs(site), guard: guard && decisionOf(guard) };
  });
}
