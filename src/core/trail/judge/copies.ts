import { code } from '../../sentence';
import { type Node, textOf } from '../../syntax/model';
import { firstLineOf, nameOf, ownerLabel } from '../../syntax/queries';
import { classNamed, methodsOf } from '../walk/classes';
import { fullNameOf, project } from '../walk/members';
import { keysOf } from '../walk/spelling';
import { writesIn } from '../walk/stored';
import { describeType, typeOf } from '../walk/types';
import type { Value } from '../walk/value';
import type { Walker } from '../walk/walker';
import { blame, blameHop, Strength, type Verdict, type Want } from './verdict';

/** Blames a copy through JSON or `structuredClone` for the method that an object has lost. */
export function copiedAsData(value: Value, { member }: Want): Verdict | undefined {
  const type = typeOf(value);
  const isInstance = value.origin.kind === 'instance';
  if (!type || !member || !(isInstance || ['Date', 'Map', 'set'].includes(type))) return undefined;
  const copiers = isInstance ? ['JSON.parse()', 'structuredClone()'] : ['JSON.parse()'];
  const hop = value.route.find(({ kind, node }) => kind === 'read' && copiers.includes(fullNameOf(node)));
  return (
    hop &&
    blameHop(
      value,
      hop,
      `${ownerLabel(hop.node)} copies ${describeType(type, hop.node)} with ${code(textOf(hop.node))}, which drops ${code(member)}`,
    )
  );
}

/** Blames `{ ...defaults, ...given }` when an inner object of `given` replaces the one that had the key. */
export async function shallowMerge(walker: Walker, inner: Value, key: string): Promise<Verdict | undefined> {
  const pair = inner.node.parent;
  const hop = inner.route.findLast(({ node, isCarrier }) => isCarrier && mergedBefore(node).length > 0);
  if (pair?.kind !== 'pair' || pair.key === undefined || !hop) return undefined;
  const { key: outer } = pair;
  const bases = await walker.each(mergedBefore(hop.node), (each) => walker.valuesOf(each, hop.scope));
  const replaced = await walker.each(bases, (each) => project(walker, each, outer, hop.node, hop.scope));
  if (!replaced.some((each) => keysOf(each).includes(key))) return undefined;
  const sentence = `${ownerLabel(hop.node)} merges only one level, so the ${code(outer)} of ${code(textOf(hop.node))} replaces the one that has ${code(key)}`;
  return blameHop(inner, hop, sentence);
}

/** The objects that a spread or `Object.assign` lays `part` over. */
function mergedBefore(part: Node): Node[] {
  const { parent } = part;
  const parts =
    parent?.kind === 'spread'
      ? (parent.parent?.children ?? []).flatMap((each) => (each.kind === 'spread' ? [each.value] : []))
      : parent?.kind === 'call' && nameOf(parent) === 'assign'
        ? parent.args
        : [];
  return parts.filter(({ start }) => start < part.start);
}

/** Blames a Go method that sets the field on its receiver, when that receiver is no pointer and so a copy. */
export async function writtenToCopy(
  walker: Walker,
  struct: Value,
  key: string,
): Promise<Verdict | undefined> {
  const type =
    struct.node.file.language === 'go'
      ? await classNamed(walker, typeOf(struct), struct.node.file)
      : undefined;
  const byValue = (type ? methodsOf(type) : []).filter((fn) => /^func \(\w+ \w+\)/.test(firstLineOf(fn)));
  const [write] = byValue.flatMap((fn) => writesIn(fn, key));
  return (
    write &&
    blame(
      struct,
      Strength.certain,
      'never-set',
      `${ownerLabel(write)} sets ${code(textOf(write.target))} on a copy, since its receiver is not a pointer`,
      write,
    )
  );
}

/** Blames `{ margins: flags.margins }` where that is spread over defaults: the key is there, so its `undefined` wins. */
export function overwritesDefault(value: Value): Verdict | undefined {
  const hop = value.route.findLast(({ kind, isCarrier }) => kind === 'write' && !isCarrier);
  if (hop?.kind !== 'write' || hop.target.kind !== 'pair' || hop.node.kind !== 'member') return undefined;
  const isSpreadLast = value.route
    .slice(0, value.route.indexOf(hop))
    .some(
      ({ node: { parent }, isCarrier }) =>
        isCarrier &&
        parent?.kind === 'spread' &&
        parent.parent?.children.some((each) => each.kind === 'spread' && each.end < parent.start),
    );
  const sentence = `${ownerLabel(hop.node)} sets ${code(hop.target.key ?? '')} even when ${code(textOf(hop.node))} is absent, and that replaces the default`;
  return isSpreadLast ? blameHop(value, hop, sentence) : undefined;
}
