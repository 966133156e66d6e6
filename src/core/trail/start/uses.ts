import { type Node, textOf } from '../../syntax/model';
import { nameOf } from '../../syntax/queries';
import { behaves } from '../languages/dialects';
import { subjectOf } from '../walk/elements';
import type { Symptom } from './symptom';

/** A value and the operation that fails on it. */
export type Use = [value: Node, site: Node, verb?: string];

export function usesIn(node: Node, { site, member, problem }: Symptom): Use[] {
  const subject = node.kind === 'call' ? subjectOf(node) : undefined;
  const indexing: Use[] = node.kind === 'index' ? [[node.object, node]] : [];
  const iteration: Use[] =
    node.kind === 'assign' && node.value && (node.operator === 'of' || node.target.kind === 'list')
      ? [[iteratedIn(node.value), node.value, node.operator === 'of' ? 'loops over' : 'unpacks']]
      : node.kind === 'spread'
        ? [[node.value, node.value, 'spreads']]
        : [];

  switch (site) {
    case 'receiver':
      if (node.kind === 'member')
        return !node.optional && (member ?? node.name) === node.name ? [[node.object, node]] : [];
      if (node.kind === 'index')
        return node.index?.kind !== 'literal' || [node.index.value, '[]', '[]=', undefined].includes(member)
          ? indexing
          : [];
      if (node.kind === 'assign' && node.target.kind === 'object') {
        const whole = node.parent?.kind === 'function' ? node : node.value;
        return whole && textOf(node.target).includes(member ?? '') ? [[whole, whole, 'takes apart']] : [];
      }
      if (node.kind === 'binary' && node.operator === member) return [[node.left, node, 'computes']];
      if (node.kind === 'assign' && node.operator === `${member ?? ''}=`)
        return [[node.target, node, 'computes']];
      if (node.kind === 'unary' && node.operator === '*') return [[node.operand, node]];
      if (node.kind === 'switch' && node.subject && node.file.language === 'java')
        return [[node.subject, node.subject, 'switches on']];
      return member === undefined || member === 'iterator' ? iteration : [];
    case 'indexed':
      if (node.kind === 'binary' && node.operator === 'slice' && problem !== 'bad-index')
        return [[node.left, node]];
      return subject &&
        behaves(node, 'lookup', 'element') &&
        !(problem === 'missing-key' && nameOf(node) === 'get')
        ? [[subject, node]]
        : indexing;
    case 'collection':
      return subject &&
        (behaves(node, 'element', 'lookup', 'visit', 'end') || /mean|median/.test(nameOf(node) ?? ''))
        ? [[subject, node]]
        : [];
    case 'divisor':
      if (node.kind === 'binary' && ['/', '%', '//'].includes(node.operator))
        return [[node.right, node, 'divides by']];
      if (node.kind === 'assign' && node.value && /^[/%]/.test(node.operator))
        return [[node.value, node, 'divides by']];
      return node.kind === 'call' && /^(?:divide|divmod|intdiv)$/.test(nameOf(node) ?? '')
        ? node.args
            .slice(node.callee.kind === 'member' ? 0 : 1)
            .slice(0, 1)
            .map((each) => [each, node, 'divides by'])
        : [];
    case 'operand':
      if (node.kind === 'binary' && !['&&', '||', '??', '==', '!='].includes(node.operator))
        return [
          [node.left, node, 'computes'],
          [node.right, node, 'computes'],
        ];
      if (node.kind === 'assign' && node.value && /.=$/.test(node.operator))
        return [
          [node.target, node, 'computes'],
          [node.value, node, 'computes'],
        ];
      return node.file.language === 'php' && (node.kind === 'return' || node.kind === 'assign') && node.value
        ? [[node.value, node, 'runs']]
        : [];
    case 'iterated':
      return node.kind === 'binary' && /\bin$/.test(node.operator)
        ? [[node.right, node, 'tests']]
        : iteration;
    case 'callee':
      return node.kind === 'call' ? [[node.callee, node]] : [];
    case 'cast':
      return node.kind === 'cast' ? [[node.value, node, 'casts']] : [];
    default:
      return [];
  }
}

/** `rows`, from `enumerate(rows)`: such a call gives no null, so it is its argument that fails. */
function iteratedIn(node: Node): Node {
  const subject =
    node.kind === 'call' && node.callee.kind === 'name' && behaves(node, 'entries', 'copy')
      ? subjectOf(node)
      : undefined;
  return subject ?? node;
}
