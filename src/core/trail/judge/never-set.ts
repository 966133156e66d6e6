import { code } from '../../sentence';
import { type Assignment, type Node, textOf } from '../../syntax/model';
import { contains, enclosing, nameOf, ownerLabel, within } from '../../syntax/queries';
import { methodsOf } from '../walk/classes';
import { chainedCall } from '../walk/constructors';
import { variableAt } from '../walk/definitions';
import { writesIn } from '../walk/stored';
import { describeType } from '../walk/types';
import type { Value } from '../walk/value';
import { blame, Strength, type Verdict } from './verdict';
import { onBranch } from './wording';

export function neverSet(value: Value): Verdict {
  const { node } = value;
  const say = (sentence: string, at = node) => blame(value, Strength.certain, 'never-set', sentence, at);
  if (node.kind === 'function')
    return say(`${ownerLabel(node)} skips the constructor of its base class, which sets the field`);
  if (node.kind === 'call' && node.isNew)
    return say(`${ownerLabel(node)} makes ${code(textOf(node))}, whose slots are null until they are filled`);
  if (node.kind !== 'assign') return say(`${ownerLabel(node)} removes the key with ${code(textOf(node))}`);
  const target = code(textOf(node.target));
  const type = enclosing(node, 'class');
  if (nameOf(node.value) === 'useState') return say(`${ownerLabel(node)} starts ${target} without a value`);
  if (node.value)
    return say(`Only ${ownerLabel(node)} sets ${target}${onBranch(node)}, and that may not have run`);
  if (!type || node.parent !== type) return say(`${ownerLabel(node)} declares ${target} without a value`);

  const name = nameOf(node.target) ?? '';
  const constructors = methodsOf(type).filter(({ isConstructor }) => isConstructor);
  const forgetful = constructors.filter(
    (fn) => writesIn(fn, name).length === 0 && chainedCall(fn)?.callee.kind !== 'self',
  );
  const isNamesake = ({ target: other }: Assignment) =>
    other.kind === 'name' && other.name.replace('$', '') === name;
  const shadow = forgetful.flatMap((fn) => (fn.body ? within(fn.body, 'assign') : [])).find(isNamesake);
  if (shadow)
    return say(`${ownerLabel(shadow)} assigns to a local ${target}, so the field is never set`, shadow);
  const suspect = forgetful.find(
    (fn) => fn.parameters.some(isNamesake) || constructors.some((other) => writesIn(other, name).length > 0),
  );
  if (suspect) return say(`${ownerLabel(suspect)} does not set ${target}`, suspect);
  const setters = methodsOf(type)
    .filter((fn) => writesIn(fn, name).length > 0)
    .map(ownerLabel);
  // A class that is filled in from outside relies on the code that makes it.
  const made = value.origin.kind === 'unset' ? value.origin.made : undefined;
  const isFilledOutside =
    setters.some((setter) => setter.toLowerCase() === `set${name.toLowerCase()}`) ||
    (setters.length === 0 && !/\bprivate\b/.test(lineOf(node)));
  if (made && isFilledOutside)
    return say(
      `${ownerLabel(made)} makes ${describeType(type.name ?? 'object')} without setting ${target}`,
      made,
    );
  return say(
    `${type.name ?? 'Its class'} declares ${target} without a value${setters.length > 0 ? `, and only ${setters.slice(0, 2).join(' or ')} sets it` : ''}`,
  );
}

function lineOf({ file, start, end, column }: Node): string {
  return file.text.slice(start - column + 1, end);
}

/** A variable that keeps its first value because the function that should set it makes its own of that name. */
export function shadowed(value: Value): Verdict | undefined {
  const declaration = value.node.kind === 'assign' ? value.node : value.node.parent;
  const name =
    declaration?.kind === 'assign' && declaration.target.kind === 'name'
      ? declaration.target.name
      : undefined;
  const variable = declaration && name !== undefined ? variableAt(declaration, name) : undefined;
  if (name === undefined || variable?.definitions.length !== 1 || variable.region.kind === 'class')
    return undefined;
  const shadow = value.node.file.nodes.find((node) => {
    const inner =
      node.kind === 'name' && node.name === name && contains(variable.region, node)
        ? variableAt(node, name)
        : undefined;
    return (
      inner !== variable &&
      inner?.definitions.some(
        ({ target, statement }) => target === node && statement.parent?.kind === 'block',
      )
    );
  });
  const sentence =
    shadow && `${ownerLabel(shadow)} makes a ${code(name)} of its own, so the outer one is never set`;
  return sentence === undefined ? undefined : blame(value, Strength.certain, 'never-set', sentence, shadow);
}
