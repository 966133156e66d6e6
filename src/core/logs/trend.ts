const MOST_BUCKETS = 256;
const TREND_STEPS = 12;

/** Counts moments in bounded memory: whenever there are too many buckets, they are made wider. */
export class Trend {
  private width = 1;
  private buckets = new Map<number, { count: number; time: number }>();

  add(time: number, count = 1): void {
    const key = Math.floor(time / this.width);
    const bucket = this.buckets.get(key);
    if (bucket) {
      bucket.count += count;
      bucket.time += ((time - bucket.time) * count) / bucket.count;
    } else {
      this.buckets.set(key, { count, time });
    }
    if (this.buckets.size > MOST_BUCKETS) this.widen();
  }

  /** The counts in equal steps from `start` to `end`. */
  steps(start: number, end: number): number[] {
    const steps = new Array<number>(TREND_STEPS).fill(0);
    for (const { count, time } of this.buckets.values()) {
      const share = end > start ? (time - start) / (end - start) : 1;
      const step = Math.max(0, Math.min(TREND_STEPS - 1, Math.floor(share * TREND_STEPS)));
      steps[step] = (steps[step] ?? 0) + count;
    }
    return steps;
  }

  private widen(): void {
    const old = this.buckets;
    const span = Math.max(...old.keys()) - Math.min(...old.keys());
    this.width *= 2 ** Math.ceil(Math.log2((2 * span) / MOST_BUCKETS));
    this.buckets = new Map();
    for (const { count, time } of old.values()) this.add(time, count);
  }
}
