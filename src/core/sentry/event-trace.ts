import type { Exception, Language, Relation } from '../parse/trace';
import type { EventException, SentryEvent } from './event';
import { stackReader } from './event-frames';
import { languageOf, PLATFORMS } from './platforms';

/** An event's exceptions in the order of a trace. There is always one, if only a message. */
export function eventTrace(event: SentryEvent): { language: Language; exceptions: Exception[] } {
  const { threads } = event;
  const allFrames = [...threads, event, ...event.exception].flatMap((it) => it.stacktrace?.frames ?? []);
  const language = languageOf(event, allFrames);
  const readStack = stackReader(language, allFrames);
  const { typeName = (exception: EventException) => exception.type } = PLATFORMS[language];

  const tree = flattenTree(event.exception.length > 0 ? event.exception : [messageAsException(event)]);
  const failingThread = threads.find(({ crashed }) => crashed) ?? threads.find(({ current }) => current);
  const threadsById = new Map(threads.map((thread) => [thread.id, thread]));
  const otherThreads = new Set(threads);

  const exceptions = tree.map(({ value, relation, parent }): Exception => {
    const isRaised = relation === 'raised';
    const threadId = value.thread_id ?? value.threadId;
    const named = threadId === undefined ? undefined : threadsById.get(threadId);
    const own = named ?? (isRaised ? failingThread : undefined);
    // A whole chain names the same thread, whose stack is that of the first.
    const thread = own && otherThreads.delete(own) ? own : undefined;
    // Mobile and native SDKs keep the stack on the thread, and message events on the event.
    const stacks = [value, thread, isRaised ? event : undefined].map((it) => it?.stacktrace?.frames);
    return {
      type: typeName(value),
      message: messageOf(value),
      frames: readStack(stacks.find((frames) => frames?.length)),
      relation,
      parent,
      thread: thread?.name,
    };
  });

  for (const { id, name, stacktrace } of otherThreads) {
    const frames = readStack(stacktrace?.frames);
    const thread = name ?? `thread ${id ?? exceptions.length}`;
    if (frames.length > 0) exceptions.push({ message: '', frames, relation: 'thread', thread });
  }
  return { language, exceptions };
}

function messageAsException({ logentry, message, title }: SentryEvent): EventException {
  const entry = logentry ?? message;
  const params = [...(entry?.params ?? [])];
  // Ledger %s is out of balance
  const filledIn = entry?.message?.replace(/%[sdr]|\{\d?\}/g, (blank) => params.shift() ?? blank);
  return { value: entry?.formatted ?? filledIn ?? title };
}

function messageOf({ type, value = '' }: EventException): string {
  // Ruby's SDK repeats the class: undefined method 'cents' for nil (NoMethodError)
  return type ? value.replace(` (${type})`, '') : value;
}

interface RelatedException {
  value: EventException;
  relation: Relation;
  parent?: number;
}

/**
 * Sentry lists the root cause first. Newer SDKs also name each exception's parent; one that names
 * none, or none that exists, caused the exception listed after it.
 */
function flattenTree(values: readonly EventException[]): RelatedException[] {
  const idOf = ({ mechanism }: EventException) => mechanism?.exception_id ?? Infinity;
  // Ids grow away from the raised exception, so a parent comes before its children and no cycle forms.
  const ordered = values.toReversed().sort((a, b) => idOf(a) - idOf(b) || 0);
  const seen = new Map<number | undefined, EventException>();
  const children = new Map(ordered.map((value): [EventException, EventException[]] => [value, []]));
  ordered.forEach((value, index) => {
    const parent = seen.get(value.mechanism?.parent_id) ?? ordered[index - 1];
    if (parent) children.get(parent)?.push(value);
    seen.set(idOf(value), value);
  });

  const nodes: RelatedException[] = [];
  const waiting = ordered.slice(0, 1).map((value): RelatedException => ({ value, relation: 'raised' }));
  for (let node = waiting.pop(); node; node = waiting.pop()) {
    const parent = nodes.push(node) - 1;
    for (const value of children.get(node.value)?.toReversed() ?? []) {
      waiting.push({ value, relation: relationOf(value, node.value), parent });
    }
  }
  return nodes;
}

/** `source` is the property that held the exception: `cause`, `__context__`, `errors[0]`. */
function relationOf({ mechanism }: EventException, parent: EventException): Relation {
  if (mechanism?.type === 'suppressed') return 'suppressed';
  if (mechanism?.source === '__context__') return 'context';
  const isMember = mechanism?.source?.endsWith(']') ?? parent.mechanism?.is_exception_group;
  return isMember ? 'member' : 'cause';
}
