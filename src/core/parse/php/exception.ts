import { attach, draftOf, wrap, type Draft } from '../draft';
import { frameOf, matchGroups, readFrames } from '../frame';
import { messageOf } from '../header';
import type { Layout, Reading } from '../layout';
import type { Lines } from '../lines';
import { isLogRecord } from '../log-record';
import type { Frame } from '../trace';
import { readXdebugCalls, XDEBUG_TITLE } from './error';
import { findFields } from './fields';
import { unescaped, withEnclosingFunctions } from './frames';

/** `Throwable::__toString`, as PHP prints it for an uncaught exception, and as Laravel and Monolog log it. */
export const phpException: Layout = {
  cue: /\(\d+\): |\) called at \[|#\d+ (?:\{main\}|\[internal)|\(code: |Uncaught .{0,300}\.php/,
  read,
};

// #0 /srv/app/Cart.php(27): Shop\Price::of('tea')     #1 [internal function]: Shop\Cart->add()     #2 {main}
const CALL =
  /^#\d+ (?:(?:(?<file>\S.*?)\((?<line>\d+)\)|\[internal function\]|unknown): (?<function>(?:\{closure:[^}]{0,300}\}+|[^(])*)|(?=\{main\}))/;

// #0  Shop\Cart->add(tea) called at [/srv/app/index.php:8], from `debug_print_backtrace` before 8.1
const CALLED_AT = /^#\d+ +(?<function>[^\s(]+)\(.*\) called at \[(?<file>.{1,400}):(?<line>\d+)\]$/;

