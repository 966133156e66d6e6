import type { Wrapper } from './line';

// 2025-03-04T10:00:00.123   10:00:00,123
const CLOCK = /(?:\d{4}-\d\d-\d\d[T ])?\d\d:\d\d:\d\d[.,]\d{3,9}/;

const LONGEST_PREFIX = 80;

/** Log viewers list the newest line first, which stands a trace on its head when each of its lines is a record. */
export const peelNewestFirst: Wrapper = (lines) => {
  let later: string | undefined;
  let stepsBack = 0;
  for (const { text } of lines) {
    if (text === '') continue;
    const clock = CLOCK.exec(text.slice(0, LONGEST_PREFIX))?.[0];
    if (!clock || (later && clock > later)) return undefined;
    if (later && clock < later) stepsBack++;
    later = clock;
  }
  // One step back could be midnight, or two streams that were merged.
  return stepsBack > 1 ? [lines.toReversed()] : undefined;
};
