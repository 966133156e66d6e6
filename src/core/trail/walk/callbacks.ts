import { code } from '../../sentence';
import { type Assignment, type Call, type FunctionNode, type Node, textOf } from '../../syntax/model';
import { contains, nameOf } from '../../syntax/queries';
import { behaves } from '../languages/dialects';
import type { BoundarySource } from '../trail';
import { awaited, calleesOf, returnsOf } from './calls';
import { elementsOf, subjectOf } from './elements';
import { EMITS } from './mentions';
import { argumentValues } from './parameters';
import { lost, type Scope, type Value, valueAt } from './value';
import type { Walker } from './walker';

const LISTENS = /^(?:on|once|addListener|addEventListener|subscribe|listen|handle|register|consume|process)$/;

/** What a function's parameter gets when the function is handed to a call, as `argument`. */
export async function callbackValues(
  walker: Walker,
  parameter: Assignment,
  fn: FunctionNode,
  argument: Node,
  run: Scope,
): Promise<Value[]> {
  const call = takerOf(argument);
  if (!call) return [];
  const scope = walker.scopeOf(call, run);
  const position = fn.parameters.indexOf(parameter);
  const given = (by: Call, args: Node[], near: Scope) =>
    argumentValues(
      walker,
      parameter,
      { label: fn, parameters: fn.parameters },
      { call: by, args, scope: walker.scopeOf(by, near) },
      run,
    );

  const inner = await callsOfHandedFunction(walker, call, argument, scope);
  if (inner.length > 0) return walker.each(inner, (each) => given(each.call, each.call.args, each.scope));

  const subject = subjectOf(call);
  const name = nameOf(call) ?? '';
  if (
    subject &&
    subject !== argument &&
    behaves(call, 'map', 'filter', 'visit', 'find', 'copy', 'end', 'element')
  ) {
    const subjects = await walker.valuesOf(subject, scope);
    const elements = await walker.each(subjects, (each) => elementsOf(walker, each, subject));
    if (behaves(call, 'fold')) {
      if (position > 0) return elements;
      const first = call.args.find((each) => each !== argument);
      return [
        ...(first ? await walker.valuesOf(first, scope) : elements),
        ...(await returnsOf(walker, fn, run)),
      ];
    }
    if (position === 0 && fn.parameters.length === 1) return elements;
    if (position === 1 && argument !== fn && call.file.language === 'javascript' && !/sort/i.test(name))
      return [valueAt(argument, scope, { kind: 'position' })];
    // Ruby takes each element apart for a block with several parameters, and a hash gives key and value.
    const isHash = subjects.some(({ node }) => node.kind === 'object') || call.file.language === 'java';
    if (isHash || /sort/i.test(name)) return position === 1 || !isHash ? elements : [valueAt(parameter, run)];
    if (call.file.language !== 'ruby' || name.startsWith('each_with'))
      return position === 0 ? elements : [valueAt(parameter, run)];
    return walker.each(elements, (each) =>
      each.node.kind === 'list' && each.node.items[position]
        ? walker.valuesOf(each.node.items[position], each.scope)
        : elementsOf(walker, each, parameter),
    );
  }
  if (subject && behaves(call, 'promise') && !behaves(call, 'defer'))
    return awaited(walker, await walker.valuesOf(subject, scope));
  if (behaves(call, 'defer')) {
    const packed = call.args.find((each) => each.kind === 'pair' && each.key === 'args');
    const rest = call.args.slice(
      call.args.indexOf(argument) + (/^set(?:Timeout|Interval)$/.test(name) ? 2 : 1),
    );
    return given(
      call,
      packed?.kind === 'pair' && packed.value.kind === 'list' ? packed.value.items : rest,
      scope,
    );
  }

  const [topic] = call.args;
  if (topic && topic !== argument && LISTENS.test(name)) {
    const emits = await emitsOf(walker, topic);
    if (emits.length > 0) return walker.each(emits, (emit) => given(emit, emit.args.slice(1), {}));
  }
  const source = listenerBoundary(call);
  if (source) return [valueAt(parameter, run, { kind: 'boundary', source })];
  return [
    lost(parameter, run, `${code(textOf(parameter.target))} is supplied by ${code(textOf(call.callee))}`),
  ];
}

