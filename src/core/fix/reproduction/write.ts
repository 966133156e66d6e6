import type { Codebase } from '../../codebase';
import type { Analysis } from '../../diagnose/diagnosis';
import { parentFolder } from '../../folders';
import { code } from '../../sentence';
import type { FunctionNode, Node, SourceFile } from '../../syntax/model';
import { functionAt, namedFunctionOf, ownerLabel, within } from '../../syntax/queries';
import { isTestPath } from '../../syntax/search';
import { fromRootCause } from '../../trail/follow';
import { readStack, type StackEntry } from '../../trail/stack';
import type { Trail } from '../../trail/trail';
import { UserError } from '../../user-error';
import { baseName } from '../../workspace';
import { PLACEHOLDER_MARK } from '../placeholder';
import { detectRunner } from '../runners/detect';
import { namesIn, type Runner } from '../runners/runner';
import { type TestOptions, topFolder } from '../test-commands';
import { Definitions } from '../definitions';
import type { FailingPath } from './observer';
import { type Invocation, plainCall, replay } from './replay';
import type { Script } from './script';
import { ScriptBuilder } from './script-builder';
import { guardsBefore } from './steering';
import {
  isCallable,
  isMain,
  labelOf,
  type Level,
  levelOfCall,
  readsSurroundings,
  type Target,
  targetsOf,
} from './target';
import { writeGo } from './writers/go';
import { writeJava } from './writers/java';
import { writeJavaScript } from './writers/javascript';
import { writePython } from './writers/python';
import type { Writer } from './writers/writer';

export interface ReproductionTest {
  /** No file is there yet. */
  path: string;
  text: string;
  level: Level;
  why: string;
  /** The lines that the user has to fill in. Until then the test fails. */
  placeholders: { line: number }[];
}

interface Plan {
  level: Level;
  why: string;
  /** The last one fails. There is none when a test can call nothing that shows the failure. */
  calls: Invocation[];
  host: Target;
}

const WRITERS: Partial<Record<string, Writer>> = {
  javascript: writeJavaScript,
  python: writePython,
  java: writeJava,
  go: writeGo,
};

/** Drafts the narrowest test that shows a failure. Nothing of the trace's own text goes into it. */
export async function writeReproduction(
  analysis: Analysis,
  codebase: Codebase,
  options: TestOptions = {},
): Promise<ReproductionTest> {
  const { failure, trail } = analysis;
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

  const definitions = new Definitions(codebase);
  const { calls, host, ...level } = await planTest(narrowest, targets, analysis, definitions);
  const action = calls.at(-1);
  // A replay may use what only its host's package can see.
  const source =
    action && !['go', 'java'].includes(action.fn.file.language) ? action.fn.file : host.entry.file;
  const runner = await detectRunner(source.path, codebase, topFolder(source.path, options));
  if (!runner) throw new UserError(`Backtrail knows no test runner for ${source.path}.`);

  const statements = action
    ? await new ScriptBuilder(definitions, await failingPath(stack, trail, codebase), action).build(
        calls.slice(0, -1),
      )
    : blankStatements(host);
  const subject = action ? ownerLabel(action.fn) : (host.fn?.name ?? baseName(source.path));
  const path = await freePath(runner, codebase);
  const text = await write(
    { ...statements, subject, comment: commentOn(level.why, trail) },
    { path, source, runner, codebase },
  );
  const placeholders = text
    .split('\n')
    .flatMap((line, index) => (PLACEHOLDER_MARK.test(line) ? { line: index + 1 } : []));
  return { path, text, ...level, placeholders };
}

