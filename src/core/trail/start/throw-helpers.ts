import { alwaysLeaves } from '../../syntax/guards';
import { type FunctionNode, type Node, textOf } from '../../syntax/model';
import { nameOf, within } from '../../syntax/queries';

const LONGEST_HELPER = 15;

/** A short function that exists to raise an error for its callers, such as `fail` or `assertDefined`. */
export function isThrowHelper(fn: FunctionNode | undefined): boolean {
  if (!fn) return false;
  if (fn.isConstructor) return /(?:Error|Exception)$/.test(fn.className ?? '');
  const isGeneric =
    /^_?(?:fail|assert|invariant|raise|throw|panic|abort|die$|bail|must|unreachable|(?:on|create|make|new)?Error$|not(?:Null|Empty)|is(?:True|False)|(?:check|require|ensure|verify)(?:$|Argument|State|No[nt]Null))/i.test(
      fn.name ?? '',
    );
  // `throwNotFound` may take many lines to word its message.
  const onlyThrows =
    /^_?(?:throw|raise)/.test(fn.name ?? '') && alwaysLeaves(fn.body) && within(fn, 'return').length === 0;
  return onlyThrows || (isGeneric && fn.endLine - fn.line < LONGEST_HELPER) || isErrorFactory(fn);
}

/** A function that does nothing but make an error and return it. */
function isErrorFactory(fn: FunctionNode): boolean {
  const [made] = within(fn, 'call').filter(makesError);
  const holder = made?.parent?.kind === 'assign' ? textOf(made.parent.target) : undefined;
  const returns = within(fn, 'return');
  return (
    !!made &&
    !!fn.name &&
    returns.length > 0 &&
    returns.every(({ value }) => value && (makesError(value) || textOf(value) === holder))
  );
}

export function makesError(node: Node): boolean {
  return node.kind === 'call' && !!node.isNew && /(?:Error|Exception)$|_ERR_/.test(nameOf(node) ?? '');
}
