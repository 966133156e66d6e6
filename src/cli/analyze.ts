import { readFile } from 'node:fs/promises';
import { buffer } from 'node:stream/consumers';
import { parseArgs } from 'node:util';
import { analyzeFailures } from '../core/analyze';
import { decode } from '../core/intake/decode';
import { readFailures } from '../core/logs/read-failures';
import { analysisJson } from './analysis-json';
import { analysisText } from './analysis-text';
import { openWorkspace } from './open-workspace';

export async function run(args: string[]): Promise<number> {
  const { values, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: { workspace: { type: 'string' }, json: { type: 'boolean' } },
  });
  const { codebase } = await openWorkspace(values.workspace);
  const [file = '-'] = positionals;
  const { failures, notes } = readFailures(
    decode(await (file === '-' ? buffer(process.stdin) : readFile(file))),
  );
  const analyses = await analyzeFailures(failures, codebase);
  if (values.json) console.log(analysisJson(analyses, notes));
  else console.log([...analyses.map(analysisText), ...notes].join('\n\n') || 'No stack trace found.');
  return analyses.length > 0 ? 0 : 1;
}
