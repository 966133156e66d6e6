import type { Assignment, Call, FunctionNode, Node, NodeOf, SourceFile } from '../../syntax/model';
import type { BoundarySource, Problem } from '../trail';

/** One thing that an expression can hold: where it starts, and how it gets to the expression. */
export interface Value {
  origin: Origin;
  /** Where it starts. */
  node: Node;
  scope: Scope;
  /** From the expression back to `node`. */
  route: Hop[];
  /** A link of the route rests on a matching name alone, or on one caller among several. */
  isGuessed?: boolean;
  /** A first value, which other code means to replace. */
  isPlaceholder?: boolean;
  /** What it cannot be, since it passed a test on its way. */
  excluded?: Problem[];
  /** The type that a declaration on the route gives it. */
  declaredType?: string;
}

export type Origin =
  /** What `node` itself says: a literal, a collection, an operation, a class. */
  | { kind: 'expression' }
  /** `bound` gives the first arguments, as `bind` and `partial` do. */
  | { kind: 'function'; fn: FunctionNode; receiver?: Value; bound?: Invocation }
  /** Without `call`, any instance of the class. */
  | { kind: 'instance'; class: NodeOf<'class'> | FunctionNode; call?: Call }
  | { kind: 'module'; files: SourceFile[]; name: string }
  /** A name or a result from outside the workspace, by its full name: `re.compile().match()`. */
  | { kind: 'library'; name: string; type?: string }
  /** One of the pairs that going through `node` gives. Each part is an element of its source, or else a key. */
  | { kind: 'entry'; sources: (Node | undefined)[] }
  /** One of the keys that going through `node` gives. */
  | { kind: 'key'; of: Node; collection?: Value }
  /** The position that `map` and its kin give the function at `node`, after the element. */
  | { kind: 'position' }
  | { kind: 'promise'; results: () => Promise<Value[]> }
  | { kind: 'boundary'; source: BoundarySource }
  /** What a rest parameter gathers from the call at `node`. */
  | { kind: 'gathered'; args: Node[] }
  /** `node` is the call. */
  | { kind: 'omitted'; parameter: Assignment; callee: Node }
  /** `node` is the function, or a bare `return`. */
  | { kind: 'no-return' }
  /**
   * `node` is the declaration, and `made` the call that made the object, for a field. With `setter`,
   * `node` runs before that assignment, or is a chain of calls that leaves that method out.
   */
  | { kind: 'unset'; made?: Call; setter?: Assignment | FunctionNode }
  /** `node` reads a key that the container lacks. */
  | { kind: 'missing'; key: string; container: Value }
  /** `node` looks for something that may not be there. */
  | { kind: 'lookup'; key?: Node; container?: Node }
  | { kind: 'lost'; reason: string };

export type Hop = {
  node: Node;
  scope: Scope;
  /** It moves something that holds the value. */ isCarrier?: boolean;
} & (
  | { kind: 'read' | 'return' }
  | { kind: 'result'; fn: FunctionNode }
  | { kind: 'argument'; callee: Node; parameter: Assignment; call: Call }
  /** `node` is the value that is put into `target`: a variable, a field, a key or a collection. */
  | { kind: 'assignment' | 'write'; target: Node; statement: Node }
);

/** One run of a function, or the top level of a file. */
export interface Scope {
  fn?: FunctionNode;
  /** Its place in the stack, when it is a run that the trace shows. */
  frame?: number;
  /** The call that started it, when the walk came in through that call. */
  invocation?: Invocation;
  receiver?: Value;
  /** For a closure, the run in which it was made. */
  outer?: Scope;
}

export interface Invocation {
  call: Call;
  args: Node[];
  scope: Scope;
  /** Other calls of the same function on the line, from which the trace cannot tell this one. */
  twins?: Call[];
}

export function valueAt(node: Node, scope: Scope, origin: Origin = { kind: 'expression' }): Value {
  return { origin, node, scope, route: [] };
}

export function lost(node: Node, scope: Scope, reason: string): Value {
  return valueAt(node, scope, { kind: 'lost', reason });
}

/** The hops that move the value itself, and not something that holds it. */
export function movesOf({ route }: Pick<Value, 'route'>): Hop[] {
  return route.filter(({ isCarrier }) => !isCarrier);
}

export function through(hop: Hop, values: Value[]): Value[] {
  return values.map((value) => ({ ...value, route: [hop, ...value.route] }));
}

/** Values that were found inside a container, with the container's route before their own. */
export function inside(container: Value, values: Value[]): Value[] {
  if (values.length === 0) return values;
  const carriers = container.route.map((hop) => (hop.isCarrier ? hop : { ...hop, isCarrier: true }));
  return values.map((value) => ({
    ...value,
    route: [...carriers, ...value.route],
    isGuessed: value.isGuessed ?? container.isGuessed,
    isPlaceholder: value.isPlaceholder ?? container.isPlaceholder,
  }));
}

export function excluding(problems: Problem[], values: Value[]): Value[] {
  if (problems.length === 0) return values;
  return values.map((value) => ({ ...value, excluded: [...(value.excluded ?? []), ...problems] }));
}

export function guessed(values: Value[], isGuessed = true): Value[] {
  return isGuessed ? values.map((value) => ({ ...value, isGuessed })) : values;
}

export function placeholders(values: Value[], isPlaceholder = true): Value[] {
  return isPlaceholder ? values.map((value) => ({ ...value, isPlaceholder })) : values;
}

export function declaredAs(declaredType: string | undefined, values: Value[]): Value[] {
  return declaredType ? values.map((value) => ({ declaredType, ...value })) : values;
}

/** Whether it is null, undefined or absent for certain. */
export function isNothing({ origin, node }: Value): boolean {
  if (origin.kind === 'expression')
    return node.kind === 'literal' && ['null', 'undefined'].includes(node.type);
  return ['omitted', 'no-return', 'unset', 'missing', 'lookup'].includes(origin.kind);
}
