/** One line of the benchmark's table: a figure beside the baseline that was measured with it. */
export interface Row {
  what: string;
  measured: string;
  baseline: string;
  target: string;
  met: boolean;
}

/** The median time of `job` in milliseconds. */
export async function medianTime(runs: number, job: () => unknown): Promise<number> {
  const times = [];
  for (let run = 0; run < runs; run++) {
    const start = performance.now();
    await job();
    times.push(performance.now() - start);
  }
  return median(times);
}

export function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];
}
