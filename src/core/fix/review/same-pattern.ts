import type { Finding } from '../../diagnose/diagnosis';
import { code } from '../../sentence';
import { callersOf } from '../../syntax/callers';
import { type Call, type FunctionNode, type Node, placeOf, textOf } from '../../syntax/model';
import { enclosing, nameOf, ownerLabel } from '../../syntax/queries';
import { isTestPath } from '../../syntax/search';
import { NULLISH } from '../../trail/conditions';
import { Definitions } from '../definitions';
import { argumentsFor, isNothing, subtreeOf } from '../nodes';
import { placeNow, type Scene } from './scene';

const MOST_PLACES = 10;

/** A fault that a call to `fn` can have. */
interface Pattern {
  fn: FunctionNode;
  matches: (call: Call) => boolean;
  /** What the caller does, after its name. */
  fault: string;
}

/** Other calls that make, or take, the same kind of bad value, and that the diff leaves as they were. */
export async function samePattern(scene: Scene): Promise<Required<Finding>[]> {
  const definitions = new Definitions(scene.before);
  const pattern = await patternOf(scene, definitions);
  if (!pattern) return [];
  const isOnTrail = (call: Call) =>
    scene.trail?.steps.some(
      ({ place }) => place.path === call.file.path && call.line <= place.line && place.line <= call.endLine,
    );
  const isEdited = ({ file, line }: Call) =>
    scene.changes.some(
      (change) => change.oldPath === file.path && change.addedLines.has(change.lineNow(line)),
    );
  return (await callsTo(pattern.fn, definitions))
    .filter((call) => pattern.matches(call) && !isOnTrail(call) && !isEdited(call))
    .slice(0, MOST_PLACES)
    .map((call) => ({
      place: placeNow(placeOf(call), scene.changes),
      sentence: `${ownerLabel(call)} ${pattern.fault}`,
    }));
}

/** The calls outside the tests that run this function and not a namesake. */
export async function callsTo(fn: FunctionNode, definitions: Definitions): Promise<Call[]> {
  const calls = [];
  for (const call of await callersOf(fn, definitions.codebase)) {
    if (!isTestPath(call.file.path) && (await definitions.calleeOf(call)) === fn) calls.push(call);
  }
  return calls;
}

async function patternOf({ origin, trail }: Scene, definitions: Definitions): Promise<Pattern | undefined> {
  if (!origin || !trail || (trail.end.kind !== 'producer' && trail.end.kind !== 'crash')) return undefined;
  const { step, stop } = origin;
  const made = stop.scope.file.nodes.findLast(
    (node) =>
      node.line === step.place.line &&
      node.column === step.place.column &&
      textOf(node).startsWith(step.expression),
  );
  const holder = made?.parent?.kind === 'pair' ? made.parent : made;
  const isNullArgument = made !== undefined && isNothing(made) && holder?.parent?.kind === 'call';
  const call = isNullArgument ? holder.parent : made;
  const callee = call?.kind === 'call' ? await definitions.calleeOf(call) : undefined;
  if (call?.kind === 'call' && callee?.kind === 'function') {
    const given = argumentsFor(callee, call);
    const position = isNullArgument ? given.indexOf(holder) : given.indexOf(undefined);
    const parameter = code(nameOf(callee.parameters[position]?.target) ?? 'that argument');
    const argumentOf = (other: Call) => {
      const argument = argumentsFor(callee, other)[position];
      return argument?.kind === 'pair' ? argument.value : argument;
    };
    const name = callee.name ?? '';
    if (isNullArgument) {
      const matches = (other: Call) => [argumentOf(other)].some((each) => each && isNothing(each));
      return { fn: callee, matches, fault: `also passes ${code(textOf(made))} to ${name} as ${parameter}` };
    }
    if (trail.end.how === 'omitted-argument') {
      const matches = (other: Call) =>
        !argumentOf(other) && !other.args.some(({ kind }) => kind === 'spread');
      return { fn: callee, matches, fault: `also calls ${name} without ${parameter}` };
    }
    if (trail.end.how === 'not-awaited')
      return { fn: callee, matches: isUnawaited, fault: `also uses ${name} without awaiting it` };
  }

  const returnsNothing = !step.onStack && NULLISH.includes(trail.value.problem);
  const isReturned = trail.end.how === 'no-return' || (made && enclosing(made, 'return'));
  if (!returnsNothing || !isReturned || stop.scope.kind !== 'function') return undefined;
  return {
    fn: stop.scope,
    matches: isUnchecked,
    fault: `also uses what ${stop.scope.name ?? 'it'} returns without checking it`,
  };
}

function isUnawaited({ parent }: Call): boolean {
  return (
    parent?.kind === 'assign' ||
    parent?.kind === 'pair' ||
    (parent?.kind === 'member' && !/^(?:then|catch|finally)$/.test(parent.name))
  );
}

function isUnchecked(call: Call): boolean {
  const use = call.parent?.kind === 'unary' && call.parent.operator === 'await' ? call.parent : call;
  return use.parent?.kind !== 'block' && use.parent?.kind !== 'return' && !isChecked(use);
}

/** Whether a value, or the variable that takes it, is tested anywhere in its function. */
function isChecked(value: Node): boolean {
  const { parent } = value;
  if (parent?.kind !== 'assign') return isTested(value);
  const scope = enclosing(value, 'function') ?? value.file.nodes[0] ?? value;
  return (
    isTested(parent) ||
    subtreeOf(scope).some((node) => isTested(node) && textOf(node) === textOf(parent.target))
  );
}

function isTested(node: Node): boolean {
  const { parent } = node;
  switch (parent?.kind) {
    case 'if':
    case 'loop':
      return parent.condition === node;
    case 'unary':
      return parent.operator === '!' || parent.operator === 'typeof';
    case 'binary':
      return ['&&', '||', '??', 'instanceof'].includes(parent.operator) || isNothing(parent.right);
    case 'member':
    case 'index':
      return parent.optional === true || nameOf(parent) === 'nil?';
    default:
      return false;
  }
}
