import type { Node } from './model';
import { within } from './queries';

/** A condition that must have been `holds` for some code to run. */
export interface Guard {
  /** For a case of a switch, its subject. */
  condition: Node;
  holds: boolean;
  /** The `if`, loop, case or `&&` that tests it. */
  statement: Node;
  /** The code is not inside the statement but after it, and the other branch leaves. */
  isEarlyExit: boolean;
}

/** The guards on the way from the start of its function to `node`, nearest first. */
export function guardsAround(node: Node): Guard[] {
  const guards: Guard[] = [];
  for (let child = node; child.parent && child.kind !== 'function'; child = child.parent) {
    const statement = child.parent;
    const add = (condition: Node | undefined, holds: boolean) => {
      if (condition) guards.push({ condition, holds, statement, isEarlyExit: false });
    };
    if (statement.kind === 'if' && child !== statement.condition) {
      add(statement.condition, child === statement.then);
    } else if (statement.kind === 'loop' && child === statement.body) {
      add(statement.condition, true);
    } else if (statement.kind === 'binary' && child === statement.right) {
      if (['&&', '||', '??'].includes(statement.operator)) add(statement.left, statement.operator === '&&');
    } else if (statement.kind === 'case' && statement.parent?.kind === 'switch') {
      add(statement.parent.subject ?? statement.tests[0], statement.tests.length > 0);
    } else if (statement.kind === 'block') {
      const earlier = statement.statements.slice(0, statement.statements.indexOf(child));
      guards.push(...earlier.reverse().flatMap(earlyExit));
    }
  }
  return guards;
}

function earlyExit(statement: Node): Guard[] {
  if (statement.kind !== 'if') return [];
  const { condition, then, otherwise } = statement;
  if (alwaysLeaves(then) === alwaysLeaves(otherwise)) return [];
  return [{ condition, holds: alwaysLeaves(otherwise), statement, isEarlyExit: true }];
}

/** Whether no path runs on past the end of a statement. `break` and `continue` count unless told otherwise. */
export function alwaysLeaves(node: Node | undefined, byJump = true): boolean {
  const leaves = (part: Node | undefined) => alwaysLeaves(part, byJump);
  switch (node?.kind) {
    case 'return':
    case 'throw':
      return true;
    case 'jump':
      return byJump;
    case 'block':
      return node.statements.some(leaves);
    case 'if':
      return leaves(node.then) && leaves(node.otherwise);
    case 'try':
      return (leaves(node.body) || node.rest.some(leaves)) && node.catches.every(leaves);
    case 'catch':
      return leaves(node.body);
    case 'switch':
      return (
        node.cases.some((each) => each.kind === 'case' && each.tests.length === 0) &&
        node.cases.every(
          (each) => each.kind === 'case' && (isEmpty(each.body) || alwaysLeaves(each.body, false)),
        )
      );
    case 'loop': {
      const isEndless = node.condition ? node.condition.kind === 'literal' : node.head.length === 0;
      return isEndless && within(node, 'jump').length === 0;
    }
    default:
      return false;
  }
}

function isEmpty(body: Node): boolean {
  return body.kind === 'block' && body.statements.length === 0;
}
