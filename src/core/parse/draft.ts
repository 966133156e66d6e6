import type { Exception, Frame, Relation } from './trace';

/** An exception while it is being read: a node of the tree that `flatten` lays out. */
export interface Draft extends Heading {
  frames: Frame[];
  related: { relation: Relation; draft: Draft }[];
}

export interface Heading {
  type?: string | undefined;
  message: string;
  thread?: string | undefined;
}

export function draftOf(heading?: Partial<Heading>, frames: Frame[] = []): Draft {
  return {
    type: heading?.type,
    message: heading?.message ?? '',
    thread: heading?.thread,
    frames,
    related: [],
  };
}

/** Ties `draft` to `parent`, after those already there, and returns it. */
export function attach(parent: Draft, relation: Relation, draft: Draft): Draft {
  parent.related.push({ relation, draft });
  return draft;
}

/** Ties `earlier` to the exception that was printed after it, and returns that one. */
export function wrap(earlier: Draft, relation: Relation, later: Draft): Draft {
  attach(later, relation, earlier);
  return later;
}

/** One failure from the stacks of several threads. The heading goes to the one that failed, else the first. */
export function joinThreads(
  threads: readonly Draft[],
  heading?: Heading,
  failed = threads[0],
): Draft | undefined {
  if (!failed) return undefined;
  const raised = { ...failed, ...heading };
  for (const thread of threads) {
    if (thread !== failed && thread.frames.length > 0) attach(raised, 'thread', thread);
  }
  return raised;
}

export function haveSameHeading(one: Heading, other: Heading): boolean {
  return one.type === other.type && one.message === other.message;
}

/** The tree depth first, by a stack of its own: a chain of causes can be deeper than the call stack. */
export function flatten(raised: Draft): Exception[] {
  const exceptions: Exception[] = [];
  const pending: { relation: Relation; draft: Draft; parent?: number }[] = [
    { relation: 'raised', draft: raised },
  ];
  for (let entry = pending.pop(); entry; entry = pending.pop()) {
    const { type, message, frames, thread, related } = entry.draft;
    const exception: Exception = { message, frames, relation: entry.relation };
    if (type) exception.type = type;
    if (entry.parent !== undefined) exception.parent = entry.parent;
    if (thread) exception.thread = thread;
    const parent = exceptions.push(exception) - 1;
    for (const child of related.toReversed()) pending.push({ ...child, parent });
  }
  return exceptions;
}
