import { draftOf, joinThreads, type Draft } from '../draft';
import { frameOf, matchGroups, readFrames } from '../frame';
import type { Layout, Reading } from '../layout';
import type { Lines } from '../lines';
import type { Frame } from '../trace';
import { withoutParameters } from './symbol';

/** The reports of the address, leak, memory, thread and undefined-behaviour sanitizers. */
export const sanitizerReport: Layout = { cue: /#\d+ |: runtime error: /, read };

// #1 0x55d1a629b61c in main /srv/app/main.c:34:5     #0 worker /srv/app/race.c:7 (race+0x11c9)
const FRAME = /^#\d+ +(?<address>0x[\da-f]+ +(?:in )?)?(?<rest>\S.*)/;
const MODULE = /(?:^| )\((?<module>[^()]+?(?=(?::\w+)?\+0x)|<unknown module>)(?:(?::\w+)?\+0x[\da-f]+)?\)$/;
const PLACE =
  / (?<file>(?:[A-Za-z]:[\\/]|\/)[^:]{1,300}|[^\s:()]+)(?::(?<line>\d+)(?::(?<column>\d+))?|(?<=\.c|\.cc|\.cpp|\.h))$/;

// gdb numbers its frames alike: `… (count=2) at`, `… () from /lib/libc.so.6`, `main ()`, or a wrapped `add (`.
const GDB_ENDING = /\) (?:at|from)(?: |$)| \((?:\)?$|[\w@]+=)/;

// ==20417==ERROR: AddressSanitizer: heap-use-after-free on address 0x6030     WARNING: ThreadSanitizer: data race (pid=7)
const HEADER = /(?:ERROR|WARNING): (?<type>\w+Sanitizer|libFuzzer): (?<message>.*)/;

// cart.c:7:12: runtime error: signed integer overflow: 2147483647 + 1 cannot be represented in type 'int'
const UNDEFINED_BEHAVIOUR =
  /^(?<file>(?:[A-Za-z]:[\\/]|\/)[^:]+|[^\s:]+):(?<line>\d+):(?<column>\d+): runtime error: (?<message>.*)/;

const SUMMARY = /^SUMMARY: /;
const MOST_LINES_BETWEEN_STACKS = 24;

function read(lines: Lines, at: number): Reading | undefined {
  const undefinedBehaviour = matchGroups(lines.text(at), UNDEFINED_BEHAVIOUR);
  if (undefinedBehaviour) {
    const start = lines.below(at, 5, readFrame, UNDEFINED_BEHAVIOUR);
    const stack =
      start === undefined ? { frames: [frameOf(undefinedBehaviour)], last: at } : readStack(lines, start);
    const raised = draftOf({ type: 'runtime error', message: undefinedBehaviour.message }, stack.frames);
    return { language: 'native', raised, first: at, last: stack.last };
  }
  if (!readFrame(lines.text(at))) return undefined;

  const header = lines.above(at, MOST_LINES_BETWEEN_STACKS, HEADER);
  const endsReport = (text: string) =>
    SUMMARY.test(text) || HEADER.test(text) || UNDEFINED_BEHAVIOUR.test(text);
  const stacks: Draft[] = [];
  let last = at;
  for (let start: number | undefined = at; start !== undefined;) {
    const stack = readStack(lines, start);
    const thread = stacks.length > 0 ? titleOf(lines.text(lines.previous(start))) : undefined;
    stacks.push(draftOf({ thread }, stack.frames));
    last = stack.last;
    start = lines.below(last, MOST_LINES_BETWEEN_STACKS, readFrame, endsReport);
  }
  const { type, message = '' } = matchGroups(lines.text(header ?? -1), HEADER) ?? {};
  return { language: 'native', raised: joinThreads(stacks, { type, message }), first: header ?? at, last };
}

/** A blank line may or may not part two stacks, but each counts from zero. */
function readStack(lines: Lines, start: number): { frames: Frame[]; last: number } {
  let count = 0;
  return readFrames(lines, start, (text) =>
    count++ > 0 && text.startsWith('#0 ') ? undefined : readFrame(text),
  );
}

function titleOf(text: string): string {
  return text.replace(/(?: here| at| from)?:$/, '');
}

function readFrame(text: string): Frame | undefined {
  const { address, rest } = matchGroups(text.replace(/ \(BuildId: \w+\)$/, ''), FRAME) ?? {};
  if (!rest) return undefined;
  const module = matchGroups(rest, MODULE);
  const located = rest.replace(MODULE, '').replace(/ <null>$/, '');
  const place = matchGroups(located, PLACE);
  const name = located.replace(PLACE, '');
  if (!(module ?? address) || (!module && GDB_ENDING.test(place ? name : rest))) return undefined;
  return frameOf({ function: withoutParameters(name), ...place, ...module });
}
