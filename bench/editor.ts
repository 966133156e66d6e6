import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { name, version } from '../package.json';
import { runInCodeServer } from '../test/launch/in-host';
import { generateWorkspace } from './large-workspace';
import type { Row } from './row';

const MEGABYTE = 1e6;

/** Runs `editor-suite.ts` in a real extension host. The two pass their data through files in the workspace. */
export async function measure(): Promise<Row[]> {
  const { root, trace, remove } = generateWorkspace(100_000);
  try {
    writeFileSync(join(root, 'trace.txt'), trace);
    if ((await runInCodeServer('bench/editor-suite.ts', root)) !== 0)
      throw new Error("The editor's benchmark failed.");
    return [...JSON.parse(readFileSync(join(root, 'rows.json'), 'utf8')), packageSize()];
  } finally {
    remove();
  }
}

function packageSize(): Row {
  const size = statSync(`${name}-${version}.vsix`).size / MEGABYTE;
  const mermaid = statSync('node_modules/mermaid/dist/mermaid.min.js').size / MEGABYTE;
  return {
    what: 'The `.vsix`',
    measured: `${size.toFixed(1)} MB`,
    baseline: `${mermaid.toFixed(1)} MB (Mermaid alone, not zipped)`,
    target: 'under 6 MB',
    met: size < 6,
  };
}
