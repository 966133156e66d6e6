import { code } from '../../sentence';
import { type Node, textOf } from '../../syntax/model';
import { ancestorsOf, enclosing, isKind, ownerLabel } from '../../syntax/queries';
import { dialectOf } from '../languages/dialects';
import { instanceOf } from './classes';
import { invocationOf } from './invocations';
import { findClass } from './modules';
import { isNothing, lost, type Scope, type Value, valueAt } from './value';
import type { Walker } from './walker';

/** The object that `self` is at a node: the receiver of the call, else any instance of the class. */
export async function selfValues(walker: Walker, node: Node, near: Scope): Promise<Value[]> {
  const method = ancestorsOf(node)
    .filter(isKind('function'))
    .find(
      (fn) =>
        (!fn.isLambda &&
          (fn.className !== undefined || fn.file.language === 'javascript' || fn.parent?.kind === 'class')) ||
        (fn.parent?.parent?.kind === 'class' && fn.parent.kind === 'assign'),
    );
  const scope = method?.body ? walker.scopeOf(method.body, near) : near;
  if (scope.receiver) return [{ ...scope.receiver, route: [] }];

  const invocation = method && (await invocationOf(walker, scope));
  if (invocation) {
    const { call } = invocation;
    const isChained =
      /^(?:super|this|parent|base)\b/.test(textOf(call.callee)) &&
      !(call.callee.kind === 'member' && call.callee.object.kind === 'member');
    const object = call.callee.kind === 'member' && !isChained ? call.callee.object : undefined;
    const receivers = await walker.sharing(0.5, () => {
      if (method.isConstructor && !isChained) return walker.valuesOf(call, invocation.scope);
      if (object) return walker.valuesOf(object, invocation.scope);
      return isChained || dialectOf(call).hasImplicitSelf
        ? selfValues(walker, call, invocation.scope)
        : Promise.resolve([]);
    });
    // A Go method runs on a nil pointer too.
    const canBeSelf = (each: Value) =>
      each.origin.kind === 'instance' ||
      each.node.kind === 'object' ||
      each.origin.kind === 'boundary' ||
      (node.file.language === 'go' && isNothing(each));
    const known = receivers.filter((each) => canBeSelf(each) && !each.isGuessed);
    if (known.length > 0)
      return known.map((each) =>
        isNothing(each) || each.origin.kind === 'boundary'
          ? each
          : { ...each, route: each.route.filter(({ kind }) => kind === 'read'), isPlaceholder: undefined },
      );
  }

  const className = method?.className;
  const type =
    enclosing(node, 'class') ??
    (className === undefined
      ? undefined
      : (node.file.functions.find((fn) => fn.name === className) ??
        (await findClass(walker, className, node.file))));
  if (method?.parent?.kind === 'pair' && method.parent.parent && className === undefined)
    return [valueAt(method.parent.parent, scope)];
  const owner = type ?? (/^[A-Z]/.test(method?.name ?? '') ? method : undefined);
  return [
    owner
      ? instanceOf(owner, scope)
      : lost(node, scope, `${code(textOf(node))} depends on how ${ownerLabel(node)} is called`),
  ];
}
