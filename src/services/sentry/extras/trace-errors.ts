import * as z from 'zod';
import type { Hop } from '../../../core/parse/failure';
import { listOf, maybe, text } from '../../../core/sentry/lenient';
import { hasStatus } from '../api-error';
import { request } from '../request';
import type { LoadedIssue, Part } from './part';

const MOST_ERRORS = 20;
const DAY_MILLISECONDS = 86_400_000;

/** A span or an error. The nested ones are read as they are reached, since a trace can be deep. */
const item = z.object({
  event_id: text,
  event_type: text,
  project_slug: text,
  description: text,
  short_id: text,
  start_timestamp: maybe(z.number()),
  children: listOf(z.unknown()),
  errors: listOf(z.unknown()),
});

type Item = z.infer<typeof item> & { isError: boolean };

/** The other errors of the event's distributed trace, oldest first, and the services that it crossed. */
export async function loadTraceErrors({ connection, event, options }: LoadedIssue): Promise<Part> {
  const traceId = event.contexts?.trace?.trace_id ?? '';
  if (!/^[\da-f]{32}$/.test(traceId)) return { lines: [] };
  const daysAway = (days: number) =>
    event.timestamp && new Date(Date.parse(event.timestamp) + days * DAY_MILLISECONDS).toISOString();
  const call = {
    path: ['organizations', connection.organization, 'trace', traceId],
    query: { errorId: event.event_id, start: daysAway(-1), end: daysAway(1) },
    subject: 'the trace',
    scope: 'org:read',
    schema: z.array(z.unknown()),
  } as const;
  try {
    const items = flatten((await request(connection, call, options)).data);
    return {
      lines: errorLines(items.filter(({ event_id }) => event_id !== event.event_id)),
      hops: hopsOf(items),
    };
  } catch (error) {
    // Every event has a trace id, whether or not the trace was kept.
    if (hasStatus(error, 404)) return { lines: [] };
    throw error;
  }
}

function flatten(roots: readonly unknown[]): Item[] {
  const items: Item[] = [];
  const waiting = roots.map((json) => ({ json, isError: false }));
  for (const { json, isError } of waiting) {
    const { data } = item.safeParse(json);
    if (!data) continue;
    items.push({ ...data, isError: isError || data.event_type === 'error' });
    for (const json of data.children) waiting.push({ json, isError: false });
    for (const json of data.errors) waiting.push({ json, isError: true });
  }
  return items.sort((a, b) => (a.start_timestamp ?? Infinity) - (b.start_timestamp ?? Infinity) || 0);
}

function errorLines(items: readonly Item[]): string[] {
  const lines = items
    .filter(({ isError }) => isError)
    .map(({ short_id, project_slug, description = 'Error' }) =>
      [short_id ?? project_slug, description].filter(Boolean).join(': '),
    );
  const distinct = [...new Set(lines)];
  const left = distinct.length - MOST_ERRORS;
  return left > 0 ? [...distinct.slice(0, MOST_ERRORS), `And ${left} more.`] : distinct;
}

function hopsOf(items: readonly Item[]): Hop[] | undefined {
  const servicesOf = (some: readonly Item[]) => [
    ...new Set(some.flatMap(({ project_slug }) => project_slug ?? [])),
  ];
  const services = servicesOf(items);
  const failed = servicesOf(items.filter(({ isError }) => isError));
  if (services.length < 2) return undefined;
  return services.map((service) => ({
    service,
    failed: failed.includes(service),
    failedFirst: service === failed[0],
  }));
}
