import { type Assignment, type Call, type FunctionNode, type Node, textOf } from '../../syntax/model';
import { enclosing, nameOf, namedFunctionOf } from '../../syntax/queries';
import { callsIn } from '../../trail/stack';
import { variableAt } from '../../trail/walk/definitions';
import { reaching } from '../../trail/walk/reaching';
import { type ClassNode, constructorOf, type Definitions } from '../definitions';
import { argumentsFor } from '../nodes';
import { isReachable } from './reach';
import type { Target } from './target';
import { Usage } from './usage';

/** A value in a test: one that the test makes up, or one that it gets from the workspace's code. */
export type Term = (
  | { kind: 'input'; usage: Usage }
  | Invocation
  | { kind: 'new'; class: ClassNode; parameters: readonly Assignment[]; args: Term[] }
  | { kind: 'member'; object: Term; name: string }
  | { kind: 'list'; item: Term }
) & { variable?: string };

/** It has one argument for each parameter. */
export interface Invocation {
  kind: 'call';
  fn: FunctionNode;
  receiver?: Term;
  args: Term[];
}

/** Whether the bad value is made in a function, or goes through it, before the failing call. */
type IsCarrier = (fn: FunctionNode) => Promise<boolean>;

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
  isCarrier: IsCarrier,
  definitions: Definitions,
): Promise<Invocation[] | undefined> {
  const consumer = host.below.findLast(({ fn }) => fn !== host.fn)?.fn;
  const [failing] = callsIn(host.entry, [consumer?.name]);
  if (!consumer || !failing || !isReachable(consumer)) return undefined;
  const replayer = new Replayer(isCarrier, definitions);

  // A call can also leave the value behind in an object that the failing call reads.
  let earlier: Invocation | undefined;
  const isEarlierStatement = (call: Call) =>
    call.parent?.kind === 'block' &&
    call.end <= failing.start &&
    namedFunctionOf(call) === namedFunctionOf(failing);
  for (const call of failing.file.calls.filter(isEarlierStatement).toReversed()) {
    const callee = await definitions.calleeOf(call);
    if (
      callee?.kind !== 'function' ||
      callee === consumer ||
      !(await isCarrier(callee)) ||
      !isReachable(callee)
    )
      continue;
    earlier = await replayer.invocation(call, callee, 0);
    for (const term of [earlier.receiver, ...earlier.args]) replayer.changed.add(term);
    break;
  }
  const action = await replayer.invocation(failing, consumer, 0);
  return replayer.hasCarrier ? [earlier ?? [], action].flat() : undefined;
}

class Replayer {
  hasCarrier = false;
  /** The inputs that an earlier call may have put the value into. */
  readonly changed = new Set<Term | undefined>();
  private readonly variables = new Map<string, Term>();

  constructor(
    private readonly isCarrier: IsCarrier,
    private readonly definitions: Definitions,
  ) {}

  async invocation(call: Call, fn: FunctionNode, depth: number): Promise<Invocation> {
    this.hasCarrier ||= await this.isCarrier(fn);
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
        return object && this.isReplayed(object) ? { kind: 'member', object, name: node.name } : undefined;
      }
      case 'object': {
        const owner = node.type ? await this.definitions.classNamed(node.type, node.file) : undefined;
        const parameters = owner?.members.filter((member) => member.kind === 'assign') ?? [];
        const args = await this.terms(
          parameters,
          argumentsFor({ parameters }, { args: node.entries }),
          depth + 1,
        );
        return owner && args.some(this.isReplayed)
          ? { kind: 'new', class: owner, parameters, args }
          : undefined;
      }
      case 'list':
        return this.listTerm(node.items, depth + 1);
      case 'call':
        return /^(?:of|asList)$/.test(nameOf(node) ?? '')
          ? this.listTerm(node.args, depth + 1)
          : this.callTerm(node, depth + 1);
      default:
        return undefined;
    }
  }

  private async callTerm(call: Call, depth: number): Promise<Term | undefined> {
    const callee = await this.definitions.calleeOf(call);
    if (!callee || !isReachable(callee)) return undefined;
    if (callee.kind === 'function' && !callee.isConstructor) {
      const term = await this.invocation(call, callee, depth);
      return (await this.isCarrier(callee)) || [term.receiver, ...term.args].some(this.isReplayed)
        ? term
        : undefined;
    }
    const owner = callee.kind === 'class' ? callee : enclosing(callee, 'class');
    const { parameters = [] } = (owner && constructorOf(owner)) ?? owner ?? {};
    const args = await this.terms(parameters, argumentsFor({ parameters }, call), depth);
    return owner && args.some(this.isReplayed) ? { kind: 'new', class: owner, parameters, args } : undefined;
  }

  private async listTerm(items: readonly Node[], depth: number): Promise<Term | undefined> {
    const [first] = items;
    const item = first?.file.language === 'go' ? undefined : first && (await this.term(first, depth));
    return item && this.isReplayed(item) ? { kind: 'list', item } : undefined;
  }

  private async definedTerm(use: Node & { kind: 'name' }, depth: number): Promise<Term | undefined> {
    const [definition] = reaching(use, variableAt(use, use.name)?.definitions ?? []);
    const { statement, target } = definition ?? {};
    if (statement?.kind !== 'assign' || !statement.value) return undefined;
    const source = statement.operator === 'of' ? addedTo(statement.value) : statement.value;
    const term = source && (await this.term(source, depth));
    if (!term || !this.isReplayed(term)) return undefined;
    const key = target?.parent?.kind === 'pair' ? target.parent.key : undefined;
    return key ? { kind: 'member', object: term, name: key } : Object.assign(term, { variable: use.name });
  }

  private readonly isReplayed = (term: Term | undefined): boolean =>
    term !== undefined && (term.kind !== 'input' || this.changed.has(term));
}

/** What the same function puts into a list. */
function addedTo(list: Node): Node | undefined {
  const adds = ({ callee }: Call) =>
    callee.kind === 'member' &&
    ['add', 'push', 'append'].includes(callee.name) &&
    textOf(callee.object) === textOf(list);
  return list.file.calls.find((call) => adds(call) && namedFunctionOf(call) === namedFunctionOf(list))
    ?.args[0];
}

function inputFor({ target, type, file }: Assignment): Term {
  const term = input(nameOf(target) ?? 'input', target.kind === 'name' ? target : undefined);
  term.usage.declare(type, file);
  return term;
}

function input(name: string, node?: Node): Term & { kind: 'input' } {
  return { kind: 'input', usage: new Usage(name, node) };
}
