import { draftOf } from '../draft';
import { frameOf, matchFrame, matchGroups, readFrames } from '../frame';
import type { Layout, Reading } from '../layout';
import type { Lines } from '../lines';
import { withEnclosingFunctions } from './frames';

/** A warning or a fatal error, with the stack that Xdebug adds to it. */
export const phpError: Layout = { cue: / on line \d/, read };

// PHP Warning:  Undefined variable $cart in /srv/app/index.php on line 9
const HEADER =
  /(?:^|PHP |\) )(?<type>(?:Fatal|Parse|Recoverable fatal|Catchable fatal) error|Warning|Notice|Deprecated): +(?<message>\S.*) in (?<file>(?:[A-Za-z]:)?[^\s:][^:]{0,500}) on line (?<line>\d+)/;

const STACK_TITLE = /(?:^Call Stack:?|PHP Stack trace:)$/;

// PHP   2. Shop\Cart->total($tax = 0.2) /srv/app/index.php:14     0.0002   393216   2. total() /srv/app/index.php:14
const CALL =
  /^(?:(?:\[[^\]]*\] )?PHP|[\d.]+ +\d+) +\d+\. (?<function>[^(]+)\(.*\) (?<file>[^()]+):(?<line>\d+)$/;

function read(lines: Lines, at: number): Reading | undefined {
  const { type, message, ...site } = matchGroups(lines.text(at), HEADER) ?? {};
  if (!type || !/[./\\]/.test(site.file ?? '')) return undefined;
  const title = lines.below(at, 2, STACK_TITLE, /\S/);
  const stack =
    title === undefined
      ? undefined
      : readFrames(lines.without(/^\[[^\]]*\] /), title + 1, (text) => matchFrame(text, CALL));
  // Xdebug lists the outermost call first, and `{main}` at line 0.
  const calls = (stack?.frames ?? [])
    .reverse()
    .map((call) => (call.line ? call : { function: call.function }));
  const uncaught = matchGroups(message ?? '', /^Uncaught (?<type>[\w\\]+): (?<message>.*)/);
  const raised = draftOf(uncaught ?? { type, message }, withEnclosingFunctions([frameOf(site), ...calls]));
  return { language: 'php', raised, first: at, last: stack?.last ?? at };
}
