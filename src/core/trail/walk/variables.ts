import { code } from '../../sentence';
import type { Assignment, Node, NodeOf } from '../../syntax/model';
import { ancestorsOf, enclosing } from '../../syntax/queries';
import { excludedAt, NULLISH } from '../conditions';
import { boundaryOf, dialectOf } from '../languages/dialects';
import { forgetfulDecorator } from './decorators';
import { type Definition, variableAt } from './definitions';
import { iterated } from './elements';
import { implicitMember } from './fields';
import { project } from './members';
import { importedValues } from './modules';
import { parameterValues } from './parameters';
import { reaching } from './reaching';
import { stateValues } from './state';
import {
  declaredAs,
  excluding,
  isNothing,
  lost,
  placeholders,
  type Scope,
  through,
  type Value,
  valueAt,
} from './value';
import type { Walker } from './walker';

/** What a name holds: a variable, else a member of `self`, else something imported or global. */
export async function variableValues(walker: Walker, use: NodeOf<'name'>, scope: Scope): Promise<Value[]> {
  const variable = variableAt(use, use.name);
  const definitions = variable ? reaching(use, variable.definitions) : [];
  if (definitions.length > 0) {
    return walker.each(definitions, async (definition) => {
      const values = await definedValues(walker, definition, scope);
      const isFirstOfSeveral =
        definitions.length > 1 && definition.statement === variable?.definitions[0]?.statement;
      const isSameRun = enclosing(definition.statement, 'function') === enclosing(use, 'function');
      const excluded = [
        ...definition.excluded,
        ...excludedAt(use, isSameRun ? definition.statement.start : 0),
      ];
      // `x ||= y` keeps an earlier value only when there is one.
      const isDefaulted = definitions.some(
        ({ statement }) =>
          statement.kind === 'assign' &&
          /^(?:\|\||\?\?)=/.test(statement.operator) &&
          statement.start > definition.statement.start,
      );
      const isParameter = definition.statement.parent?.kind === 'function';
      return excluding(
        isDefaulted ? [...excluded, ...NULLISH] : excluded,
        placeholders(values, isFirstOfSeveral && !isParameter),
      );
    });
  }
  const values =
    (await implicitMember(walker, use, scope)) ??
    (await importedValues(walker, use.file, use.name, use, scope));
  const source = boundaryOf(use, use.name);
  const global = valueAt(
    use,
    scope,
    source ? { kind: 'boundary', source } : { kind: 'library', name: use.name },
  );
  return excluding(excludedAt(use), values ?? [global]);
}

export async function definedValues(
  walker: Walker,
  { statement, target }: Definition,
  near: Scope,
): Promise<Value[]> {
  const scope = walker.scopeOf(statement, near);
  if (statement.kind === 'catch')
    return [lost(statement, scope, `${code(statement.variable ?? '')} is a caught error`)];
  const decorator = statement.kind === 'function' ? await forgetfulDecorator(walker, statement) : undefined;
  if (decorator) return [valueAt(decorator, {}, { kind: 'no-return' })];
  if (statement.kind !== 'assign') return walker.valuesOf(statement, scope);
  if (statement.parent?.kind === 'function' && statement.parent.parameters.includes(statement)) {
    const values = declaredAs(
      statement.type,
      await parameterValues(walker, statement, statement.parent, scope),
    );
    return destructured(walker, values, statement, target, scope);
  }
  return assignedValues(walker, statement, target, scope);
}

/** What an assignment puts into `target`, which is its target or a part of its pattern. */
export async function assignedValues(
  walker: Walker,
  statement: Assignment,
  target: Node,
  near: Scope,
): Promise<Value[]> {
  const scope = walker.scopeOf(statement, near);
  const { value, operator, type, parent } = statement;
  // C#'s `out var x` is filled by the call that it stands in.
  if (!value)
    return parent?.kind === 'call'
      ? walker.valuesOf(parent, scope)
      : declaredAs(type, [valueAt(statement, scope, { kind: 'unset' })]);
  if (!/^(?:=|of|in|\|\|=|\?\?=|&&=)$/.test(operator)) return [valueAt(statement, scope)];

  const state = await stateValues(walker, statement, target, scope);
  if (state) return state;
  let values = await walker.valuesOf(value, scope);
  if (operator === 'of' || (operator === 'in' && values.some(isChannel)))
    values = await walker.each(values, (each) => iterated(walker, each, value, scope));
  else if (operator === 'in')
    values = [
      dialectOf(value).keysAreMembers
        ? valueAt(value, scope, { kind: 'key', of: value })
        : valueAt(statement, scope),
    ];
  const kind =
    target.kind === 'name' && parent?.kind !== 'class' && variableAt(target, target.name)
      ? 'assignment'
      : 'write';
  const parts = await destructured(walker, values, statement, target, scope);
  return declaredAs(type, through({ kind, node: value, scope, target, statement }, parts));
}

