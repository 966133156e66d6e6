import { draftOf } from '../draft';
import { frameOf, matchFrame, matchGroups, readFrames } from '../frame';
import type { Layout, Reading } from '../layout';
import type { Lines } from '../lines';
import type { Frame } from '../trace';
import { withEnclosingFunctions } from './frames';

/** A warning or a fatal error, with the stack that Xdebug adds to it. */
export const phpError: Layout = { cue: / on line \d/, read };

// PHP Warning:  Undefined variable $cart in /srv/app/index.php on line 9
const HEADER =
  /(?:^|PHP |\) )(?<type>(?:Fatal|Parse|Recoverable fatal|Catchable fatal) error|Warning|Notice|Deprecated): +(?<message>\S.*) in (?<file>(?:[A-Za-z]:)?[^\s:][^:]{0,500}) on line (?<line>\d+)/;

export const XDEBUG_TITLE = /(?:^Call Stack:?|PHP Stack trace:)$/;

// PHP   2. Shop\Cart->total($tax = 0.2) /srv/app/index.php:14     0.0002   393216   2. total() /srv/app/index.php:14
const CALL =
  /^(?:PHP +\d+\.|(?:[\d.]+ +\d+ +)?\d+\.|\d+\s+[\d.]+\s+\d+)\s+(?<function>[^\s(][^(]*)\(.*\)\s(?<file>(?:[A-Za-z]:[\\/]|\/)[^:]{1,400}|[^()]+):(?<line>\d+)$/;

// [01-Mar-2025 10:00:00 UTC]
const TIME = /^\s*\[[^\]]*\] /;

function read(lines: Lines, at: number): Reading | undefined {
  const { type, message, ...site } = matchGroups(lines.text(at), HEADER) ?? {};
  if (!type || !/[./\\]/.test(site.file ?? '')) return undefined;
  const stack = readXdebugCalls(lines, lines.without(TIME).next(at));
  const uncaught = matchGroups(message ?? '', /^Uncaught (?<type>[\w\\]+): (?<message>.*)/);
  const raised = draftOf(
    uncaught ?? { type, message },
    withEnclosingFunctions([frameOf(site), ...(stack?.frames ?? [])]),
  );
  return { language: 'php', raised, first: at, last: stack?.last ?? at };
}

/** The calls below the title on line `at`, innermost first. Xdebug lists the outermost first, and `{main}` at line 0. */
export function readXdebugCalls(lines: Lines, at: number): { frames: Frame[]; last: number } | undefined {
  if (!XDEBUG_TITLE.test(lines.text(at))) return undefined;
  const untimed = lines.without(TIME);
  const { frames, last } = readFrames(
    untimed,
    untimed.next(at),
    (text) => matchFrame(text, CALL),
    /^#\s+Time/,
  );
  const calls = frames.reverse().map((call) => (call.line ? call : frameOf({ function: call.function })));
  return calls.length > 0 ? { frames: calls, last } : undefined;
}
