import { groupBy } from '../../group-by';
import { acceptsArguments } from '../../syntax/callers';
import { simpleTypeName } from '../../syntax/languages/rules';
import {
  type Assignment,
  type Call,
  type FunctionNode,
  type NodeOf,
  type SourceFile,
  textOf,
} from '../../syntax/model';
import { isKind, nameOf, remembered } from '../../syntax/queries';
import { findClass } from './modules';
import { type Scope, type Value, valueAt } from './value';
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

export function fieldsOf(type: Class): Assignment[] {
  return type.kind === 'class' ? [...type.parameters, ...type.members.filter(isKind('assign'))] : [];
}

export async function methodsNamed(
  walker: Walker,
  classes: Class[],
  name: string,
  call: Call | undefined,
): Promise<FunctionNode[]> {
  const fits = (fn: FunctionNode) =>
    fn.name === name &&
    !fn.modifiers.includes('set') &&
    !fn.decorators.some((each) => nameOf(each) === 'overload') &&
    (!call || acceptsArguments(fn, call));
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
  const files = await walker.filesWith('method', name, near);
  return files
    .flatMap((file) => functionsByName(file).get(name) ?? [])
    .filter((fn) => fn.body && (!call || acceptsArguments(fn, call)));
}

export function isGetter({ modifiers, decorators }: FunctionNode): boolean {
  return modifiers.includes('get') || decorators.some((each) => /property$/.test(nameOf(each) ?? ''));
}

export const hasDynamicMembers = remembered((type: Class) =>
  /__getattr__|method_missing|function __get|\b(?:setattr|Object\.assign)\((?:self|this)|__dict__/.test(
    textOf(type),
  ),
);

const functionsByName = remembered(({ functions }: SourceFile) => groupBy(functions, ({ name }) => name));
