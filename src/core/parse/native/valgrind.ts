import { draftOf, joinThreads, type Draft } from '../draft';
import { frameOf, matchGroups, readFrames } from '../frame';
import type { Layout, Reading } from '../layout';
import type { Lines } from '../lines';
import type { Frame } from '../trace';
import { withoutParameters } from './symbol';

/** One of valgrind's errors, with the stacks that explain it. */
export const valgrindError: Layout = { cue: /(?:at|by) 0x[\dA-F]+: /, read };

const PROCESS_ID = /^\s*==[\d:. ]+== ?/;

// by 0x1091C5: main (main.c:34)     at 0x484417B: free (in /usr/libexec/valgrind/vgpreload_memcheck.so)
const FRAME =
  /^(?:at|by) 0x[\dA-F]+: (?<name>.+?)(?: \((?:in (?<module>[^()]+)|(?<file>[^()]+):(?<line>\d+))\))?$/;

// Address 0x4a4a048 is 8 bytes inside a block of size 24 free'd     Block was alloc'd at
const EXPLANATION =
  /^(?:Address 0x|Block was|Uninitialised value was|This conflicts with|Lock at 0x|Location 0x)/;

// Process terminating with default action of signal 11 (SIGSEGV)
const SIGNAL = /^Process terminating with/;

function read(marked: Lines, at: number): Reading | undefined {
  const lines = marked.without(PROCESS_ID);
  if (!readFrame(lines.text(at))) return undefined;
  const stacks: Draft[] = [];
  let last = at;
  for (let start: number | undefined = at, title: string | undefined; start !== undefined;) {
    const stack = readFrames(lines, start, readFrame);
    stacks.push(draftOf({ thread: title }, stack.frames));
    last = stack.last;
    const explanation = lines.next(last);
    title = lines.text(explanation);
    start =
      EXPLANATION.test(title) && readFrame(lines.text(lines.next(explanation)))
        ? lines.next(explanation)
        : undefined;
  }
  const header = lines.above(at, 3, SIGNAL) ?? lines.previous(at);
  const message = lines.text(header);
  return { language: 'native', raised: joinThreads(stacks, { message }), first: message ? header : at, last };
}

function readFrame(text: string): Frame | undefined {
  const groups = matchGroups(text, FRAME);
  return groups && frameOf({ ...groups, function: withoutParameters(groups.name ?? '') });
}
