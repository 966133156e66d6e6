import { code } from '../../sentence';
import { type FunctionNode, type Node, type NodeOf, textOf } from '../../syntax/model';
import { ancestorsOf, callOf, isKind, nameOf } from '../../syntax/queries';
import { dialectOf } from '../languages/dialects';
import { returnsOf } from './calls';
import {
  type Class,
  fieldsOf,
  hasDynamicMembers,
  instanceOf,
  isGetter,
  lineageOf,
  methodsCalled,
  methodsNamed,
  methodsOf,
} from './classes';
import { elementsOf } from './elements';
import { enumPart } from './enums';
import { selfValues } from './self';
import { keysOf, nearestSpelling } from './spelling';
import { storedValues, writesIn } from './stored';
import { methodsRunBefore, readTooEarly } from './too-early';
import { guessed, isNothing, lost, type Scope, type Value, valueAt } from './value';
import type { Walker } from './walker';

/** Up to this many, each implementation of an abstract method is weighed. More are only leads. */
const FEW_IMPLEMENTATIONS = 3;

/** The methods and fields of an instance under one name. Undefined when its class has none. */
export async function fieldValues(
  walker: Walker,
  instance: Value,
  name: string,
  read: Node,
  scope: Scope,
): Promise<Value[] | undefined> {
  if (instance.origin.kind !== 'instance') return undefined;
  const { classes, isComplete } = await lineageOf(walker, instance.origin.class);
  const receiver = { ...instance, route: [] };
  const call = read.kind === 'call' ? read : callOf(read);
  const asMethod = (fn: FunctionNode) => valueAt(fn, instance.scope, { kind: 'function', fn, receiver });

  // A JavaScript instance does not see the static fields of its class.
  const isStatic = (field: Node) =>
    field.file.language === 'javascript' && field.file.text.startsWith('static ', field.start);
  if (
    instance.origin.call &&
    classes.flatMap(fieldsOf).some((field) => nameOf(field.target) === name && isStatic(field))
  )
    return undefined;

  // Java keeps the names of methods and of fields apart.
  const methods =
    call || read.file.language !== 'java' ? await methodsNamed(walker, classes, name, call) : [];
  const [method] = methods;
  if (method && isGetter(method)) return returnsOf(walker, method, { fn: method, receiver });
  if (method?.body) {
    // A field of the same name hides the method.
    const isHidden =
      ['python', 'javascript'].includes(read.file.language) &&
      classes.flatMap(methodsOf).some((fn) => writesIn(fn, name).some(({ value }) => value?.kind !== 'call'));
    const hiding = isHidden ? await storedValues(walker, instance, classes, name) : undefined;
    return [asMethod(method), ...(hiding ?? []).filter((each) => !isNothing(each))];
  }
  if (method) {
    const implementations = await methodsCalled(walker, name, method.file, call);
    return guessed(implementations.map(asMethod), implementations.length > FEW_IMPLEMENTATIONS);
  }

  const values =
    (isComplete ? await readTooEarly(walker, classes, name, read, scope) : undefined) ??
    (await storedValues(walker, instance, classes, name, methodsRunBefore(read, classes))) ??
    enumPart(instance.origin.class, name, read, scope);
  if (values) return values;
  const javaMethod = classes.flatMap(methodsOf).find((fn) => fn.name === name);
  if (javaMethod) return [asMethod(javaMethod)];
  const isOpen = !isComplete || !instance.origin.call || classes.some(hasDynamicMembers);
  return isOpen && !dialectOf(read).isCompiled && !nearestSpelling(name.replace('@', ''), keysOf(instance))
    ? [lost(read, instance.scope, `no code of its class sets ${code(name)}`)]
    : undefined;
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
          scope,
        )) ?? [],
    );
    // Ruby calls a method by its bare name.
    const isCalled = use.file.language === 'ruby' && !callOf(use);
    return walker.each(values, (value) =>
      isCalled && value.origin.kind === 'function'
        ? returnsOf(walker, value.origin.fn, { fn: value.origin.fn, receiver: value.origin.receiver })
        : Promise.resolve([value]),
    );
  }
  return undefined;
}

/** What an instance's own `__getitem__` or `[]` gives, or else its iterator. */
export async function indexerResults(walker: Walker, instance: Value, read: Node): Promise<Value[]> {
  const { classes } =
    instance.origin.kind === 'instance' ? await lineageOf(walker, instance.origin.class) : { classes: [] };
  const fn = classes
    .flatMap(methodsOf)
    .find(({ name }) => name === '__getitem__' || name === '[]' || name === 'offsetGet');
  if (fn) return returnsOf(walker, fn, { fn, receiver: { ...instance, route: [] } });
  const iterator = classes
    .flatMap(methodsOf)
    .find(({ name }) => /^(?:__iter__|iterator|\[Symbol\.(?:asyncI|i)terator\])$/.test(name ?? ''));
  if (iterator && read.kind !== 'index')
    return walker.each(
      await returnsOf(walker, iterator, { fn: iterator, receiver: { ...instance, route: [] } }),
      (each) => elementsOf(walker, each, read),
    );
  return [lost(read, instance.scope, `the code that answers ${code(textOf(read))} was not found`)];
}
