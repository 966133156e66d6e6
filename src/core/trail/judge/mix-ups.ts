import { code } from '../../sentence';
import { type Node, textOf } from '../../syntax/model';
import { contains, enclosing, nameOf, ownerLabel, within } from '../../syntax/queries';
import { project } from '../walk/members';
import { keysOf, plain } from '../walk/spelling';
import { describeType, hasBuiltIn } from '../walk/types';
import { type Hop, type Value } from '../walk/value';
import type { Walker } from '../walk/walker';
import { isMixUp, slotName } from './mix-up-signs';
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
    if (await isMixUp({ walker, hop, value, type, want }))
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
