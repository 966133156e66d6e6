import { type Assignment, type Call, type FunctionNode, type Node, textOf } from '../../syntax/model';
import { enclosing, nameOf } from '../../syntax/queries';
import type { Trail } from '../../trail/trail';
import { constructorOf, type Definitions } from '../definitions';
import { argumentsFor } from '../nodes';
import type { FailingPath } from './failing-path';
import { builtInFunction, callForeign } from './foreign-calls';
import { combine, constant, lookUp } from './operations';
import { passedCheck, spoil, steer } from './steering';
import { Usage } from './usage';

/** One call being read. */
interface Run {
  variables: Map<string, Usage>;
  self?: Usage;
  returned: Usage[];
  depth: number;
  /** `failing` follows the trace's own calls, `near` is a call made on the way, and `apart` is other code. */
  course: 'failing' | 'near' | 'apart';
}

const DEEPEST_CALL = 6;
const MOST_CALLS = 150;

/** Reads code as if running it, every branch once, and notes on each value what is done with it. */
export class Observer {
  /** The workspace's functions that the code was seen to call. */
  readonly entered = new Set<FunctionNode>();
  private calls = 0;

  constructor(
    private readonly definitions: Definitions,
    private readonly path: FailingPath,
  ) {}

  /** Reads a call with one argument for each parameter, and gives what it returns. */
  observe(
    fn: FunctionNode,
    self: Usage | undefined,
    args: readonly Usage[],
    course: Run['course'],
  ): Promise<Usage> {
    return this.enter(fn, args, { variables: new Map(), self, returned: [], depth: 0, course });
  }

  private async enter(fn: FunctionNode, args: readonly (Usage | undefined)[], run: Run): Promise<Usage> {
    for (const [index, parameter] of fn.parameters.entries()) {
      const usage = args[index]?.declare(parameter.type, fn.file) ?? new Usage();
      if (parameter.value?.kind === 'literal') usage.is((await this.read(parameter.value, run)).kind);
      await this.bind(parameter.target, usage, run);
    }
    if (fn.body) await this.read(fn.body, run);
    return run.returned[0] ?? new Usage();
  }

  private async read(node: Node, run: Run): Promise<Usage> {
    const usage = await this.evaluate(node, run);
    const guard = this.path.guards.get(node);
    const isMet = run.course === 'failing' || (run.course === 'near' && !guard?.onStack);
    const wanted = guard && isMet ? guard : passedCheck(node);
    if (wanted) await steer(wanted, (part) => this.evaluate(part, run));
    const { trail } = this.path;
    const badValue =
      trail && run.course === 'failing' && node.children.find((child) => isBadValue(child, trail));
    if (badValue) spoil(await this.evaluate(badValue, run), trail);
    return usage;
  }

  private async evaluate(node: Node, run: Run): Promise<Usage> {
    switch (node.kind) {
      case 'name':
        return run.variables.get(node.name) ?? this.outerValue(node, run);
      case 'self':
        return run.self ?? new Usage();
      case 'literal':
        return constant(node);
      case 'member': {
        const object = await this.read(node.object, run);
        if (node.name !== 'length') return object.field(node.name, node);
        object.is('sized');
        return new Usage().is('number');
      }
      case 'index':
        return lookUp(
          await this.read(node.object, run),
          node.index && (await this.read(node.index, run)),
          node,
        );
      case 'call':
        return this.call(node, run);
      case 'assign':
        return this.assign(node, run);
      case 'binary':
        return combine(node.operator, await this.read(node.left, run), await this.read(node.right, run));
      case 'unary': {
        const operand = await this.read(node.operand, run);
        if (node.operator === 'typeof') return new Usage();
        return operand.is(node.operator === '-' ? 'number' : node.operator === '!' ? 'boolean' : undefined);
      }
      case 'cast':
      case 'pair':
      case 'spread':
        return this.read(node.value, run);
      case 'function':
        return this.callback(node, [], run);
      case 'class':
        return new Usage();
      default:
        return this.gather(node, run);
    }
  }

  /** Statements, and expressions that are made of their parts. */
  private async gather(node: Node, run: Run): Promise<Usage> {
    const usage = new Usage();
    if (node.kind === 'if')
      (await this.evaluate(node.condition, { ...run, depth: DEEPEST_CALL })).is('boolean');
    const parts = node.kind === 'comprehension' ? [...node.clauses, node.element] : node.children;
    for (const part of parts) {
      const value = await this.read(part, run);
      if (node.kind === 'return' && part.kind !== 'literal') run.returned.push(value);
      else if (node.kind === 'if' && part === node.then) usage.sources.push(value);
      else if (node.kind === 'object' && part.kind === 'spread') usage.sources.push(value);
      else if (node.kind === 'object' && part.kind === 'pair') usage.written.set(part.key ?? '', value);
      else if (node.kind === 'list' && part.kind === 'spread') usage.element = value.is('list').item();
      else if (node.kind === 'list' || node.kind === 'comprehension') usage.element = value;
    }
    return usage.is(node.kind === 'template' ? 'string' : undefined);
  }

