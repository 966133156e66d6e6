import type { Place } from '../workspace';

/**
 * A source file in terms that every language shares. It keeps what the flow of values and of
 * control needs; any other construct is an `other` node around the parts that matter.
 * Nodes point to their parent and file, so they stay inside a job: results hold a `Place`.
 */
export interface SourceFile {
  path: string;
  text: string;
  language: SourceLanguage;
  /** The parser had to skip or invent something, so the model may have holes. */
  hasErrors: boolean;
  /** Every node, parents before children. The first is the whole file. */
  nodes: Node[];
  functions: FunctionNode[];
  classes: NodeOf<'class'>[];
  calls: Call[];
  assignments: Assignment[];
  imports: Import[];
  /** ECMAScript `export` statements. CommonJS exports are assignments like any other. */
  exports: Export[];
  /** The package or namespace that the file declares. */
  namespace?: string;
}

/** TypeScript counts as `javascript`. */
export type SourceLanguage = 'javascript' | 'python' | 'java' | 'go' | 'csharp' | 'ruby' | 'php';

/** Without `local`, every name of the module comes into scope. Without `imported`, `local` is the module. */
export interface Import {
  module: string;
  imported?: string;
  local?: string;
}

/** `local` is a name in this file, or in `module`. Without `name`, all of `module` is exported. */
export interface Export {
  name?: string;
  local?: string;
  module?: string;
}

export type Node = Shape & Located;
export type NodeOf<Kind extends Shape['kind']> = Extract<Shape, { kind: Kind }> & Located;
export type FunctionNode = NodeOf<'function'>;
export type Call = NodeOf<'call'>;
export type Assignment = NodeOf<'assign'>;

export interface Located {
  file: SourceFile;
  /** Offsets into the file's text. */
  start: number;
  end: number;
  line: number;
  column: number;
  endLine: number;
  parent?: Node;
  /** In source order. */
  children: Node[];
}

export type Shape =
  | { kind: 'name'; name: string }
  | { kind: 'self' }
  /** The `value` of a string is what stands between its quotes. `nil` and `None` are `null`. */
  | { kind: 'literal'; type: LiteralType; value: string }
  | { kind: 'template'; parts: Node[] }
  /** Ruby's `@total` is the member `@total` of `self`. */
  | { kind: 'member'; object: Node; name: string; optional?: boolean }
  /** PHP's `$list[]` has no index. */
  | { kind: 'index'; object: Node; index?: Node; optional?: boolean }
  /** A keyword argument is a `pair`. A Ruby block is the last argument. */
  | { kind: 'call'; callee: Node; args: Node[]; isNew?: boolean }
  /** An object, dictionary or struct, or a pattern that takes one apart. */
  | { kind: 'object'; entries: Node[]; type?: string }
  | { kind: 'list'; items: Node[]; type: CollectionType }
  | { kind: 'comprehension'; element: Node; clauses: Node[]; type: CollectionType | 'dict' }
  /** Has `key` when that is fixed, else `computedKey`. */
  | { kind: 'pair'; key?: string; computedKey?: Node; value: Node }
  | { kind: 'spread'; value: Node }
  /** Operators are spelled `&&`, `||`, `==`, `!=`, `!` and `instanceof` in every language. */
  | { kind: 'binary'; operator: string; left: Node; right: Node }
  | { kind: 'unary'; operator: string; operand: Node }
  | { kind: 'cast'; value: Node; type: string }
  | AssignmentShape
  | FunctionShape
  | ClassShape
  /** Also a conditional expression, and `unless` and `assert`, which have no `then`. */
  | { kind: 'if'; condition: Node; then?: Node; otherwise?: Node }
  | { kind: 'switch'; subject?: Node; cases: Node[] }
  /** The default case has no tests. */
  | { kind: 'case'; tests: Node[]; body: Node }
  | { kind: 'loop'; head: Node[]; condition?: Node; body?: Node }
  /** `implicit`: the body of an arrow function, or Ruby's last expression. */
  | { kind: 'return'; value?: Node; implicit?: boolean }
  | { kind: 'yield'; value?: Node }
  | { kind: 'throw'; value?: Node }
  | { kind: 'jump' }
  | { kind: 'try'; body: Node; catches: Node[]; rest: Node[] }
  /** Catches everything when it has no types. */
  | { kind: 'catch'; types: string[]; variable?: string; body: Node }
  | { kind: 'block'; statements: Node[] }
  | { kind: 'other'; parts: Node[] };

export type LiteralType = 'null' | 'undefined' | 'string' | 'number' | 'boolean' | 'regex';
export type CollectionType = 'list' | 'tuple' | 'set' | 'generator';

/** Also a declaration, a field, a parameter, a loop variable, and a default inside a pattern. */
interface AssignmentShape {
  kind: 'assign';
  target: Node;
  value?: Node;
  /** `=`, `+=` and so on; `of` gives a loop variable each element of `value`, and `in` each key. */
  operator: string;
  declares?: boolean;
  type?: string;
  /** Of a parameter: it takes the remaining arguments. */
  rest?: 'positional' | 'keyword';
  /** Of a constructor's parameter: it is also a field. */
  isField?: boolean;
  decorators?: Node[];
}

interface FunctionShape {
  kind: 'function';
  /** Its own name, or the one that it is assigned to. */
  name?: string;
  className?: string;
  /** The `value` of each is its default. Python's `self` and Go's receiver are left out. */
  parameters: Assignment[];
  /** Absent when abstract. */
  body?: Node;
  /** Decorators, annotations and attributes: each a name, a member or a call. */
  decorators: Node[];
  /** As written: `async`, `static`, `private`, `get`. */
  modifiers: string[];
  returnType?: string;
  isConstructor?: boolean;
  /** An arrow function, lambda or block: it shares `self` with the code around it. */
  isLambda?: boolean;
}

interface ClassShape {
  kind: 'class';
  name?: string;
  bases: string[];
  /** The components of a record. */
  parameters: Assignment[];
  members: Node[];
  decorators: Node[];
}

export function textOf(node: Node): string {
  return node.file.text.slice(node.start, node.end);
}

export function placeOf({ file, line, column }: Node): Place {
  return { path: file.path, line, column };
}
