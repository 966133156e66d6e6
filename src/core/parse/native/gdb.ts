import { draftOf, joinThreads, type Draft } from '../draft';
import { echo } from '../echo';
import { frameOf, matchGroups } from '../frame';
import type { Layout, Reading } from '../layout';
import type { Lines } from '../lines';
import type { Frame } from '../trace';
import { withoutParameters } from './symbol';

/** gdb's `bt`, `bt full` and `thread apply all bt`. */
export const gdbBacktrace: Layout = { cue: /#\d+ /, read };

// #1  0x0000555555556a10 in maze::Solver::step (this=0x7fffffffe1c0, depth=2) at src/solver.cpp:118
const FRAME = /^#(?<number>\d+) +(?<address>0x[\da-f]+ in )?(?<call>\S.*)/;
const ARGUMENTS = / \((?:\)|$|[\w@]+=|\.\.\.\))/;
const PLACE =
  /\) (?:at (?<file>(?:[A-Za-z]:[\\/]|\/)[^:]{1,400}|[^()]+|\S+):(?<line>\d+)|from (?<module>\S+))$/;

// Thread 2 (Thread 0x7ffff7a4e6c0 (LWP 4122) "worker"):
const THREAD = /^(?<thread>Thread \d+) \((?:Thread|LWP|process) .*\):$/;

// Program received signal SIGSEGV, Segmentation fault.     Thread 2 "worker" received signal SIGABRT, Aborted.
const SIGNAL =
  /^(?:Program|(?<thread>Thread \d+)(?: "[^"]*")?) (?:received|terminated with) signal (?<type>\w+), (?<message>[^.]*)/;

// 41	    return cells_[y * width_ + x];
const SOURCE = /^(?<line>\d+)\s+(?<code>\S.*)/;

// total = 0     No locals.     (gdb) bt     --Type <RET> for more, q to quit--     [Current thread is 1 …]
const FILLER =
  /^(?:[\w<> ]{1,80} = |No (?:locals|symbol table)|\(gdb\) |-{2,3}Type <|\[Current thread|\d+\s|warning: )/;

const MOST_WRAPPED_LINES = 12;

function read(lines: Lines, at: number): Reading | undefined {
  const opening = readFrame(lines, at);
  if (!opening?.isCertain) return undefined;
  const title = lines.above(at, 2, THREAD);
  let current = draftOf(title === undefined ? undefined : matchGroups(lines.text(title), THREAD));
  let threads: Draft[] = [current];
  let last = at;
  let previousNumber = -1;
  for (let index = at; index < lines.end; index = lines.next(Math.max(index, last))) {
    const text = lines.text(index);
    const printed = readFrame(lines, index);
    const thread = matchGroups(text, THREAD);
    if (thread) {
      // A plain `bt` before the list of all threads is one of them again.
      threads = threads.length === 1 && !current.thread ? [] : threads;
      threads.push((current = draftOf(thread)));
      previousNumber = -1;
    } else if (printed) {
      // Loading a core file prints frame 0, and `bt` then prints it again.
      if (printed.number <= previousNumber && current.frames.length > 1) break;
      if (printed.number <= previousNumber) current.frames.pop();
      current.frames.push(printed.frame);
      previousNumber = printed.number;
      last = printed.last;
    } else if (!FILLER.test(text) && lines.indent(index) <= lines.indent(at) + 4) break;
  }

  const signalAt = lines.above(title ?? at, 20, SIGNAL);
  const { type, message = '', thread } = matchGroups(lines.text(signalAt ?? -1), SIGNAL) ?? {};
  const stacks = threads.filter(({ frames }) => frames.length > 0);
  const failed = stacks.find((stack) => stack.thread === (thread ?? 'Thread 1')) ?? stacks[0];
  const first = signalAt ?? title ?? at;
  const crashSite = failed?.frames[0];
  const listed = lines.above(
    at,
    at - first,
    (text) => Number(matchGroups(text, SOURCE)?.line) === crashSite?.line,
  );
  if (crashSite && listed !== undefined) echo(crashSite, matchGroups(lines.text(listed), SOURCE)?.code ?? '');
  return { language: 'native', raised: joinThreads(stacks, { type, message }, failed), first, last };
}

/** gdb wraps a long frame between its arguments, and before `at`. */
function readFrame(
  lines: Lines,
  at: number,
): { frame: Frame; number: number; last: number; isCertain: boolean } | undefined {
  const { number, address, call: opening } = matchGroups(lines.text(at), FRAME) ?? {};
  if (!opening) return undefined;
  let call = opening;
  let last = at;
  while (last - at < MOST_WRAPPED_LINES && !PLACE.test(call)) {
    const next = lines.text(lines.following(last));
    if (next === '' || FRAME.test(next) || !(/[,(]$/.test(call) || /^(?:at |from |\()/.test(next))) break;
    call += call.endsWith('(') ? next : ` ${next}`;
    last = lines.following(last);
  }
  const nameEnd = call.search(ARGUMENTS);
  if (nameEnd < 0 && call !== '<signal handler called>') return undefined;
  const place = matchGroups(call, PLACE);
  const frame = frameOf({
    function: nameEnd < 0 ? call : withoutParameters(call.slice(0, nameEnd)),
    ...place,
  });
  return { frame, number: Number(number), last, isCertain: address !== undefined || place !== undefined };
}
