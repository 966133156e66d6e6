import type { Codebase } from '../codebase';
import type { Call, FunctionNode, Node, NodeOf, SourceFile } from '../syntax/model';
import { enclosing } from '../syntax/queries';
import { calleesOf } from '../trail/walk/calls';
import { findClass } from '../trail/walk/modules';
import type { Value } from '../trail/walk/value';
import { Walker } from '../trail/walk/walker';

export type ClassNode = NodeOf<'class'>;

/** Each question is a walk of its own, so a large function could otherwise ask for minutes. */
const MOST_QUESTIONS = 100;
const SHARE_OF_A_WALK = 0.05;

/** Finds what names mean, by asking the trail's walker outside any stack. */
export class Definitions {
  private readonly callees = new Map<Call, FunctionNode | ClassNode | undefined>();
  private questions = 0;

  constructor(readonly codebase: Codebase) {}

  /** The workspace's function or class that a call runs, when there is no doubt of it. */
  async calleeOf(call: Call): Promise<FunctionNode | ClassNode | undefined> {
    if (this.callees.has(call)) return this.callees.get(call);
    const values = await this.ask((walker) =>
      calleesOf(walker, call, walker.anyRun(enclosing(call, 'function'))),
    );
    const [callee] = values.flatMap(({ origin, node }) =>
      origin.kind === 'function' ? origin.fn : node.kind === 'class' ? node : [],
    );
    this.callees.set(call, callee);
    return callee;
  }

  /** What an expression holds when the workspace's own code calls. */
  valuesOf(node: Node): Promise<Value[]> {
    return this.ask((walker) => walker.valuesOf(node, walker.anyRun(enclosing(node, 'function'))));
  }

  classNamed(name: string, near: SourceFile): Promise<ClassNode | undefined> {
    return findClass(new Walker(this.codebase, []), name, near);
  }

  async classOf(method: FunctionNode): Promise<ClassNode | undefined> {
    if (!method.className) return undefined;
    return enclosing(method, 'class') ?? this.classNamed(method.className, method.file);
  }

  private async ask(question: (walker: Walker) => Promise<Value[]>): Promise<Value[]> {
    if (this.questions++ >= MOST_QUESTIONS) return [];
    const walker = new Walker(this.codebase, []);
    return walker.sharing(SHARE_OF_A_WALK, () => question(walker));
  }
}

export function isStatic({ modifiers, decorators }: FunctionNode): boolean {
  const marks = decorators.flatMap((each) => (each.kind === 'name' ? each.name : []));
  return [...modifiers, ...marks].some((mark) => ['static', 'staticmethod', 'classmethod'].includes(mark));
}

/** The constructor that sets the most, of those that a test may call. */
export function constructorOf({ members }: ClassNode): FunctionNode | undefined {
  const rank = ({ modifiers }: FunctionNode) => Number(modifiers.includes('private'));
  return members
    .flatMap((member) => (member.kind === 'function' && member.isConstructor ? member : []))
    .toSorted((a, b) => rank(a) - rank(b) || b.parameters.length - a.parameters.length)[0];
}
