import { alwaysLeaves } from '../../syntax/guards';
import type { Node } from '../../syntax/model';
import { ancestorsOf, contains, enclosing } from '../../syntax/queries';
import { excludedBy } from '../conditions';
import type { Problem } from '../trail';
import type { Definition } from './definitions';

interface Reaching extends Definition {
  /** What a test between it and the use rules out, as `if (!x) x = …` does. */
  excluded: Problem[];
}

/** Those of the definitions whose value can still be there at `use`, nearest first. */
export function reaching(use: Node, definitions: Definition[]): Reaching[] {
  const found: Reaching[] = [];
  let excluded: Problem[] = [];
  const take = (node: Node, isWanted: (definition: Definition) => boolean = () => true) => {
    const fresh = definitions.filter((each) => !found.some(({ target }) => target === each.target));
    const inNode = fresh.filter((each) => contains(node, each.statement) && isWanted(each));
    found.push(...inNode.reverse().map((each) => ({ ...each, excluded })));
  };
  const replaces = (node: Node) => alwaysAssigns(node, definitions);

  for (let child = use; child.parent; child = child.parent) {
    const { parent } = child;
    if (child.kind === 'function') {
      // A closure can run at any time.
      take(ancestorsOf(child).at(-1) ?? parent);
      return found.every(({ statement }) => statement.kind === 'function') ? found.slice(0, 1) : found;
    }
    for (const earlier of runBefore(child, parent)) {
      take(earlier, ({ statement }) => runsOnPast(statement, earlier));
      if (replaces(earlier)) return withClosures(found, definitions, use);
      if (earlier.kind !== 'if') continue;
      const [thenReplaces, elseReplaces] = [earlier.then, earlier.otherwise].map(
        (branch) => !!branch && replaces(branch),
      );
      if (thenReplaces !== elseReplaces)
        excluded = [...excluded, ...excludedBy(earlier.condition, !thenReplaces, use)];
    }
    if (parent.kind === 'loop') take(parent);
    if (parent.kind === 'catch') take(parent, ({ statement }) => statement === parent);
  }
  return withClosures(found, definitions, use);
}

/** Functions are visible before their line, and other functions can assign at any time. */
function withClosures(found: Reaching[], definitions: Definition[], use: Node): Reaching[] {
  const fn = enclosing(use, 'function');
  const isTimeless = ({ statement }: Definition) => {
    const owner = enclosing(statement, 'function');
    return (
      (statement.kind === 'function' && found.length === 0) ||
      (owner !== fn && !!owner && !contains(owner, use))
    );
  };
  const others = definitions.filter(
    (each) => isTimeless(each) && !found.some(({ target }) => target === each.target),
  );
  return [...found, ...others.map((each) => ({ ...each, excluded: [] }))];
}

/** The siblings that have run when `child` starts, latest first. */
function runBefore(child: Node, parent: Node): Node[] {
  if (parent.kind === 'if') return child === parent.condition ? [] : [parent.condition];
  if (parent.kind === 'switch') return parent.subject && child !== parent.subject ? [parent.subject] : [];
  if (parent.kind === 'comprehension' && child === parent.element) return parent.clauses.toReversed();
  return parent.children.slice(0, parent.children.indexOf(child)).reverse();
}

/** False when every path from the statement returns or throws before the end of `outer`. */
function runsOnPast(statement: Node, outer: Node): boolean {
  const between = ancestorsOf(statement).filter((each) => contains(outer, each));
  return statement === outer || !between.some((each) => each.kind === 'block' && alwaysLeaves(each, false));
}

export function alwaysAssigns(node: Node, definitions: Pick<Definition, 'statement'>[]): boolean {
  const assigns = (part: Node | undefined) =>
    !!part && (alwaysLeaves(part, false) || alwaysAssigns(part, definitions));
  if (!definitions.some(({ statement }) => contains(node, statement))) return false;
  if (definitions.some(({ statement }) => statement === node)) {
    return node.kind !== 'assign' || ['=', 'of', 'in'].includes(node.operator);
  }
  switch (node.kind) {
    case 'if':
      return assigns(node.condition) || (assigns(node.then) && assigns(node.otherwise));
    case 'switch':
      return (
        node.cases.some((each) => each.kind === 'case' && each.tests.length === 0) &&
        node.cases.every(assigns)
      );
    case 'try':
      return assigns(node.body) && node.catches.every(assigns);
    case 'binary':
      return assigns(node.left);
    case 'loop':
    case 'function':
    case 'comprehension':
      return false;
    default:
      return node.children.some((child) => alwaysAssigns(child, definitions));
  }
}
