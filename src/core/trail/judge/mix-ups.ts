import { code } from '../../sentence';
import { textOf } from '../../syntax/model';
import { nameOf, ownerLabel } from '../../syntax/queries';
import { keysOf } from '../walk/spelling';
import { describeType, typeFamily } from '../walk/types';
import { type Hop, type Value, valueAt } from '../walk/value';
import type { Walker } from '../walk/walker';
import { blame, Strength, type Verdict, type Want } from './verdict';
import { calleeLabel, describeHop } from './wording';

/** A value of the wrong type is often fine where it is made. This finds the hop that takes it for something else. */
export async function mixUp(
  walker: Walker,
  value: Value,
  type: string,
  want: Want,
): Promise<Verdict | undefined> {
  for (const [index, hop] of [...value.route.entries()].reverse()) {
    const sentence = hop.isCarrier ? undefined : describeHop(hop);
    if (sentence && (await isMixUp(walker, hop, value, type, want))) {
      const at = { ...value, scope: hop.scope, route: value.route.slice(0, index) };
      return blame(at, Strength.certain, 'mix-up', `${sentence}, ${describeType(type)}`, hop.node);
    }
  }
  return undefined;
}

async function isMixUp(
  walker: Walker,
  hop: Hop,
  value: Value,
  type: string,
  { member }: Want,
): Promise<boolean> {
  const { node, scope } = hop;
  const slot =
    hop.kind === 'argument'
      ? hop.parameter
      : hop.kind === 'write' || hop.kind === 'assignment'
        ? hop.statement
        : undefined;
  const slotName = plain(
    slot?.kind === 'assign' ? nameOf(slot.target) : slot?.kind === 'pair' ? slot.key : undefined,
  );
  const declared =
    slot?.kind === 'assign' && slot.type && /^\w+$/.test(slot.type) ? typeFamily(slot.type) : undefined;
  if (
    declared &&
    declared !== type &&
    ['string', 'number', 'boolean', 'list'].includes(type) &&
    !/^(?:any|Any|unknown|dict|var|mixed|T)$/.test(declared)
  ) {
    // A declaration that the value contradicts is only evidence when the value was right until then.
    if (node.kind === 'member' || node.kind === 'index') return true;
  }
  // `user.id` or `userId` where `user` is wanted, or `users` where `user` is.
  const given = plain(textOf(node).slice(0, 80));
  if (
    slotName &&
    given !== slotName &&
    given.startsWith(slotName) &&
    /^(?:s|id|name|key|code|path)$/.test(given.slice(slotName.length))
  )
    return true;
  // The whole, where the part of that name is wanted.
  if (slotName && node.kind !== 'object' && keysOf(value).some((key) => plain(key) === slotName)) return true;
  // `response`, where `response.body` is wanted.
  const isWrapper =
    value.node.kind === 'object' &&
    value.node.entries.some(
      (entry) =>
        entry.kind === 'pair' &&
        entry.value.kind === 'object' &&
        keysOf(valueAt(entry.value, scope)).includes(member ?? ''),
    );
  if (isWrapper && hop.kind === 'argument' && node.kind !== 'object') return true;
  // A part, where the whole is wanted.
  if (member === undefined || (node.kind !== 'member' && node.kind !== 'index')) return false;
  return (await walker.valuesOf(node.object, scope)).some((whole) => keysOf(whole).includes(member));
}

function plain(name: string | undefined): string {
  return name?.toLowerCase().replace(/[^a-z\d]/g, '') ?? '';
}

/** Moves the blame to a call on the route that gives two arguments in each other's place. */
export function swappedArguments(verdict: Verdict): Verdict | undefined {
  for (const [index, hop] of verdict.route.entries()) {
    if (hop.kind !== 'argument' || hop.isCarrier || hop.callee.kind !== 'function') continue;
    const names = hop.callee.parameters.map(({ target }) => plain(nameOf(target)));
    const position = hop.callee.parameters.indexOf(hop.parameter);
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
    if (!isSwapped || hop.callee === hop.scope.fn) continue;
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
