import { alwaysLeaves } from '../../syntax/guards';
import type { Assignment, FunctionNode, Node, NodeOf, SourceFile } from '../../syntax/model';
import { ancestorsOf, contains, enclosing } from '../../syntax/queries';
import { excludedBy } from '../conditions';
import { dialectOf } from '../languages/dialects';
import type { Problem } from '../trail';

/** A place that gives a variable a value: an assignment, a declaration, a `catch`, or a call that fills it. */
export interface Definition {
  statement: Node;
  /** The variable's name there. */
  target: Node;
}

export interface Variable {
  /** Absent at the top level of a file. */
  owner?: FunctionNode;
  definitions: Definition[];
}

/** The variable that a name means at `use`. Undefined when it is a field, an import or a global. */
export function variableAt(use: Node, name: string): Variable | undefined {
  const all = definitionsIn(use.file).get(name) ?? [];
  const { declaresVariables } = dialectOf(use);
  const ownerOf = ({ statement }: Definition) => enclosing(statement, 'function');
  const isDeclaration = ({ statement }: Definition) =>
    statement.kind === 'assign' ? !declaresVariables || statement.declares : statement.kind !== 'call';
  const declarations = all.filter((each) => isDeclaration(each) && !isField(each.statement, use));

  for (const region of ancestorsOf(use)) {
    const here = declarations.filter(({ statement }) => regionOf(statement) === region);
    if (here.length === 0) continue;
    const owner = region.kind === 'function' ? region : enclosing(region, 'function');
    const shadows = declarations
      .map(({ statement }) => regionOf(statement))
      .filter((inner) => inner !== region);
    const isShadowed = (node: Node) =>
      shadows.some((inner) => contains(region, inner) && contains(inner, node));
    const definitions = all.filter(
      ({ statement }) => contains(region, statement) && statement !== region && !isShadowed(statement),
    );
    // `x = x + 1` in a Python function and `var x` in a block both belong to the whole function.
    return {
      owner,
      definitions: [...new Set([...here, ...definitions])].filter(
        (each) => ownerOf(each) === owner || !here.includes(each),
      ),
    };
  }
  const hoisted = declarations.filter(
    (each) => ownerOf(each) === enclosing(use, 'function') && isHoisted(each),
  );
  return hoisted.length > 0
    ? {
        owner: enclosing(use, 'function'),
        definitions: all.filter((each) => ownerOf(each) === enclosing(use, 'function')),
      }
    : undefined;
}

function isHoisted({ statement }: Definition): boolean {
  return (
    statement.file.text.slice(Math.max(statement.start - 4, 0), statement.start) === 'var ' &&
    statement.file.language === 'javascript'
  );
}

/** A member of a class is no variable, but for a constant of Ruby's, or inside a Python class body. */
function isField(statement: Node, use: Node): boolean {
  const { parent } = statement;
  if (parent?.kind !== 'class' || statement.kind === 'class') return false;
  return !(
    statement.kind === 'assign' &&
    !statement.declares &&
    (use.file.language === 'ruby' || !enclosing(use, 'function'))
  );
}

/** The node in which a declaration can be seen. */
function regionOf(statement: Node): Node {
  const ancestors = ancestorsOf(statement);
  if (statement.kind === 'catch') return statement;
  const { declaresVariables } = dialectOf(statement);
  const regions = declaresVariables ? BLOCK_REGIONS : FUNCTION_REGIONS;
  const isParameter = statement.kind === 'assign' && statement.declares;
  const name = statement.kind === 'assign' && statement.target.kind === 'name' ? statement.target.name : '';
  // A Ruby block assigns to its method's variables, and so does a Python function after `global` or `nonlocal`.
  const sharesVariables = (fn: FunctionNode) =>
    !isParameter && (fn.file.language === 'ruby' ? fn.isLambda : isDeclaredOuter(fn, name));
  const region = ancestors.find(
    (each) => regions.includes(each.kind) && !(each.kind === 'function' && sharesVariables(each)),
  );
  if (region?.kind === 'block' && region.parent?.kind === 'function') return region.parent;
  return region ?? ancestors.at(-1) ?? statement;
}

const FUNCTION_REGIONS = ['function', 'class', 'comprehension'];
const BLOCK_REGIONS = ['function', 'class', 'block', 'loop', 'try'];

function isDeclaredOuter({ body, file }: FunctionNode, name: string): boolean {
  const statements = body?.kind === 'block' ? body.statements : [];
  return statements.some(
    (each) =>
      each.kind === 'other' &&
      /^(?:global|nonlocal) /.test(file.text.slice(each.start, each.start + 9)) &&
      each.parts.some((part) => part.kind === 'name' && part.name === name),
  );
}

const indexes = new WeakMap<SourceFile, Map<string, Definition[]>>();

function definitionsIn(file: SourceFile): Map<string, Definition[]> {
  const known = indexes.get(file);
  if (known) return known;
  const index = new Map<string, Definition[]>();
  const add = (name: string | undefined, statement: Node, target: Node) => {
    if (name === undefined) return;
    const definitions = index.get(name) ?? [];
    index.set(name, definitions);
    definitions.push({ statement, target });
  };
  for (const node of file.nodes) {
    if (node.kind === 'assign' && !isPatternDefault(node)) {
      for (const target of namesBoundBy(node.target)) add(target.name, node, target);
    } else if (node.kind === 'class' || (node.kind === 'function' && !node.className)) {
      if (node.parent?.kind !== 'assign' && node.parent?.kind !== 'pair') add(node.name, node, node);
    } else if (node.kind === 'catch') {
      add(node.variable, node, node);
    } else if (node.kind === 'unary' && node.operator === '&' && node.operand.kind === 'name') {
      if (node.parent?.kind === 'call') add(node.operand.name, node.parent, node.operand);
    }
  }
  indexes.set(file, index);
  return index;
}

function isPatternDefault({ parent }: Assignment): boolean {
  return parent?.kind === 'pair' || parent?.kind === 'list';
}

function namesBoundBy(pattern: Node): NodeOf<'name'>[] {
  switch (pattern.kind) {
    case 'name':
      return [pattern];
    case 'object':
    case 'list':
      return pattern.children.flatMap(namesBoundBy);
    case 'pair':
    case 'spread':
      return namesBoundBy(pattern.value);
    case 'assign':
      return namesBoundBy(pattern.target);
    default:
      return [];
  }
}

export interface Reaching extends Definition {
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
      return found;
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
    return statement.kind === 'function' || (owner !== fn && !!owner && !contains(owner, use));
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
