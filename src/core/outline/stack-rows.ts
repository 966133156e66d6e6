import { causeChain, type Exception, headline, type Relation } from '../parse/trace';
import type { ResolvedFailure, ResolvedFrame } from '../resolve/resolved';
import { code, counted, shorten } from '../sentence';
import { foldFrames, foldLabel, framesOf, type Run } from './fold';
import { frameLocation, frameName, printedLocation, shortType } from './frame-labels';
import { type Row, type RowKind, section } from './row';

const MOST_EXCEPTIONS = 100;
const MOST_RUNS = 500;
const OPEN_CAUSES = 4;

const RELATION_LABELS: Record<Relation, string> = {
  raised: '',
  cause: 'Caused by',
  context: 'While handling',
  suppressed: 'Suppressed',
  member: 'Member',
  thread: 'Thread',
};

/** The raised exception's stack, then the other exceptions and threads. */
export function stackRows(failure: ResolvedFailure): Row[] {
  const { exceptions } = failure;
  const chain = causeChain(failure);
  const open = new Set(chain.slice(-OPEN_CAUSES));
  const top: Row[] = [];
  const threads: Row[] = [];
  // Causes follow one another at one level, so that a long chain does not run off the sidebar's edge.
  const homes = new Map<number | undefined, Row[]>();
  exceptions.forEach((exception, index) => {
    if (index >= MOST_EXCEPTIONS && !open.has(exception)) return;
    const frames = frameRows(exception.frames);
    if (index === 0) {
      top.push(...section('Stack', frames, { open: true }));
      return;
    }
    const home = exception.relation === 'thread' ? threads : (homes.get(exception.parent) ?? top);
    home.push({ ...exceptionRow(exception), children: frames, open: open.has(exception) });
    homes.set(index, exception.relation === 'cause' || exception.relation === 'context' ? home : frames);
  });
  const hidden = exceptions.slice(MOST_EXCEPTIONS).filter((exception) => !open.has(exception));
  return [
    ...top,
    ...section('Other threads', threads, { description: String(threads.length) }),
    ...leftOut(hidden.length, 'more exception'),
  ];
}

export function exceptionRow(exception: Exception<ResolvedFrame>): Row {
  const { type, message, relation, thread } = exception;
  const details = [[type, message.slice(0, 2000)].filter(Boolean).join(': ') || headline(exception)];
  if (relation === 'thread') return { kind: 'thread', label: thread ?? headline(exception), details };
  const name = type ? shortType(type) : shorten(headline(exception), 200);
  return {
    kind: relation === 'raised' ? 'exception' : 'cause',
    label: `${RELATION_LABELS[relation]} ${name}`.trim(),
    description: type && shorten(message, 200),
    details,
  };
}

/** The frame of an exception that is marked as its crash site: the first that is the user's. */
export function crashFrame(frames: readonly ResolvedFrame[]): ResolvedFrame | undefined {
  return frames.find((frame) => frame.origin === 'app');
}

function frameRows(frames: readonly ResolvedFrame[]): Row[] {
  const crash = crashFrame(frames);
  const rowsOf = (runs: readonly Run[]): Row[] => [
    ...runs.slice(0, MOST_RUNS).map(rowOf),
    ...leftOut(runs.length - MOST_RUNS, 'more frame'),
  ];
  const rowOf = (run: Run): Row => {
    switch (run.kind) {
      case 'frame':
        return frameRow(run.frame, run.times, run.frame === crash);
      case 'cycle':
        return {
          kind: 'cycle',
          label: `${counted(run.frames.length, 'frame')} repeat`,
          description: `×${run.times}`,
          children: run.frames.map((frame) => frameRow(frame, 1, frame === crash)),
          open: true,
        };
      case 'fold': {
        const names = framesOf(run).slice(0, 4).map(frameName);
        return {
          kind: 'fold',
          label: foldLabel(run),
          description: names.join(', '),
          children: rowsOf(run.runs),
        };
      }
    }
  };
  return rowsOf(foldFrames(frames));
}

function frameRow(frame: ResolvedFrame, times: number, isCrash: boolean): Row {
  const [kind, remark] = frameState(frame, isCrash);
  const printed = [frame.function, printedLocation(frame)].filter(Boolean).join(' at ');
  return {
    kind,
    label: shorten(frameName(frame), 120),
    description: [frameLocation(frame), times > 1 && `×${times}`, remark].filter(Boolean).join(' · '),
    details: [shorten(printed, 400), frame.source && code(frame.source), frame.note].flatMap(
      (text) => text || [],
    ),
    place: frame.resolved ?? undefined,
    frame,
  };
}

function frameState(frame: ResolvedFrame, isCrash: boolean): [RowKind, remark?: string] {
  if (frame.candidates?.length === 1) return ['diverged-frame', 'line not known'];
  if (frame.candidates) return ['ambiguous-frame', `${frame.candidates.length} files fit`];
  if (frame.origin !== 'app') return ['other-frame'];
  if (!frame.resolved) return ['unresolved-frame', 'not found'];
  if (frame.drift === 'diverged') return ['diverged-frame', 'code differs'];
  const moved = frame.drift === 'moved' ? 'moved' : undefined;
  return [isCrash ? 'crash' : 'own-frame', moved];
}

function leftOut(count: number, noun: string): Row[] {
  return count > 0 ? [{ kind: 'note', label: `${counted(count, noun)}, in the trace's text` }] : [];
}
