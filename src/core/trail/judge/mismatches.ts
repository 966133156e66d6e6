import { code } from '../../sentence';
import { relatedExtensions } from '../../syntax/grammar-of';
import { type Node, textOf } from '../../syntax/model';
import { nameOf, ownerLabel } from '../../syntax/queries';
import { behaves, dialectOf } from '../languages/dialects';
import { project } from '../walk/members';
import { keysOf, membersOf, nearestSpelling } from '../walk/spelling';
import { describeType, typeOf } from '../walk/types';
import { isNothing, type Value, valueAt } from '../walk/value';
import type { Walker } from '../walk/walker';
import { judgeAbsent } from './absent';
import { copiedAsData, shallowMerge, writtenToCopy } from './copies';
import { judgeAll } from './judge';
import { judgeLookup } from './lookups';
import { calledTooSoon, mixUp, readAmiss, wronglyIterated } from './mix-ups';
import { neverSet } from './never-set';
import { enteringThrough } from './rejected';
import { beyond, blame, blameHop, Strength, type Verdict, type Want } from './verdict';
import { describeOrigin, onBranch } from './wording';

/** Whether a value has the type that the error names, or cannot have the one that was expected. */
export async function judgeType(walker: Walker, value: Value, want: Want): Promise<Verdict[]> {
  const called = want.expected === 'function' ? calledTooSoon(value) : undefined;
  if (called) return [called];
  if (isNothing(value)) {
    // A method that is missing where it is called has a start of its own.
    const { origin, node } = value;
    const isFound =
      origin.kind !== 'missing' ||
      node.kind !== 'member' ||
      node.parent?.kind !== 'call' ||
      node.parent.callee !== node;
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
  const type = typeOf(value);
  if (type === undefined) {
    if (want.expected === 'function' && value.origin.kind === 'library' && value.origin.name.startsWith('.'))
      return [];
    const entering = await enteringThrough(walker, value, want);
    if (entering.length > 0) return entering;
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

async function wrongType(walker: Walker, value: Value, type: string, want: Want): Promise<Verdict[]> {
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
  const mixedUp = await mixUp(walker, value, type, want);
  const how = value.node.kind === 'literal' ? 'literal' : 'computed';
  return [
    mixedUp ??
      blame(
        value,
        Strength.certain,
        how,
        `${describeOrigin(value)}${value.node.kind === 'literal' ? onBranch(value.node) : ''}, ${describeType(type)}`,
      ),
  ];
}

/** Whether a value lacks the key or attribute that was asked of it. */
export async function judgeLacking(walker: Walker, value: Value, want: Want): Promise<Verdict[]> {
  const { read = value.node, member, type } = want;
  const actual = typeOf(value);
  const copied = copiedAsData(value, want);
  if (copied) return [copied];
  if (isNothing(value) || (type !== undefined && actual !== undefined && actual !== type)) return [];
  const isBuiltIn = value.origin.kind !== 'instance' && value.origin.kind !== 'module';
  if (type !== undefined && isBuiltIn) return judgeType(walker, value, want);

  const scope = walker.scopeOf(read, walker.frames[0] ?? {});
  const keyNode =
    read.kind === 'index'
      ? read.index
      : read.kind === 'call' && behaves(read, 'lookup', 'element')
        ? read.args[0]
        : undefined;
  if (keyNode && keyNode.kind !== 'literal' && !/^[A-Z]/.test(textOf(keyNode))) {
    const container =
      read.kind === 'index'
        ? read.object
        : read.kind === 'call' && read.callee.kind === 'member'
          ? read.callee.object
          : undefined;
    return judgeLookup(walker, valueAt(read, scope, { kind: 'lookup', key: keyNode, container }), want);
  }
  const key = member ?? (keyNode?.kind === 'literal' ? keyNode.value : want.key) ?? '';
  return walker.each(await project(walker, value, key, read, scope), async (found) => {
    const { origin, node } = found;
    if (origin.kind === 'missing') return whyLacking(walker, found, origin.container, key, want);
    if (origin.kind === 'unset') return [neverSet(found)];
    if (origin.kind === 'lost' && node === read)
      return whyLacking(walker, valueAt(read, scope), value, key, want);
    if (origin.kind === 'lookup' && node === read)
      return [
        blame(
          value,
          Strength.possible,
          'missing-key',
          `${describeOrigin(value)}, which may lack ${code(key)}`,
        ),
      ];
    if (
      origin.kind === 'boundary' &&
      value.node.kind === 'object' &&
      value.node.entries.some(({ kind }) => kind === 'spread')
    )
      return judgeAll(walker, [found], want);
    const isLibraryObject =
      origin.kind === 'library' && value.origin.kind === 'library' && actual === undefined;
    return isLibraryObject
      ? [blame(value, Strength.possible, 'computed', `${describeOrigin(value)}, which may lack ${code(key)}`)]
      : [];
  });
}

/** A container lacks a key: either its maker is wrong, or the reader, or it is the wrong thing altogether. */
export async function whyLacking(
  walker: Walker,
  read: Value,
  container: Value,
  key: string,
  want: Want,
): Promise<Verdict[]> {
  const made: Value = {
    ...container,
    route: [...read.route, ...container.route],
    isGuessed: read.isGuessed ?? container.isGuessed,
    isPlaceholder: read.isPlaceholder,
  };
  const given = { ...container, isPlaceholder: undefined };
  const type = typeOf(container);
  if (/^\d+$/.test(key))
    return [blame(made, Strength.likely, 'literal', `${describeOrigin(made)}, which has no element ${key}`)];
  if (container.origin.kind === 'unset') return [neverSet(made)];
  const isRecord =
    container.origin.kind === 'instance' ||
    container.origin.kind === 'module' ||
    container.node.kind === 'object';
  if (!isRecord && type !== undefined) {
    const verdicts = beyond(read, await wrongType(walker, given, type, { ...want, member: key }));
    return verdicts.map((verdict) =>
      type === 'promise'
        ? verdict
        : { ...verdict, sentence: `${verdict.sentence}, which has no ${code(key)}` },
    );
  }

  const reading = `${ownerLabel(read.node)} reads ${code(textOf(read.node))}`;
  const meant = nearestSpelling(key.replace('@', ''), keysOf(container));
  const [uses, rivals] = [
    await timesUsed(walker, key.replace('@', ''), read.node),
    meant === undefined ? 0 : await timesUsed(walker, meant, read.node),
  ];
  const entry = meant === undefined ? undefined : membersOf(container).get(meant);
  if (meant !== undefined && (uses <= rivals || !entry)) {
    return [blame(read, Strength.certain, 'misspelling', `${reading}, but the name is ${code(meant)}`)];
  }
  if (meant !== undefined && entry) {
    const sentence = `${ownerLabel(entry)} spells it ${code(meant)}, but ${ownerLabel(read.node)} reads ${code(key)}`;
    return [blame(made, Strength.certain, 'misspelling', sentence, entry)];
  }
  const mixedUp =
    (await shallowMerge(walker, given, key)) ??
    (await mixUp(walker, given, type ?? 'dict', { ...want, member: key }));
  if (mixedUp) return beyond(read, [mixedUp]);
  if (container.origin.kind === 'gathered') {
    return [
      blame(
        made,
        Strength.certain,
        'omitted-argument',
        `${ownerLabel(container.node)} calls ${code(nameOf(container.node) ?? '')} without ${code(key)}`,
      ),
    ];
  }
  const misread = readAmiss(read, container, key);
  if (misread) return [misread];
  const lostWrite = await writtenToCopy(walker, made, key);
  if (lostWrite) return [lostWrite];
  if (container.node.kind === 'object') {
    const what = container.node.type === undefined ? 'an object' : describeType(container.node.type);
    return [
      blame(
        made,
        Strength.certain,
        'missing-key',
        `${ownerLabel(container.node)} builds ${what} without ${code(key)}`,
      ),
    ];
  }
  const isOwnRead = read.node.kind === 'member' && read.node.object.kind === 'self';
  if (
    !type ||
    container.origin.kind === 'module' ||
    uses <= 1 ||
    isOwnRead ||
    container.node.kind !== 'call'
  ) {
    return [
      blame(
        read,
        container.node.kind === 'call' ? Strength.certain : Strength.possible,
        'missing-key',
        container.origin.kind === 'module'
          ? `${reading}, but nothing in ${code(container.origin.name)} defines ${code(key)}`
          : `${reading}, but ${type ? describeType(type) : 'its object'} has no ${code(key)}`,
      ),
    ];
  }
  return [
    blame(
      made,
      Strength.certain,
      'mix-up',
      `${describeOrigin(made)}, ${describeType(type)}, which has no ${code(key)}`,
    ),
  ];
}

/** On how many lines a name occurs: of two spellings, the rarer is the slip. */
async function timesUsed({ codebase }: Walker, name: string, near: Node): Promise<number> {
  const { path } = near.file;
  return (await codebase.search(name, { near: path, extensions: relatedExtensions(path), wholeWord: true }))
    .length;
}
