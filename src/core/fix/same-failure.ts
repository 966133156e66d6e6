import type { Codebase } from '../codebase';
import { isOwnFrame } from '../diagnose/own-frames';
import { isSameLine } from '../diagnose/same-line';
import { causeChain, type Exception } from '../parse/trace';
import type { ResolvedFailure, ResolvedFrame } from '../resolve/resolved';
import { stemOf } from './paths';

/** Words in a message that say what kind of value was bad. Another of them is another failure. */
const KIND_OF_VALUE = new Set([
  'undefined',
  'null',
  'nil',
  'none',
  'nonetype',
  'nan',
  'promise',
  'coroutine',
]);
/** `Cannot read properties of undefined (reading 'decimal')`: today's V8. */
const V8_NULL_ACCESS = /^Cannot (?:read|set) properties of (undefined|null) \((?:reading|setting) '(.*)'\)/;

/**
 * Whether a test met the failure that the trace shows: the root cause has the same type, comes from
 * the same function, and has the same message but for the test's own values. Lines may have moved.
 */
export async function isSameFailure(
  expected: ResolvedFailure,
  actual: ResolvedFailure,
  testText: string,
  codebase: Codebase,
): Promise<boolean> {
  const rootCause = causeChain(expected).at(-1);
  if (!rootCause) return false;
  const site = rootCause.frames.find(isOwnFrame);
  const lines = site ? await codebase.lines(site.resolved.path) : undefined;
  const crashLine = site?.source ?? lines?.[(site?.resolved.line ?? 0) - 1] ?? '';
  return actual.exceptions.some(
    (exception) =>
      isSameType(rootCause.type, exception.type) &&
      (!site || isSameFunction(site, exception.frames.find(isOwnFrame))) &&
      isSameMessage(rootCause, exception, crashLine, testText),
  );
}

/** Jest prints no type for a plain `Error`, and pytest drops a type's module. */
function isSameType(expected = 'Error', actual = 'Error'): boolean {
  const simple = (type: string) => type.split(/[ [(]/, 1)[0]?.split(/[.$]/).at(-1);
  return simple(expected) === simple(actual);
}

function isSameFunction(expected: ResolvedFrame, actual: ResolvedFrame | undefined): boolean {
  if (!expected.resolved || !actual?.resolved) return false;
  if (isSameLine(expected.resolved, actual.resolved)) return true;
  const [expectedName, actualName] = [expected, actual].map(plainName);
  // A test may run the built copy of a file, or an older revision may keep it in another folder.
  return stemOf(expected.resolved.path) === stemOf(actual.resolved.path) && expectedName === actualName;
}

/** `money` for `async Printer.money [as format]`; nothing for a function without a name. */
function plainName(frame: ResolvedFrame): string | undefined {
  const name = (frame.originalFunction ?? frame.function)?.replace(/ \[as .*/, '');
  return (
    name
      ?.split(/[ ./#]/)
      .at(-1)
      ?.replace(/^<anonymous>$|^<$/, '') || undefined
  );
}

function isSameMessage(expected: Exception, actual: Exception, crashLine: string, testText: string): boolean {
  const [before, after] = [wordsOf(gist(expected)), wordsOf(gist(actual))];
  // The JVM drops the message of an exception that it throws often, and old ones gave a null pointer none.
  if (before.size === 0) return true;

  const inCode = wordsOf(crashLine);
  const [, kind, property] = V8_NULL_ACCESS.exec(actual.message) ?? [];
  if (kind && property && !V8_NULL_ACCESS.test(expected.message)) {
    // Browsers and older versions of Node have their own words for this.
    return before.has(kind) && [...wordsOf(property)].every((word) => before.has(word) || inCode.has(word));
  }

  const inTest = wordsOf(testText);
  const hasDigit = (word: string) => /\d/.test(word);
  const wasData = (word: string) => !KIND_OF_VALUE.has(word) && (hasDigit(word) || !inCode.has(word));
  const isSynthetic = (word: string) => !KIND_OF_VALUE.has(word) && (hasDigit(word) || inTest.has(word));
  return (
    [...before].every((word) => after.has(word) || wasData(word)) &&
    [...after].every((word) => before.has(word) || isSynthetic(word))
  );
}

/** The first line, without what depends on the runner, or on how the code was compiled. */
function gist({ message }: Exception): string {
  return (message.trimStart().split('\n', 1)[0] ?? '')
    .slice(0, 2000)
    .replace(/\. Did you mean.*| because ".*| \[recovered.*/, '');
}

function wordsOf(text: string): Set<string> {
  return new Set(text.toLowerCase().match(/[\p{L}\p{N}_]+/gu));
}
