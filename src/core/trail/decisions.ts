import { code } from '../sentence';
import type { Guard } from '../syntax/guards';
import { type Node, placeOf, textOf } from '../syntax/model';
import { firstLineOf } from '../syntax/queries';
import type { Decision } from './trail';

/** ``when `cents < 0` ``, ``unless `user` `` or ``when `kind` matches no case``. */
export function describeGuard({ condition, holds, statement }: Guard): string {
  if (statement.kind !== 'case') return `${holds ? 'when' : 'unless'} ${code(textOf(condition))}`;
  const [test] = statement.tests;
  if (!test) return `when ${code(textOf(condition))} matches no case`;
  return test === condition
    ? `when ${code(textOf(test))}`
    : `when ${code(textOf(condition))} is ${code(textOf(test))}`;
}

export function decisionOf(guard: Guard): Decision {
  const { condition, holds, statement } = guard;
  const tests =
    statement.kind === 'case' && !statement.tests.includes(condition)
      ? statement.tests.map(textOf).join(', ') || 'a listed case'
      : undefined;
  const other = otherBranch(guard);
  const first = other?.kind === 'block' ? other.statements[0] : other;
  return {
    condition: tests === undefined ? textOf(condition) : `${textOf(condition)} is ${tests}`,
    failsWhen: holds,
    place: placeOf(condition),
    otherwise: first && { code: firstLineOf(first), place: placeOf(first) },
  };
}

function otherBranch({ statement, holds }: Guard): Node | undefined {
  if (statement.kind === 'case') {
    const other = statement.parent?.children.find((each) => each.kind === 'case' && each !== statement);
    return other?.kind === 'case' ? other.body : undefined;
  }
  const branch = statement.kind === 'if' ? (holds ? statement.otherwise : statement.then) : undefined;
  const siblings = statement.parent?.kind === 'block' ? statement.parent.statements : [];
  return branch ?? siblings[siblings.indexOf(statement) + 1];
}