/** Go's `for x := range ch` gives elements, where the same over a slice gives positions. */
function isChannel({ node }: Value): boolean {
  return node.file.text.startsWith('make(chan ', node.start);
}

/** Takes values apart along the pattern of an assignment, down to `target`. */
async function destructured(
  walker: Walker,
  whole: Value[],
  statement: Assignment,
  target: Node,
  scope: Scope,
): Promise<Value[]> {
  const ancestors = ancestorsOf(target);
  const path = [target, ...ancestors.slice(0, ancestors.indexOf(statement))].reverse();
  let values = whole;
  for (const [index, pattern] of path.entries()) {
    const part = path[index + 1];
    if (!part) break;
    if (pattern.kind === 'object' && part.kind === 'pair' && part.key !== undefined) {
      const { key } = part;
      values = await walker.each(values, (value) => project(walker, value, key, part, scope));
    } else if (pattern.kind === 'list' && part.kind !== 'spread') {
      const position = pattern.items.indexOf(part);
      const succeeded = values.filter((value) => !isCheckedFailure(value, pattern, position));
      values = await walker.each(succeeded, (value) => unpacked(walker, value, position, part, scope));
    } else if (pattern.kind === 'assign' && pattern.value) {
      const given = excluding(['undefined'], values);
      const mayBeAbsent = values.some((value) => isNothing(value) || value.origin.kind === 'lost');
      values = mayBeAbsent ? [...given, ...(await walker.valuesOf(pattern.value, scope))] : given;
    }
  }
  return values;
}

function unpacked(
  walker: Walker,
  value: Value,
  position: number,
  part: Node,
  scope: Scope,
): Promise<Value[]> {
  // Go's `v, ok := m[k]` and `v, err := f()`: where no tuple is in sight, the value is the first result.
  const isTuple = value.node.kind === 'list' && value.origin.kind === 'expression';
  if (part.file.language === 'go' && !isTuple) return Promise.resolve(position === 0 ? [value] : []);
  return project(walker, value, String(position), part, scope);
}

/** Go's `return nil, err`, taken by a caller that keeps the error and so presumably stops. */
function isCheckedFailure({ node }: Value, pattern: NodeOf<'list'>, position: number): boolean {
  if (!dialectOf(node).isCompiled || node.kind !== 'list' || position === pattern.items.length - 1)
    return false;
  const [returned, kept] = [node.items.at(-1), pattern.items.at(-1)];
  const isSuccess = returned?.kind === 'literal' && (returned.type === 'null' || returned.value === 'true');
  // `return rows, scanner.Err()` gives its rows either way.
  const hasResult = node.items[position]?.kind === 'name' && returned?.kind === 'call';
  if (isSuccess || hasResult || kept?.kind !== 'name' || node.file.language !== 'go') return false;
  const siblings = pattern.parent?.parent?.children ?? [];
  const next = siblings.find(({ start }) => start >= (pattern.parent?.end ?? 0));
  return (
    next?.kind === 'if' &&
    next.then?.kind === 'block' &&
    next.then.statements.length > 0 &&
    kept.name !== '_' &&
    leavesOrExits(next.then)
  );
}

function leavesOrExits({ statements }: NodeOf<'block'>): boolean {
  const last = statements.at(-1);
  if (last?.kind === 'call')
    return last.callee.kind === 'member' && /^(?:Fatal|Exit|Panic)/.test(last.callee.name);
  return last?.kind === 'return' || last?.kind === 'throw' || last?.kind === 'jump';
}
