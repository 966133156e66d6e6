import { baseName } from '../workspace';
import {
  type Call,
  type FunctionNode,
  type Node,
  type NodeOf,
  type Shape,
  type SourceFile,
  textOf,
} from './model';

/** The innermost function at a line. Without a column, one that only shares the line with other code is passed over. */
export function functionAt(file: SourceFile, line: number, column?: number): FunctionNode | undefined {
  return file.functions.findLast((fn) => {
    if (column !== undefined) return covers(fn, line, column);
    const isInline = fn.isLambda && fn.line === line && fn.parent?.line === line;
    return fn.line <= line && line <= fn.endLine && !isInline;
  });
}

export function covers(node: Node, line: number, column: number): boolean {
  if (line < node.line || line > node.endLine) return false;
  if (line === node.line && column < node.column) return false;
  const lastLineStart = node.file.text.lastIndexOf('\n', node.end - 1) + 1;
  return line < node.endLine || column <= node.end - lastLineStart;
}

/** The nodes that touch a line and belong to `fn` itself, outermost first. */
export function nodesOn(file: SourceFile, line: number, fn: FunctionNode | undefined): Node[] {
  return file.nodes.filter(
    (node) => node.line <= line && line <= node.endLine && enclosing(node, 'function') === fn,
  );
}

/** The calls that a runtime could report at a line, outermost first. */
export function callsAt(file: SourceFile, line: number): Call[] {
  return file.calls.filter((call) => call.line === line || call.callee.endLine === line);
}

/** The call in which `node` is what is called. */
export function callOf(node: Node): Call | undefined {
  return node.parent?.kind === 'call' && node.parent.callee === node ? node.parent : undefined;
}

export function enclosing<Kind extends Shape['kind']>(node: Node, kind: Kind): NodeOf<Kind> | undefined {
  const matches = isKind(kind);
  for (let at = node.parent; at; at = at.parent) if (matches(at)) return at;
  return undefined;
}

/** Nearest first. */
export function ancestorsOf(node: Node): Node[] {
  const ancestors = [];
  for (let at = node.parent; at; at = at.parent) ancestors.push(at);
  return ancestors;
}

/** The nodes of a kind in `node`, itself included, but not those in functions nested in it. */
export function within<Kind extends Shape['kind']>(node: Node, kind: Kind): NodeOf<Kind>[] {
  const found: NodeOf<Kind>[] = [];
  const matches = isKind(kind);
  const visit = (each: Node) => {
    if (matches(each)) found.push(each);
    if (each === node || each.kind !== 'function') each.children.forEach(visit);
  };
  visit(node);
  return found;
}

export function isKind<Kind extends Shape['kind']>(kind: Kind) {
  return (node: Node | undefined): node is Node & NodeOf<Kind> => node?.kind === kind;
}

export function contains(outer: Node, inner: Node): boolean {
  for (let at: Node | undefined = inner; at; at = at.parent) if (at === outer) return true;
  return false;
}

/** The last word of a name, member or call: `total` for `cart.total()`. */
export function nameOf(node: Node | undefined): string | undefined {
  if (node?.kind === 'call') return nameOf(node.callee);
  return node?.kind === 'name' || node?.kind === 'member' ? node.name : undefined;
}

/** The nearest function with a name that `node` is in, or is. */
export function namedFunctionOf(node: Node): FunctionNode | undefined {
  return [node, ...ancestorsOf(node)].filter(isKind('function')).find(({ name }) => name);
}

/** What a sentence calls the code around `node`: its function, or else its class or file. */
export function ownerLabel(node: Node): string {
  const fn = namedFunctionOf(node);
  if (fn?.isConstructor && fn.className) return `${fn.className}'s constructor`;
  const isAnonymousExport = fn?.name === 'exports' || fn?.name === 'default';
  return (
    (isAnonymousExport ? undefined : fn?.name) ?? enclosing(node, 'class')?.name ?? baseName(node.file.path)
  );
}

/** The first line of a node's text. */
export function firstLineOf(node: Node): string {
  return textOf(node).split('\n', 1)[0]?.trim() ?? '';
}

/** Remembers what a function gives for each file or node, for as long as that is alive. */
export function remembered<Key extends object, Result>(compute: (key: Key) => Result): (key: Key) => Result {
  const known = new WeakMap<Key, { result: Result }>();
  return (key) => {
    const entry = known.get(key) ?? { result: compute(key) };
    known.set(key, entry);
    return entry.result;
  };
}
