import { groupBy } from '../../group-by';
import type { FunctionNode, Node, NodeOf, SourceFile } from '../../syntax/model';
import { ancestorsOf, enclosing, remembered } from '../../syntax/queries';
import { dialectOf } from '../languages/dialects';

/** A place that gives a variable a value: an assignment, a declaration, a `catch`, or a call that fills it. */
export interface Definition {
  name: string;
  statement: Node;
  /** The variable's name there. */
  target: Node;
}

interface Variable {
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
  return (
    (use.file.language === 'ruby' && /^[A-Z]/.test(definitions[0]?.name ?? '')) ||
    (use.file.language === 'python' && !enclosing(use, 'function'))
  );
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
