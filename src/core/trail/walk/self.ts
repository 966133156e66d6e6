import { code } from '../../sentence';
import { type FunctionNode, type Node, textOf } from '../../syntax/model';
import { ancestorsOf, enclosing, isKind, nameOf, ownerLabel } from '../../syntax/queries';
import { dialectOf } from '../languages/dialects';
import { type Class, instanceOf } from './classes';
import { invocationsOf } from './invocations';
import { findClass } from './modules';
import { type Invocation, isNothing, lost, type Scope, type Value, valueAt } from './value';
import type { Walker } from './walker';

/** The object that `self` is at a node: the receiver of the call, else any instance of the class. */
export async function selfValues(walker: Walker, node: Node, near: Scope): Promise<Value[]> {
  const method = ancestorsOf(node).filter(isKind('function')).find(hasOwnSelf);
  const scope = method?.body ? walker.scopeOf(method.body, near) : near;
  if (scope.receiver) return [{ ...scope.receiver, route: [] }];

  const invocations = method ? await invocationsOf(walker, scope) : [];
  const receivers = method
    ? await walker.sharing(0.5, () => walker.each(invocations, (each) => receiversOf(walker, method, each)))
    : [];
  const known = receivers.filter((each) => canBeSelf(each) && !each.isGuessed);
  return known.length > 0 ? known.map(withoutHistory) : [await anySelf(walker, node, method, scope)];
}

function hasOwnSelf({ parent, className, isLambda, file }: FunctionNode): boolean {
  const isMember = parent?.kind === 'class' || (parent?.kind === 'assign' && parent.parent?.kind === 'class');
  return isMember || (!isLambda && (className !== undefined || file.language === 'javascript'));
}

async function receiversOf(
  walker: Walker,
  method: FunctionNode,
  { call, scope }: Invocation,
): Promise<Value[]> {
  const object = call.callee.kind === 'member' ? call.callee.object : undefined;
  const target = object ?? call.callee;
  if (target.kind === 'self' || nameOf(target) === 'super') return selfValues(walker, call, scope);
  if (method.isConstructor) return walker.valuesOf(call, scope);
  if (object) return walker.valuesOf(object, scope);
  return dialectOf(call).hasImplicitSelf ? selfValues(walker, call, scope) : [];
}

function canBeSelf(value: Value): boolean {
  const { origin, node } = value;
  // A Go method runs on a nil pointer too.
  if (isNothing(value)) return node.file.language === 'go';
  return origin.kind === 'instance' || origin.kind === 'boundary' || node.kind === 'object';
}

/** How a sound object reached its method is no part of the story of its fields. */
function withoutHistory(value: Value): Value {
  if (isNothing(value) || value.origin.kind === 'boundary') return value;
  return { ...value, route: value.route.filter(({ kind }) => kind === 'read'), isPlaceholder: undefined };
}

async function anySelf(
  walker: Walker,
  node: Node,
  method: FunctionNode | undefined,
  scope: Scope,
): Promise<Value> {
  const { className, parent, name = '' } = method ?? {};
  if (className === undefined && parent?.kind === 'pair' && parent.parent)
    return valueAt(parent.parent, scope);

  let owner: Class | undefined = enclosing(node, 'class');
  if (className !== undefined) {
    owner ??=
      node.file.functions.find((fn) => fn.name === className) ??
      (await findClass(walker, className, node.file));
  }
  // function Cart() { this.items = []; }
  if (/^[A-Z]/.test(name)) owner ??= method;
  return owner
    ? instanceOf(owner, scope)
    : lost(node, scope, `${code(textOf(node))} depends on how ${ownerLabel(node)} is called`);
}
