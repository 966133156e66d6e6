import { draftOf, joinThreads, type Draft } from '../draft';
import { frameOf, matchGroups } from '../frame';
import type { Layout, Reading } from '../layout';
import type { Lines } from '../lines';
import type { Frame } from '../trace';
import { withoutParameters } from './symbol';

/** lldb's `bt` and `bt all`. */
export const lldbBacktrace: Layout = { cue: /frame #\d/, read };

// * frame #0: 0x0000000100003f5c shop`Cart::total(this=0x0000000000000000) at cart.cpp:12:10 [opt]
const FRAME = /^(?:\* )?frame #\d+: (?:0x[\da-f]+ ?)?(?:(?<module>[^`]+)`(?<call>.*))?/;
const PLACE =
  / at (?<file>(?:[A-Za-z]:[\\/]|\/)[^:]{1,400}|[^:()]{1,400}|[^\s:]+):(?<line>\d+)(?::(?<column>\d+))?(?: \[\w+\])*$/;

// * thread #1, queue = 'com.apple.main-thread', stop reason = EXC_BAD_ACCESS (code=1, address=0x0)
const THREAD = /^(?<selected>\* )?(?<thread>thread #\d+)(?:.*?stop reason = (?<message>.*))?/;

// (lldb) bt
const BACKTRACE_COMMAND = /^\(lldb\) (?:bt|thread backtrace)/;

function read(lines: Lines, at: number): Reading | undefined {
  if (!FRAME.test(lines.text(at))) return undefined;
  const first = lines.above(at, 2, THREAD) ?? at;
  const threads: Draft[] = [];
  let stopped: Draft | undefined;
  let last = at;
  for (let index = first; index < lines.end; index = lines.next(index)) {
    const title = matchGroups(lines.text(index), THREAD);
    const frame = readFrame(lines.text(index));
    if (!title && !frame) break;
    if (title ?? threads.length === 0) threads.push(draftOf(title));
    if (title?.selected) stopped ??= threads.at(-1);
    if (frame) threads.at(-1)?.frames.push(frame);
    last = index;
  }
  // On stopping, lldb shows the top frame alone; the backtrace that was then asked for has it again.
  const isPreview = last === at && lines.below(at, 20, BACKTRACE_COMMAND) !== undefined;
  return {
    language: 'native',
    raised: isPreview ? undefined : joinThreads(threads, undefined, stopped),
    first,
    last,
  };
}

function readFrame(text: string): Frame | undefined {
  const groups = matchGroups(text, FRAME);
  if (!groups) return undefined;
  const { module, call = '' } = groups;
  const name = call.replace(PLACE, '').replace(/ \+ \d+$/, '');
  return frameOf({ module, function: withoutParameters(name), ...matchGroups(call, PLACE) });
}
