import type { Assignment, Call, Node } from '../../syntax/model';
import { contains, enclosing, nameOf } from '../../syntax/queries';
import { returnsOfCallback } from './calls';
import { placeholders, type Scope, through, type Value, valueAt } from './value';
import type { Walker } from './walker';

/** React's `const [user, setUser] = useState(first)`: the first value, and whatever the setter is given. */
export async function stateValues(
  walker: Walker,
  statement: Assignment,
  target: Node,
  scope: Scope,
): Promise<Value[] | undefined> {
  const { value: call, target: pattern, file } = statement;
  if (call?.kind !== 'call' || nameOf(call) !== 'useState' || pattern.kind !== 'list') return undefined;
  const [state, setter] = pattern.items;
  if (state !== target) return undefined;

  const given = async (by: Call) => {
    const [node] = by.args;
    if (!node) return [valueAt(statement, scope, { kind: 'unset' })];
    const values =
      node.kind === 'function'
        ? await returnsOfCallback(walker, by, scope)
        : await walker.valuesOf(node, scope);
    return through(
      { kind: 'assignment', node, scope: walker.scopeOf(node, scope), target, statement: by },
      values,
    );
  };
  const component = enclosing(statement, 'function') ?? statement;
  const updates = file.calls.filter(
    (each) => setter && nameOf(each) === nameOf(setter) && contains(component, each),
  );
  return [...placeholders(await given(call), updates.length > 0), ...(await walker.each(updates, given))];
}
