import type { Making, Trail } from '../trail/trail';

/** How the bad value came to be, when the trail ends in the workspace's own code. */
export function makingOf(trail: Trail | undefined): Making | undefined {
  return trail && 'how' in trail.end ? trail.end.how : undefined;
}
