import { code } from '../../sentence';
import { textOf } from '../../syntax/model';
import { nameOf, ownerLabel, within } from '../../syntax/queries';
import { isOnStack } from '../steps';
import { fullNameOf } from '../walk/members';
import { keysOf, membersOf } from '../walk/spelling';
import { typeOf } from '../walk/types';
import { movesOf, type Value, valueAt } from '../walk/value';
import type { Walker } from '../walk/walker';
import { beyond, blame, blameHop, Strength, type Verdict, type Want } from './verdict';
import { describeHop } from './wording';

// Slips of one known shape each, in which code takes a good value in the wrong way.

/** Every cell of a CSV file is text, so the file is not at fault for that: the code that takes one as it is, is. */
export function unconvertedCell(value: Value, { type }: Want): Verdict | undefined {
  if (type !== 'string' || !/csv/i.test(fullNameOf(value.node))) return undefined;
  const hop = value.route.findLast(({ node, isCarrier }) => node.kind === 'index' && !isCarrier);
  return hop && hop.scope.frame !== 0
    ? blameHop(
        value,
        hop,
        `${ownerLabel(hop.node)} takes ${code(textOf(hop.node))} from a CSV file, and leaves it a string`,
      )
    : undefined;
}

/** Blames `every(5, prune())` for `every(5, prune)`: a function that gives no function is called where it is handed on. */
export function calledTooSoon(value: Value): Verdict | undefined {
  const moves = movesOf(value);
  const index = moves.findIndex(({ kind }) => kind === 'result');
  const [hop, result] = [moves[index - 1], moves[index]];
  if (result?.kind !== 'result' || (hop?.kind !== 'argument' && hop?.kind !== 'write')) return undefined;
  const mayGiveFunction = within(result.fn, 'return').some(
    (each) => (each.value && !typeOf(valueAt(each.value, {}))) || each.value?.kind === 'function',
  );
  return mayGiveFunction
    ? undefined
    : blameHop(value, hop, `${describeHop(hop) ?? ''}: the result of the function, not the function`);
}

/** A loop gets keys or pairs in place of elements. When it is the loop that crashed, it may have been given a dict for a list. */
export function wronglyIterated({ stack }: Walker, value: Value): Verdict[] {
  const { origin, node } = value;
  const dict = origin.kind === 'key' && value.scope.frame === 0 ? origin.collection : undefined;
  const hop = dict?.route.find(
    (each) =>
      !each.isCarrier &&
      (each.kind === 'write' || each.kind === 'return') &&
      nameOf(each.node) &&
      !isOnStack(each.node, stack),
  );
  if (dict && hop)
    return beyond(value, [
      blameHop(dict, hop, `${describeHop(hop) ?? ''}, a dict, of which a loop gets only the keys`),
    ]);
  const parts =
    origin.kind === 'key' ? `the keys of ${code(textOf(origin.of))}` : `the pairs of ${code(textOf(node))}`;
  return [
    blame(value, Strength.certain, 'mix-up', `${ownerLabel(node)} goes through ${parts}, not its values`),
  ];
}

/** Blames a read, away from the crash, of a key that is one level further down, or that a table of constants never had. */
export function readAmiss(read: Value, container: Value, key: string): Verdict | undefined {
  const { node, scope } = read;
  if (scope.frame === 0 || (node.kind !== 'member' && node.kind !== 'index')) return undefined;
  const reading = `${ownerLabel(node)} reads ${code(textOf(node))}`;
  const [holder] =
    [...membersOf(container)].find(
      ([, entry]) => entry.kind === 'pair' && keysOf(valueAt(entry.value, scope)).includes(key),
    ) ?? [];
  if (holder !== undefined)
    return blame(
      read,
      Strength.certain,
      'missing-key',
      `${reading}, but ${code(key)} is inside ${code(holder)}`,
    );
  return /^[A-Z_]+$/.test(textOf(node.object)) || noRowHas(container, key)
    ? blame(read, Strength.certain, 'missing-key', `${reading}, but that table has no ${code(key)}`)
    : undefined;
}

/** Whether an object is one of several rows of a table, of which none has the key. */
function noRowHas({ node, scope }: Value, key: string): boolean {
  const table = node.parent?.kind === 'pair' ? node.parent.parent : node.parent;
  const cells = table?.kind === 'list' || table?.kind === 'object' ? table.children : [];
  const rows = cells.map((each) => keysOf(valueAt(each.kind === 'pair' ? each.value : each, scope)));
  // The sections of a settings object are no rows: each has keys of its own.
  const [first = []] = rows;
  return (
    rows.length > 1 && rows.every((keys) => !keys.includes(key) && keys.some((each) => first.includes(each)))
  );
}

/** Blames `const { slugify } = require('./slug')` where the module exports that function itself. */
export function takenOutOfItself(read: Value, { node }: Value, key: string): Verdict | undefined {
  if (
    (node.kind !== 'function' && node.kind !== 'class') ||
    node.name !== key ||
    node.file === read.node.file
  )
    return undefined;
  const sentence = `${ownerLabel(read.node)} takes ${code(key)} out of an export that is ${key} itself`;
  return blame(read, Strength.certain, 'mix-up', sentence);
}
