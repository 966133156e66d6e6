import { code } from '../../sentence';
import { type Node, textOf } from '../../syntax/model';
import { enclosing, nameOf, ownerLabel, within } from '../../syntax/queries';
import { fieldsOf } from '../walk/classes';
import { variableAt } from '../walk/definitions';
import { plain } from '../walk/spelling';
import { movesOf, type Value } from '../walk/value';
import { blameHop, isTelling, Strength, type Verdict } from './verdict';
import { calleeLabel } from './wording';

/** Moves the blame to a call on the route that gives two arguments in each other's place. */
export function swappedArguments(verdict: Verdict): Verdict | undefined {
  for (const [index, hop] of verdict.route.entries()) {
    if (hop.kind !== 'argument' || hop.isCarrier) continue;
    const parameters =
      hop.callee.kind === 'class'
        ? fieldsOf(hop.callee)
        : hop.callee.kind === 'function'
          ? hop.callee.parameters
          : [];
    const names = parameters.map(({ target }) => plain(nameOf(target)));
    const position = parameters.indexOf(hop.parameter);
    // `send.call(self, user)` has one argument more than `send` has parameters.
    const shift = hop.call.args.indexOf(hop.node) - position;
    const given = shift < 0 ? [] : hop.call.args.slice(shift).map((each) => plain(nameOf(each)));
    const [wanted, got] = [names[position], given[position]];
    if (!wanted || !got || wanted === got) continue;
    // Its own parameter is elsewhere in the list and gets something else, or the other way round.
    const belongs = names.indexOf(got);
    const strayed = given.indexOf(wanted);
    const isSwapped =
      belongs >= 0 ? given[belongs] !== got && (strayed >= 0 || belongs >= given.length) : false;
    // The same argument twice, though the caller has a variable of the other name.
    const isRepeated =
      belongs >= 0 &&
      given[belongs] === got &&
      variableAt(hop.call, nameOf(hop.parameter.target) ?? '') !== undefined;
    // `weight` is given elsewhere, and is nothing like its own parameter, while `weight_kg` gets something else.
    // Near names are too little to make a case of their own.
    const isDisplaced =
      isTelling(verdict) &&
      !isAlike(wanted, got) &&
      given.some((each, at) => at !== position && isAlike(wanted, each) && !isAlike(names[at] ?? each, each));
    if (!(isSwapped || isRepeated || isDisplaced) || hop.callee === hop.scope.fn) continue;
    const sentence = `${ownerLabel(hop.node)} passes ${code(textOf(hop.node))} where ${calleeLabel(hop.callee)} expects ${code(textOf(hop.parameter.target))}`;
    const strength = verdict.strength === Strength.guessed ? verdict.strength : Strength.certain;
    return {
      strength,
      node: hop.node,
      scope: hop.scope,
      route: verdict.route.slice(0, index),
      sentence,
      end: { kind: 'made', how: 'mix-up' },
    };
  }
  return undefined;
}

function isAlike(one: string, other: string): boolean {
  return (
    one === other || (Math.min(one.length, other.length) > 3 && (one.includes(other) || other.includes(one)))
  );
}

/** Blames `size, kind = probe()` when `probe` gives `kind, size`, and gives it so on every path. */
export function unpackedOutOfOrder(value: Value): Verdict | undefined {
  const moves = movesOf(value);
  for (const [index, hop] of moves.entries()) {
    const item = moves[index + 1]?.node;
    if (hop.kind !== 'assignment' || hop.target.parent?.kind !== 'list' || item?.parent?.kind !== 'list')
      continue;
    const { target } = hop;
    const isCalled = (node: Node | undefined, slot: Node) =>
      plain(nameOf(slot)).length > 1 && plain(nameOf(node)).includes(plain(nameOf(slot)));
    const slots = hop.target.parent.items;
    const meant = slots.find((slot) => slot !== target && isCalled(item, slot));
    const returned = within(enclosing(item, 'function') ?? item, 'return').map((each) => each.value);
    const isEverRight = returned.some(
      (each) => each?.kind === 'list' && isCalled(each.items[slots.indexOf(target)], target),
    );
    if (meant && !isCalled(item, target) && !isEverRight)
      return blameHop(
        value,
        hop,
        `${ownerLabel(target)} unpacks ${code(textOf(item))} into ${code(textOf(target))}, not into ${code(textOf(meant))}`,
      );
  }
  return undefined;
}
