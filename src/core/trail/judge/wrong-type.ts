import { code } from '../../sentence';
import { type Node, textOf } from '../../syntax/model';
import { callOf, nameOf, ownerLabel } from '../../syntax/queries';
import { dialectOf } from '../languages/dialects';
import { describeType, typeOf } from '../walk/types';
import { isNothing, type Value } from '../walk/value';
import type { Walker } from '../walk/walker';
import { judgeAbsent } from './absent';
import { pastItsDeclaration } from './meant';
import { calledTooSoon, wronglyIterated } from './misuses';
import { mixUp } from './mix-ups';
import { sequenceOperands } from './operands';
import { enteringThrough } from './rejected';
import { blame, blameHop, Strength, type Verdict, type Want } from './verdict';
import { describeOrigin, onBranch } from './wording';

/** Whether a value has the type that the error names, or cannot have the one that was expected. */
export async function judgeType(walker: Walker, value: Value, want: Want): Promise<Verdict[]> {
  const called = want.expected === 'function' ? calledTooSoon(value) : undefined;
  if (called) return [called];
  if (isNothing(value)) {
    // A method that is missing where it is called has a start of its own.
    const { origin, node } = value;
    const isFound = origin.kind !== 'missing' || node.kind !== 'member' || !callOf(node);
    return want.type === undefined && isFound
      ? judgeAbsent(walker, value, {
          ...want,
          problem:
            value.node.kind === 'literal' && value.node.type === 'null'
              ? 'null'
              : dialectOf(value.node).absent,
        })
      : [];
  }
  // A Python dict can have keys of any simple type.
  const isKey = value.origin.kind === 'key' && ['string', 'number', 'tuple'].includes(want.type ?? '');
  const type = isKey && value.node.file.language === 'python' ? want.type : typeOf(value);
  if (type === undefined) {
    if (want.expected === 'function' && value.origin.kind === 'library' && value.origin.name.startsWith('.'))
      return [];
    const entering = [
      ...(await enteringThrough(walker, value, want)),
      ...(await sequenceOperands(walker, value, want)),
    ];
    if (entering.length > 0) return entering;
    const declared = pastItsDeclaration(value, want.type ?? '');
    if (declared) return [declared];
    return [
      blame(
        value,
        value.node.kind === 'binary' ? Strength.computed : Strength.possible,
        'computed',
        describeOrigin(value),
      ),
    ];
  }
  // The test in `test && value` comes out only when it is false, and a later test for truth stops that.
  const { parent } = value.node;
  if (
    parent?.kind === 'binary' &&
    parent.operator === '&&' &&
    parent.left === value.node &&
    value.excluded?.includes('zero')
  )
    return [];
  const isFine =
    want.expected === 'function'
      ? type === 'function' || type === 'type'
      : want.expected === 'collection' &&
        !['number', 'boolean', 'dict', 'promise', 'function'].includes(type);
  if (want.type === undefined ? isFine : type !== want.type) return [];
  if (type !== 'number' || !want.message.includes("'float'") || want.message.includes("'int'"))
    return wrongType(walker, value, type, want);
  return isWhole(value.node) ? [] : wrongType(walker, value, 'float', want);
}

function isWhole(node: Node): boolean {
  if (node.kind === 'binary') return node.operator === '//';
  return node.kind === 'literal' ? /^\d+$/.test(node.value) : ['int', 'len'].includes(nameOf(node) ?? '');
}

export async function wrongType(walker: Walker, value: Value, type: string, want: Want): Promise<Verdict[]> {
  if (type === 'promise') {
    const sentence = `${ownerLabel(value.node)} does not await ${code(textOf(value.node))}`;
    return [blame(value, Strength.certain, 'not-awaited', sentence)];
  }
  if (value.origin.kind === 'key' || value.origin.kind === 'entry') return wronglyIterated(walker, value);
  if (type === 'function' || type === 'type') {
    // `total = cart.total`, without the call.
    const hop = value.route.findLast(
      (hop) =>
        hop.kind === 'read' &&
        !hop.isCarrier &&
        (hop.node.kind === 'member' || hop.node.kind === 'name') &&
        nameOf(hop.node) ===
          (value.node.kind === 'function' || value.node.kind === 'class' ? value.node.name : ''),
    );
    if (hop)
      return [
        blameHop(value, hop, `${ownerLabel(hop.node)} uses ${code(textOf(hop.node))} without calling it`),
      ];
  }
  const mixedUp = (await mixUp(walker, value, type, want)) ?? pastItsDeclaration(value, type);
  const how = value.node.kind === 'literal' ? 'literal' : 'computed';
  return [
    mixedUp ??
      blame(
        value,
        Strength.certain,
        how,
        `${describeOrigin(value)}${value.node.kind === 'literal' ? onBranch(value.node) : ''}, ${describeType(type, value.node)}`,
      ),
  ];
}
