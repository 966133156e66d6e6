import type { Codebase } from '../codebase';
import { placeOf } from '../syntax/model';
import { namedFunctionOf } from '../syntax/queries';
import type { Place } from '../workspace';
import { decisionOf } from './decisions';
import { constructionsOf, type ErrorText } from './start/constructions';
import { guardOf } from './start/thrown';
import type { Decision } from './trail';

export interface ErrorConstruction {
  place: Place;
  function?: string;
  guard?: Decision;
}

/** Where the workspace makes an error with this message or of this class, best match first. */
export async function findErrorConstructions(
  error: ErrorText,
  codebase: Codebase,
): Promise<ErrorConstruction[]> {
  return (await constructionsOf(error, codebase)).map((site) => {
    const guard = guardOf(site);
    return { place: placeOf(site), function: namedFunctionOf(site)?.name, guard: guard && decisionOf(guard) };
  });
}
