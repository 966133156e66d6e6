import type { Assignment, FunctionNode, Node } from '../../syntax/model';
import { enclosing, isKind, nameOf, remembered } from '../../syntax/queries';
import { dialectOf } from '../languages/dialects';
import { type Class, fieldsOf, methodsOf } from './classes';
import { constructions, isConstructorOf } from './constructors';
import { variableAt } from './definitions';
import { argumentValues, parameterValues } from './parameters';
import { alwaysAssigns } from './reaching';
import { declaredAs, lost, placeholders, type Scope, through, type Value, valueAt } from './value';
import { assignedValues } from './variables';
import type { Walker } from './walker';

/** What the declarations, constructors and methods of the classes put in a field. */
export async function storedValues(
  walker: Walker,
  instance: Value,
  classes: Class[],
  name: string,
): Promise<Value[] | undefined> {
  const made = instance.origin.kind === 'instance' ? instance.origin.call : undefined;
  const initializer = made?.file.language === 'csharp' ? made.args.find(isKind('object')) : undefined;
  const initialized = initializer?.entries.find((entry) => entry.kind === 'pair' && entry.key === name);
  const isNamed = ({ target }: Assignment) => nameOf(target)?.replace(/^[@$]/, '') === name.replace(/^@/, '');
  const declaration = classes.flatMap(fieldsOf).find(isNamed);
  const writes = classes
    .flatMap(methodsOf)
    .flatMap((method) => writesIn(method, name).map((write) => ({ method, write })));
  const ways = constructions(instance, classes);
  const runs = ways.flat();
  const isSetFirst = ({ fn }: Scope) =>
    !!fn?.body &&
    alwaysAssigns(
      fn.body,
      writes.map(({ write }) => ({ statement: write })),
    );

  const constructed = await walker.each(runs, async (run) => {
    const promoted = run.fn?.parameters.find((each) => each.isField && isNamed(each));
    if (promoted && run.fn)
      return declaredAs(promoted.type, await parameterValues(walker, promoted, run.fn, run));
    const own = writes.filter(({ method }) => method === run.fn);
    return walker.each(own, ({ write }) => assignedValues(walker, write, targetIn(write, name), run));
  });
  const later = await walker.each(
    writes.filter(({ method }) => !isConstructorOf(method, classes)),
    ({ method, write }) =>
      assignedValues(walker, write, targetIn(write, name), {
        fn: method,
        receiver: { ...instance, route: [] },
      }),
  );
  if (initialized)
    return [
      ...through(
        {
          kind: 'write',
          node: initialized,
          scope: instance.scope,
          target: initialized,
          statement: initialized,
        },
        await walker.valuesOf(initialized, instance.scope),
      ),
      ...later,
    ];

  const isAlwaysSet = ways.length > 0 && ways.every((way) => way.some(isSetFirst));
  const isPromoted = runs.some(({ fn }) => fn?.parameters.some((each) => each.isField && isNamed(each)));
  const declared =
    declaration && !isAlwaysSet && !isPromoted
      ? await declaredValues(walker, instance, classes, declaration, runs.length === 0)
      : [];
  const [firstWrite] = writes;
  if (!declaration && !firstWrite && !isPromoted) return undefined;
  // A field that only some method sets is absent until that method has run.
  const isLate = !declaration && !isAlwaysSet && !isPromoted && firstWrite;
  const isSkipped = firstWrite?.method.isConstructor && !runs.some(({ fn }) => fn === firstWrite.method);
  const absent = isLate
    ? [
        valueAt((isSkipped ? runs.at(-1)?.fn : undefined) ?? firstWrite.write, instance.scope, {
          kind: 'unset',
        }),
      ]
    : [];
  const initial = declared.map((value): Value =>
    value.node === declaration && value.origin.kind === 'unset'
      ? { ...value, origin: { kind: 'unset', made } }
      : value,
  );
  const first = [...initial, ...constructed, ...absent];
  const isDefault = (value: Value) =>
    !value.route.some(({ kind }) => kind === 'argument') && value.origin.kind !== 'omitted';
  const marked = first.flatMap((value) =>
    placeholders(
      [value],
      isDefault(value) && (later.length > 0 || (constructed.length > 0 && !constructed.includes(value))),
    ),
  );
  return declaredAs(declaration?.type, [...marked, ...later]);
}

/** A field's first value. Without a constructor, the fields of a record or dataclass are its parameters. */
async function declaredValues(
  walker: Walker,
  instance: Value,
  classes: Class[],
  field: Assignment,
  hasNoConstructor: boolean,
): Promise<Value[]> {
  const owner = enclosing(field, 'class');
  const isRecord = owner?.parameters.includes(field) ?? false;
  const isDataclass = field.file.language === 'python' && hasNoConstructor && field.type !== undefined;
  if (!owner || !(isRecord || isDataclass))
    return assignedValues(walker, field, field.target, instance.scope);

  const parameters = isRecord
    ? owner.parameters
    : classes
        .toReversed()
        .flatMap(fieldsOf)
        .filter(({ type }) => type);
  const made = instance.origin.kind === 'instance' ? instance.origin.call : undefined;
  const files = made || !owner.name ? [] : await walker.filesWith('call', owner.name, owner.file);
  const calls = made
    ? [made]
    : files.flatMap((file) => file.calls).filter((call) => nameOf(call) === owner.name);
  const values = await walker.each(calls.slice(0, 4), (call) =>
    argumentValues(
      walker,
      field,
      { label: owner, parameters },
      { call, args: call.args, scope: walker.scopeOf(call, instance.scope) },
      instance.scope,
    ),
  );
  return calls.length > 0
    ? values
    : [lost(field, instance.scope, `no code here constructs a ${owner.name ?? 'record'}`)];
}

/** The assignments in a method to a field of its own instance. */
export function writesIn(method: FunctionNode, name: string): Assignment[] {
  return assignmentsIn(method).filter((each) => isField(targetIn(each, name), name));
}

/** Those in its closures too. */
const assignmentsIn = remembered(({ file, start, end }: FunctionNode) =>
  file.assignments.filter((each) => each.start >= start && each.end <= end && !each.declares),
);

function targetIn({ target }: Assignment, name: string): Node {
  return (target.kind === 'list' && target.items.find((item) => isField(item, name))) || target;
}

function isField(target: Node, name: string): boolean {
  if (target.kind === 'member')
    return target.object.kind === 'self' && [name, `@${name}`].includes(target.name);
  const { hasImplicitSelf, declaresVariables } = dialectOf(target);
  return (
    target.kind === 'name' &&
    target.name === name &&
    !!hasImplicitSelf &&
    !!declaresVariables &&
    !variableAt(target, name)
  );
}
