import { code } from '../../sentence';
import { alwaysLeaves } from '../../syntax/guards';
import { type Call, type FunctionNode, textOf } from '../../syntax/model';
import { enclosing, nameOf, within } from '../../syntax/queries';
import { dialectOf, isLibraryName } from '../languages/dialects';
import { instanceOf, methodsCalled } from './classes';
import { forgetfulWrapper } from './decorators';
import { subjectOf } from './elements';
import { foreignResults } from './library-calls';
import { fullNameOf, project } from './members';
import { moduleValue, wholeExport } from './modules';
import { declaredAs, guessed, lost, type Scope, through, type Value, valueAt } from './value';
import type { Walker } from './walker';

/** How many calls deep the walk goes into functions that have already returned. */
const DEEPEST_CALL = 5;
const MOST_NAMESAKES = 3;

export async function resultsOf(walker: Walker, call: Call, scope: Scope): Promise<Value[]> {
  const { callee, args } = call;
  const [first] = args;
  if (callee.kind === 'name' && callee.name === 'require' && first?.kind === 'literal') {
    return wholeExport(walker, await moduleValue(walker, first.value, call.file, call, scope));
  }
  const ownClass = callee.kind === 'self' ? enclosing(call, 'class') : undefined;
  if (ownClass) return [instanceOf(ownClass, scope, call)];

  const callees = await walker.sharing(0.5, () => calleesOf(walker, call, scope));
  const own = callees.filter((each) => each.origin.kind === 'function' || each.node.kind === 'class');
  const results = await walker.each(own, async (each) =>
    guessed(await invoke(walker, each, call, scope), !!each.isGuessed),
  );
  // Ruby's attributes and the components of a Java record are read by a call.
  const isAccessor =
    args.length === 0 && callee.kind === 'member' && ['ruby', 'java'].includes(call.file.language);
  const fields = isAccessor ? callees.filter((each) => !own.includes(each) && isFieldValue(each)) : [];
  if (results.length + fields.length > 0 || own.length > 0)
    return [...results, ...through({ kind: 'read', node: call, scope }, fields)];
  return foreignResults(walker, call, callees, scope);
}

function isFieldValue({ origin, route }: Value): boolean {
  const isStored = route.some(
    ({ kind, isCarrier }) => !isCarrier && (kind === 'write' || kind === 'argument'),
  );
  return isStored || origin.kind === 'unset' || origin.kind === 'omitted';
}

/** What a call can be calling. A method of an unknown object is guessed by its name, if few have that name. */
export async function calleesOf(walker: Walker, call: Call, scope: Scope): Promise<Value[]> {
  const { callee } = call;
  if (callee.kind !== 'member') return walker.valuesOf(callee, scope);
  const receivers = await walker.valuesOf(callee.object, scope);
  const isPlainData = ({ origin, node }: Value) =>
    origin.kind === 'expression' &&
    node.kind !== 'class' &&
    isLibraryName(call) &&
    !(
      node.kind === 'object' &&
      node.entries.some((entry) => entry.kind === 'pair' && entry.key === callee.name)
    );
  const found = await walker.each(receivers, (each) =>
    isPlainData(each) ? Promise.resolve([]) : project(walker, each, callee.name, callee, scope),
  );
  const isUnknown =
    receivers.length === 0 ||
    receivers.some(({ origin }) => origin.kind === 'lost') ||
    nameOf(callee.object) === 'super';
  if (!isUnknown || isLibraryName(call) || found.some(({ origin }) => origin.kind === 'function'))
    return found;
  const namesakes = (await methodsCalled(walker, callee.name, call.file, call)).filter(
    (fn) => fn !== scope.fn,
  );
  if (namesakes.length === 0 || namesakes.length > MOST_NAMESAKES) return found;
  return guessed(
    namesakes.map((fn) => valueAt(fn, {}, { kind: 'function', fn })),
    namesakes.length > 1,
  );
}

