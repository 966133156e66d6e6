import { code } from '../../sentence';
import { type Node, textOf } from '../../syntax/model';
import { ancestorsOf, enclosing, isKind, nameOf, ownerLabel } from '../../syntax/queries';
import { invocationOf } from '../walk/invocations';
import type { Scope } from '../walk/value';
import type { Walker } from '../walk/walker';
import { faultAt, type Verdict } from './verdict';

/** JavaScript: a method that was handed on without its object finds `this` undefined, or something else. */
export async function unboundMethod(walker: Walker, use: Node, scope: Scope): Promise<Verdict[]> {
  const self = use.kind === 'member' ? use.object : use;
  const method = ancestorsOf(self)
    .filter(isKind('function'))
    .find(({ isLambda }) => !isLambda);
  if (
    self.kind !== 'self' ||
    use.file.language !== 'javascript' ||
    !method ||
    method.modifiers.includes('get')
  )
    return [];
  const { name } = method;
  if (name === undefined) {
    const sentence = `${ownerLabel(use)} uses \`this\` in a \`function\` callback, which does not share it as an arrow function would`;
    return method.parent?.kind === 'call' && enclosing(method, 'function')
      ? [faultAt(use, scope, 'mix-up', sentence)]
      : [];
  }
  const invocation = await invocationOf(walker, scope);
  if (nameOf(invocation?.call) === name && invocation?.call.callee.kind === 'member') return [];

  const files = await walker.filesWith('any', name, method.file);
  const mentions = files
    .flatMap(({ nodes }) => nodes)
    .filter(
      (node) =>
        (node.kind === 'member'
          ? node.name
          : node.kind === 'pair' &&
              node.value.kind === 'name' &&
              enclosing(node, 'assign')?.target === node.parent
            ? node.key
            : undefined) === name,
    );
  if (mentions.some(({ parent }) => nameOf(parent) === 'bind' && parent?.parent?.parent?.kind === 'assign'))
    return [];
  return mentions
    .filter(isHandedOn)
    .map((node) =>
      faultAt(
        node,
        walker.scopeOf(node, scope),
        'mix-up',
        `${ownerLabel(node)} hands on ${code(textOf(node))} without binding it to its object`,
      ),
    );
}

function isHandedOn(node: Node): boolean {
  const { parent } = node;
  if (parent?.kind === 'call') return parent.callee !== node;
  return parent?.kind === 'assign' ? parent.value === node : parent?.kind === 'pair' || node.kind === 'pair';
}
