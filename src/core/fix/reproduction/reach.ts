import { type FunctionNode, type Node, textOf } from '../../syntax/model';
import { ancestorsOf, enclosing, nameOf } from '../../syntax/queries';
import type { ClassNode } from '../definitions';

/** Whether a test in another file can call a function, or construct a class. */
export function isReachable(node: FunctionNode | ClassNode): boolean {
  if (enclosing(node, 'function')) return false;
  if (node.kind === 'class') {
    if (node.file.language === 'javascript') return exportOf(node) !== undefined;
    return node.name !== undefined && !/^private\b/.test(textOf(node));
  }
  if (node.modifiers.includes('private') || node.name?.startsWith('#')) return false;
  const owner = enclosing(node, 'class');
  if (node.file.language !== 'javascript')
    return node.name !== undefined && node.name !== 'init' && (!owner || isReachable(owner));
  if (owner) return !node.modifiers.includes('protected') && node.name !== undefined && isReachable(owner);
  return exportOf(node) !== undefined;
}

/**
 * How a JavaScript module offers a function or class: under `name`, which is `default` for the
 * module's own value, and for a method of an exported object, as that `member`.
 */
export function exportOf(node: FunctionNode | ClassNode): { name: string; member?: string } | undefined {
  const { file, parent } = node;
  const holder = parent?.kind === 'pair' ? parent.parent?.parent : undefined;
  if (parent?.kind === 'pair' && holder?.kind === 'assign') {
    if (textOf(holder.target) === 'module.exports') return parent.key ? { name: parent.key } : undefined;
    const name = commonName(holder.target) ?? exportedName(nameOf(holder.target), node);
    return name ? { name, member: parent.key } : undefined;
  }
  if (node.kind === 'function' && node.className) return undefined;
  const assignments = ancestorsOf(node).filter((each) => each.kind === 'assign');
  const isDirect = parent?.kind === 'assign' || parent === file.nodes[0];
  if (!isDirect) return undefined;
  const local = parent?.kind === 'assign' ? nameOf(parent.target) : node.name;
  const name = assignments.map(({ target }) => commonName(target)).find(Boolean) ?? exportedName(local, node);
  return name ? { name } : undefined;
}

/** `module.exports` is the module's own value, and `exports.total` is `total`. */
function commonName(target: Node): string | undefined {
  const [found, name = 'default'] =
    /^(?:module\.exports$|(?:module\.)?exports\.([\w$]+)$)/.exec(textOf(target)) ?? [];
  return found && name;
}

function exportedName(local: string | undefined, { file }: Node): string | undefined {
  const listed = file.exports.find((each) => each.local === local && each.module === undefined);
  if (listed) return listed.name;
  const isLocal = (value: Node | undefined) => value?.kind === 'name' && value.name === local;
  for (const { target, value } of file.assignments) {
    const name = commonName(target);
    if (name && isLocal(value)) return name;
    const pair =
      name === 'default' &&
      value?.kind === 'object' &&
      value.entries.find((entry) => entry.kind === 'pair' && isLocal(entry.value));
    if (pair && pair.kind === 'pair') return pair.key;
  }
  return undefined;
}
