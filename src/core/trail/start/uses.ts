import { type Node, textOf } from '../../syntax/model';
import { nameOf } from '../../syntax/queries';
import type { Site } from '../languages/dialect';
import { behaves } from '../languages/dialects';
import { subjectOf } from '../walk/elements';
import type { Symptom } from './symptom';

/** A value, the operation that fails on it, and the verb for that where it is not a read or a call. */
export type Use = [value: Node, site: Node, verb?: string];

/** The values that a node uses in the way that the error describes. */
export function usesIn(node: Node, symptom: Symptom): Use[] {
  return FINDERS[symptom.site]?.(node, symptom) ?? [];
}

const FINDERS: Partial<Record<Site, (node: Node, symptom: Symptom) => Use[]>> = {
  receiver: dereferenced,
  indexed: looksUp,
  collection: takesElement,
  divisor: divides,
  operand: computes,
  iterated: (node) =>
    node.kind === 'binary' && /\bin$/.test(node.operator) ? [[node.right, node, 'tests']] : iterates(node),
  callee: (node) => (node.kind === 'call' ? [[node.callee, node]] : []),
  argument: deletes,
  cast: (node) => (node.kind === 'cast' ? [[node.value, node, 'casts']] : []),
};

function dereferenced(node: Node, { member }: Symptom): Use[] {
  if (node.kind === 'member')
    return !node.optional && (member ?? node.name) === node.name && (member ?? !isPackage(node.object))
      ? [[node.object, node]]
      : [];
  if (node.kind === 'index') {
    const canBeIt =
      node.index?.kind !== 'literal' || [node.index.value, '[]', '[]=', undefined].includes(member);
    return canBeIt ? [[node.object, node]] : [];
  }
  if (node.kind === 'assign' && node.target.kind === 'object') {
    const whole = node.parent?.kind === 'function' ? node : node.value;
    return whole && textOf(node.target).includes(member ?? '') ? [[whole, whole, 'takes apart']] : [];
  }
  // Ruby's operators are methods.
  if (node.kind === 'binary' && node.operator === member) return [[node.left, node, 'computes']];
  if (node.kind === 'assign' && member && node.operator === `${member}=`)
    return [[node.target, node, 'computes']];
  if (node.kind === 'unary' && node.operator === '*') return [[node.operand, node]];
  if (node.kind === 'switch' && node.subject && node.file.language === 'java')
    return [[node.subject, node.subject, 'switches on']];
  return member === undefined || member === 'iterator' ? iterates(node) : [];
}

function deletes(node: Node): Use[] {
  const target = node.kind === 'unary' && node.operator === 'delete' ? node.operand : undefined;
  return target?.kind === 'member' || target?.kind === 'index' ? [[target.object, node, 'runs']] : [];
}

function isPackage(node: Node): boolean {
  return (
    node.kind === 'name' && node.file.imports.some(({ local, imported }) => local === node.name && !imported)
  );
}

function looksUp(node: Node, { problem }: Symptom): Use[] {
  if (node.kind === 'index') return [[node.object, node]];
  if (node.kind === 'binary' && node.operator === 'slice')
    return problem === 'bad-index' ? [] : [[node.left, node]];
  // `template.format(**values)`
  if (
    node.kind === 'call' &&
    /^(?:format|format_map|substitute)$/.test(nameOf(node) ?? '') &&
    problem === 'missing-key'
  )
    return node.args.flatMap((each): Use[] =>
      each.kind === 'pair' ? [] : [[each.kind === 'spread' ? each.value : each, node]],
    );
  // `get` answers an absent key without an error.
  const canFail =
    (behaves(node, 'lookup', 'element') && !(problem === 'missing-key' && nameOf(node) === 'get')) ||
    /^sub(?:string|list)$/i.test(nameOf(node) ?? '');
  return canFail ? onSubject(node) : [];
}

function takesElement(node: Node): Use[] {
  const needsOne =
    behaves(node, 'element', 'lookup', 'visit', 'end') || /mean|median/.test(nameOf(node) ?? '');
  return needsOne ? onSubject(node) : [];
}

function onSubject(node: Node): Use[] {
  const subject = node.kind === 'call' ? subjectOf(node) : undefined;
  return subject ? [[subject, node]] : [];
}

function divides(node: Node): Use[] {
  let divisor: Node | undefined;
  if (node.kind === 'binary' && /^[/%]/.test(node.operator)) divisor = node.right;
  if (node.kind === 'assign' && /^[/%]/.test(node.operator)) divisor = node.value;
  if (node.kind === 'call' && ['divide', 'divmod', 'intdiv'].includes(nameOf(node) ?? '')) {
    divisor = node.args[node.callee.kind === 'member' ? 0 : 1];
  }
  return divisor ? [[divisor, node, 'divides by']] : [];
}

function computes(node: Node): Use[] {
  const isOperation =
    node.kind === 'binary'
      ? !['&&', '||', '??', '==', '!='].includes(node.operator)
      : node.kind === 'assign' && /.=$/.test(node.operator);
  if (isOperation) return node.children.map((operand) => [operand, node, 'computes']);
  // PHP checks the type of what is returned, or assigned to a property.
  const checked =
    node.file.language === 'php' && (node.kind === 'return' || node.kind === 'assign') && node.value;
  return checked ? [[checked, node, 'runs']] : [];
}

function iterates(node: Node): Use[] {
  if (node.kind === 'spread') return [[node.value, node.value, 'spreads']];
  if (node.kind !== 'assign' || !node.value) return [];
  if (node.operator === 'of') return [[iteratedIn(node.value), node.value, 'loops over']];
  return node.target.kind === 'list' ? [[iteratedIn(node.value), node.value, 'unpacks']] : [];
}

/** `rows`, from `enumerate(rows)`: such a call gives no null, so it is its argument that fails. */
function iteratedIn(node: Node): Node {
  const subject =
    node.kind === 'call' && node.callee.kind === 'name' && behaves(node, 'entries', 'copy')
      ? subjectOf(node)
      : undefined;
  return subject ?? node;
}
