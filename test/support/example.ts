import { execFileSync } from 'node:child_process';
import { cpSync, readFileSync } from 'node:fs';
import { diskProject } from './project';

export const EXAMPLE_TRACE = readFileSync('examples/trace.txt', 'utf8');

/** A copy of the example that a test may change, with one commit. */
export function exampleProject() {
  const folder = diskProject();
  cpSync('examples', folder, { recursive: true });
  execFileSync('git', ['init', '--quiet', '--initial-branch=trunk'], { cwd: folder });
  commitAll(folder, 'Print receipts for sales and refunds');
  return folder;
}

export function commitAll(cwd, subject) {
  const author = ['-c', 'user.name=Till', '-c', 'user.email=till@example.invalid', '-c', 'commit.gpgsign=false'];
  execFileSync('git', ['add', '--all'], { cwd });
  execFileSync('git', [...author, 'commit', '--quiet', '--allow-empty', '-m', subject], { cwd });
}
