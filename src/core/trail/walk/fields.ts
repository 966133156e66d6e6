import { code } from '../../sentence';
import { acceptsArguments } from '../../syntax/callers';
import { simpleTypeName } from '../../syntax/languages/rules';
import {
  type Assignment,
  type Call,
  type FunctionNode,
  type Node,
  type NodeOf,
  type SourceFile,
  textOf,
} from '../../syntax/model';
import { ancestorsOf, enclosing, isKind, nameOf, remembered } from '../../syntax/queries';
import { dialectOf } from '../languages/dialects';
import { returnsOf } from './calls';
import { constructions, isConstructorOf } from './constructors';
import { alwaysAssigns, variableAt } from './definitions';
import { findClass } from './modules';
import { argumentValues, parameterValues, selfValues } from './parameters';
import { keysOf, nearestSpelling } from './spelling';
import { declaredAs, guessed, lost, placeholders, type Scope, through, type Value, valueAt } from './value';
import { assignedValues } from './variables';
import type { Walker } from './walker';

/** A class, or a JavaScript function that is called with `new`. */
export type Class = NodeOf<'class'> | FunctionNode;

const LONGEST_LINEAGE = 6;
/** Bases that add no fields. */
const PLAIN_BASES = /^(?:object|Object|ABC|Protocol|Generic|NamedTuple|BaseModel)$/;

export function instanceOf(type: Class, scope: Scope, call?: Call): Value {
  return valueAt(call ?? type, scope, { kind: 'instance', class: type, call });
}

