import type { Located, Node, Shape, SourceFile, SourceLanguage } from './model';

/** How one grammar's nodes become the shared model. A node with no rule becomes `other`. */
export interface SyntaxTable {
  language: SourceLanguage;
  rules: Readonly<Record<string, Rule>>;
}

export type Rule = (it: ParseNode) => Shape | Node;

export interface Lowering {
  file: SourceFile;
  table: SyntaxTable;
  lineStarts: number[];
}

/** A plain copy of a tree-sitter node, with what a table's rules need to read it. */
export class ParseNode {
  /** Tokens too, but no comments. */
  readonly all: ParseNode[] = [];

  constructor(
    readonly type: string,
    readonly isNamed: boolean,
    readonly field: string | undefined,
    readonly start: number,
    readonly end: number,
    readonly parent: ParseNode | undefined,
    private readonly lowering: Lowering,
  ) {}

  get file(): SourceFile {
    return this.lowering.file;
  }

  get text(): string {
    return this.file.text.slice(this.start, this.end);
  }

  get named(): ParseNode[] {
    return this.all.filter((child) => child.isNamed);
  }

  child(field: string): ParseNode | undefined {
    return this.all.find((child) => child.field === field);
  }

  children(field: string): ParseNode[] {
    return this.all.filter((child) => child.field === field && child.isNamed);
  }

  ofType(...types: string[]): ParseNode[] {
    return this.all.filter((child) => types.includes(child.type));
  }

  has(type: string): boolean {
    return this.all.some((child) => child.type === type);
  }

  closest(type: string): ParseNode | undefined {
    return this.parent?.type === type ? this.parent : this.parent?.closest(type);
  }

  textAt(field: string): string | undefined {
    return this.child(field)?.text;
  }

  /** This node in the shared model. */
  lower(): Node {
    const { rules } = this.lowering.table;
    const rule = Object.hasOwn(rules, this.type) ? rules[this.type] : undefined;
    const result = rule?.(this) ?? { kind: 'other', parts: this.lowerNamed() };
    return isLocated(result) ? result : this.make(result);
  }

  /** A field that valid code always has. In broken code an empty node stands in. */
  at(field: string): Node {
    return this.maybe(field) ?? this.opaque();
  }

  maybe(field: string): Node | undefined {
    return this.child(field)?.lower();
  }

  /** As `at`, by position among the named children. */
  nth(index: number): Node {
    return this.named.at(index)?.lower() ?? this.opaque();
  }

  lowerNamed(): Node[] {
    return lowerAll(this.named);
  }

  opaque(): Node {
    return this.make({ kind: 'other', parts: [] });
  }

  /** A model node that spans this node, or from it to the end of `last`. */
  make<S extends Shape>(shape: S, last: { end: number } = this): S & Located {
    const { file, lineStarts } = this.lowering;
    const { start } = this;
    const { end } = last;
    const line = lineAt(lineStarts, start);
    const column = start - (lineStarts[line - 1] ?? 0) + 1;
    const endLine = lineAt(lineStarts, Math.max(start, end - 1));
    return Object.assign(shape, { file, start, end, line, column, endLine, children: [] });
  }
}

export function lowerAll(nodes: readonly ParseNode[] = []): Node[] {
  return nodes.map((node) => node.lower());
}

function isLocated(result: Shape | Node): result is Node {
  return 'file' in result;
}

function lineAt(lineStarts: readonly number[], offset: number): number {
  let [low, high] = [0, lineStarts.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((lineStarts[middle] ?? 0) <= offset) low = middle + 1;
    else high = middle;
  }
  return low;
}
