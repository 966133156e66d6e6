import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { build } from 'esbuild';

export type RunPass = (pass: 'backtrail' | 'readline') => {
  counts: number[];
  milliseconds: number;
  peakMegabytes: number;
};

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
        execFileSync(process.execPath, ['--max-old-space-size=256', program, pass, path], {
          encoding: 'utf8',
        }),
      ),
    );
  } finally {
    rmSync(folder, { recursive: true });
  }
}
