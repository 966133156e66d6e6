import { draftOf, joinThreads, type Draft } from '../draft';
import { matchGroups } from '../frame';
import type { Layout, Reading } from '../layout';
import type { Lines } from '../lines';
import { readJvmFrame } from './frames';

/** `jstack`, `jcmd Thread.print`, `ThreadInfo` and Android's ANR traces. */
export const jvmThreadDump: Layout = { cue: /" (?:#\d|daemon |prio=|tid=|[Ii]d=|- Thread )/, read };

// "main" #1 prio=5 os_prio=0 tid=0x00007f41c8017ea0 nid=0x1b02 waiting on condition
const THREAD = /^"(?<thread>[^"]*)" (?:#\d|daemon |prio=|os_prio=|tid=|[Ii]d=|- Thread )/;

// java.lang.Thread.State: BLOCKED     - locked <0x07>     | group="main"     native: #00 pc 0004
const DETAIL =
  /^(?:java\.lang\.Thread\.State:|- {1,2}(?:locked|waiting|parking|sleeping|blocked|eliminated|None|<)|\| |native: |Locked ownable|Number of locked|No compile task|Compiling:|\(no managed)/;

// jstack goes on to repeat the stacks of the threads that deadlock.
const DEADLOCK = /^Found (?:one|\d+) Java-level deadlock/;
const DEADLOCK_END = /^Found \d+ deadlocks?\./;
const LONGEST_DEADLOCK_REPORT = 2_000;

function read(lines: Lines, at: number): Reading | undefined {
  if (!THREAD.test(lines.text(at))) return undefined;
  const threads: Draft[] = [];
  let last = at;
  for (let index = at; index < lines.end; index = lines.next(index)) {
    const text = lines.text(index);
    const thread = matchGroups(text, THREAD);
    const frame = readJvmFrame(text);
    if (thread) threads.push(draftOf(thread));
    else if (frame) threads.at(-1)?.frames.push(frame);
    else if (!DETAIL.test(text)) break;
    last = index;
  }

  const stacks = threads.filter(({ frames }) => frames.length > 0);
  const deadlock = lines.below(last, 8, DEADLOCK);
  if (deadlock === undefined) return { language: 'jvm', raised: joinThreads(stacks), first: at, last };

  last = lines.below(deadlock, LONGEST_DEADLOCK_REPORT, DEADLOCK_END, THREAD) ?? deadlock;
  const named = lines.text(lines.below(deadlock, last - deadlock, /^"/) ?? deadlock);
  const stuck = stacks.find(({ thread = '' }) => named === `"${thread}":`);
  const message = lines.text(deadlock).replace(/:$/, '');
  return { language: 'jvm', raised: joinThreads(stacks, { message }, stuck), first: at, last };
}
