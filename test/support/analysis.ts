import { analyze } from '../../src/core/analyze';
import { codebaseOf } from './codebase';

/** The analysis of the first failure in `trace`, on a project in one string. */
export async function analysisOf(trace, project = '') {
  const [analysis] = await analyze(trace, codebaseOf(project));
  return analysis;
}

/** A V8 trace through these functions. `lib:name` is a library's frame. */
export function traceThrough(names, header = 'Error: no') {
  const line = (name) =>
    name.startsWith('lib:')
      ? `    at ${name.slice(4)} (/app/node_modules/x/index.js:1:1)`
      : `    at ${name} (/app/${name}.js:1:1)`;
  return [header, ...names.map(line)].join('\n');
}
