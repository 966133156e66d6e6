import { closeSync, existsSync, openSync, readSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';

const SCHEDULER = '/proc/thread-self/schedstat';

/**
 * The longest gap between two ticks of a timer: by the clock, without the time in which other processes
 * had the cores (which only Linux tells), and in the thread's own processor time.
 */
export async function stallDuring(
  job: () => unknown,
): Promise<Record<'clock' | 'unqueued' | 'work', number>> {
  const scheduler = existsSync(SCHEDULER) ? openSync(SCHEDULER, 'r') : undefined;
  // One buffer for all readings: a new one each millisecond would cause collections of its own.
  const buffer = Buffer.alloc(64);
  const waited = () => {
    if (scheduler === undefined) return 0;
    const length = readSync(scheduler, buffer, 0, buffer.length, 0);
    return Number(buffer.toString('latin1', 0, length).split(' ')[1]) / 1e6;
  };
  const now = () => {
    const { user, system } = process.threadCpuUsage();
    // A wait between the two readings would be counted in one gap and taken off another.
    for (;;) {
      const [before, clock, after] = [waited(), performance.now(), waited()];
      if (before === after) return { clock, unqueued: clock - after, work: (user + system) / 1000 };
    }
  };
  const longest = { clock: 0, unqueued: 0, work: 0 };
  let last = now();
  const timer = setInterval(() => {
    const tick = now();
    for (const key of Object.keys(longest)) longest[key] = Math.max(longest[key], tick[key] - last[key]);
    last = tick;
  }, 1);
  await job();
  await setTimeout(5000);
  clearInterval(timer);
  if (scheduler !== undefined) closeSync(scheduler);
  return longest;
}
