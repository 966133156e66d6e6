import { code } from '../../sentence';
import { textOf } from '../../syntax/model';
import { contains, enclosing, ownerLabel } from '../../syntax/queries';
import { declaredFamily, describeType, hasBuiltIn, isOnOneBuiltIn, typeOf } from '../walk/types';
import { type Hop, movesOf, type Value } from '../walk/value';
import { blame, blameHop, Strength, type Verdict } from './verdict';
import { describeHop, describeHopOf } from './wording';

// Where the code shows that a value was meant to have the type that it has, its maker is not at fault.

/** A value that fits the parameter that it was given to went wrong at the step after that. */
export function pastItsDeclaration(value: Value, type: string): Verdict | undefined {
  if (!['string', 'number', 'boolean'].includes(type)) return undefined;
  const moves = movesOf(value);
  const index = moves.findIndex((hop) => hop.kind === 'argument' && declaredFamily(hop.parameter) === type);
  const [use] = moves;
  if (index < 0 || !use) return undefined;
  const why = `${describeType(type, use.node)} by declaration`;
  const next = moves.slice(0, index).findLast((hop) => describeHop(hop) && !isKeptAsGiven(hop));
  return next
    ? blameHop(value, next, describeHopOf(next, why))
    : blameHop(value, use, `${ownerLabel(use.node)} uses ${code(textOf(use.node))}, ${why}`);
}

/** `this.size = size` in a constructor decides nothing. */
function isKeptAsGiven({ kind, scope }: Hop): boolean {
  return kind === 'write' && scope.fn?.isConstructor === true;
}

/** Blames `seen.includes(id)` where the code beside it has `seen.add(id)`: no type has both. */
export function usedAsAnother(read: Value, container: Value, key: string): Verdict | undefined {
  const { node } = read;
  if (node.kind !== 'member' || !isOnOneBuiltIn(key)) return undefined;
  const holder = textOf(node.object);
  const region = enclosing(node, node.object.kind === 'name' ? 'function' : 'class');
  if (!region) return undefined;
  const other = node.file.nodes.find(
    (each) =>
      each.kind === 'member' &&
      contains(region, each) &&
      textOf(each.object) === holder &&
      hasBuiltIn(container, each.name) === true &&
      !isOnOneBuiltIn(key, each.name),
  );
  if (!other) return undefined;
  const sentence = `${ownerLabel(node)} uses ${code(textOf(node))}, but that is ${describeType(typeOf(container) ?? '', node)}, as ${code(textOf(other))} on line ${other.line} expects`;
  return blame(read, Strength.certain, 'mix-up', sentence);
}
