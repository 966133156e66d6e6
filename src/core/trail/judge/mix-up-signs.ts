import { type Node, textOf } from '../../syntax/model';
import { nameOf } from '../../syntax/queries';
import { methodsCalled } from '../walk/classes';
import { keysOf, membersOf, plain } from '../walk/spelling';
import { declaredFamily } from '../walk/types';
import { type Hop, type Value, valueAt } from '../walk/value';
import type { Walker } from '../walk/walker';
import { type Want } from './verdict';

/** A value of the wrong `type`, at one hop of its route. */
interface Move {
  walker: Walker;
  hop: Hop;
  value: Value;
  type: string;
  want: Want;
}

const SIGNS: ((move: Move) => boolean | Promise<boolean>)[] = [
  contradictsDeclaration,
  isNamedAsSomethingElse,
  replacesMethod,
  isUnconvertedText,
  isListForElement,
  isWholeForPart,
  isPartForWhole,
];

/** Whether a hop takes the value for something that it is not. */
export async function isMixUp(move: Move): Promise<boolean> {
  const slot = slotOf(move.hop);
  // `for item in items` takes a list apart, and so mixes nothing up.
  if (slot?.kind === 'assign' && slot.operator === 'of') return false;
  for (const sign of SIGNS) if (await sign(move)) return true;
  return false;
}

/** This is only evidence when the value was right until then, as a part of something else. */
function contradictsDeclaration({ hop, type }: Move): boolean {
  const declared = declaredFamily(slotOf(hop)) ?? type;
  return (
    declared !== type &&
    ['string', 'number', 'boolean', 'list'].includes(type) &&
    !/^(?:any|Any|unknown|dict|var|mixed|T)$/.test(declared) &&
    (hop.node.kind === 'member' || hop.node.kind === 'index')
  );
}

function isNamedAsSomethingElse({ hop, want }: Move): boolean {
  const [slot, name, given] = [slotOf(hop), slotName(hop), plain(textOf(hop.node).slice(0, 80))];
  // `user.id`, `userId` or `users`, where `user` is wanted.
  if (name && given.startsWith(name) && /^(?:s|id|name|key|code|path)$/.test(given.slice(name.length)))
    return true;
  // `tutor` where `tutors` is wanted, or `path` where something with a `path` is.
  const isTakenApart = slot?.kind === 'assign' && slot.target.kind === 'object';
  if (hop.node.kind !== 'name' || (!name && !isTakenApart) || name === given) return false;
  return name === `${given}s` || given === plain(want.member);
}

/** `player.score = 3`, where `score` is a method. */
async function replacesMethod({ walker, hop, want }: Move): Promise<boolean> {
  if (want.expected !== 'function' || hop.kind !== 'write' || hop.target.kind !== 'member') return false;
  return (await methodsCalled(walker, hop.target.name, hop.node.file)).length > 0;
}

/** A part of a split text is rightly a string until it is handed on as a number. */
function isUnconvertedText({ hop, value: { origin }, type, want }: Move): boolean {
  const isPartOfText = origin.kind === 'library' && origin.name.endsWith('[]') && type === 'string';
  return isPartOfText && want.member === undefined && hop.kind !== 'assignment';
}

/** `people.append(team.members)`, `yield page.items`. */
function isListForElement({ hop, type }: Move): boolean {
  const { node } = hop;
  const isElement = slotOf(hop)?.kind === 'call' || node.parent?.kind === 'yield';
  return type === 'list' && isElement && (node.kind === 'index' || (nameOf(node) ?? '').endsWith('s'));
}

/** `order` for a parameter `customer` that is one of its keys, or `response` where `response.body` is wanted. */
function isWholeForPart({ hop, value, want }: Move): boolean {
  if (hop.node.kind === 'object') return false;
  const name = slotName(hop);
  if (name && keysOf(value).some((key) => plain(key) === name)) return true;
  return hop.kind === 'argument' && keysOfParts(value).some((keys) => keys.includes(want.member ?? ''));
}

async function isPartForWhole({ walker, hop, value, want: { member } }: Move): Promise<boolean> {
  const { node, scope } = hop;
  if (member === undefined || (node.kind !== 'member' && node.kind !== 'index')) return false;
  const wholes = await walker.valuesOf(node.object, scope);
  if (wholes.some((whole) => keysOf(whole).includes(member))) return true;
  // `config.server`, where `config.log` is wanted. Rows of one table share keys, and sections do not.
  const isOtherSection = (keys: string[]) =>
    keys.includes(member) && !keysOf(value).some((key) => keys.includes(key));
  return hop.kind === 'argument' && wholes.flatMap(keysOfParts).some(isOtherSection);
}

function keysOfParts(whole: Value): string[][] {
  return [...membersOf(whole).values()].flatMap((entry) =>
    entry.kind === 'pair' ? [keysOf(valueAt(entry.value, whole.scope))] : [],
  );
}

/** The parameter, variable or field that a hop fills. */
function slotOf(hop: Hop): Node | undefined {
  if (hop.kind === 'argument') return hop.parameter;
  return hop.kind === 'write' || hop.kind === 'assignment' ? hop.statement : undefined;
}

export function slotName(hop: Hop): string {
  const slot = slotOf(hop);
  return plain(slot?.kind === 'assign' ? nameOf(slot.target) : slot?.kind === 'pair' ? slot.key : undefined);
}
