/**
 * Each SDK splits a name in its own way. Here the parts are joined again as the runtime prints
 * them, so that later stages see no difference between an event and a pasted trace.
 */
import type { Language } from '../parse/trace';
import { baseName } from '../workspace';
import type { EventException, EventFrame, SentryEvent } from './event';

interface Platform {
  /** What the event's `platform`, or the second part of its SDK's name, may be. */
  names: string[];
  extensions: string[];
  functionName?: (frame: EventFrame) => string | undefined;
  typeName?: (exception: EventException) => string | undefined;
  moduleName?: (frame: EventFrame) => string | undefined;
}

export const PLATFORMS: Record<Language, Platform> = {
  javascript: {
    names: ['javascript', 'node'],
    extensions: ['js', 'mjs', 'cjs', 'jsx', 'ts', 'tsx', 'vue', 'bundle'],
    // Server.?
    functionName: (frame) => frame.function?.replace(/\.\?$/, '.<anonymous>'),
  },
  python: {
    names: ['python'],
    extensions: ['py'],
    typeName: ({ module, type }) =>
      /^(?:__)?(?:builtins?|main|exceptions)(?:__)?$/.test(module ?? '') ? type : qualified(module, type),
  },
  jvm: {
    names: ['java', 'groovy', 'kotlin'],
    extensions: ['java', 'kt', 'scala', 'groovy', 'clj'],
    functionName: (frame) => qualified(frame.module, frame.function),
    typeName: ({ module, type }) => qualified(module, type),
    moduleName: (frame) => frame.package,
  },
  dotnet: {
    names: ['csharp', 'dotnet'],
    extensions: ['cs', 'fs', 'vb', 'cshtml'],
    functionName: (frame) => qualified(frame.module, frame.function && withoutSignature(frame.function)),
    // Shop.Api, Version=1.0.0.0, Culture=neutral
    moduleName: (frame) => frame.package?.split(',', 1)[0],
  },
  go: { names: ['go'], extensions: ['go'], functionName: (frame) => qualified(frame.module, frame.function) },
  rust: { names: ['rust'], extensions: ['rs'] },
  ruby: { names: ['ruby'], extensions: ['rb', 'erb'] },
  php: { names: ['php'], extensions: ['php'] },
  dart: { names: ['dart'], extensions: ['dart'] },
  elixir: { names: ['elixir'], extensions: ['ex', 'exs', 'erl'] },
  native: {
    names: ['cocoa', 'objc', 'c'],
    extensions: ['c', 'cc', 'cpp', 'h', 'm', 'mm', 'swift'],
    moduleName: (frame) => frame.package && baseName(frame.package),
  },
};

export function isLanguage(name: string): name is Language {
  return Object.hasOwn(PLATFORMS, name);
}

export function isPlatform(name: string): boolean {
  return ['native', 'other', ...Object.values(PLATFORMS).flatMap(({ names }) => names)].includes(name);
}

/** Rust's events say `native` and Dart's say `other`, so the files and the SDK's name count too. */
export function languageOf(event: SentryEvent, frames: readonly EventFrame[]): Language {
  const find = (list: 'names' | 'extensions', name = '') =>
    Object.keys(PLATFORMS)
      .filter(isLanguage)
      .find((language) => PLATFORMS[language][list].includes(name));
  const byFile = ({ file = '' }: EventFrame) => find('extensions', file.slice(file.lastIndexOf('.') + 1));
  const telling = frames.findLast((frame) => frame.inApp && byFile(frame)) ?? frames.findLast(byFile);
  return (
    find('names', event.platform) ??
    (telling && byFile(telling)) ??
    find('names', event.sdk?.name?.split('.')[1]) ??
    'native'
  );
}

function qualified(scope: string | undefined, name: string | undefined): string | undefined {
  return scope && name && !name.startsWith(`${scope}.`) ? `${scope}.${name}` : name;
}

/** `async Task<(int a, int b)> Cart.Total(Order order)+() => { }` is `Cart.Total`. */
function withoutSignature(signature: string): string {
  let start = 0;
  let depth = 0;
  for (let index = 0; index < signature.length; index++) {
    const character = signature.charAt(index);
    if (character === '(' && depth === 0 && index > start) return signature.slice(start, index);
    if ('<(['.includes(character)) depth++;
    else if ('>)]'.includes(character)) depth--;
    else if (character === ' ' && depth === 0) start = index + 1;
  }
  return signature;
}
