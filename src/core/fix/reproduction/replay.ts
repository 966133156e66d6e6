import type { Assignment, Call, FunctionNode, Node } from '../../syntax/model';
import { contains, enclosing, nameOf, namedFunctionOf } from '../../syntax/queries';
import { callsIn } from '../../trail/stack';
import { reaching, variableAt } from '../../trail/walk/definitions';
import { type ClassNode, constructorOf, type Definitions } from '../definitions';
import { argumentsFor } from '../nodes';
import { isReachable } from './reach';
import type { Target } from './target';
import { Usage } from './usage';

/** A value in a test: one that the test makes up, or one that it gets from the workspace's code. */
export type Term =
  | { kind: 'input'; usage: Usage }
  | Invocation
  | { kind: 'new'; class: ClassNode; parameters: readonly Assignment[]; args: Term[] }
  | { kind: 'member'; object: Term; name: string };

/** It has one argument for each parameter. */
export interface Invocation {
  kind: 'call';
  fn: FunctionNode;
  receiver?: Term;
  args: Term[];
}

const LONGEST_CHAIN = 8;

/** A call with made-up values throughout. */
export function plainCall(fn: FunctionNode, receiver: Term = input(fn.className ?? 'instance')): Invocation {
  return { kind: 'call', fn, receiver, args: fn.parameters.map(inputFor) };
}

/**
 * For code that a test cannot or should not run, such as `main`: the calls by which it carries the
 * bad value from its producer to the crash, last the one that fails. All other values are made up.
 */
export async function replay(
  host: Target,
  carriers: ReadonlySet<Node>,
  definitions: Definitions,
): Promise<Invocation[] | undefined> {
  const consumer = host.below.map(({ fn }) => fn && namedFunctionOf(fn)).findLast((fn) => fn !== host.fn);
  const [failing] = callsIn(host.entry, [consumer?.name]);
  if (!consumer || !failing || !isReachable(consumer)) return undefined;
  const replayer = new Replayer(carriers, definitions);
  const action = await replayer.invocation(failing, consumer, 0);

  // A call can also leave the value behind in an object that the failing call reads.
  const earlier = [];
  const scope = host.fn ?? failing.file.nodes[0];
  for (const call of failing.file.calls.filter(
    (each) => scope && contains(scope, each) && each.end <= failing.start,
  )) {
    const callee = call.parent?.kind === 'block' ? await definitions.calleeOf(call) : undefined;
    if (callee?.kind === 'function' && callee !== consumer && carriers.has(callee) && isReachable(callee)) {
      earlier.push(await replayer.invocation(call, callee, 0));
    }
  }
  return replayer.hasCarrier ? [...earlier.slice(-1), action] : undefined;
}

class Replayer {
  /** Whether any replayed call is on the trail, off the stack. */
  hasCarrier = false;
  private readonly variables = new Map<string, Term>();

  constructor(
    private readonly carriers: ReadonlySet<Node>,
    private readonly definitions: Definitions,
  ) {}

  async invocation(call: Call, fn: FunctionNode, depth: number): Promise<Invocation> {
    this.hasCarrier ||= this.carriers.has(fn);
    const receiver =
      call.callee.kind === 'member' && fn.className ? await this.term(call.callee.object, depth) : undefined;
    return {
      ...plainCall(fn, receiver),
      args: await this.terms(fn.parameters, argumentsFor(fn, call), depth),
    };
  }

  private async terms(
    parameters: readonly Assignment[],
    args: readonly (Node | undefined)[],
    depth: number,
  ): Promise<Term[]> {
    const terms = [];
    for (const [index, parameter] of parameters.entries()) {
      const argument = args[index];
      terms.push((argument && (await this.term(argument, depth))) ?? inputFor(parameter));
    }
    return terms;
  }

  /** Undefined for an expression that has nothing to do with the bad value, and is not a variable. */
  private async term(node: Node, depth: number): Promise<Term | undefined> {
    if (depth > LONGEST_CHAIN) return undefined;
    const inner = (part: Node) => this.term(part, depth + 1);
    switch (node.kind) {
      case 'name': {
        const term =
          this.variables.get(node.name) ??
          (await this.definedTerm(node, depth + 1)) ??
          input(node.name, node);
        this.variables.set(node.name, term);
        return term;
      }
      case 'pair':
      case 'cast':
        return inner(node.value);
      case 'unary':
        return inner(node.operand);
      case 'member': {
        const object = await inner(node.object);
        return object && { kind: 'member', object, name: node.name };
      }
      case 'object': {
        const owner = node.type ? await this.definitions.classNamed(node.type, node.file) : undefined;
        const parameters = owner?.members.filter((member) => member.kind === 'assign') ?? [];
        const args = await this.terms(
          parameters,
          argumentsFor({ parameters }, { args: node.entries }),
          depth + 1,
        );
        return owner && args.some(isReplayed) ? { kind: 'new', class: owner, parameters, args } : undefined;
      }
      case 'call':
        return this.callTerm(node, depth + 1);
      default:
        return undefined;
    }
  }

  private async callTerm(call: Call, depth: number): Promise<Term | undefined> {
    const callee = await this.definitions.calleeOf(call);
    if (!callee || !isReachable(callee)) return undefined;
    if (callee.kind === 'function' && !callee.isConstructor) {
      const term = await this.invocation(call, callee, depth);
      return this.carriers.has(callee) || [term.receiver, ...term.args].some(isReplayed) ? term : undefined;
    }
    const owner = callee.kind === 'class' ? callee : enclosing(callee, 'class');
    const { parameters = [] } = (owner && constructorOf(owner)) ?? owner ?? {};
    const args = await this.terms(parameters, argumentsFor({ parameters }, call), depth);
    return owner && args.some(isReplayed) ? { kind: 'new', class: owner, parameters, args } : undefined;
  }

  private async definedTerm(use: Node & { kind: 'name' }, depth: number): Promise<Term | undefined> {
    const [definition] = reaching(use, variableAt(use, use.name)?.definitions ?? []);
    const { statement, target } = definition ?? {};
    if (statement?.kind !== 'assign' || statement.operator !== '=' || !statement.value) return undefined;
    const term = await this.term(statement.value, depth);
    if (!term || !isReplayed(term)) return undefined;
    const key = target?.parent?.kind === 'pair' ? target.parent.key : undefined;
    return key ? { kind: 'member', object: term, name: key } : term;
  }
}

function isReplayed(term: Term | undefined): boolean {
  return term?.kind === 'member' ? isReplayed(term.object) : term !== undefined && term.kind !== 'input';
}

function inputFor({ target, type, file }: Assignment): Term {
  const term = input(nameOf(target) ?? 'input', target.kind === 'name' ? target : undefined);
  term.usage.declare(type, file);
  return term;
}

function input(name: string, node?: Node): Term & { kind: 'input' } {
  return { kind: 'input', usage: new Usage(name, node) };
}