async function planTest(
  narrowest: Target,
  targets: readonly Target[],
  analysis: Analysis,
  definitions: Definitions,
): Promise<Plan> {
  const { trail } = analysis;
  const carriers = await offStackFunctions(trail, definitions.codebase);
  const direct = (
    host: Target | undefined,
    level = host?.fn && levelOfCall(host.fn, narrowest, analysis),
  ): Plan | undefined =>
    host?.fn && level && { ...level, host, calls: withEarlierWrite(plainCall(host.fn), carriers) };

  if (isCallable(narrowest.fn) && !isMain(narrowest.fn)) return direct(narrowest) ?? blankPlan(narrowest);
  const calls = await replay(narrowest, new Set<Node>(carriers), definitions);
  const consumer = calls?.at(-1)?.fn;
  if (calls && consumer) {
    const why = `The bad ${code(trail?.value.expression ?? '')} reaches ${ownerLabel(consumer)} only through ${labelOf(narrowest)}, so the test makes the same calls without the rest of it.`;
    return { level: readsSurroundings(trail) ? 'integration' : 'unit', why, calls, host: narrowest };
  }
  // With no producer to reach, any function that passes the value on will do.
  const isFromOutside = trail?.end.kind === 'lost' || trail?.end.kind === 'boundary';
  const lower = isFromOutside
    ? targetsOf(narrowest.below, undefined).findLast(({ fn }) => isCallable(fn))
    : undefined;
  const why = `A test cannot run ${labelOf(narrowest)} alone, so this one hands the bad value to ${lower ? labelOf(lower) : ''} itself. A fix above that will not turn it green.`;
  return (
    direct(targets.find(({ fn }) => isCallable(fn) && !isMain(fn))) ??
    direct(lower, { level: 'unit', why }) ??
    direct(targets.find(({ fn }) => isCallable(fn))) ??
    blankPlan(narrowest)
  );
}

function blankPlan(host: Target): Plan {
  const why = `The fault shows only in ${labelOf(host)}, which no other file can call. Export it, or drive it from outside.`;
  return { level: 'integration', why, calls: [], host };
}

function blankStatements(host: Target): Pick<Script, 'setUp' | 'action' | 'expectsResult'> {
  return {
    setUp: [],
    action: { kind: 'placeholder', what: `a call that runs ${labelOf(host)}` },
    expectsResult: false,
  };
}

/** The functions on the trail that had already returned at the crash. */
async function offStackFunctions(trail: Trail | undefined, codebase: Codebase): Promise<FunctionNode[]> {
  const functions = [];
  for (const { place } of trail?.steps.filter(({ onStack }) => !onStack) ?? []) {
    const file = await codebase.syntax(place.path);
    const fn = file && functionAt(file, place.line);
    functions.push(fn && namedFunctionOf(fn));
  }
  return functions.filter((fn) => fn !== undefined);
}

/** When another method of the same object left the bad value in a field, that method runs first. */
function withEarlierWrite(action: Invocation, carriers: readonly FunctionNode[]): Invocation[] {
  const writesField = (fn: FunctionNode) =>
    within(fn, 'assign').some(({ target, declares }) =>
      target.kind === 'member' ? target.object.kind === 'self' : fn.file.language === 'java' && !declares,
    );
  const givesResult = (fn: FunctionNode) => within(fn, 'return').some(({ value }) => value);
  const writer = carriers.findLast(
    (fn) =>
      fn.className &&
      fn.className === action.fn.className &&
      !fn.isConstructor &&
      isCallable(fn) &&
      writesField(fn) &&
      !givesResult(fn),
  );
  return writer ? [plainCall(writer, action.receiver), action] : [action];
}

async function failingPath(
  stack: readonly StackEntry[],
  trail: Trail | undefined,
  codebase: Codebase,
): Promise<FailingPath> {
  const places = stack.map(({ place }) => place);
  const guards = [];
  for (const place of [...places, ...(trail?.steps.map((step) => step.place) ?? [])]) {
    const file: SourceFile | undefined = await codebase.syntax(place.path);
    guards.push(...(file ? guardsBefore(place, file) : []));
  }
  return {
    stack: places,
    trail,
    guards: new Map(guards.toReversed().map((guard) => [guard.condition, guard])),
  };
}

function commentOn(why: string, trail: Trail | undefined): string[] {
  const isFromOutside = trail?.end.kind === 'boundary';
  return [
    why,
    isFromOutside
      ? 'If the fix rejects this input, expect that error here.'
      : 'The values are synthetic. Once this passes, assert on what it should give.',
  ];
}

/** Some file systems ignore case, and ignored files count too. */
async function freePath(runner: Runner, codebase: Codebase): Promise<string> {
  const names = await namesIn(parentFolder(runner.testPath([])), codebase);
  const taken = new Set(names.map((name) => name.toLowerCase()));
  for (let copy = 0; ; copy++) {
    const path = runner.testPath([[], ['regression']][copy] ?? ['regression', String(copy)]);
    if (!taken.has(baseName(path).toLowerCase())) return path;
  }
}
