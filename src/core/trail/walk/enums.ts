import type { Node, NodeOf } from '../../syntax/model';
import { nameOf } from '../../syntax/queries';
import { type Class, fieldsOf } from './classes';
import { typeOf } from './types';
import { type Scope, type Value, valueAt } from './value';

/** `Status.PAID` is made where it is picked: its declaration is the same for every use. */
export function enumConstant(
  type: NodeOf<'class'>,
  name: string,
  read: Node,
  scope: Scope,
): Value[] | undefined {
  const field = fieldsOf(type).find(({ target }) => nameOf(target) === name);
  // Java's `PAID(2)` is both the name and the construction.
  const call = field?.value?.kind === 'call' && field.value.start === field.start ? field.value : undefined;
  return field && (call ?? isPythonEnum(type))
    ? [valueAt(read, scope, { kind: 'instance', class: type, call })]
    : undefined;
}

/** The `name` and `value` that Python gives each constant of an enum. */
export function enumPart(type: Class, name: string, read: Node, scope: Scope): Value[] | undefined {
  if (!isPythonEnum(type) || (name !== 'name' && name !== 'value')) return undefined;
  const first = fieldsOf(type)[0]?.value;
  const held = name === 'name' ? 'string' : first && typeOf(valueAt(first, scope));
  return [valueAt(read, scope, { kind: 'library', name: `.${name}`, type: held })];
}

function isPythonEnum(type: Class): boolean {
  return (
    type.kind === 'class' &&
    type.file.language === 'python' &&
    type.bases.some((base) => /(?:Enum|Flag)$/.test(base))
  );
}

/** Whether code has the form of an enum's constant, in any language: `Status.PAID`, `Status::Paid`. */
export function isNamedConstant(node: Node): boolean {
  return (
    node.kind === 'member' &&
    /^[A-Z]/.test(node.name) &&
    node.object.kind === 'name' &&
    /^[A-Z]/.test(node.object.name)
  );
}
