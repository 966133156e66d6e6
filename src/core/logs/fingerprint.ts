import { createHash } from 'node:crypto';
import type { Exception, Frame, Trace } from '../parse/trace';
import { redact } from '../redact/redact';
import { messageTemplate, withoutIds } from './message-template';

/** Journals store fingerprints. Raise this with any change that gives a trace another one. */
export const FINGERPRINT_VERSION = 1;

const MOST_EXCEPTIONS = 16;
const MOST_FRAMES = 12;

/**
 * Twelve hex digits that every occurrence of a failure shares, on any machine and in any release.
 * Each exception of the chain gives its type, its message without the values, and its own frames.
 */
export function fingerprint({ language, exceptions }: Trace): string {
  const chain = exceptions.filter(({ relation }, index) => index === 0 || relation !== 'thread');
  const ends = chain.filter((_, at) => at < MOST_EXCEPTIONS / 2 || at >= chain.length - MOST_EXCEPTIONS / 2);
  // A set, because a retry loop or a group can hold the same exception any number of times.
  const parts = [language, ...new Set(ends.map(describeException))];
  return createHash('sha256').update(parts.join('\n')).digest('hex').slice(0, 12);
}

function describeException(exception: Exception): string {
  const own = exception.frames.filter((frame) => !isForeign(frame));
  const frames = firstDistinct(own.length > 0 ? own : exception.frames);
  const paths = frames.map(({ file = '' }) => pathSegments(file));
  const names = frames.map((frame, index) => `${fileName(paths[index] ?? [], paths)} ${functionName(frame)}`);
  // Sorted, because a stack overflow starts at any point of its cycle.
  const places = [...new Set(names.map(withoutIds))].sort();
  return [withoutIds(exception.type ?? ''), messageTemplate(exception), ...places].join('\t');
}

// /app/node_modules/pg/client.js   node:internal/timers   /usr/lib/python3.12/json/decoder.py
const FOREIGN_FILE =
  /^(?:node:|internal[\\/]|ext:|dart:|<|\[?native|package:flutter\/)|(?:^|[\\/])(?:node_modules|(?:site|dist)-packages|vendor|gems|rustc|\.cargo|pkg[\\/]mod|go[\d.-]*[\\/]src[\\/](?:runtime|net|testing|reflect|sync)|lib[\\/](?:python[\d.]+|ruby)|Python\d+[\\/]Lib)[\\/]/i;

// java.util.ArrayList.forEach   System.Linq.Enumerable.First   runtime.gopanic
const FOREIGN_FUNCTION =
  /^(?:javax?|jakarta|jdk|sun|com\.sun|kotlinx?|scala|android|org\.(?:springframework|apache\.(?:catalina|coyote|tomcat)|eclipse\.jetty|junit|hibernate)|io\.netty|reactor|System|Microsoft|runtime)\./;

/** Library and runtime frames come and go with versions, warm-up and scheduling. */
function isForeign({ file = '', function: name = '' }: Frame): boolean {
  const isBuiltIn = file === '' && /^(?:async )?(?:new )?(?:Array|Promise|JSON|Object|Function)\b/.test(name);
  return isBuiltIn || FOREIGN_FILE.test(file) || FOREIGN_FUNCTION.test(name);
}

function firstDistinct(frames: Frame[]): Frame[] {
  const distinct = new Map<string, Frame>();
  for (const frame of frames) {
    if (distinct.size === MOST_FRAMES) break;
    distinct.set(`${frame.file ?? ''} ${frame.function ?? ''}`, frame);
  }
  return [...distinct.values()];
}

const LONGEST_NAME = 500;

/** Secrets and addresses have one of these. Most names do not, and redacting them all would be most of the work. */
function redactName(name: string): string {
  return /[@=%]|\d{4}|[\w-]{20}/.test(name) ? redact(name) : name;
}

function pathSegments(file: string): string[] {
  const path = file.replace(/\?.*/s, '').slice(-LONGEST_NAME);
  return redactName(path).split(/[\\/]+/);
}

// main.3f2a9c1b   index-BxY3k9_a   chunk-5JQ2ZT7K
const BUNDLE_HASH = /(?:^|[.-])(?:(?=[a-f]*\d)[\da-f]{6,}(?=[.-]|$)|(?=.{0,7}[A-Z\d])(?<=[.-])[\w-]{8}$)/g;

// Names that a framework gives to a file in every folder.
const COMMON_STEM =
  /^(?:index|__init__|mod|\+?(?:page|server)|route|layout|views|models|handlers?|tasks|utils)$/;
const SOURCE_FOLDER = /^(?:src|routes|pages|api|components|controllers)$/;

/** The file without its extension or hash, and with its folder only where that cannot be the deployment root. */
function fileName(path: string[], allPaths: string[][]): string {
  const name = path.at(-1) ?? '';
  const bare = name.replace(/\.\w+$/, '');
  const stem = /\.[cm]?js$/.test(name) ? bare.replace(BUNDLE_HASH, '') : bare;
  const folder = path.at(-2);
  if (folder === undefined || !COMMON_STEM.test(stem)) return stem;
  const isBelowRoot =
    (path.slice(-5, -2).some((segment) => SOURCE_FOLDER.test(segment)) &&
      !/\/usr\/src\//.test(path.join('/'))) ||
    allPaths.some((other) => other.length > 1 && !other.includes(folder));
  return isBelowRoot ? `${folder}/${stem}` : stem;
}

// lambda$load$0   main.serve.func1   <Load>d__12   lambda_method14   $$SpringCGLIB$$5d1c   0x00007f
const COMPILER_NUMBER = /(?<=\$|__|func|_method|Accessor|Proxy|\|)\d[\d_]*|(?<=\$\$)[\da-f]+\b/g;

/** The last part of the name: runtimes differ in what they print before it. */
function functionName({ function: name = '', file }: Frame): string {
  const parts = redactName(name.slice(0, LONGEST_NAME))
    .replace(/ \[as .*|::h[\da-f]{16}$|(?<=[^.])\(.*/s, '')
    .replace(COMPILER_NUMBER, '')
    .split(/[\s.:#/>*-]+/)
    .filter(Boolean);
  const own = parts.slice(file ? -1 : -2).join('.');
  const isMinified = own.length <= 2 && /\.[cm]?js\b|bundle/.test(file ?? '');
  return isMinified ? '' : own;
}
