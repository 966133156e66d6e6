import { groupBy } from '../../group-by';
import { alwaysLeaves } from '../../syntax/guards';
import type { FunctionNode, Node, NodeOf, SourceFile } from '../../syntax/model';
import { ancestorsOf, contains, enclosing, remembered } from '../../syntax/queries';
import { excludedBy } from '../conditions';
import { dialectOf } from '../languages/dialects';
import type { Problem } from '../trail';

/** A place that gives a variable a value: an assignment, a declaration, a `catch`, or a call that fills it. */
export interface Definition {
  name: string;
  statement: Node;
  /** The variable's name there. */
  target: Node;
}

export interface Variable {
  /** The function, block or file in which it can be seen. */
  region: Node;
  definitions: Definition[];
}

/** The variable that a name means at `use`. Undefined when it is a field, an import or a global. */
export function variableAt(use: Node, name: string): Variable | undefined {
  const variables = variablesIn(use.file).get(name) ?? [];
  const region = [use, ...ancestorsOf(use)].find((node) =>
    variables.some((variable) => variable.region === node && isVisible(variable, use)),
  );
  return variables.find((variable) => variable.region === region);
}

/** What a class body defines is no variable to its methods, but for nested classes and Ruby's constants. */
function isVisible({ region, definitions }: Variable, use: Node): boolean {
  if (region.kind !== 'class' || definitions.some(({ statement }) => statement.kind === 'class')) return true;
  return use.file.language === 'ruby' || (use.file.language === 'python' && !enclosing(use, 'function'));
}

const variablesIn = remembered((file: SourceFile) => {
  const variables = new Map<string, Variable[]>();
  for (const [name, definitions] of groupBy(file.nodes.flatMap(definitionsBy), ({ name }) => name)) {
    const regions = new Set(definitions.filter(isDeclaration).map(regionOf));
    const byRegion = groupBy(definitions, (each) =>
      isDeclaration(each) ? regionOf(each) : ancestorsOf(each.statement).find((node) => regions.has(node)),
    );
    variables.set(
      name,
      [...byRegion].flatMap(([region, definitions]) => (region ? [{ region, definitions }] : [])),
    );
  }
  return variables;
});

function definitionsBy(statement: Node): Definition[] {
  const { parent } = statement;
  const defines = (name: string | undefined) =>
    name === undefined ? [] : [{ name, statement, target: statement }];
  switch (statement.kind) {
    case 'assign': {
      const isPatternDefault = parent?.kind === 'pair' || parent?.kind === 'list';
      return isPatternDefault
        ? []
        : namesBoundBy(statement.target).map((target) => ({ name: target.name, statement, target }));
    }
    case 'function':
    case 'class': {
      const isMethod =
        statement.kind === 'function' && (statement.className !== undefined || parent?.kind === 'class');
      return isMethod || parent?.kind === 'assign' || parent?.kind === 'pair' ? [] : defines(statement.name);
    }
    case 'catch':
      return defines(statement.variable);
    case 'unary': {
      // Go's `Decode(&config)` fills the variable.
      const { operator, operand } = statement;
      return operator === '&' && operand.kind === 'name' && parent?.kind === 'call'
        ? [{ name: operand.name, statement: parent, target: operand }]
        : [];
    }
    default:
      return [];
  }
}

function isDeclaration({ statement }: Definition): boolean {
  if (statement.kind !== 'assign') return statement.kind !== 'call';
  return statement.declares ?? !dialectOf(statement).declaresVariables;
}

/** The node in which a declaration can be seen. */
function regionOf({ statement, name }: Definition): Node {
  const ancestors = ancestorsOf(statement);
  if (statement.kind === 'catch') return statement;
  const { declaresVariables } = dialectOf(statement);
  const isHoisted =
    statement.file.language === 'javascript' &&
    statement.file.text.startsWith(
      'var ',
      (statement.parent?.kind === 'other' ? statement.parent.start + 4 : statement.start) - 4,
    );
  const regions = declaresVariables && !isHoisted ? BLOCK_REGIONS : FUNCTION_REGIONS;
  const isParameter = statement.kind === 'assign' && statement.declares;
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
