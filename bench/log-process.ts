import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { build } from 'esbuild';

export type RunPass = (pass: 'backtrail' | 'readline') => {
  counts: number[];
  milliseconds: number;
  peakMegabytes: number;
};

const SMALL_HEAP = '--max-old-space-size=256';

/** The built `backtrail analyze` on a file, with a 256 MB heap. The time includes Node's own start. */
export function runCommandLine(path: string, ...flags: string[]): { output: string; milliseconds: number } {
  const args = [SMALL_HEAP, 'dist/cli.js', 'analyze', path, '--workspace', 'examples', ...flags];
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(process.execPath, args, {
    cwd: join(__dirname, '..'),
    encoding: 'utf8',
    maxBuffer: Infinity,
  });
  const milliseconds = performance.now() - start;
  assert.ok(status === 0 || (status === 1 && stderr === ''), stderr);
  return { output: stdout, milliseconds };
}

/** Gives `job` a scratch path, and a way to read the file there in a new process with a 256 MB heap. */
export async function withLogPass<T>(job: (path: string, run: RunPass) => T): Promise<T> {
  const folder = mkdtempSync(join(tmpdir(), 'backtrail-bench-'));
  const [program, path] = [join(folder, 'log-pass.js'), join(folder, 'service.log')];
  try {
    await build({
      entryPoints: [join(__dirname, 'log-pass.ts')],
      outfile: program,
      bundle: true,
      platform: 'node',
    });
    return job(path, (pass) =>
      JSON.parse(
        execFileSync(process.execPath, [SMALL_HEAP, program, pass, path], {
          encoding: 'utf8',
        }),
      ),
    );
  } finally {
    rmSync(folder, { recursive: true });
  }
}
