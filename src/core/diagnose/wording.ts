import { code } from '../sentence';
import type { BadValue, BoundarySource } from '../trail/trail';

/** The words for a bad value that facts, hypotheses and advice share. */

/** "`locale` is undefined". */
export function stateOf(value: BadValue): string {
  return `${code(value.expression)} ${predicateOf(value)}`;
}

export function predicateOf({ problem, detail, place }: BadValue): string {
  switch (problem) {
    case 'null':
      return `is ${nullIn(place.path)}`;
    case 'undefined':
      return 'is undefined';
    case 'missing-key':
      return detail ? `has no key ${code(detail)}` : 'lacks the key';
    case 'missing-attribute':
      return detail ? `has no ${code(detail)}` : 'lacks the attribute';
    case 'wrong-type':
      return 'has the wrong type';
    case 'bad-index':
      return 'is out of range';
    case 'empty':
      return 'is empty';
    case 'zero':
      return 'is zero';
    case 'not-awaited':
      return 'has not been awaited';
    case 'rejected':
      return 'is rejected';
  }
}

export function nullIn(path: string): string {
  return path.endsWith('.py') ? 'None' : /\.(?:go|rb|rake)$/.test(path) ? 'nil' : 'null';
}

export const SOURCES: Record<BoundarySource, { noun: string; sender: string }> = {
  request: { noun: 'request', sender: 'which client sent it' },
  message: { noun: 'message', sender: 'which service sent it' },
  ipc: { noun: 'IPC message', sender: 'which process sent it' },
  json: { noun: 'JSON', sender: 'who wrote it' },
  environment: { noun: 'environment', sender: 'what sets it for that deployment' },
  file: { noun: 'file', sender: 'who wrote it' },
  database: { noun: 'database row', sender: 'what stored it' },
  input: { noun: 'input', sender: 'who supplied it' },
};
