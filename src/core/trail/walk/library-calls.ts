import { code } from '../../sentence';
import { type Call, type Node, textOf } from '../../syntax/model';
import { nameOf } from '../../syntax/queries';
import { NULLISH } from '../conditions';
import { behaves, boundaryOf, dialectOf, isLibraryName } from '../languages/dialects';
import { awaited, partlyApplied, returnsOfCallback } from './calls';
import { elementsOf, subjectOf } from './elements';
import { fullNameOf, indexed, isForeign } from './members';
import { excluding, isNothing, lost, placeholders, type Scope, through, type Value, valueAt } from './value';
import type { Walker } from './walker';

/** The result of a call to code outside the workspace, as far as the language's table knows it. */
export async function foreignResults(
  walker: Walker,
  call: Call,
  callees: Value[],
  scope: Scope,
): Promise<Value[]> {
  const { args, callee } = call;
  const subject = subjectOf(call);
  const subjects = () => (subject ? walker.valuesOf(subject, scope) : Promise.resolve([]));
  const elements = async () => walker.each(await subjects(), (each) => elementsOf(walker, each, call));
  const [resolved] = callees.flatMap(({ origin }) => (origin.kind === 'library' ? [`${origin.name}()`] : []));
  const name = resolved ?? fullNameOf(call);

  const promised = promiseOf(walker, call, name, scope);
  if (promised) return [valueAt(call, scope, { kind: 'promise', results: promised })];
  if (
    name === 'JSON.parse()' &&
    args[0]?.kind === 'call' &&
    nameOf(args[0]) === 'stringify' &&
    args[0].args[0]
  ) {
    return through({ kind: 'read', node: call, scope }, await walker.valuesOf(args[0].args[0], scope));
  }
  const source = boundaryOf(call, name) ?? boundaryOf(call, fullNameOf(call));
  if (source)
    return withFallback(
      walker,
      call,
      [valueAt(call, scope, { kind: 'boundary', source })],
      source === 'environment' ? args[1] : undefined,
      scope,
    );

  if (behaves(call, 'await') && args.length === (subject === args[0] ? 1 : 0)) {
    const promises = (await subjects()).filter(({ origin }) => origin.kind === 'promise');
    if (promises.length > 0) return awaited(walker, promises);
  }
  // A `@contextmanager` gives its `with` what it yields.
  if (nameOf(call) === '__enter__' && (await subjects()).some(({ node }) => node.kind === 'yield'))
    return elements();
  if (nameOf(call) === 'partial' && args[0])
    return partlyApplied(await walker.valuesOf(args[0], scope), call, scope);
  if (behaves(call, 'fold') && args.some(({ kind }) => kind === 'function' || kind === 'name'))
    return returnsOfCallback(walker, call, scope);
  if (
    nameOf(call) === 'getValue' &&
    callee.kind === 'member' &&
    (await subjects()).some(({ origin }) => origin.kind === 'entry')
  )
    return callees;
  if (subject && behaves(call, 'lookup', 'element')) {
    const rest = args.filter((each) => each !== subject);
    const [key, fallback] =
      nameOf(call) === 'orElse' || nameOf(call) === 'next' ? [undefined, rest[0]] : rest;
    const isKeyed = key && key.kind !== 'function' && key.kind !== 'pair';
    const values = isKeyed ? await indexed(walker, call, subject, key, scope) : await elements();
    const mayBeAbsent = behaves(call, 'lookup') && isKeyed;
    const found = mayBeAbsent
      ? values
      : values.filter(({ node, origin }) => node !== call || origin.kind === 'boundary');
    return through(
      { kind: 'read', node: call, scope },
      await withFallback(walker, call, found, nameOf(call) === 'TryGetValue' ? undefined : fallback, scope),
    );
  }
  if (behaves(call, 'end', 'find')) {
    const container = behaves(call, 'end') || args.length === 0 ? subject : undefined;
    return [valueAt(call, scope, { kind: 'lookup', container }), ...(await elements())];
  }
  if (behaves(call, 'nullable'))
    return [valueAt(call, scope, { kind: 'lookup' }), valueAt(call, scope, { kind: 'library', name })];
  if (
    behaves(call, 'identity') &&
    subject &&
    !(nameOf(call) === 'replace' && subject !== args[0]) &&
    name !== 'path.resolve()' &&
    !args.some(({ kind }) => kind === 'pair')
  )
    return through({ kind: 'read', node: call, scope }, await subjects());

  if (subject && (behaves(call, 'copy') || nameOf(call) === 'slice')) {
    const copied = await subjects();
    if (copied.length > 0 && copied.every(({ origin }) => origin.kind === 'boundary')) return copied;
  }
  const entering = callees.filter(({ origin }) => origin.kind === 'boundary');
  if (entering.length > 0 && !isLibraryName(call)) return entering;
  const [unknown] = callees.filter(({ origin }) => origin.kind === 'lost');
  if (unknown && !isLibraryName(call))
    return [lost(call, scope, `the code behind ${code(textOf(callee))} was not found`)];
  if (
    callees.length > 0 &&
    callees.every(isNothing) &&
    !isLibraryName(call) &&
    !callees.some(isForeign) &&
    !dialectOf(call).isCompiled
  )
    return [];
  return [valueAt(call, scope, { kind: 'library', name })];
}

/** `settings.get(key, fallback)` gives the fallback in place of nothing. */
async function withFallback(
  walker: Walker,
  call: Call,
  values: Value[],
  fallback: Node | undefined,
  scope: Scope,
): Promise<Value[]> {
  if (!fallback || fallback.kind === 'function') return values;
  if (fallback.kind === 'literal' && fallback.type === 'null') {
    return values.some(({ origin }) => origin.kind === 'boundary')
      ? values
      : [valueAt(call, scope, { kind: 'lookup' }), ...values];
  }
  const found = values.filter(({ node, origin }) => node !== call || origin.kind === 'boundary');
  const fallbacks = placeholders(await walker.valuesOf(fallback, scope), found.length > 0);
  return [
    ...found.flatMap((each) => excluding(each.origin.kind === 'boundary' ? NULLISH : [], [each])),
    ...fallbacks,
  ];
}

/** For a library call that gives a promise, what that resolves to. */
function promiseOf(
  walker: Walker,
  call: Call,
  name: string,
  scope: Scope,
): (() => Promise<Value[]>) | undefined {
  const subject = subjectOf(call);
  const returned = () => returnsOfCallback(walker, call, scope);
  if (behaves(call, 'promise')) return returned;
  if (subject && behaves(call, 'recover'))
    return async () => [...(await walker.valuesOf(subject, scope)), ...(await returned())];
  if (call.file.language !== 'javascript') return undefined;
  const [executor] = call.args;
  if (name === 'Promise()' && executor?.kind === 'function') {
    const resolve = nameOf(executor.parameters[0]?.target);
    const calls = call.file.calls.filter(
      (each) => each.start > executor.start && each.end <= executor.end && nameOf(each) === resolve,
    );
    return () =>
      walker.each(calls, (each) =>
        each.args[0]
          ? walker.valuesOf(each.args[0], scope)
          : Promise.resolve([valueAt(each, scope, { kind: 'no-return' })]),
      );
  }
  if (subject && (name === 'Promise.resolve()' || nameOf(call) === 'finally'))
    return () => walker.valuesOf(subject, scope);
  // fetch()   response.json()   fs/promises.readFile()
  const source = /^fetch\(\)$|\.json\(\)$|promises\.\w+\(\)$/.test(name) ? boundaryOf(call, name) : undefined;
  return source && (() => Promise.resolve([valueAt(call, scope, { kind: 'boundary', source })]));
}
