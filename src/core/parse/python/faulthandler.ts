import { draftOf, joinThreads, type Draft } from '../draft';
import { matchGroups, readFrames } from '../frame';
import type { Layout, Reading } from '../layout';
import type { Lines } from '../lines';
import { readPythonFrame } from './block';

/** What `faulthandler` dumps on a fatal signal or a timeout: every thread, crash site first. */
export const pythonFaulthandler: Layout = { cue: /\(most recent call first\)|", line \d+ in /, read };

// Current thread 0x00007f3c6b912b80 (most recent call first):
const THREAD =
  /^(?<thread>(?:Current thread|Thread) 0x[\da-f]+(?: \[[^\]]*\])?|Stack) \(most recent call first\):/;

// Fatal Python error: Segmentation fault     Windows fatal exception: access violation     Timeout (0:00:05)!
const HEADER = /(?<type>Fatal Python error|Windows fatal exception): (?<message>.*)|^Timeout \([\d:.]+\)!/;

const FILLER = /^(?:Garbage-collecting|<no Python frame>)$/;

function read(lines: Lines, at: number): Reading | undefined {
  const opening = lines.text(at);
  if (!THREAD.test(opening) && !(readPythonFrame(opening) && /", line \d+ in /.test(opening)))
    return undefined;

  const threads: Draft[] = [];
  let last = at;
  for (let index = at; index === at || THREAD.test(lines.text(index)); index = lines.next(last)) {
    const thread = matchGroups(lines.text(index), THREAD);
    const stack = readFrames(lines, thread ? lines.next(index) : index, readPythonFrame, FILLER);
    threads.push(draftOf(thread, stack.frames));
    last = Math.max(index, stack.last);
  }

  const first = lines.above(at, 4, HEADER) ?? at;
  const header = HEADER.exec(lines.text(first));
  const heading = header
    ? { type: header.groups?.type, message: header.groups?.message ?? header[0] }
    : undefined;
  const stacks = threads.filter(({ frames }) => frames.length > 0);
  const current = stacks.find(({ thread }) => thread?.startsWith('Current'));
  return { language: 'python', raised: joinThreads(stacks, heading, current), first, last };
}
