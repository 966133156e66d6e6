import { code } from '../../sentence';
import { type Node, textOf } from '../../syntax/model';
import { contains, enclosing, nameOf, ownerLabel } from '../../syntax/queries';
import { fieldsOf, methodsCalled } from '../walk/classes';
import { variableAt } from '../walk/definitions';
import { fullNameOf, project } from '../walk/members';
import { keysOf } from '../walk/spelling';
import { describeType, hasBuiltIn, typeFamily } from '../walk/types';
import { type Hop, type Value, valueAt } from '../walk/value';
import type { Walker } from '../walk/walker';
import { blameHop, Strength, type Verdict, type Want } from './verdict';
import { calleeLabel, describeHop } from './wording';

/** A value of the wrong type is often fine where it is made. This finds the hop that takes it for something else. */
export async function mixUp(
  walker: Walker,
  value: Value,
  type: string,
  want: Want,
): Promise<Verdict | undefined> {
  const content = await wrappedContent(walker, value, want.member);
  for (const hop of value.route.toReversed()) {
    // Ruby's `each`, where `map` was meant.
    if (hop.kind !== 'read' && hop.node.kind === 'call' && nameOf(hop.node) === 'each')
      return blameHop(
        value,
        hop,
        `${ownerLabel(hop.node)} hands on the result of \`each\`, which is the list that it was called on`,
      );
    const sentence = hop.isCarrier ? undefined : describeHop(hop);
    if (!sentence) continue;
    if (content !== undefined && handsOnWrapper(hop, value))
      return blameHop(value, hop, `${sentence}, not the ${code(content)} inside it`);
    if (await isMixUp(walker, hop, value, type, want))
      return blameHop(value, hop, `${sentence}, ${describeType(type)}`);
  }
  return undefined;
}

/** The key under which an envelope such as `{ status, body }` holds something that has the member. */
async function wrappedContent(walker: Walker, value: Value, member = ''): Promise<string | undefined> {
  const keys = keysOf(value);
  const names = value.route.map(slotName);
  const isContent = (key: string) => CONTENTS.test(key) || names.includes(plain(key));
  for (const key of keys.length > 1 ? keys.filter(isContent) : []) {
    const held = await project(walker, { ...value, route: [] }, key, value.node, value.scope);
    if (held.some((each) => keysOf(each).includes(member) || hasBuiltIn(each, member) === true)) return key;
  }
  return undefined;
}

const CONTENTS = /^(?:value|data|body|results?|payload|items?|rows|record|detail|content)$/;

/** Whether a hop, outside the function that made an envelope, gives it out or names it as its content. */
function handsOnWrapper(hop: Hop, { node, route }: Value): boolean {
  if (
    contains(hop.node, node) ||
    (hop.kind !== 'argument' && enclosing(hop.node, 'function') === enclosing(node, 'function'))
  )
    return false;
  const name = slotName(hop);
  return (
    hop.kind !== 'assignment' || route.some((other) => other.kind === 'argument' && slotName(other) === name)
  );
}

/** The parameter, variable or field that a hop fills. */
function slotOf(hop: Hop): Node | undefined {
  if (hop.kind === 'argument') return hop.parameter;
  return hop.kind === 'write' || hop.kind === 'assignment' ? hop.statement : undefined;
}

function slotName(hop: Hop): string {
  const slot = slotOf(hop);
  return plain(slot?.kind === 'assign' ? nameOf(slot.target) : slot?.kind === 'pair' ? slot.key : undefined);
}

async function isMixUp(
  walker: Walker,
  hop: Hop,
  value: Value,
  type: string,
  { member, expected }: Want,
): Promise<boolean> {
  const { node, scope } = hop;
  const [slot, name] = [slotOf(hop), slotName(hop)];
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
    name &&
    given !== name &&
    given.startsWith(name) &&
    /^(?:s|id|name|key|code|path)$/.test(given.slice(name.length))
  )
    return true;
  // `player.score = 3`, where `score` is a method.
  const field =
    expected === 'function' && hop.kind === 'write' && hop.target.kind === 'member'
      ? hop.target.name
      : undefined;
  if (field && (await methodsCalled(walker, field, node.file)).length > 0) return true;
  // `people.append(team.members)`, `yield page.items`.
  const isElement = slot?.kind === 'call' || node.parent?.kind === 'yield';
  if (type === 'list' && isElement && nameOf(node)?.endsWith('s')) return true;
  // The whole, where the part of that name is wanted.
  if (name && node.kind !== 'object' && keysOf(value).some((key) => plain(key) === name)) return true;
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
    if (!(isSwapped || isRepeated) || hop.callee === hop.scope.fn) continue;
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
