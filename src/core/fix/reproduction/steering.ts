import type { Guard } from '../../syntax/guards';
import { type Node, textOf } from '../../syntax/model';
import { nameOf } from '../../syntax/queries';
import { sizedBy } from '../../trail/conditions';
import type { Trail } from '../../trail/trail';
import { makingOf } from '../making';
import { isNothing } from '../nodes';
import type { Usage } from './usage';

type Evaluate = (node: Node) => Promise<Usage>;

const OPPOSITES = new Map([
  ['==', '!='],
  ['!=', '=='],
  ['<', '>='],
  ['>=', '<'],
  ['>', '<='],
  ['<=', '>'],
]);

/** Asks of the values in a guard's condition that they give it the outcome that it had. */
export async function steer({ condition, holds, statement }: Guard, evaluate: Evaluate): Promise<void> {
  const isCaseOfSubject = statement.kind === 'case' && statement.tests[0] !== condition;
  if (!isCaseOfSubject) return demand(condition, holds, evaluate);
  const [test] = statement.tests;
  if (test) compare(await evaluate(condition), '==', await evaluate(test));
}

/** Away from the crash, a value has to get through every filter, and past every check that throws. */
export function passedCheck(condition: Node): Guard | undefined {
  const statement = condition.parent;
  if (statement && isPredicate(condition)) return { condition, holds: true, statement, isEarlyExit: false };
  if (statement?.kind !== 'if' || statement.condition !== condition) return undefined;
  const throws = (branch: Node | undefined) =>
    (branch?.kind === 'block' ? branch.statements.at(-1) : branch)?.kind === 'throw';
  const holds = throws(statement.otherwise);
  return holds === throws(statement.then) ? undefined : { condition, holds, statement, isEarlyExit: true };
}

/** `user.isActive`, in `users.filter((user) => user.isActive)` or `[user for user in users if user.isActive]`. */
export function isPredicate(node: Node): boolean {
  const { parent } = node;
  if (parent?.kind === 'comprehension') return node.kind !== 'assign' && parent.clauses.includes(node);
  const call = parent?.kind === 'return' && parent.implicit ? parent.parent?.parent : undefined;
  return call?.kind === 'call' && /^(?:filter|find|findLast|findIndex|some|every)$/.test(nameOf(call) ?? '');
}

async function demand(condition: Node, holds: boolean, evaluate: Evaluate): Promise<void> {
  if (condition.kind === 'unary' && condition.operator === '!')
    return demand(condition.operand, !holds, evaluate);
  if (condition.kind !== 'binary') {
    const sized = sizedBy(condition);
    const usage = await evaluate(sized ?? condition);
    if (holds) usage.demand ??= usage.kind === 'boolean' ? { kind: 'exactly', value: true } : undefined;
    else usage.demand ??= sized ? { kind: 'empty' } : { kind: 'exactly', value: false };
    return;
  }

  const { operator, left, right } = condition;
  if (operator === '&&' || operator === '||') {
    await demand(left, holds, evaluate);
    if (holds === (operator === '&&')) await demand(right, holds, evaluate);
    return;
  }
  const opposite = OPPOSITES.get(operator);
  if (!opposite || left.kind === 'literal') return;
  const wanted = holds ? operator : opposite;
  const [usage, other] = [await evaluate(sizedBy(left) ?? left), await evaluate(right)];
  if (right.kind === 'literal' && isNothing(right)) {
    if (wanted === '==') usage.demand ??= { kind: 'absent', isNull: right.type === 'null' };
  } else if (sizedBy(left) && wanted === '==' && textOf(right) === '0') usage.demand ??= { kind: 'empty' };
  else compare(usage, wanted, other);
}

function compare(usage: Usage, operator: string, other: Usage): void {
  // Another input will be 1 if it is a number, and to differ from 1 is to differ from any input.
  const value =
    other.demand?.kind === 'exactly'
      ? other.demand.value
      : other.kind === 'number' || operator === '!='
        ? 1
        : undefined;
  if (typeof value === 'number') usage.limits.push({ operator, bound: value });
  else if (value !== undefined && operator === '==') usage.demand ??= { kind: 'exactly', value };
  else if (typeof value === 'boolean') usage.demand ??= { kind: 'exactly', value: !value };
}

/** Makes the value at the crash site as bad as it was. This counts only if the test supplies that value. */
export function spoil(usage: Usage, trail: Trail): void {
  const { value, end } = trail;
  const { problem, detail, expression } = value;
  // There the code goes wrong with good values.
  if (makingOf(trail) === 'off-by-one') return;
  if (problem === 'null' || problem === 'undefined')
    usage.demand = { kind: 'absent', isNull: problem === 'null' };
  else if (problem === 'empty') usage.demand = { kind: 'empty' };
  else if (problem === 'zero') usage.demand = { kind: 'exactly', value: 0 };
  else if (
    problem === 'missing-key' ||
    problem === 'missing-attribute' ||
    (end.kind === 'producer' && detail)
  ) {
    // The detail may be the trace's text, so it only ever takes a member away.
    for (const members of [usage.fields, usage.keys]) members.delete(detail ?? '');
  } else if ((end.kind === 'boundary' || end.kind === 'lost') && !usage.isSteered) {
    usage.demand = {
      kind: 'unknown',
      what: `a value for ${expression} that is as wrong as the one that failed`,
    };
  }
}
