import { draftOf, joinThreads, type Draft } from '../draft';
import { matchGroups } from '../frame';
import type { Layout, Reading } from '../layout';
import type { Lines } from '../lines';
import { readGoStack } from './frames';

/** The race detector's report: the two accesses, then where each goroutine started. */
export const goRace: Layout = { cue: / by (?:main )?goroutine|\) created at:/, read };

// Previous write at 0x00c00012e1a8 by goroutine 8:     Goroutine 9 (running) created at:
const STACK =
  /^(?<thread>[A-Z][a-z ]+ at 0x[\da-f]+ by (?:main goroutine|goroutine \d+)|Goroutine \d+ \(\w+\) created at):$/;

function read(lines: Lines, at: number): Reading | undefined {
  const stacks: Draft[] = [];
  let last = at;
  for (let index = at; STACK.test(lines.text(index)); index = lines.next(last)) {
    const stack = readGoStack(lines, index);
    const thread = matchGroups(lines.text(index), STACK)?.thread?.replace(/ at 0x\w+/, '');
    stacks.push(draftOf({ thread }, stack.frames));
    last = stack.last;
  }
  if (stacks.length === 0) return undefined;
  const raised = joinThreads(
    stacks.filter(({ frames }) => frames.length > 0),
    { message: 'DATA RACE' },
  );
  return { language: 'go', raised, first: lines.above(at, 2, /WARNING: DATA RACE/) ?? at, last };
}
