import { frameOf } from '../frame';
import type { Frame } from '../trace';

/**
 * PHP prints each place beside the function that is called there. Every other runtime, and so a `Frame`,
 * has the function that the place is in, which PHP names one line further out.
 */
export function withEnclosingFunctions(calls: readonly Frame[]): Frame[] {
  return calls
    .map((call, index) => {
      const { function: called, ...place } = call;
      return { ...frameOf({ function: calls[index + 1]?.function }), ...place };
    })
    .filter((frame) => frame.function !== undefined || frame.file !== undefined);
}

/** Laravel and Monolog log a trace inside JSON, where each backslash is doubled. */
export function unescaped(text: string): string {
  return text.replace(/\\([\\"/])/g, '$1');
}
