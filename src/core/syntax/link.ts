import type { FunctionNode, Node, NodeOf } from './model';

/** Ties freshly lowered nodes to their parents, lists them in their file, and names the functions. */
export function link(node: Node): void {
  const { file } = node;
  file.nodes.push(node);
  if (node.kind === 'call') file.calls.push(node);
  if (node.kind === 'assign') file.assignments.push(node);
  if (node.kind === 'class') {
    node.name ??= givenName(node);
    file.classes.push(node);
  }
  if (node.kind === 'function') {
    node.name ??= givenName(node);
    node.className ??= ownerName(node);
    file.functions.push(node);
  }
  node.children = partsOf(node).sort((a, b) => a.start - b.start);
  for (const child of node.children) {
    child.parent = node;
    link(child);
  }
}

function partsOf(node: Node): Node[] {
  const parts: Node[] = [];
  const values: unknown[] = Object.values(node);
  for (const value of values) {
    if (!Array.isArray(value)) {
      if (isNode(value) && value !== node.parent) parts.push(value);
    } else for (const item of value) if (isNode(item)) parts.push(item);
  }
  return parts;
}

function isNode(value: unknown): value is Node {
  return typeof value === 'object' && value !== null && 'kind' in value;
}

function givenName({ parent }: FunctionNode | NodeOf<'class'>): string | undefined {
  // A keyword, as in `sorted(rows, key=lambda …)`, names the parameter and not the function.
  if (parent?.kind === 'pair') return parent.parent?.kind === 'call' ? undefined : parent.key;
  const target = parent?.kind === 'assign' ? parent.target : undefined;
  return target?.kind === 'name' || target?.kind === 'member' ? target.name : undefined;
}

function ownerName({ parent }: FunctionNode): string | undefined {
  if (parent?.kind === 'class') return parent.name;
  const assignment = parent?.kind === 'pair' ? parent.parent?.parent : parent;
  if (assignment?.kind !== 'assign') return undefined;
  if (assignment.parent?.kind === 'class') return parent === assignment ? assignment.parent.name : undefined;

  // Cart.prototype.total = function () {}   Cart.prototype = { total() {} }
  const { target } = assignment;
  const holder = parent === assignment && target.kind === 'member' ? target.object : target;
  const isPrototype = holder.kind === 'member' && holder.name === 'prototype';
  return isPrototype && holder.object.kind === 'name' ? holder.object.name : undefined;
}
