import type { Codebase } from '../codebase';
import type { Analysis, Hypothesis } from '../diagnose/diagnosis';
import { ownFrames } from '../diagnose/own-frames';
import { type Node, type SourceFile, textOf } from '../syntax/model';
import { callOf, enclosing, functionAt, nameOf, ownerLabel } from '../syntax/queries';
import type { Decision, Step, Trail } from '../trail/trail';
import type { Place } from '../workspace';
import { conditionOn, negated } from './conditions';
import { makingOf } from './making';
import { subtreeOf } from './nodes';

/** It has a condition, or a message in which `{code}` stands for a value. Both are made of the workspace's code alone. */
interface PlannedBreakpoint {
  place: Place;
  condition?: string;
  logMessage?: string;
}

const MOST_LOGGED_VALUES = 4;

/** Where to stop or log in order to test a hypothesis: from the crash back to the code that it blames. */
export async function planBreakpoints(
  { failure, trail }: Analysis,
  { place }: Pick<Hypothesis, 'place'>,
  codebase: Codebase,
): Promise<PlannedBreakpoint[]> {
  const plan = new Map<string, PlannedBreakpoint>();
  const add = async ({ path, line }: Place, conditionIn?: (nodes: Node[]) => string | undefined) => {
    const key = `${line} ${path}`;
    if (plan.has(key) || (await codebase.read(path)) === undefined) return;
    const file = await codebase.syntax(path);
    const nodes = file ? readableAt(file, line) : [];
    const condition = conditionIn?.(nodes);
    plan.set(key, {
      place: { path, line },
      ...(condition ? { condition } : { logMessage: logMessage(nodes, file, line) }),
    });
  };

  const { guard, branch } = trail ?? {};
  if (guard) await add(guard.place, (nodes) => decided(guard, nodes));
  const steps = trail ? await stepsUpTo(place, trail, codebase) : [];
  for (const step of steps) {
    await add(step.place, (nodes) => {
      const value = nodes.find((node) => textOf(node) === step.expression);
      if (!trail || !value || value.kind === 'literal' || !holdsValue(step, trail)) return undefined;
      return conditionOn(value, trail.value, nodes);
    });
  }
  if (branch && steps.length === trail?.steps.length)
    await add(branch.place, (nodes) => decided(branch, nodes));
  if (place) await add(place);
  const [crash] = ownFrames(failure);
  if (crash && !trail) await add(crash.resolved);
  return [...plan.values()];
}

/** The whole trail for a hypothesis without a place; the crash site alone for one that is off the trail. */
async function stepsUpTo(place: Place | undefined, { steps }: Trail, codebase: Codebase): Promise<Step[]> {
  if (!place) return steps;
  const file = await codebase.syntax(place.path);
  const scope = (line: number) => (file && functionAt(file, line)) ?? line;
  const last = steps.findLastIndex(
    (step) => step.place.path === place.path && scope(step.place.line) === scope(place.line),
  );
  return steps.slice(0, Math.max(last + 1, 1));
}

/** Behind a key that is missing, the trail follows the object that lacks it. */
function holdsValue({ expression, isCarrier }: Step, trail: Trail): boolean {
  const lastWord = (text: string) => text.split(/\W+/).findLast(Boolean);
  const followsObject = makingOf(trail) === 'missing-key' || makingOf(trail) === 'misspelling';
  return !isCarrier && (!followsObject || lastWord(expression) === lastWord(trail.value.expression));
}

function decided({ condition, failsWhen }: Decision, nodes: readonly Node[]): string | undefined {
  const test = nodes.find((node) => textOf(node) === condition && node.parent?.kind === 'if');
  return test && (failsWhen ? textOf(test) : negated(test));
}

/** The expressions on a line that a debugger can work out before the line runs, without any effect. */
function readableAt(file: SourceFile, line: number): Node[] {
  const onLine = file.nodes.filter((node) => node.line === line && node.endLine === line);
  const assigned = onLine.flatMap((node) =>
    node.kind === 'assign' && node.operator !== '+=' && !isGiven(node) ? subtreeOf(node.target) : [],
  );
  const unborn = new Set(
    assigned
      .filter(({ kind }) => kind === 'name')
      .filter((node) => node.parent?.kind !== 'member' && node.parent?.kind !== 'index')
      .map(textOf),
  );
  const isReadable = (node: Node): boolean => {
    if (node.kind === 'name') return !unborn.has(node.name);
    if (node.kind === 'unary' && !['!', '-', 'typeof'].includes(node.operator)) return false;
    if (node.kind === 'binary' && ['<<', 'slice'].includes(node.operator)) return false;
    if (node.kind === 'call') return isQuestion(node) && node.children.every(isReadable);
    const isPlain = ['self', 'literal', 'member', 'index', 'unary', 'binary'].includes(node.kind);
    return isPlain && node.children.every(isReadable);
  };
  const isTarget = (node: Node) => node.parent?.kind === 'assign' && node.parent.target === node;
  return onLine.filter((node) => isReadable(node) && !callOf(node) && !isTarget(node));
}

/** A parameter has its value from the start, unless it belongs to a callback further along the line. */
function isGiven({ parent }: Node): boolean {
  return parent?.kind === 'function' && parent.name !== undefined;
}

/** The few calls that, by every language's convention, change nothing. */
function isQuestion(call: Node): boolean {
  return /^(?:len|isinstance|hasattr|size|length|isEmpty|isArray|nil\?|empty\?|isset|is_null)$/.test(
    nameOf(call) ?? '',
  );
}

/** `printRefund: items = {items}, refund.saleId = {refund.saleId}` */
function logMessage(nodes: readonly Node[], file: SourceFile | undefined, line: number): string {
  const isValue = ({ kind }: Node) => kind === 'name' || kind === 'member' || kind === 'index';
  const isWhole = (node: Node) => !node.parent || !nodes.includes(node.parent) || !isValue(node.parent);
  const isModule = (text: string) =>
    /^\p{Lu}/u.test(text) || file?.imports.some(({ local }) => local === text);
  const fn = file && functionAt(file, line);
  const onLine = nodes
    .filter((node) => isValue(node) && isWhole(node) && enclosing(node, 'function') === fn)
    .map(textOf);
  // A line with nothing to show, such as `return null`, is explained by what the function was given.
  const parameters = (fn?.parameters ?? []).flatMap(({ target }) =>
    target.kind === 'name' ? target.name : [],
  );
  const own = onLine.filter((text) => !isModule(text) && !/[{}]/.test(text) && text !== 'console');
  const values = [...new Set(own.length > 0 ? own : parameters)].slice(0, MOST_LOGGED_VALUES);
  const owner = (fn ? ownerLabel(fn) : `Line ${line}`).replace(/[{}]/g, '');
  return `${owner}: ${values.map((text) => `${text} = {${text}}`).join(', ') || 'reached'}`;
}
