import { draftOf, joinThreads, type Draft } from '../draft';
import { frameOf, matchGroups, readFrames } from '../frame';
import type { Layout, Reading } from '../layout';
import type { Lines } from '../lines';
import type { Frame } from '../trace';
import { withoutParameters } from './symbol';

/** The threads of a macOS or iOS crash report. */
export const appleCrashReport: Layout = { cue: /\s0x[\da-f]{8,16} \S/, read };

// 0   shop      0x000000010c3bb7d9 Cart::total(int) + 24 (cart.cpp:12)
const FRAME = /^\d+\s+(?<module>\S+(?: \S+){0,4})\s+0x[\da-f]{8,16} (?<call>\S.*)/;
const OFFSET_AND_PLACE = / \+ \d+(?: \((?<file>[^():]+):(?<line>\d+)\))?(?: \[inlined\])?$/;

// Thread 1 Crashed:: Dispatch queue: com.apple.main-thread
const THREAD = /^(?<thread>Thread \d+)(?<crashed> Crashed)?:/;

// Exception Type:        EXC_BAD_ACCESS (SIGSEGV)
const EXCEPTION = /^Exception Type:\s+(?<type>\w+)/;
const DETAIL = /^Exception (?:Codes|Subtype):(?<message>.*)/;

function read(lines: Lines, at: number): Reading | undefined {
  const title = lines.previous(at);
  if (!THREAD.test(lines.text(title)) || !readFrame(lines.text(at))) return undefined;
  const threads: Draft[] = [];
  let crashed: Draft | undefined;
  let last = at;
  for (let next: number | undefined = title; next !== undefined; next = lines.below(last, 6, THREAD)) {
    const heading = matchGroups(lines.text(next), THREAD);
    const stack = readFrames(lines, lines.next(next), readFrame);
    if (stack.frames.length === 0) break;
    threads.push(draftOf(heading, stack.frames));
    if (heading?.crashed) crashed = threads.at(-1);
    last = stack.last;
  }
  const first = lines.above(title, 60, EXCEPTION) ?? title;
  const type = matchGroups(lines.text(first), EXCEPTION)?.type;
  const message = matchGroups(lines.text(lines.next(first)), DETAIL)?.message?.trim() ?? '';
  return { language: 'native', raised: joinThreads(threads, { type, message }, crashed), first, last };
}

function readFrame(text: string): Frame | undefined {
  const { module, call } = matchGroups(text, FRAME) ?? {};
  if (!call) return undefined;
  const name = call.startsWith('0x') ? undefined : withoutParameters(call.replace(OFFSET_AND_PLACE, ''));
  return frameOf({ module, function: name, ...matchGroups(call, OFFSET_AND_PLACE) });
}
