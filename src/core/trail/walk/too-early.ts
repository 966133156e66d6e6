import type { Assignment, FunctionNode, Node } from '../../syntax/model';
import { enclosing, nameOf } from '../../syntax/queries';
import { type Class, fieldsOf, methodsOf } from './classes';
import { invocationOf } from './invocations';
import { writesIn } from './stored';
import { isNothing, type Scope, type Value, valueAt } from './value';
import type { Walker } from './walker';

const DEEPEST_CALL = 4;

/** A field that a constructor reads, itself or through its own methods, on a line before the one that sets it. */
export async function readTooEarly(
  walker: Walker,
  classes: Class[],
  name: string,
  read: Node,
  scope: Scope,
): Promise<Value[] | undefined> {
  if (!isOnSelf(read)) return undefined;
  const [constructor, ...others] = classes.flatMap(methodsOf).filter((fn) => writesIn(fn, name).length > 0);
  const givesValue = ({ value }: Assignment) => !!value && !isNothing(valueAt(value, scope));
  const hasFirstValue = classes
    .flatMap(fieldsOf)
    .some((field) => nameOf(field.target) === name && givesValue(field));
  const setter =
    constructor?.isConstructor && others.length === 0
      ? writesIn(constructor, name).find(givesValue)
      : undefined;
  if (!setter || hasFirstValue || enclosing(setter, 'function') !== constructor) return undefined;

  let [at, run] = [read, walker.scopeOf(read, scope)];
  for (let depth = 0; run.fn !== constructor; depth++) {
    const mayLeadThere = run.invocation ?? walker.stack.some(({ fn }) => fn === constructor);
    const invocation = mayLeadThere && depth < DEEPEST_CALL ? await invocationOf(walker, run) : undefined;
    if (!invocation || !isOnSelf(invocation.call.callee)) return undefined;
    [at, run] = [invocation.call, invocation.scope];
  }
  return at.start < setter.end ? [valueAt(at, run, { kind: 'unset', setter })] : undefined;
}

/**
 * For a read in a constructor: the methods that can have run on its object by then. Undefined for any
 * other read, and when the object is handed to other code.
 */
export function methodsRunBefore(read: Node, classes: Class[]): Set<FunctionNode> | undefined {
  if (!isOnSelf(read) || !enclosing(read, 'function')?.isConstructor) return undefined;
  const methods = classes.flatMap(methodsOf);
  const reached = new Set(methods.filter((fn) => fn.isConstructor));
  for (const { file, start, end } of reached) {
    const nodes = file.nodes.filter((node) => node.start >= start && node.end <= end);
    if (nodes.some(({ kind, parent }) => kind === 'self' && parent?.kind === 'call')) return undefined;
    const names = new Set(nodes.filter(isOnSelf).map(nameOf));
    for (const fn of methods) if (names.has(fn.name)) reached.add(fn);
  }
  return reached;
}

function isOnSelf(node: Node): boolean {
  return node.kind === 'member'
    ? node.object.kind === 'self' || nameOf(node.object) === 'super'
    : node.kind === 'name';
}
