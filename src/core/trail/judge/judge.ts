import { code } from '../../sentence';
import { type Node, textOf } from '../../syntax/model';
import { nameOf, ownerLabel } from '../../syntax/queries';
import type { BoundarySource } from '../trail';
import { iterated } from '../walk/elements';
import { isNamedConstant } from '../walk/enums';
import type { Scope, Value } from '../walk/value';
import type { Walker } from '../walk/walker';
import { judgeAbsent } from './absent';
import { judgeEmpty, judgeZero } from './amounts';
import { judgeLacking } from './lacking';
import { unconvertedCell } from './misuses';
import { judgeType } from './wrong-type';
import { judgeParts } from './nested';
import { swappedArguments } from './order';
import { judgeRejected, usualCause, workedOut } from './rejected';
import { discounted, Strength, type Verdict, type Want } from './verdict';

/** How each origin of an expression could have made the bad value. Origins that could not are left out. */
export async function explain(walker: Walker, node: Node, scope: Scope, want: Want): Promise<Verdict[]> {
  return judgeAll(walker, await walker.sharing(0.8, () => walker.valuesOf(node, scope)), want);
}

export async function judgeAll(walker: Walker, values: Value[], want: Want): Promise<Verdict[]> {
  const possible = values.filter(({ excluded }) => !excluded?.includes(want.problem));
  const verdicts: Verdict[] = [];
  for (const value of possible) verdicts.push(...(await walker.judging(() => judge(walker, value, want))));
  return verdicts.map((verdict) => swappedArguments(verdict) ?? verdict);
}

async function judge(walker: Walker, value: Value, want: Want): Promise<Verdict[]> {
  const { origin, node, scope, route } = value;
  if (origin.kind === 'lost') return [workedOut(value, want) ?? lostAt(value, origin.reason)];
  const nested = want.mayBeNested ? await judgeParts(walker, value, want) : undefined;
  if (nested) return nested;
  const isOpaque =
    origin.kind === 'library' &&
    !(['rejected', 'zero'].includes(want.problem) && isNamedConstant(node)) &&
    !origin.name.endsWith(')') &&
    !origin.name.startsWith('.') &&
    origin.type === undefined;
  if (isOpaque)
    return [lostAt(value, `what ${code(textOf(node))} holds is decided by code that was not read`)];
  if (origin.kind === 'boundary') {
    const misread = unconvertedCell(value, want) ?? usualCause(value, want);
    if (misread) return [misread];
    const entry = loadingCall(node) ?? node;
    const sentence = `${ownerLabel(entry)} reads ${SOURCES[origin.source]}: ${code(textOf(entry))}`;
    return [
      { strength: discounted(value, Strength.likely), node: entry, scope, route, sentence, end: origin },
    ];
  }
  switch (want.problem) {
    case 'null':
    case 'undefined':
      return judgeAbsent(walker, value, want);
    case 'missing-key':
    case 'missing-attribute':
      return judgeLacking(walker, value, want);
    case 'wrong-type':
    case 'not-awaited':
      return judgeType(walker, value, want);
    case 'zero':
      return judgeZero(walker, value, want);
    case 'empty':
    case 'bad-index':
      if (want.isIndex) return judgeRejected(walker, value, want);
      return walker.each(await unpackedParts(walker, value, want), (each) => judgeEmpty(walker, each, want));
    case 'rejected':
      return judgeRejected(walker, value, want);
  }
}

/** What `for name, total in rows` unpacks is each element, not the collection. */
async function unpackedParts(walker: Walker, value: Value, want: Want): Promise<Value[]> {
  const { read } = want;
  const isLoop =
    read?.parent?.kind === 'assign' && read.parent.operator === 'of' && value.route[0]?.node === read;
  return isLoop && want.message.includes('unpack')
    ? iterated(walker, value, read, value.route[0]?.scope ?? value.scope)
    : [value];
}

/** `parser.read(path)`, for a parser that is made empty. */
function loadingCall(made: Node): Node | undefined {
  const holder =
    made.parent?.kind === 'assign' && /Parser$/.test(nameOf(made) ?? '') ? made.parent.target : undefined;
  return (
    holder &&
    made.file.calls.find(
      ({ start, callee }) => start > made.start && textOf(callee).startsWith(`${textOf(holder)}.read`),
    )
  );
}

export function lostAt({ node, scope, route, isGuessed }: Value, reason: string): Verdict {
  return {
    strength: isGuessed ? Strength.lost - 1 : Strength.lost,
    node,
    scope,
    route,
    sentence: reason,
    end: { kind: 'lost', reason },
  };
}

const SOURCES: Record<BoundarySource, string> = {
  request: 'the request',
  response: "a server's response",
  message: 'a message',
  ipc: 'data from another process',
  json: 'serialized data',
  environment: 'the environment',
  file: 'a file',
  database: 'the database',
  input: "the program's input",
};