async function invoke(walker: Walker, callee: Value, call: Call, scope: Scope): Promise<Value[]> {
  if (callee.origin.kind !== 'function')
    return callee.node.kind === 'class' ? [instanceOf(callee.node, scope, call)] : [];
  const { fn, receiver } = callee.origin;
  if (call.isNew) return [instanceOf(fn, scope, call)];
  const via = call.callee.kind === 'member' && call.callee.name !== fn.name ? call.callee.name : undefined;
  if (via === 'bind') return partlyApplied([callee], call, scope);

  let depth = 0;
  for (let run = scope; run.invocation; run = run.invocation.scope, depth++) {
    if (run.fn === fn) return [];
  }
  if (depth >= DEEPEST_CALL)
    return [lost(call, scope, `${code(textOf(call))} is many calls away from the stack`)];
  const args = via === 'call' ? call.args.slice(1) : call.args;
  const run: Scope = { fn, receiver, invocation: { call, args, scope }, outer: callee.scope };
  const wrapper = await forgetfulWrapper(walker, fn);
  const results = async () =>
    through(
      { kind: 'result', node: call, scope, fn },
      wrapper ? [valueAt(wrapper, {}, { kind: 'no-return' })] : await returnsOf(walker, fn, run),
    );
  const isPromise = fn.modifiers.includes('async') && within(fn, 'yield').length === 0;
  return isPromise ? [valueAt(call, scope, { kind: 'promise', results })] : results();
}

/** The functions that `f.bind(self, a)` or `partial(f, a)` gives. */
export function partlyApplied(values: Value[], call: Call, scope: Scope): Value[] {
  const bound = { call, args: call.args.slice(1), scope };
  return values.map((each) =>
    each.origin.kind === 'function' && bound.args.length > 0
      ? { ...each, origin: { ...each.origin, bound } }
      : each,
  );
}

export async function returnsOf(walker: Walker, fn: FunctionNode, run: Scope): Promise<Value[]> {
  const yields = within(fn, 'yield');
  if (yields.length > 0) return yields.map((each) => valueAt(each, run));
  const values = await walker.each(within(fn, 'return'), async (statement) => {
    if (!statement.value)
      return dialectOf(fn).isCompiled ? [] : [valueAt(statement, run, { kind: 'no-return' })];
    return through(
      { kind: 'return', node: statement.value, scope: run },
      await walker.valuesOf(statement.value, run),
    );
  });
  const fallsOff = !dialectOf(fn).isCompiled && !alwaysLeaves(fn.body, false);
  return declaredAs(fn.returnType, fallsOff ? [...values, valueAt(fn, run, { kind: 'no-return' })] : values);
}

/** What the function that is passed to a call returns. */
export async function returnsOfCallback(walker: Walker, call: Call, scope: Scope): Promise<Value[]> {
  const subject = subjectOf(call);
  const callback =
    call.args.find(({ kind }) => kind === 'function') ?? call.args.find((each) => each !== subject);
  const callbacks = callback ? await walker.valuesOf(callback, scope) : [];
  return walker.each(callbacks, async ({ origin, scope: outer }) => {
    if (origin.kind !== 'function')
      return [valueAt(call, scope, { kind: 'library', name: `${fullNameOf(call)}[]` })];
    const { fn, receiver } = origin;
    const results = () => returnsOf(walker, fn, { fn, receiver, outer });
    return fn.modifiers.includes('async') ? [valueAt(call, scope, { kind: 'promise', results })] : results();
  });
}

export function awaited(walker: Walker, values: Value[]): Promise<Value[]> {
  return walker.each(values, async (value) => {
    if (value.origin.kind !== 'promise') return [value];
    const { results: settle } = value.origin;
    const results = await walker.deeper(async () => awaited(walker, await settle()), []);
    return guessed(
      results.map((each) => ({ ...each, route: [...value.route, ...each.route] })),
      !!value.isGuessed,
    );
  });
}
