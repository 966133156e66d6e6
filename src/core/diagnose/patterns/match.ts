import type { Exception } from '../../parse/trace';
import * as addresses from './addresses';
import * as connections from './connections';
import * as execution from './execution';
import * as files from './files';
import * as loading from './loading';
import type { FailurePattern } from './pattern';
import * as policies from './policies';
import * as resources from './resources';

/** The first that fits wins, so the narrow come before the broad: a full pool also says "timed out". */
const PATTERNS: readonly FailurePattern[] = [
  execution.STACK_OVERFLOW,
  resources.MEMORY,
  resources.DESCRIPTORS,
  resources.DISK,
  resources.POOL,
  resources.PORT_IN_USE,
  execution.DATABASE_LOCK,
  execution.DEADLOCK,
  execution.DATA_RACE,
  execution.CONCURRENT_MODIFICATION,
  loading.CHUNK,
  loading.CIRCULAR_IMPORT,
  loading.VERSION_CLASH,
  loading.MISSING_MODULE,
  policies.CORS,
  addresses.DNS,
  addresses.REFUSED,
  policies.RATE_LIMIT,
  connections.RESET,
  connections.TIMEOUT,
  policies.TLS,
  addresses.UNREACHABLE,
  files.ENCODING,
  files.PERMISSION,
  files.MISSING_FILE,
];

/** These quote the user's data and names, which can say anything: `KeyError: 'timed out'`. */
const VALUE_ERROR =
  /^(?:(?:Type|Value|Key|Index|Attribute|Name|Reference|Range|Syntax|NoMethod|Argument|JSONDecode)Error|Assert\w*|ComparisonFailure|(?:NullPointer|NullReference|NumberFormat|Format|IllegalArgument|Argument|ClassCast|KeyNotFound|NoSuchElement)Exception)$/;

const LONGEST_MESSAGE = 2000;

export type Reported = Pick<Exception, 'type' | 'message'> & Partial<Pick<Exception, 'relation'>>;

export interface Match {
  pattern: FailurePattern;
  /** The one that gave it away. */
  exception: Reported;
  /** What the exceptions that count say, root cause first. */
  text: string;
}

/** `chain` runs from the raised exception down to its root cause. */
export function matchPattern(chain: readonly Reported[]): Match | undefined {
  // A value error in a handler is a failure of its own, whatever was being handled.
  const cut = chain.findIndex(
    (each, index) => isValueError(each) && chain[index + 1]?.relation === 'context',
  );
  const exceptions = (cut < 0 ? chain : chain.slice(0, cut + 1)).slice(-8).toReversed();
  // A wrapper repeats its cause's message, and with it the data that a value error quotes.
  const [root] = exceptions;
  const witnesses = root && root.relation !== 'context' && isValueError(root) ? [root] : exceptions;
  const lines = witnesses.map((exception) => ({ exception, line: lineOf(exception).toLowerCase() }));
  for (const pattern of PATTERNS) {
    const exception = lines.find((each) => fits(pattern, each.exception, each.line))?.exception;
    if (exception) return { pattern, exception, text: witnesses.map(lineOf).join('\n') };
  }
  return undefined;
}

function lineOf({ type, message }: Reported): string {
  return (type ? `${type}: ` : '') + message.slice(0, LONGEST_MESSAGE);
}

function isValueError({ type = '', message }: Reported): boolean {
  return (
    VALUE_ERROR.test(bareType(type).replace(/^.*[.:\\]/, '')) || /^(?:assertion\b|expect\()/i.test(message)
  );
}

/** Node adds a code: `TypeError [ERR_INVALID_ARG_TYPE]`. */
function bareType(type: string): string {
  return type.slice(0, 300).split(' ', 1)[0] ?? '';
}

function fits({ types = [], phrases }: FailurePattern, exception: Reported, line: string): boolean {
  const type = bareType(exception.type ?? '');
  if (types.some((each) => type.endsWith(each) && !/\w/.test(type.charAt(type.length - each.length - 1)))) {
    return true;
  }
  // In a value error, only the runtime's own opening words count.
  const lastStart = isValueError(exception)
    ? line.length - exception.message.slice(0, LONGEST_MESSAGE).length
    : Infinity;
  return phrases.some((phrase) => {
    const start = startOfPhrase(line, phrase);
    return start >= 0 && start <= lastStart;
  });
}

function startOfPhrase(line: string, phrase: string): number {
  let [start, from] = [-1, 0];
  for (const words of phrase.split(' … ')) {
    const at = indexOfWords(line, words, from);
    if (at < 0) return -1;
    if (start < 0) start = at;
    from = at + words.length;
  }
  return start;
}

function indexOfWords(line: string, words: string, from: number): number {
  const splitsWord = (offset: number) =>
    offset > 0 && /^[a-z\d]{2}$/.test(line.slice(offset - 1, offset + 1));
  let at = line.indexOf(words, from);
  while (at >= 0 && (splitsWord(at) || splitsWord(at + words.length))) at = line.indexOf(words, at + 1);
  return at;
}
