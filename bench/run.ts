import { cpus, totalmem } from 'node:os';

// `npm run bench` measures everything; `npm run bench -- logs parse` only those.

const BENCHMARKS = {
  parse: () => import('./parse'),
  limits: () => import('./limits'),
  trail: () => import('./trail'),
  workspace: () => import('./workspace'),
  editor: () => import('./editor'),
  memory: () => import('./memory'),
  logs: () => import('./logs'),
};

async function main(names: string[]) {
  const unknown = names.filter((name) => !(name in BENCHMARKS));
  if (unknown.length > 0)
    throw new Error(`No benchmark ${unknown}. There are: ${Object.keys(BENCHMARKS).join(', ')}.`);
  const memory = Math.round(totalmem() / 2 ** 30);
  console.log(`${cpus().length} × ${cpus()[0].model}, ${memory} GiB, Node ${process.versions.node}\n`);
  console.log('| What | Measured | Baseline | Target | Met |\n| --- | --- | --- | --- | --- |');
  for (const name of names.length > 0 ? names : Object.keys(BENCHMARKS)) {
    for (const { what, measured, baseline, target, met } of await (await BENCHMARKS[name]()).measure()) {
      console.log(`| ${what} | ${measured} | ${baseline} | ${target} | ${met ? 'yes' : '**no**'} |`);
    }
  }
}

main(process.argv.slice(2));
