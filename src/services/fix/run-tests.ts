import { delimiter, dirname, join, resolve } from 'node:path';
import { Codebase } from '../../core/codebase';
import { judgeRun, type Outcome, type Verdict } from '../../core/fix/judge';
import { type TestCommand, testCommands } from '../../core/fix/test-commands';
import type { ResolvedFailure } from '../../core/resolve/resolved';
import type { Grammars } from '../../core/syntax/read-syntax';
import { UserError } from '../../core/user-error';
import type { DiskWorkspace } from '../disk/disk-workspace';
import { bisect, type BisectRequest, type BisectResult, type BisectVerdict } from '../git/bisect';
import { type ProcessOptions, type ProcessResult, runProcess } from '../process';

export interface Reproduction {
  failure: ResolvedFailure;
  testPath: string;
  /** The user's own test command, with `${file}` for the test. Empty or absent, it is detected. */
  command?: readonly string[];
}

interface ReproductionRun extends Verdict {
  argv: string[];
  /** They run only when the test has passed. */
  neighbours?: 'passed' | 'failed' | 'none';
}

type Listeners = Pick<ProcessOptions, 'signal' | 'onOutput'>;

const BISECT_VERDICTS: Partial<Record<Outcome, BisectVerdict>> = { reproduced: 'bad', passed: 'good' };

/** Runs the reproduction and judges it. Only for a trusted workspace, on the user's action. */
export async function runReproduction(
  reproduction: Reproduction,
  workspace: DiskWorkspace,
  grammars: Grammars,
  listeners: Listeners = {},
): Promise<ReproductionRun> {
  const { test, neighbours, judge } = await prepare(reproduction, workspace, grammars, listeners.signal);
  const run = ({ argv, folder, env }: TestCommand) =>
    runInstalled(argv, { ...listeners, env, cwd: absolutePath(folder, workspace) });

  const result = { ...(await judge(await run(test))), argv: test.argv };
  if (result.outcome !== 'passed') return result;
  for (const neighbour of neighbours) {
    if ((await run(neighbour)).exitCode !== 0) return { ...result, neighbours: 'failed' };
  }
  return { ...result, neighbours: neighbours.length > 0 ? 'passed' : 'none' };
}

/** Finds the first commit after `good` at which the reproduction shows the failure. */
export async function bisectReproduction(
  reproduction: Reproduction,
  workspace: DiskWorkspace,
  grammars: Grammars,
  options: Listeners & Pick<BisectRequest, 'good' | 'onProgress'>,
): Promise<BisectResult> {
  const { test, judge } = await prepare(reproduction, workspace, grammars, options.signal);
  return bisect({
    ...options,
    ...test,
    folder: absolutePath(test.folder, workspace),
    carriedFiles: [absolutePath(reproduction.testPath, workspace)],
    judge: async (result) => BISECT_VERDICTS[(await judge(result)).outcome] ?? 'skip',
    run: runInstalled,
  });
}

async function prepare(
  { failure, testPath, command }: Reproduction,
  workspace: DiskWorkspace,
  grammars: Grammars,
  signal?: AbortSignal,
) {
  const codebase = new Codebase(workspace, grammars, signal);
  const hasSeveralRoots = workspace.paths.roots.length > 1;
  const commands = await testCommands(testPath, codebase, { command, hasSeveralRoots });
  return { ...commands, judge: (result: ProcessResult) => judgeRun(result, failure, testPath, codebase) };
}

function absolutePath(path: string, workspace: DiskWorkspace): string {
  const absolute = workspace.paths.toAbsolute(path);
  if (absolute === undefined) throw new UserError('The test is in no folder of this workspace.');
  return absolute;
}

/** Runs a command as `npm run` would, with the project's installed programs on the PATH. */
function runInstalled(argv: readonly string[], options: ProcessOptions): Promise<ProcessResult> {
  const [program = '', ...args] = argv;
  options.onOutput?.(`> ${argv.join(' ')}\n\n`);
  // Windows spells it `Path`.
  const pathName = Object.keys(process.env).find((name) => name.toUpperCase() === 'PATH') ?? 'PATH';
  const path = [...installedPrograms(options.cwd), process.env[pathName]].join(delimiter);
  return runProcess([located(program, options.cwd), ...args], {
    ...options,
    env: { ...options.env, [pathName]: path },
  });
}

function located(program: string, cwd: string): string {
  if (program === 'python3' && process.platform === 'win32') return 'python';
  return program.includes('/') ? resolve(cwd, program) : program;
}

function installedPrograms(folder: string): string[] {
  const above = dirname(folder) === folder ? [] : installedPrograms(dirname(folder));
  return [join(folder, 'node_modules', '.bin'), ...above];
}
