import { code } from '../sentence';
import type { Guard } from '../syntax/guards';
import { type Node, placeOf, textOf } from '../syntax/model';
import { firstLineOf, isKind } from '../syntax/queries';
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
  const { condition, holds } = guard;

  const other = otherBranch(guard);
  const first = other?.kind === 'block' ? other.statements[0] : other;
  return {
    condition: conditionText(guard),
    failsWhen: holds,
    place: placeOf(condition),
    otherwise: first && { code: firstLineOf(first), place: placeOf(first) },
  };
}

/** A case reads `kind in ('card', 'bank')`. The default case is the failure of all the others. */
function conditionText({ condition, statement, holds }: Guard): string {
  if (statement.kind !== 'case' || statement.tests.includes(condition)) return textOf(condition);
  const cases = holds ? [statement] : (statement.parent?.children.filter(isKind('case')) ?? []);
  const values = cases.flatMap(({ tests }) => tests.map(textOf));
  return `${textOf(condition)} ${values.length === 1 ? `== ${values.join()}` : `in (${values.join(', ')})`}`;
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
