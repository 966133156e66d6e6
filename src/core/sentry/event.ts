/** A Sentry event. The SDKs' raw shape and the API's shape both read into the raw one. */
import * as z from 'zod';
import { count, flag, listOf, maybe, pairs, text, time } from './lenient';
import { isPlatform } from './platforms';

export type SentryEvent = z.infer<ReturnType<typeof rawEvent>>;
export type EventException = SentryEvent['exception'][number];
export type EventFrame = z.infer<ReturnType<typeof frame>>;

/** Undefined for JSON of any other kind, such as a log record that has an `exception` of its own. */
export function readEvent(json: unknown): SentryEvent | undefined {
  const event = eventSchema.safeParse(json).data;
  return event && event.type !== 'transaction' && isUnmistakable(event) ? event : undefined;
}

function isUnmistakable(event: SentryEvent): boolean {
  const { event_id = '', platform = '', sdk, exception, threads, message, logentry, title } = event;
  if ([event, ...exception, ...threads].some(({ stacktrace }) => stacktrace?.frames.length)) return true;
  if (exception.some(({ type, value }) => type && value)) return true;
  const isFromSdk = isPlatform(platform) || /^sentry[.-]/.test(sdk?.name ?? '');
  return (
    isFromSdk && /^[\da-f-]{32,36}$/i.test(event_id) && Boolean(exception[0] ?? message ?? logentry ?? title)
  );
}

// Built on first use: most runs never see an event.
const eventSchema = z.lazy(() => z.union([apiEvent(), z.unknown()]).pipe(rawEvent()));

/** The API lists as `entries` what the raw event has as fields of the same names. */
function apiEvent() {
  const entry = z.object({ type: z.string(), data: z.unknown() });
  return z.looseObject({ entries: z.array(maybe(entry)) }).transform(({ entries, ...event }): unknown => {
    const fields = Object.fromEntries(entries.flatMap((it) => (it ? [[it.type, it.data] as const] : [])));
    return {
      ...event,
      ...fields,
      message: event.message,
      logentry: fields.message,
      event_id: event.eventID,
      timestamp: event.dateCreated,
    };
  });
}

function rawEvent() {
  const stacktrace = maybe(z.object({ frames: listOf(frame()) }));
  const mechanism = z.object({
    type: text,
    source: text,
    synthetic: flag,
    is_exception_group: flag,
    exception_id: count,
    parent_id: count,
  });
  const exception = z.object({
    type: text,
    value: text,
    module: text,
    thread_id: text,
    threadId: text,
    mechanism: maybe(mechanism),
    stacktrace,
  });
  const thread = z.object({ id: text, name: text, crashed: flag, current: flag, stacktrace });
  const breadcrumb = z.object({ timestamp: time, category: text, level: text, message: text, data: pairs });
  const logEntry = z.object({ formatted: text, message: text, params: listOf(text) });
  const release = z.object({ version: text, lastCommit: maybe(z.object({ id: text })) });
  const query = z.union([z.string().transform((query) => new Map(new URLSearchParams(query))), pairs]);

  return z.object({
    event_id: text,
    type: text,
    title: text,
    platform: text,
    sdk: maybe(z.object({ name: text })),
    timestamp: time,
    exception: listOf(exception),
    threads: listOf(thread),
    stacktrace,
    message: maybe(orShorthand(logEntry, 'formatted')),
    logentry: maybe(logEntry),
    breadcrumbs: listOf(breadcrumb),
    request: maybe(
      z.object({
        method: text,
        url: text,
        query: maybe(query),
        query_string: maybe(query),
        headers: pairs,
        data: z.unknown().optional(),
      }),
    ),
    release: maybe(orShorthand(release, 'version')),
    environment: text,
    server_name: text,
    transaction: text,
    tags: pairs,
    contexts: maybe(z.object({ trace: maybe(z.object({ trace_id: text })) })),
  });
}

/** An object that may also be written as the string of its main field. */
function orShorthand<T>(schema: z.ZodType<T>, field: string): z.ZodType<T> {
  return z.preprocess((value) => (typeof value === 'string' ? { [field]: value } : value), schema);
}

function frame() {
  return z
    .object({
      function: text,
      module: text,
      package: text,
      filename: text,
      abs_path: text,
      absPath: text,
      lineno: count,
      lineNo: count,
      colno: count,
      colNo: count,
      in_app: flag,
      inApp: flag,
      context_line: text,
      context: listOf(z.tuple([z.number(), text])),
    })
    .transform((frame) => {
      const line = frame.lineno ?? frame.lineNo;
      return {
        function: frame.function,
        module: frame.module,
        package: frame.package,
        file: frame.abs_path ?? frame.absPath ?? frame.filename,
        line,
        column: frame.colno ?? frame.colNo,
        inApp: frame.in_app ?? frame.inApp,
        source: frame.context_line ?? frame.context.find(([number]) => number === line)?.[1],
      };
    });
}
