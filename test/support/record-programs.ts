/**
 * Runs each program in test/fixtures/trail that has no trace yet, and appends what it printed.
 * Usage: npx tsx test/support/record-programs.ts
 */
import { spawnSync } from 'node:child_process';
import { appendFileSync, readdirSync, readFileSync } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';
import { diskProject } from './project';

const folder = resolve('test/fixtures/trail');
const env = { ...process.env, PATH: resolve('node_modules/.bin') + delimiter + process.env.PATH };

for (const name of readdirSync(folder)) {
  const project = readFileSync(join(folder, name), 'utf8');
  if (project.includes('//- trace ignored')) continue;
  const cwd = diskProject(project);
  const { status, stdout, stderr } = spawnSync('sh', ['run'], { cwd, env, encoding: 'utf8' });
  if (status === 0) throw new Error(`${name} did not crash`);
  const trace = (stderr || stdout)
    .replaceAll(cwd, '/srv/app')
    .replace(/\/[^\s("]*\/node_modules\//g, '/srv/app/node_modules/')
    .replace(/\/[^\s("]*\/lib\/python/g, '/usr/lib/python');
  appendFileSync(join(folder, name), `//- trace ignored\n${trace}`);
}
