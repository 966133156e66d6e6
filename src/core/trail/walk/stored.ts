import { code } from '../../sentence';
import { type Assignment, type FunctionNode, type Node, type NodeOf, textOf } from '../../syntax/model';
import { enclosing, isKind, nameOf, remembered } from '../../syntax/queries';
import { dialectOf } from '../languages/dialects';
import { builderChain } from './builders';
import { type Class, fieldsOf, methodsOf } from './classes';
import { constructions, isConstructorOf } from './constructors';
import { heldBy } from './contents';
import { variableAt } from './definitions';
import { argumentValues, parameterValues } from './parameters';
import { alwaysAssigns } from './reaching';
import { declaredAs, isNothing, lost, placeholders, type Scope, type Value, valueAt } from './value';
import { assignedValues } from './variables';
import type { Walker } from './walker';

const MOST_CONSTRUCTIONS = 4;

/** What the declarations, constructors and methods of the classes put in a field. By default any method may have run. */
export async function storedValues(
  walker: Walker,
  instance: Value,
  classes: Class[],
  name: string,
  mayHaveRun?: Set<FunctionNode>,
): Promise<Value[] | undefined> {
  const first = await firstValues(walker, instance, classes, name);
  if (!first) return undefined;
  const methods = classes
    .flatMap(methodsOf)
    .filter(
      (fn) => !isConstructorOf(fn, classes) && mayHaveRun?.has(fn) !== false && writesIn(fn, name).length > 0,
    );
  const receiver = { ...instance, route: [] };
  const chain = builderChain(instance, classes.flatMap(methodsOf), methods);
  if (chain) {
    const { calls, scope } = chain;
    const runs = calls.flatMap((call) =>
      methods
        .filter((fn) => fn.name === nameOf(call))
        .map((fn) => ({ fn, receiver, invocation: { call, args: call.args, scope } })),
    );
    if (runs.length > 0) return walker.each(runs, (run) => writtenIn(walker, run, name));
    const skipped = valueAt(calls.at(-1) ?? instance.node, scope, { kind: 'unset', setter: methods[0] });
    return first.map((value) => (isNothing(value) ? skipped : value));
  }
  const later = await walker.each(methods, (fn) => writtenIn(walker, { fn, receiver }, name));
  const isDefault = ({ route, origin }: Value) =>
    origin.kind !== 'omitted' && !route.some(({ kind }) => kind === 'argument');
  const marked = first.flatMap((value) => placeholders([value], later.length > 0 && isDefault(value)));
  return declaredAs(declarationOf(classes, name)?.type, [...marked, ...later]);
}

/** What a field holds once its object is made. Undefined when the classes have no such field. */
async function firstValues(
  walker: Walker,
  instance: Value,
  classes: Class[],
  name: string,
): Promise<Value[] | undefined> {
  const made = instance.origin.kind === 'instance' ? instance.origin.call : undefined;
  const initializer = made?.file.language === 'csharp' ? made.args.find(isKind('object')) : undefined;
  const entry = initializer?.entries.find((each) => each.kind === 'pair' && each.key === name);
  if (entry) return heldBy(walker, entry, instance.scope);

  const ways = constructions(instance, classes);
  const runs = ways.flat();
  const constructed = await walker.each(runs, (run) => writtenIn(walker, run, name));
  if (ways.length > 0 && ways.every((way) => way.some(({ fn }) => fn && alwaysSets(fn, name))))
    return constructed;

  const setter = classes.flatMap(methodsOf).find((fn) => writesIn(fn, name).length > 0);
  const isSkipped =
    setter?.isConstructor && runs.length > 0 && !runs.some(({ fn }) => fn?.className === setter.className);
  const declaration = declarationOf(classes, name);
  if (declaration && (!isSkipped || declaration.value)) {
    const declared = await declaredValues(walker, instance, classes, declaration, runs.length === 0);
    const initial = declared.map((value): Value =>
      value.node === declaration && value.origin.kind === 'unset'
        ? { ...value, origin: { kind: 'unset', made } }
        : value,
    );
    return [...placeholders(initial, constructed.length > 0), ...constructed];
  }

  // A field that only some method sets is absent until that method has run.
  const cause = isSkipped ? runs.at(-1)?.fn : setter && writesIn(setter, name)[0];
  return (
    cause && [
      ...constructed,
      ...placeholders([valueAt(cause, instance.scope, { kind: 'unset' })], constructed.length > 0),
    ]
  );
}

/** What one run of a method or constructor puts in a field. */
async function writtenIn(walker: Walker, run: Scope, name: string): Promise<Value[]> {
  const { fn } = run;
  if (!fn) return [];
  const promoted = fn.parameters.find((each) => each.isField && isNamed(each, name));
  if (promoted) return declaredAs(promoted.type, await parameterValues(walker, promoted, fn, run));
  return walker.each(writesIn(fn, name), (write) =>
    assignedValues(walker, write, targetIn(write, name), run),
  );
}

function alwaysSets(fn: FunctionNode, name: string): boolean {
  if (fn.parameters.some((each) => each.isField && isNamed(each, name))) return true;
  return (
    !!fn.body &&
    alwaysAssigns(
      fn.body,
      writesIn(fn, name).map((statement) => ({ statement })),
    )
  );
}

function declarationOf(classes: Class[], name: string): Assignment | undefined {
  return classes.flatMap(fieldsOf).find((field) => isNamed(field, name));
}

function isNamed({ target }: Assignment, name: string): boolean {
  return nameOf(target)?.replace(/^[@$]/, '') === name.replace(/^@/, '');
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
  const supplied = owner && !isRecord && suppliedByFramework(field, owner, instance.scope);
  if (supplied) return [supplied];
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
  const values = await walker.each(calls.slice(0, MOST_CONSTRUCTIONS), (call) =>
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

/** A field with no value in the code is not unset when an annotation has something else fill it. */
function suppliedByFramework(field: Assignment, owner: NodeOf<'class'>, scope: Scope): Value | undefined {
  if (field.value || field.file.language === 'python') return undefined;
  const marks = [...(field.decorators ?? []), ...owner.decorators].map((each) => nameOf(each) ?? '');
  if (marks.some((mark) => /^(?:Entity|Column|Table|\w+To(?:One|Many))$/.test(mark))) {
    return valueAt(field, scope, { kind: 'boundary', source: 'database' });
  }
  const filler = marks.find((mark) =>
    /^(?:Autowired|Inject\w*|Resource|Value|Mock|Input|Data|Builder|Setter|Json\w+|\w+ArgsConstructor)$/.test(
      mark,
    ),
  );
  return filler === undefined
    ? undefined
    : lost(field, scope, `${code(textOf(field.target))} is filled in through ${code(`@${filler}`)}`);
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
