import { type Exception, headline } from '../parse/trace';
import type { ResolvedFrame } from '../resolve/resolved';
import { code } from '../sentence';
import { shortFunctionName } from '../trail/stack';
import type { BadValue, BoundarySource } from '../trail/trail';

/** The words that facts, hypotheses and advice share. */

/** "`locale` is undefined". */
export function stateOf(value: BadValue): string {
  return `${code(value.expression)} ${wordsFor(value).state}`;
}

/** "an undefined `locale`". */
export function caseOf(value: BadValue): string {
  return wordsFor(value).noun;
}

function wordsFor({ expression, problem, detail, place }: BadValue): { state: string; noun: string } {
  const it = code(expression);
  const nothing = place.path.endsWith('.py') ? 'None' : /\.(?:go|rb|rake)$/.test(place.path) ? 'nil' : 'null';
  const part = detail ? code(detail) : problem === 'missing-key' ? 'the key' : 'the attribute';
  switch (problem) {
    case 'null':
      return { state: `is ${nothing}`, noun: `a ${nothing} ${it}` };
    case 'undefined':
      return { state: 'is undefined', noun: `an undefined ${it}` };
    case 'missing-key':
    case 'missing-attribute':
      return { state: `lacks ${part}`, noun: `${it} without ${part}` };
    case 'wrong-type':
      return { state: 'is not of the expected type', noun: `this type of ${it}` };
    case 'bad-index':
      return { state: 'is out of range', noun: `an out-of-range ${it}` };
    case 'empty':
      return { state: 'is empty', noun: `an empty ${it}` };
    case 'zero':
      return { state: 'is zero', noun: `a zero ${it}` };
    case 'not-awaited':
      return { state: 'is used before its promise is awaited', noun: `a promise behind ${it}` };
    case 'rejected':
      return { state: 'is refused', noun: `this value of ${it}` };
  }
}

/** An exception as code. Its package would crowd out its message. */
export function errorOf({ type, message }: Pick<Exception, 'type' | 'message'>): string {
  const shortType = type?.slice(type.search(/[^.\\]{0,200}$/));
  return code(headline({ type: shortType, message, frames: [], relation: 'raised' }));
}

/** `reason` is the clause that a lost trail ends with. */
export function whyLost(reason: string): string {
  return `The trail goes no further back, because ${reason}.`;
}

/** A frame's function. `Object.<anonymous>` has no name: `Object` is only what it was called on. */
export function functionNameOf(frame: ResolvedFrame | undefined): string | undefined {
  const isAnonymous = (frame?.originalFunction ?? frame?.function)?.endsWith('.<anonymous>');
  return isAnonymous ? undefined : shortFunctionName(frame);
}

export function capitalized(word: string): string {
  return word.charAt(0).toUpperCase() + word.slice(1);
}

export const SOURCES: Record<BoundarySource, { noun: string; sender: string }> = {
  request: { noun: 'request', sender: 'which client sent it' },
  response: { noun: 'response', sender: 'why the other service sent it' },
  message: { noun: 'message', sender: 'which service sent it' },
  ipc: { noun: 'IPC message', sender: 'which process sent it' },
  json: { noun: 'JSON', sender: 'who wrote it' },
  environment: { noun: 'environment', sender: 'what sets it for that deployment' },
  file: { noun: 'file', sender: 'who wrote it' },
  database: { noun: 'database row', sender: 'what stored it' },
  input: { noun: 'input', sender: 'who supplied it' },
};