const OPENINGS = [
  // [object] (Shop\OutOfStock(code: 0): no tea left at /srv/app/Cart.php:64)
  /\[object\] \((?<type>[\w\\@]+)\(code: [^)]{0,20}\): (?<message>.*)/,
  // exception 'RuntimeException' with message 'no tea left' in /srv/app/Cart.php:64
  /exception '(?<type>[\w\\]+)'(?: with message (?=')|(?= in ))(?<message>.*)/,
  // PHP Fatal error:  Uncaught TypeError: no tea left in /srv/app/Cart.php:64     Next Shop\OutOfStock: …
  /(?:Uncaught|^Next) (?<type>[\w\\]+)(?:: |(?= in ))(?<message>.*)/,
  /(?<![\w\\])(?<type>[\w\\]{0,200}(?:Exception|Error)|^\w+\\[\w\\]+)(?:: |(?= in ))(?<message>.*)/,
];

// … in /srv/app/Cart.php:64     … at /srv/app/Cart.php:64)     … in /srv/app/Cart.php on line 64
const SITE = /^ ?(?:in|at) (?<file>.+?)(?::| on line )(?<line>\d+)(?:\)|$)/;
const SITE_START = / (?:in|at) (?=[/\\]|[A-Za-z]:[/\\]|phar:|\S{1,200}\.php|Command line)/g;

// With no stacks, Monolog has the chain on one line: `… at /srv/app/Cart.php:16, PDOException(code: 7): …`
const INLINE_CAUSE = /(?<=:\d{1,9}\)?)(?:, |\s+\[previous exception\] \[object\] \()(?=[\w\\]+\(code: )/;

// A header that says so much is a trace even with no stack below it.
const NAMES_THROW = /Uncaught |\[object\] |^Next /;

const STACK_TITLE = /^(?:Stack trace:|\[stacktrace\])$/;
const LATER = /^Next /;
const EARLIER = /^\[previous exception\] /;
const LONGEST_MESSAGE = 40;

interface Printed {
  draft: Draft;
  first: number;
  last: number;
}

function read(lines: Lines, at: number): Reading | undefined {
  const isCall = readCall(lines.text(at)) !== undefined;
  const header = isCall ? lines.above(at, LONGEST_MESSAGE, readOpening, readCall) : at;
  const withHeader = header === undefined ? undefined : readException(lines, header);
  const outermost =
    withHeader && withHeader.last >= at ? withHeader : isCall ? readHeadless(lines, at) : undefined;
  if (!outermost) return undefined;

  let { draft: raised, last } = outermost;
  let root = raised;
  for (
    let next = lines.next(last);
    LATER.test(lines.text(next)) || EARLIER.test(lines.text(next));
    next = lines.next(last)
  ) {
    const linked = readException(lines, next);
    if (!linked) break;
    if (LATER.test(lines.text(next))) raised = wrap(raised, 'cause', linked.draft);
    else root = attach(root, 'cause', linked.draft);
    last = linked.last;
  }
  if (/^thrown in /.test(lines.text(lines.next(last)))) last = lines.next(last);
  return { language: 'php', raised, first: outermost.first, last };
}

function readOpening(text: string) {
  return readCall(text) ? undefined : matchGroups(text, ...OPENINGS);
}

function readHeadless(lines: Lines, at: number): Printed | undefined {
  if (!/\.(?:php|phtml|inc|module)\b|\[internal function\]/.test(lines.text(at))) return undefined;
  const { frames, last } = readCalls(lines, at, false);
  const { draft, first = at } = findFields(lines, at) ?? {};
  // The first call names the function that threw, though not the place in it.
  return { draft: draftOf(draft, withEnclosingFunctions([draft?.frames[0] ?? {}, ...frames])), first, last };
}

function readException(lines: Lines, at: number): Printed | undefined {
  const { type, message: opening = '' } = readOpening(lines.text(at)) ?? {};
  if (!type) return undefined;
  const isInJson = lines.text(at).includes('[object] (');
  const clean = isInJson ? unescaped : (text: string) => text;

  const isStack = (text: string) => STACK_TITLE.test(text) || XDEBUG_TITLE.test(text) || readCall(text);
  const isPast = (text: string) => NAMES_THROW.test(text) || isLogRecord(text);
  const stack = lines.below(at, LONGEST_MESSAGE, isStack, isPast);
  // Xdebug names the place in its own way, and prints the header a second time above its stack.
  const xdebugEnd = lines.below(at - 1, (stack ?? at + 1) - at, / on line \d+$/);
  const messageEnd = xdebugEnd ?? (stack === undefined ? at : stack - 1);
  const [own = '', ...causes] = clean(messageOf(opening, lines, at, messageEnd)).split(INLINE_CAUSE);
  const { message: printed, site } = splitSite(own);
  const message = lines.text(at).includes("' with message '") ? printed.slice(1, -1) : printed;
  if (stack === undefined && !(site && NAMES_THROW.test(lines.text(at)))) return undefined;

  const calls =
    stack === undefined
      ? { frames: [], last: at }
      : (readXdebugCalls(lines, stack) ?? readCalls(lines, stack, isInJson));
  const draft = draftOf(
    { type: clean(type), message },
    withEnclosingFunctions([site ?? {}, ...calls.frames]),
  );
  causes.reduce((effect, cause) => attach(effect, 'cause', readInlineCause(cause)), draft);
  return { draft, first: at, last: Math.max(calls.last, stack ?? at) };
}

function readInlineCause(printed: string): Draft {
  const cause = readOpening(`[object] (${printed}`);
  const { message, site } = splitSite(cause?.message ?? '');
  return draftOf({ type: cause?.type, message }, site && [site]);
}

/** The place of the `throw` ends the message, which may itself say "in" or name another file. */
function splitSite(printed: string): { message: string; site?: Frame } {
  const start = [...` ${printed}`.matchAll(SITE_START)].at(-1)?.index;
  const site =
    start === undefined ? undefined : matchGroups(printed.slice(start).split('\n', 1)[0] ?? '', SITE);
  return site ? { message: printed.slice(0, start).trim(), site: frameOf(site) } : { message: printed };
}

function readCalls(lines: Lines, at: number, isInJson: boolean): { frames: Frame[]; last: number } {
  return readFrames(lines, at, (text) => readCall(isInJson ? unescaped(text) : text), STACK_TITLE);
}

function readCall(text: string): Frame | undefined {
  const call = matchGroups(text, CALL, CALLED_AT);
  return call && frameOf({ ...call, function: call.function ?? '{main}' });
}
