import { code } from '../../sentence';
import { linesMentioning } from '../../syntax/callers';
import { type Node, textOf } from '../../syntax/model';
import { nameOf, ownerLabel } from '../../syntax/queries';
import { behaves } from '../languages/dialects';
import { project } from '../walk/members';
import { keysOf, membersOf, nearestSpelling } from '../walk/spelling';
import { describeType, typeOf } from '../walk/types';
import { isNothing, type Value, valueAt } from '../walk/value';
import type { Walker } from '../walk/walker';
import { copiedAsData, shallowMerge, writtenToCopy } from './copies';
import { judgeAll } from './judge';
import { judgeLookup } from './lookups';
import { usedAsAnother } from './meant';
import { readAmiss, takenOutOfItself } from './misuses';
import { mixUp } from './mix-ups';
import { neverSet } from './never-set';
import { beyond, blame, Strength, type Verdict, type Want } from './verdict';
import { describeOrigin } from './wording';
import { judgeType, wrongType } from './wrong-type';

/** Whether a value lacks the key or attribute that was asked of it. */
export async function judgeLacking(walker: Walker, value: Value, want: Want): Promise<Verdict[]> {
  const { read = value.node, member, type } = want;
  const actual = typeOf(value);
  const copied = copiedAsData(value, want);
  if (copied) return [copied];
  const isOtherType =
    type !== undefined && actual !== undefined && actual !== type && value.origin.kind !== 'key';
  if (isNothing(value) || isOtherType) return [];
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
  const misused = takenOutOfItself(read, container, key) ?? usedAsAnother(read, container, key);
  if (misused) return [misused];
  const isRecord =
    container.origin.kind === 'instance' ||
    container.origin.kind === 'module' ||
    container.node.kind === 'object';
  if (!isRecord && type !== undefined) {
    const verdicts = beyond(read, await wrongType(walker, given, type, { ...want, member: key }));
    return verdicts.map((verdict) =>
      type === 'promise'
        ? verdict
        : { ...verdict, sentence: withoutMember(verdict.sentence, describeType(type, read.node), key) },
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
    const what =
      container.node.type === undefined ? 'an object' : describeType(container.node.type, read.node);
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
          : `${reading}, but ${type ? describeType(type, read.node) : 'its object'} has no ${code(key)}`,
      ),
    ];
  }
  return [
    blame(
      made,
      Strength.certain,
      'mix-up',
      `${describeOrigin(made)}, ${describeType(type, read.node)}, which has no ${code(key)}`,
    ),
  ];
}

/** Says of the type that a sentence names, or else of its last words, that it lacks a key. */
function withoutMember(sentence: string, type: string, key: string): string {
  const lack = `, which has no ${code(key)}`;
  return sentence.includes(`, ${type},`)
    ? sentence.replace(`, ${type},`, () => `, ${type}${lack},`)
    : sentence + lack;
}

/** On how many lines a name occurs: of two spellings, the rarer is the slip. */
async function timesUsed({ codebase }: Walker, name: string, near: Node): Promise<number> {
  return (await linesMentioning(name, near.file, codebase)).length;
}
