import type { Frame } from './trace';

const MOST_INFERRED_FRAMES = 100_000;
const MOST_INFERRED_PER_LINE = 20;

/**
 * Fills in the frames that an exception shares with another and so did not print. Each short line can
 * stand for a whole stack, so an allowance keeps the result in proportion to the text.
 */
export class SharedFrames {
  private inferred = 0;

  /** Copies of `count` frames from `start` on; none where the trace does not have that many. */
  copy(frames: readonly Frame[], start: number, count: number, linesRead: number): Frame[] {
    const allowance = Math.min(MOST_INFERRED_FRAMES, linesRead * MOST_INFERRED_PER_LINE) - this.inferred;
    if (start < 0 || start + count > frames.length || count > allowance) return [];
    this.inferred += count;
    return frames.slice(start, start + count).map((frame) => ({ ...frame, inferred: true }));
  }
}
