import { code } from '../../sentence';
import { type Node, textOf } from '../../syntax/model';
import { contains, enclosing, nameOf, ownerLabel, within } from '../../syntax/queries';
import { methodsCalled } from '../walk/classes';
import { project } from '../walk/members';
import { keysOf, membersOf, plain } from '../walk/spelling';
import { describeType, hasBuiltIn, typeFamily } from '../walk/types';
import { type Hop, type Value, valueAt } from '../walk/value';
import type { Walker } from '../walk/walker';
import { unpackedOutOfOrder } from './order';
import { blameHop, type Verdict, type Want } from './verdict';
import { describeHop, describeHopOf } from './wording';

/** A value of the wrong type is often fine where it is made. This finds the hop that takes it for something else. */
export async function mixUp(
  walker: Walker,
  value: Value,
  type: string,
  want: Want,
): Promise<Verdict | undefined> {
  const misordered = unpackedOutOfOrder(value);
  if (misordered) return misordered;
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
    const converted = type === 'string' ? convertedBefore(hop.node) : undefined;
    if (converted)
      return blameHop(
        value,
        hop,
        `${describeHopOf(hop, 'a string')}, though it has made ${code(textOf(converted))} of that`,
      );
    if (await isMixUp(walker, hop, value, type, want))
      return blameHop(
        value,
        hop,
        type === 'dict' && want.member
          ? `${sentence}, which has no ${code(want.member)}`
          : describeHopOf(hop, describeType(type, hop.node)),
      );
  }
  return undefined;
}

/** `minutes`, for a use of `time` after `minutes = to_minutes(time)`. */
function convertedBefore(use: Node): Node | undefined {
  const fn = use.kind === 'name' ? enclosing(use, 'function') : undefined;
  return (fn ? within(fn, 'assign') : []).find(
    ({ value, target, end }) =>
      end <= use.start &&
      value?.kind === 'call' &&
      /^(?:int|float|Number|Decimal|Date|(?:parse|to[_A-Z]|from)\w*)$/.test(nameOf(value) ?? '') &&
      value.args.map(textOf).join() === textOf(use) &&
      textOf(target) !== textOf(use),
  )?.target;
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
  const isInMaker = enclosing(hop.node, 'function') === enclosing(node, 'function');
  // A cache stores an envelope, and gives it out in a later run.
  const isFetched =
    hop.kind === 'return' && route.slice(route.indexOf(hop)).some(({ kind }) => kind === 'write');
  if (contains(hop.node, node) || (isInMaker && hop.kind !== 'argument' && !isFetched)) return false;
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
  // `for item in items` takes a list apart, and so mixes nothing up.
  if (slot?.kind === 'assign' && slot.operator === 'of') return false;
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
  // A part of a split text is rightly a string until it is handed on as a number.
  const isPartOfText =
    value.origin.kind === 'library' && value.origin.name.endsWith('[]') && type === 'string';
  if (isPartOfText && member === undefined && hop.kind !== 'assignment') return true;
  // `tutor` where `tutors` is wanted, or `path` where something with a `path` is.
  const own = plain(nameOf(node));
  const isTakenApart = slot?.kind === 'assign' && slot.target.kind === 'object';
  if (
    node.kind === 'name' &&
    (name || isTakenApart) &&
    name !== own &&
    (name === `${own}s` || own === plain(member))
  )
    return true;
  // `people.append(team.members)`, `yield page.items`.
  const isElement = slot?.kind === 'call' || node.parent?.kind === 'yield';
  if (type === 'list' && isElement && (node.kind === 'index' || nameOf(node)?.endsWith('s'))) return true;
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
  const wholes = await walker.valuesOf(node.object, scope);
  if (wholes.some((whole) => keysOf(whole).includes(member))) return true;
  // `config.server`, where `config.log` is wanted. Rows of one table share keys, and sections do not.
  const siblings = wholes
    .flatMap((whole) => [...membersOf(whole).values()])
    .flatMap((entry) => (entry.kind === 'pair' ? [keysOf(valueAt(entry.value, scope))] : []));
  return (
    hop.kind === 'argument' &&
    siblings.some((keys) => keys.includes(member) && !keysOf(value).some((key) => keys.includes(key)))
  );
}