  /** A field that Java names without `this`, or a constant. */
  private async outerValue(node: Node & { kind: 'name' }, run: Run): Promise<Usage> {
    const owner = node.file.language === 'java' ? enclosing(node, 'class') : undefined;
    const names = (each: Node) => each.kind === 'assign' && nameOf(each.target) === node.name;
    const isConstant = node.name === node.name.toUpperCase();
    if (run.self && !isConstant && owner?.children.some(names)) return run.self.field(node.name, node);
    const [value, rival] = isConstant ? await this.definitions.valuesOf(node) : [];
    return value?.node.kind === 'literal' && !rival ? constant(value.node) : new Usage();
  }

  private async assign(node: Assignment, run: Run): Promise<Usage> {
    const value = node.value ? await this.read(node.value, run) : new Usage();
    if (node.operator === 'of') await this.bind(node.target, value.is('list').item(), run);
    else if (node.operator === 'in') await this.bind(node.target, new Usage().is('string'), run);
    else if (node.operator === '=') await this.bind(node.target, value, run);
    else combine(node.operator.slice(0, -1), await this.read(node.target, run), value);
    return value;
  }

  private async bind(target: Node, usage: Usage, run: Run): Promise<void> {
    if (target.kind === 'name') {
      usage.node ??= target;
      run.variables.set(target.name, usage);
    } else if (target.kind === 'member') {
      (await this.read(target.object, run)).written.set(target.name, usage);
    } else if (target.kind === 'assign') {
      await this.bind(target.target, usage, run);
    } else if (target.kind === 'list') {
      usage.is('list').limits.push({ operator: '>=', bound: target.items.length });
      for (const item of target.items) await this.bind(item, usage.item(), run);
    } else if (target.kind === 'object') {
      for (const entry of target.entries) {
        if (entry.kind === 'pair') await this.bind(entry.value, usage.field(entry.key ?? ''), run);
      }
    } else await this.read(target, run);
  }

  private async call(call: Call, run: Run): Promise<Usage> {
    const { callee } = call;
    const receiver = callee.kind === 'member' ? await this.read(callee.object, run) : undefined;
    const args: Usage[] = [];
    for (const each of call.args)
      args.push(each.kind === 'function' ? new Usage() : await this.read(each, run));

    const given = callee.kind === 'name' ? run.variables.get(callee.name) : undefined;
    const isWorthAsking =
      !given && !builtInFunction(call) && run.depth < DEEPEST_CALL && this.calls < MOST_CALLS;
    const own = isWorthAsking ? await this.definitions.calleeOf(call) : undefined;
    if (own) return this.callOwn(call, own, receiver ?? run.self, args, run);
    return callForeign(call, { given, receiver, args }, (fn, values) => this.callback(fn, values, run));
  }

  private async callOwn(
    call: Call,
    callee: Node,
    receiver: Usage | undefined,
    args: Usage[],
    run: Run,
  ): Promise<Usage> {
    const fn =
      callee.kind === 'class' ? constructorOf(callee) : callee.kind === 'function' ? callee : undefined;
    const instance = callee.kind === 'class' || call.isNew ? new Usage() : undefined;
    if (!fn) return instance ?? new Usage();
    this.calls++;
    this.entered.add(fn);
    const isOnStack = this.path.stack.some(
      ({ path, line }) => path === call.file.path && call.line <= line && line <= call.endLine,
    );
    const course = run.course === 'failing' && !isOnStack ? 'near' : run.course;
    const variables = new Map(fn.file === call.file && enclosing(fn, 'function') ? run.variables : []);
    const inner = { variables, self: instance ?? receiver, returned: [], depth: run.depth + 1, course };
    const result = await this.enter(
      fn,
      argumentsFor(fn, call).map((node) => node && args[call.args.indexOf(node)]),
      inner,
    );
    return instance ?? result;
  }

  private callback(fn: FunctionNode, args: readonly Usage[], run: Run): Promise<Usage> {
    return this.enter(fn, args, { ...run, variables: new Map(run.variables), returned: [] });
  }
}

function isBadValue(node: Node, { value: { place, expression } }: Trail): boolean {
  return (
    node.line === place.line &&
    node.column === place.column &&
    node.file.path === place.path &&
    textOf(node) === expression
  );
}
