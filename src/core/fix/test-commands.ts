import { posix } from 'node:path';
import type { Codebase } from '../codebase';
import { UserError } from '../user-error';
import { parentFolder } from '../folders';
import { relativePath } from './paths';
import { detectRunner } from './runners/detect';
import { isTestFile } from './test-files';

interface TestCommands {
  test: TestCommand;
  /** Together these run the other tests in the test's folder. Empty when it has none. */
  neighbours: TestCommand[];
}

export interface TestCommand {
  /** The workspace folder to run in. */
  folder: string;
  /** The program, then its arguments. */
  argv: string[];
  env?: Record<string, string>;
}

export interface TestOptions {
  /** The user's own command, in which `${file}` stands for the test. It runs in the workspace folder. */
  command?: readonly string[];
  /** Whether every path starts with the name of one of several root folders. */
  hasSeveralRoots?: boolean;
}

const FILE = '${file}';
/** Keeps the command within the length that Windows allows. */
const MOST_NEIGHBOURS = 60;
/** `test/a.js`, but not `-a.js`, `test/@a.js` or `a&b.js`, which a runner or a batch file would read into. */
const PLAIN_PATH = /^(?!(?:.*\/)?-|@)[\p{L}\p{N}\p{M} _./@+()[\]$-]+$/u;

/** The commands that run a test file, and its neighbours. The path may come from anyone's journal. */
export async function testCommands(
  testPath: string,
  codebase: Codebase,
  options: TestOptions = {},
): Promise<TestCommands> {
  const files = await codebase.workspace.files();
  if (!files.includes(testPath)) throw new UserError(`The test ${testPath} is not a file of this workspace.`);
  if (!isTestFile(testPath))
    throw new UserError(`${testPath} is not named or kept like a test, so it was not run.`);
  if (!PLAIN_PATH.test(testPath))
    throw new UserError(`A command could misread the name ${testPath}. Rename it.`);

  const neighbours = files
    .filter((path) => path !== testPath && isNeighbour(path, testPath))
    .slice(0, MOST_NEIGHBOURS);
  const top = topFolder(testPath, options);
  const { command = [] } = options;
  if (command.length > 0) {
    const configured = (path: string) => ({
      folder: top,
      argv: command.map((argument) => argument.split(FILE).join(relativePath(top, path))),
    });
    const runsOneFile = command.some((argument) => argument.includes(FILE));
    return { test: configured(testPath), neighbours: runsOneFile ? neighbours.map(configured) : [] };
  }

  const runner = await detectRunner(testPath, codebase, top);
  if (!runner) throw new UserError(`Backtrail knows no test runner for ${testPath}. Set a test command.`);
  const detected = async (paths: readonly string[]) => ({
    folder: runner.root,
    argv: await runner.command(paths.map((path) => relativePath(runner.root, path))),
    ...(runner.env && { env: runner.env }),
  });
  return {
    test: await detected([testPath]),
    neighbours: neighbours.length > 0 ? [await detected(neighbours)] : [],
  };
}

/** The root folder that holds a path. */
export function topFolder(path: string, { hasSeveralRoots }: TestOptions): string {
  return hasSeveralRoots ? path.slice(0, path.indexOf('/')) : '';
}

function isNeighbour(path: string, testPath: string): boolean {
  const kindOf = (file: string) => posix.extname(file).replace(/^\.[cm]?([jt]s)x?$/, '$1');
  return (
    parentFolder(path) === parentFolder(testPath) &&
    kindOf(path) === kindOf(testPath) &&
    isTestFile(path) &&
    PLAIN_PATH.test(path)
  );
}
