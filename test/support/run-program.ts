import { spawnSync } from 'node:child_process';
import { analyze } from '../../src/core/analyze';
import { DiskWorkspace } from '../../src/services/disk/disk-workspace';
import { codebaseOf } from './codebase';

/** Runs commands in a folder, up to the first that fails, and returns what that one printed. */
export function runProgram(root, commands, input = '') {
  let run;
  for (const [program, ...args] of commands.map((command) => command.split(' '))) {
    run = spawnSync(program, args, { cwd: root, input, encoding: 'utf8', maxBuffer: 1 << 26 });
    if (run.error) throw run.error;
    if (run.status !== 0) break;
  }
  return { failed: run.status !== 0, output: run.stderr || run.stdout };
}

export async function analyzeOutput(root, output) {
  const workspace = new DiskWorkspace([{ name: 'project', path: root }], { mayRunGit: false });
  const [analysis] = await analyze(output, codebaseOf(workspace));
  return analysis;
}
