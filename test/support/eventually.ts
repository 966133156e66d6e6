import { setTimeout } from 'node:timers/promises';

/** Tries `check` until it stops throwing, and returns its result. Gives up with its last error. */
export async function eventually(check, patience = 40_000) {
  const deadline = Date.now() + patience;
  for (;;) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await setTimeout(100);
    }
  }
}
