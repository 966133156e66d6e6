import { code } from '../../sentence';
import { type Assignment, type Node, textOf } from '../../syntax/model';
import { contains, enclosing, nameOf, ownerLabel, within } from '../../syntax/queries';
import { doing } from '../start/start';
import { methodsOf } from '../walk/classes';
import { chainedCall } from '../walk/constructors';
import { variableAt } from '../walk/definitions';
import { hasEmptySlots } from '../walk/elements';
import { nearestSpelling } from '../walk/spelling';
import { writesIn } from '../walk/stored';
import { describeType } from '../walk/types';
import { isNothing, type Value, valueAt } from '../walk/value';
import { blame, Strength, type Verdict } from './verdict';
import { onBranch } from './wording';

export function neverSet(value: Value): Verdict {
  const { node } = value;
  const say = (sentence: string, at = node) => blame(value, Strength.certain, 'never-set', sentence, at);
  const setter = value.origin.kind === 'unset' ? value.origin.setter : undefined;
  if (setter?.kind === 'function')
    return say(`${ownerLabel(node)} ends a chain of calls without ${code(`${setter.name ?? ''}()`)}`);
  if (setter) return say(tooEarly(node, setter));
  const early = readBeforeSet(value);
  if (early) return early;
  if (node.kind === 'function')
    return say(`${ownerLabel(node)} skips the constructor of its base class, which sets the field`);
  if (hasEmptySlots(node))
    return say(
      `${ownerLabel(node)} makes ${code(textOf(node))}, whose slots are empty until they are filled`,
    );
  if (node.kind === 'pair')
    return say(`${ownerLabel(node)} takes ${code(node.key ?? '')} out of the object, and hands on the rest`);
  if (node.kind !== 'assign') return say(`${ownerLabel(node)} removes the key with ${code(textOf(node))}`);
  const target = code(textOf(node.target));
  const type = enclosing(node, 'class');
  if (nameOf(node.value) === 'useState') return say(`${ownerLabel(node)} starts ${target} without a value`);
  if (node.value)
    return say(`Only ${ownerLabel(node)} sets ${target}${onBranch(node)}, and that may not have run`);
  if (!type || node.parent !== type) return say(`${ownerLabel(node)} declares ${target} without a value`);

  const name = nameOf(node.target)?.replace('@', '') ?? '';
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
    setters.some((each) => each.toLowerCase().replace(/^(?:set|with)/, '') === name.toLowerCase()) ||
    (setters.length === 0 && !/\bprivate\b/.test(lineOf(node)));
  if (made && isFilledOutside)
    return say(
      `${ownerLabel(made)} makes ${describeType(type.name ?? 'object', made)} without setting ${target}`,
      made,
    );
  return say(
    `${type.name ?? 'Its class'} declares ${target} without a value${setters.length > 0 ? `, and only ${setters.slice(0, 2).join(' or ')} sets it` : ''}`,
  );
}

/** Blames a method that hands a field on before the line on which it sets it. */
function readBeforeSet(value: Value): Verdict | undefined {
  const hop = value.route.findLast(({ kind, isCarrier }) => kind === 'read' && !isCarrier);
  const fn = hop && enclosing(hop.node, 'function');
  const [setter] = fn ? writesIn(fn, nameOf(hop.node) ?? '') : [];
  if (!hop || !setter || setter.start < hop.node.start || hop.node.parent?.kind === 'member')
    return undefined;
  return blame(
    { ...value, scope: hop.scope, isPlaceholder: false },
    Strength.certain,
    'never-set',
    tooEarly(hop.node, setter),
    hop.node,
  );
}

function tooEarly(read: Node, setter: Assignment): string {
  return `${doing(read.kind === 'call' ? 'calls' : 'reads', read)} before it sets ${code(textOf(setter.target))} on line ${setter.line}`;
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
  if (name === undefined || !variable || variable.region.kind === 'class') return undefined;
  const mentions = value.node.file.nodes.filter(
    (node) => node.kind === 'name' && node.name === name && contains(variable.region, node),
  );
  const meanings = mentions.map((node) => variableAt(node, name));
  const shadow = mentions.find((node, index) => {
    const inner = meanings[index];
    // Where other code does set the outer one, only an inner one that nothing reads is a slip.
    return (
      inner !== variable &&
      (variable.definitions.length === 1 || meanings.indexOf(inner) === meanings.lastIndexOf(inner)) &&
      inner?.definitions.some(
        ({ target, statement }) => target === node && statement.parent?.kind === 'block',
      )
    );
  });
  const sentence =
    shadow && `${ownerLabel(shadow)} makes a ${code(name)} of its own, so the outer one is not set`;
  return sentence === undefined ? undefined : blame(value, Strength.certain, 'never-set', sentence, shadow);
}

/** A field that keeps its first value because the method that should set it sets a local, or a field spelt otherwise. */
export function missedWrite(value: Value): Verdict | undefined {
  const first = value.node.kind === 'assign' ? value.node : value.node.parent;
  const type = enclosing(value.node, 'class');
  const isField =
    first?.kind === 'assign' &&
    (first.parent === type ||
      (first.target.kind === 'member' && enclosing(first, 'function')?.isConstructor));
  const name = isField ? nameOf(first.target)?.replace('@', '') : undefined;
  if (!type || name === undefined) return undefined;
  const assignments = methodsOf(type)
    .filter((fn) => !fn.isConstructor && writesIn(fn, name).length === 0)
    .flatMap(({ body }) => (body ? within(body, 'assign') : []));
  const isEverSet = methodsOf(type).some((fn) =>
    writesIn(fn, name).some((each) => each.value && !isNothing(valueAt(each.value, {}))),
  );
  const isOnlyMention = (word: string) =>
    type.file.nodes.filter((node) => node.kind !== 'call' && nameOf(node) === word).length === 1;
  const slip = assignments.find(({ target, value: given }) => {
    const word = nameOf(target) ?? '';
    const bare = word.replace(/^[@$]/, '');
    if (target.kind === 'member') return nearestSpelling(bare, [name]) !== undefined && isOnlyMention(word);
    // `conn = self.conn` is a copy for short, not a slip.
    return bare === name.replace(/^[_#]/, '') && !isEverSet && !!given && !textOf(given).includes(name);
  });
  if (!slip) return undefined;
  const sentence = `${ownerLabel(slip)} assigns to ${slip.target.kind === 'name' ? 'a local ' : ''}${code(textOf(slip.target))}, so the field ${code(name)} is not set`;
  return blame({ ...value, isPlaceholder: false }, Strength.certain, 'never-set', sentence, slip);
}
