/** One pass over a log, in a process of its own so that its peak memory is its own. */
import { once } from 'node:events';
import { createReadStream } from 'node:fs';
import { createInterface } from 'node:readline';
import { readLogs } from '../src/services/logs/read-logs';

const PASSES = {
  // The `line` event is the fastest way to use readline; `for await` takes longer.
  async readline(path: string) {
    const lines = createInterface({ input: createReadStream(path), crlfDelay: Infinity });
    lines.on('line', () => {});
    await once(lines, 'close');
    return [];
  },
  async backtrail(path: string) {
    const { failures } = await readLogs([path]);
    return failures.map(({ count }) => count);
  },
};

async function main([pass, path]: string[]) {
  const start = performance.now();
  const counts = await PASSES[pass](path);
  const milliseconds = performance.now() - start;
  console.log(JSON.stringify({ counts, milliseconds, peakMegabytes: process.resourceUsage().maxRSS / 1024 }));
}

void main(process.argv.slice(2));
