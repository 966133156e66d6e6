import type { Node, SourceFile } from '../../syntax/model';
import { ancestorsOf, nameOf } from '../../syntax/queries';
import type { Step } from '../../trail/trail';
import { namesIn, shapeOf, subtreeOf } from '../nodes';
import { isLogging } from './effects';
import type { Scene, Stop } from './scene';

/**
 * Whether the diff can change what the end of the trail yields: it changes that statement, the
 * flow of control around it, or something that the statement reads. A comment, a log line, a
 * `try` around it, or an edit to another part of the function does not.
 */
export function changesOrigin(stop: Stop, step: Step, { changes }: Pick<Scene, 'changes'>): boolean {
  const { line } = step.place;
  const statements = statementsOf(stop.scope).filter((node) => node.line <= line && line <= node.endLine);
  // A function that ends without a value has no statement to blame.
  const read = new Set(
    (statements.length > 0 ? statements : [stop.scope]).flatMap((node) => [...namesIn(node)]),
  );
  const isRedefined = changes.some(
    ({ before, after }) => differing(definitionsOf(before, read), definitionsOf(after, read)).length > 0,
  );
  if (isRedefined || !stop.now) return isRedefined;
  if (!stop.now.scope) return true;

  const isInFunction = stop.scope.kind === 'function';
  return differing(statementsOf(stop.scope), statementsOf(stop.now.scope)).some(
    (node) =>
      statements.includes(node) ||
      (isInFunction && steersControl(node)) ||
      [...namesIn(node.kind === 'assign' ? node.target : node)].some((name) => read.has(name)),
  );
}

/** The statements, conditions and parameters that are in only one of two versions. */
export function changedStatements(before: Node, after: Node): Node[] {
  return differing(statementsOf(before), statementsOf(after));
}

function differing(before: readonly Node[], after: readonly Node[]): Node[] {
  const [oldShapes, newShapes] = [before.map(shapeOf), after.map(shapeOf)];
  const count = (shapes: readonly string[], shape: string | undefined) =>
    shapes.filter((each) => each === shape).length;
  return [
    ...before.filter((_, index) => count(newShapes, oldShapes[index]) < count(oldShapes, oldShapes[index])),
    ...after.filter((_, index) => count(oldShapes, newShapes[index]) < count(newShapes, newShapes[index])),
  ];
}

/** The smallest pieces of a scope that do something. Handlers and logging are left out. */
function statementsOf(node: Node): Node[] {
  if (node.kind === 'catch' || isLogging(node)) return node.kind === 'catch' ? [] : loggedCalls(node);
  const isCompound = ['function', 'block', 'if', 'loop', 'switch', 'case', 'try'].includes(node.kind);
  if (!isCompound)
    return node.kind === 'class' ? node.members.filter(({ kind }) => kind !== 'function') : [node];
  const own = node.children.filter((child) => node.parent !== undefined || child.kind !== 'function');
  return own.flatMap(statementsOf);
}

/** `console.log(render(order))` does more than log. */
function loggedCalls(node: Node): Node[] {
  return subtreeOf(node).filter((each) => each.kind === 'call' && !isLogging(each));
}

function steersControl({ kind, parent }: Node): boolean {
  return ['return', 'throw', 'jump'].includes(kind) || ['if', 'loop', 'case'].includes(parent?.kind ?? '');
}

/** The constants and fields with these names that are set outside any function. */
function definitionsOf(file: SourceFile | undefined, names: ReadonlySet<string>): Node[] {
  return (file?.assignments ?? []).filter(
    (node) =>
      node.value?.kind !== 'function' &&
      !ancestorsOf(node).some(({ kind }) => kind === 'function') &&
      names.has(nameOf(node.target) ?? ''),
  );
}