/** The workspace's class for a declared type such as `Optional[Cart]` or `*shop.Cart`. */
export async function classNamed(
  walker: Walker,
  type: string | undefined,
  near: SourceFile,
): Promise<NodeOf<'class'> | undefined> {
  const name = simpleTypeName(type?.replace(/^Optional\[/, '') ?? '');
  const isBuiltIn =
    /^(?:|var|int|long|bool\w*|str|[sS]tring|number|any|unknown|[oO]bject|List|Map|Set|Array|Record|Promise|list|dict)$/.test(
      name,
    );
  return isBuiltIn || type?.includes('[]') ? undefined : findClass(walker, name, near);
}

/** The class and its bases, and whether all of them are in the workspace. */
export async function lineageOf(
  walker: Walker,
  type: Class,
): Promise<{ classes: Class[]; isComplete: boolean }> {
  const classes = [type];
  let isComplete = true;
  for (const each of classes) {
    for (const name of each.kind === 'class' ? each.bases.filter((base) => !PLAIN_BASES.test(base)) : []) {
      const base = classes.length < LONGEST_LINEAGE ? await findClass(walker, name, each.file) : undefined;
      if (!base) isComplete = false;
      else if (!classes.includes(base)) classes.push(base);
    }
  }
  return { classes, isComplete };
}

export const methodsOf = remembered((type: Class): FunctionNode[] => {
  const isOwn = (fn: FunctionNode) =>
    fn.className === undefined ? fn.parent === type : fn.className === type.name;
  return [...(type.kind === 'function' ? [type] : []), ...type.file.functions.filter(isOwn)];
});

/** The methods and fields of an instance under one name. Undefined when its class has none. */
export async function fieldValues(
  walker: Walker,
  instance: Value,
  name: string,
  read: Node,
): Promise<Value[] | undefined> {
  if (instance.origin.kind !== 'instance') return undefined;
  const { classes, isComplete } = await lineageOf(walker, instance.origin.class);
  const receiver = { ...instance, route: [] };
  const call =
    read.kind === 'call'
      ? read
      : read.parent?.kind === 'call' && read.parent.callee === read
        ? read.parent
        : undefined;
  const asMethod = (fn: FunctionNode) => valueAt(fn, instance.scope, { kind: 'function', fn, receiver });

  // Java keeps the names of methods and of fields apart.
  const methods =
    call || read.file.language !== 'java' ? await methodsNamed(walker, classes, name, call) : [];
  const [method] = methods;
  if (method && isGetter(method)) return returnsOf(walker, method, { fn: method, receiver });
  if (method?.body) return [asMethod(method)];
  if (method) {
    const implementations = await methodsCalled(walker, name, method.file, call);
    return guessed(implementations.map(asMethod), implementations.length > 1);
  }

  const values = await storedValues(walker, instance, classes, name);
  if (values) return values;
  const javaMethod = classes.flatMap(methodsOf).find((fn) => fn.name === name);
  if (javaMethod) return [asMethod(javaMethod)];
  const isOpen = !isComplete || !instance.origin.call || classes.some(hasDynamicMembers);
  return isOpen && !dialectOf(read).isCompiled && !nearestSpelling(name.replace('@', ''), keysOf(instance))
    ? [lost(read, instance.scope, `no code of its class sets ${code(name)}`)]
    : undefined;
}

async function methodsNamed(
  walker: Walker,
  classes: Class[],
  name: string,
  call: Call | undefined,
): Promise<FunctionNode[]> {
  const fits = (fn: FunctionNode) =>
    fn.name === name && !fn.modifiers.includes('set') && (!call || acceptsArguments(fn, call));
  const own = classes.flatMap(methodsOf).filter(fits);
  const [type] = classes;
  if (own.length > 0 || !call || type?.file.language !== 'go')
    return own.toSorted((a, b) => Number(!a.body) - Number(!b.body));
  // A Go type's methods can be in any file of its package.
  return (await methodsCalled(walker, name, type.file, call)).filter((fn) =>
    classes.some((each) => each.name === fn.className),
  );
}

/** Every function of this name that has a body. */
export async function methodsCalled(
  walker: Walker,
  name: string,
  near: SourceFile,
  call?: Call,
): Promise<FunctionNode[]> {
  const defines = (line: string) =>
    !line.includes(`.${name}(`) && !line.includes(`>${name}(`) && !/^\s*(?:\*|\/\/|#)/.test(line);
  const files = await walker.filesWith(name, near, defines);
  return files
    .flatMap(({ functions }) => functions)
    .filter((fn) => fn.name === name && fn.body && (!call || acceptsArguments(fn, call)));
}

function isGetter({ modifiers, decorators }: FunctionNode): boolean {
  return modifiers.includes('get') || decorators.some((each) => /property$/.test(nameOf(each) ?? ''));
}

/** What the declarations, constructors and methods of the classes put in a field. */
async function storedValues(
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
  const files =
    made || !owner.name
      ? []
      : await walker.filesWith(owner.name, owner.file, (line) => line.includes(`${owner.name ?? ''}(`));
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

export function fieldsOf(type: Class): Assignment[] {
  return type.kind === 'class' ? [...type.parameters, ...type.members.filter(isKind('assign'))] : [];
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

/** A bare name that means a member of `self`, or of a class around it. */
export async function implicitMember(
  walker: Walker,
  use: NodeOf<'name'>,
  scope: Scope,
): Promise<Value[] | undefined> {
  if (!dialectOf(use).hasImplicitSelf) return undefined;
  for (const [depth, type] of ancestorsOf(use).filter(isKind('class')).entries()) {
    const { classes } = await lineageOf(walker, type);
    const declares = (each: Class) =>
      fieldsOf(each).some(({ target }) => nameOf(target) === use.name) ||
      methodsOf(each).some(
        (fn) =>
          (fn.name === use.name && !fn.isConstructor) ||
          (!dialectOf(use).isCompiled && writesIn(fn, use.name).length > 0),
      );
    if (!classes.some(declares)) continue;
    const selves =
      depth === 0
        ? await walker.sharing(0.4, () => selfValues(walker, use, scope))
        : [instanceOf(type, scope)];
    const values = await walker.each(
      selves,
      async (self) =>
        (await fieldValues(
          walker,
          self.node.kind === 'class' ? instanceOf(self.node, scope) : self,
          use.name,
          use,
        )) ?? [],
    );
    // Ruby calls a method by its bare name.
    const isCalled =
      use.file.language === 'ruby' && !(use.parent?.kind === 'call' && use.parent.callee === use);
    return walker.each(values, (value) =>
      isCalled && value.origin.kind === 'function'
        ? returnsOf(walker, value.origin.fn, { fn: value.origin.fn, receiver: value.origin.receiver })
        : Promise.resolve([value]),
    );
  }
  return undefined;
}

const hasDynamicMembers = remembered((type: Class) =>
  /__getattr__|method_missing|function __get|\b(?:setattr|Object\.assign)\((?:self|this)|__dict__/.test(
    textOf(type),
  ),
);