/** The call that a function is handed to, past Java's `Comparator.comparing(f)` and `Collectors.groupingBy(f)`. */
function takerOf({ parent }: Node): Call | undefined {
  if (parent?.kind !== 'call') return undefined;
  return behaves(parent, 'wrap') && parent.parent?.kind === 'call' ? parent.parent : parent;
}

/** Where the workspace's own function calls the function that it is given. */
async function callsOfHandedFunction(
  walker: Walker,
  call: Call,
  argument: Node,
  scope: Scope,
): Promise<{ call: Call; scope: Scope }[]> {
  const callees = await walker.sharing(0.3, () => calleesOf(walker, call, scope));
  return callees.flatMap(({ origin, scope: outer }) => {
    if (origin.kind !== 'function') return [];
    const { fn, receiver } = origin;
    const name =
      argument.kind === 'pair' ? argument.key : nameOf(fn.parameters[call.args.indexOf(argument)]?.target);
    const isCallOfIt = ({ callee }: Call) =>
      [name, 'yield'].includes(nameOf(callee) ?? '') ||
      (callee.kind === 'member' && name !== undefined && nameOf(callee.object) === name);
    const run = { fn, receiver, outer, invocation: { call, args: call.args, scope } };
    return fn.file.calls
      .filter((each) => isCallOfIt(each) && contains(fn, each))
      .map((each) => ({ call: each, scope: run }));
  });
}

async function emitsOf(walker: Walker, topic: Node): Promise<Call[]> {
  const keyOf = (node: Node | undefined) => (node?.kind === 'literal' ? node.value : nameOf(node));
  const key = keyOf(topic);
  const files = key ? await walker.filesWith('emit', key, topic.file) : [];
  return files
    .flatMap(({ calls }) => calls)
    .filter((call) => EMITS.includes(nameOf(call) ?? '') && keyOf(call.args[0]) === key);
}

/** What comes into a callback that is registered for routes, messages or data. */
function listenerBoundary(call: Call): BoundarySource | undefined {
  const callee = textOf(call.callee);
  const [topic] = call.args;
  const label = topic?.kind === 'literal' ? topic.value : '';
  if (
    /ipc|parentPort|onDidReceiveMessage/.test(callee) ||
    (label === 'message' && /process|worker|child/i.test(callee))
  )
    return 'ipc';
  if (label === 'message' || /(?:consume|subscribe)$/i.test(callee)) return 'message';
  if (label === 'line' || label === 'data') return 'input';
  if (callee.endsWith('readFile')) return 'file';
  return undefined;
}

/** What comes into a parameter of a function that a framework or the runtime calls. */
export function entryBoundary(parameter: Assignment, fn: FunctionNode): BoundarySource | undefined {
  const marks = [...fn.decorators, ...(parameter.decorators ?? [])].map((each) => nameOf(each) ?? '');
  // @app.route   @PostMapping   @RequestBody   [HttpGet]   [FromBody]   @Body()
  if (
    marks.some((mark) =>
      /^(?:route|get|post|put|patch|delete|body|query|param)$|Mapping$|^(?:Request|Http|From)[A-Z]/i.test(
        mark,
      ),
    )
  )
    return 'request';
  if (marks.some((mark) => /Listener$|task$|^(?:Message|Event)Pattern$/.test(mark))) return 'message';
  if (/^(?:lambda_)?handler$/.test(fn.name ?? '') && nameOf(parameter.target) === 'event') return 'message';
  return /^main$/i.test(fn.name ?? '') && fn.modifiers.includes('static') ? 'input' : undefined;
}
