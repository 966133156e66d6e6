import { cpSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import manifest from '../package.json';
import { runInCodeServer } from '../test/launch/in-host';
import { diskProject } from '../test/support/project';
import { generateWorkspace } from './large-workspace';
import type { Row } from './row';

const MEGABYTE = 1e6;

export async function measure(): Promise<Row[]> {
  return [...(await rowsOf('bench/editor-suite.ts', 100_000)), packageSize()];
}

/** Runs a suite in a real extension host. The two pass their data through files in the workspace. */
export async function rowsOf(suite: string, fileCount: number): Promise<Row[]> {
  const { root, trace, remove } = generateWorkspace(fileCount);
  try {
    writeFileSync(join(root, 'trace.txt'), trace);
    if ((await runInCodeServer(suite, root, dormantCopy())) !== 0) throw new Error(`${suite} failed.`);
    return JSON.parse(readFileSync(join(root, 'rows.json'), 'utf8'));
  } finally {
    remove();
  }
}

/** The extension without its start-up event, so that a suite can activate it once the editor is at rest. */
function dormantCopy(): string {
  const copy = diskProject();
  for (const folder of ['dist', 'media']) cpSync(folder, join(copy, folder), { recursive: true });
  writeFileSync(join(copy, 'package.json'), JSON.stringify({ ...manifest, activationEvents: [] }));
  return copy;
}

function packageSize(): Row {
  const size = statSync(`${manifest.name}-${manifest.version}.vsix`).size / MEGABYTE;
  const mermaid = statSync('node_modules/mermaid/dist/mermaid.min.js').size / MEGABYTE;
  return {
    what: 'The `.vsix`',
    measured: `${size.toFixed(1)} MB`,
    baseline: `${mermaid.toFixed(1)} MB (Mermaid alone, not zipped)`,
    target: 'under 6 MB',
    met: size < 6,
  };
}
