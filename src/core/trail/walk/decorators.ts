import type { FunctionNode, Node } from '../../syntax/model';
import { contains, nameOf, within } from '../../syntax/queries';
import type { Walker } from './walker';

// A Python decorator is taken to leave a function and its results alone, unless it forgets to return one.

/** The wrapper that calls the function, and returns nothing. */
export async function forgetfulWrapper(walker: Walker, fn: FunctionNode): Promise<FunctionNode | undefined> {
  const decorators = await walker.each(fn.decorators, (each) => functionsBehind(walker, each));
  return decorators
    .flatMap(innerFunctions)
    .find((inner) => inner.parameters.some(({ rest }) => rest) && givesNothing(inner));
}

/** The decorator that returns nothing, and so leaves `None` under the function's name. */
export async function forgetfulDecorator(
  walker: Walker,
  fn: FunctionNode,
): Promise<FunctionNode | undefined> {
  const applied = await walker.each(fn.decorators, async (each) => {
    const named = await functionsBehind(walker, each);
    return each.kind === 'call' ? named.flatMap(returnedFunctions) : named;
  });
  return applied.find(givesNothing);
}

async function functionsBehind(walker: Walker, decorator: Node): Promise<FunctionNode[]> {
  if (decorator.file.language !== 'python') return [];
  const values = await walker.valuesOf(decorator.kind === 'call' ? decorator.callee : decorator, {});
  return values.flatMap(({ origin }) => (origin.kind === 'function' ? origin.fn : []));
}

function innerFunctions(fn: FunctionNode): FunctionNode[] {
  return fn.file.functions.filter((inner) => inner !== fn && contains(fn, inner));
}

function returnedFunctions(fn: FunctionNode): FunctionNode[] {
  const names = within(fn, 'return').map(({ value }) => nameOf(value));
  return innerFunctions(fn).filter(({ name }) => name !== undefined && names.includes(name));
}

function givesNothing(fn: FunctionNode): boolean {
  return within(fn, 'return').length + within(fn, 'yield').length === 0;
}
