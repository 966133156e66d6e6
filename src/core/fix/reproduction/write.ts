import type { Codebase } from '../../codebase';
import type { Analysis } from '../../diagnose/diagnosis';
import { parentFolder } from '../../folders';
import { shorten } from '../../sentence';
import { ownerLabel } from '../../syntax/queries';
import { isTestPath } from '../../syntax/search';
import { fromRootCause } from '../../trail/follow';
import { readStack } from '../../trail/stack';
import type { Trail } from '../../trail/trail';
import { UserError } from '../../user-error';
import { baseName } from '../../workspace';
import { Definitions } from '../definitions';
import { makingOf } from '../making';
import { PLACEHOLDER_MARK } from '../placeholder';
import { detectRunner } from '../runners/detect';
import { entryNames, type Runner } from '../runners/runner';
import { type TestOptions, topFolder } from '../test-commands';
import { failingPath } from './failing-path';
import { planTest } from './plan';
import type { Script } from './script';
import { ScriptBuilder } from './script-builder';
import { labelOf, type Level, type Target, targetsOf } from './target';
import { writeGo } from './writers/go';
import { writeJava } from './writers/java';
import { writeJavaScript } from './writers/javascript';
import { writePython } from './writers/python';
import type { Writer } from './writers/writer';

interface ReproductionTest {
  /** No file is there yet. */
  path: string;
  text: string;
  level: Level;
  why: string;
  /** The lines that the user has to fill in. Until then the test fails. */
  placeholders: { line: number }[];
}

const WRITERS: Partial<Record<string, Writer>> = {
  javascript: writeJavaScript,
  python: writePython,
  java: writeJava,
  go: writeGo,
};

/** Drafts the narrowest test that shows a failure. Nothing of the trace's own text goes into it. */
export async function writeReproduction(
  { failure, trail }: Analysis,
  codebase: Codebase,
  options: TestOptions = {},
): Promise<ReproductionTest> {
  const frames = await readStack(fromRootCause(failure), codebase);
  const stack = frames.filter(({ file }, index) => index === 0 || !isTestPath(file.path));
  const targets = targetsOf(stack, trail);
  const [narrowest] = targets;
  const write = narrowest && WRITERS[narrowest.entry.file.language];
  if (!narrowest || !write) {
    throw new UserError(
      'A test needs a frame in this workspace, in JavaScript, TypeScript, Python, Java or Go.',
    );
  }

  const { calls, host, ...level } = await planTest(narrowest, targets, trail, new Definitions(codebase));
  const action = calls.at(-1);
  // A replay may use what only its host's package can see.
  const source =
    action && !['go', 'java'].includes(action.fn.file.language) ? action.fn.file : host.entry.file;
  const runner = await detectRunner(source.path, codebase, topFolder(source.path, options));
  if (!runner) throw new UserError(`Backtrail knows no test runner for ${source.path}.`);

  const statements = action
    ? await new ScriptBuilder(
        new Definitions(codebase),
        await failingPath(
          stack.map(({ place }) => place),
          trail,
          codebase,
        ),
        action,
      ).build(calls.slice(0, -1), (narrowest.below[0] ?? narrowest).fn)
    : blankStatements(host);
  const subject = action ? ownerLabel(action.fn) : (host.fn?.name ?? baseName(source.path));
  const path = await freePath(runner, codebase);
  const text = await write(
    {
      ...statements,
      setUp: [...unknownInputs(trail), ...statements.setUp],
      subject,
      comment: [level.why, adviceOn(trail)],
    },
    { path, source, runner, codebase },
  );
  const placeholders = text
    .split('\n')
    .flatMap((line, index) => (PLACEHOLDER_MARK.test(line) ? { line: index + 1 } : []));
  return { path, text, ...level, placeholders };
}

function blankStatements(host: Target): Pick<Script, 'setUp' | 'action' | 'expectsResult'> {
  return {
    setUp: [],
    action: { kind: 'placeholder', what: `a call that runs ${labelOf(host)}` },
    expectsResult: false,
  };
}

/** No value can be worked back through the sum that a guard refused. */
function unknownInputs(trail: Trail | undefined): Script['setUp'] {
  if (!trail?.guard || makingOf(trail) !== 'computed') return [];
  const { condition, failsWhen } = trail.guard;
  const what = `values below for which ${shorten(condition, 60)} is ${String(failsWhen)}; then delete this line`;
  return [{ value: { kind: 'placeholder', what } }];
}

function adviceOn(trail: Trail | undefined): string {
  if (trail?.end.kind === 'boundary') return 'If the fix rejects this input, expect that error here.';
  return makingOf(trail) === 'lookup-miss'
    ? 'The values are synthetic: change them to ones that the lookup ought to find.'
    : 'The values are synthetic. Once this passes, assert on what it should give.';
}

/** Some file systems ignore case, and ignored files count too. */
async function freePath(runner: Runner, codebase: Codebase): Promise<string> {
  const names = await entryNames(parentFolder(runner.testPath([])), codebase);
  const taken = new Set(names.map((name) => name.toLowerCase()));
  for (let copy = 0; ; copy++) {
    const path = runner.testPath([[], ['regression']][copy] ?? ['regression', String(copy)]);
    if (!taken.has(baseName(path).toLowerCase())) return path;
  }
}
