import { parseJson } from '../intake/json-values';
import type { Moment, Production } from '../parse/failure';
import { redact } from '../redact/redact';
import { shorten } from '../sentence';
import type { SentryEvent } from './event';

const LONGEST_LINE = 300;
const MOST_BODY_FIELDS = 30;
/** The other headers identify the user, or say nothing about the failure. */
const SHOWN_HEADERS = ['content-type', 'content-length', 'accept-language', 'user-agent'];

/** What an event knows beyond its trace, without the user, cookies, variables or the body's values. */
export function eventProduction(event: SentryEvent): Production {
  const release = event.release?.version ?? event.tags.get('release') ?? event.tags.get('sentry:release');
  return {
    source: 'sentry',
    lastSeen: event.timestamp,
    releases: release ? [release] : undefined,
    commit: [release, event.release?.lastCommit?.id].find((name) => /^[\da-f]{40}$/.test(name ?? '')),
    requestId: event.contexts?.trace?.trace_id,
    timeline: event.breadcrumbs.flatMap(momentOf),
    details: [
      { title: 'HTTP request', lines: requestLines(event) },
      { title: 'Tags', lines: tagLines(event) },
    ].filter(({ lines }) => lines.length > 0),
  };
}

/** Tags that name a person stay in Sentry. */
export function isPersonalTag(key: string): boolean {
  // user, sentry:user, user.email, customer_email, client_ip
  return /(?:^|[:._-])(?:user(?:_?(?:id|name))?|e-?mail|ip)(?:$|[:._-])/i.test(key);
}

function momentOf({
  timestamp,
  category,
  level,
  message,
  data,
}: SentryEvent['breadcrumbs'][number]): Moment[] {
  // Request and navigation breadcrumbs have no message, only data.
  const fields = ['method', 'http.method', 'http.request.method', 'url', 'status_code', 'from', 'to'];
  const what = message ?? fields.flatMap((field) => data.get(field) ?? []).join(data.has('to') ? ' → ' : ' ');
  const line = shown([category, what].filter(Boolean).join(': '));
  return line ? [{ ...(timestamp && { time: timestamp }), ...(level && { level }), message: line }] : [];
}

function requestLines({ request }: SentryEvent): string[] {
  if (!request) return [];
  const query = [...(request.query_string ?? []), ...(request.query ?? [])];
  const headers = [...request.headers].filter(([name]) => SHOWN_HEADERS.includes(name.toLowerCase()));
  const fields = bodyFields(request.data).slice(0, MOST_BODY_FIELDS);
  return [
    [request.method, query.length > 0 ? request.url?.split('?', 1)[0] : request.url]
      .filter(Boolean)
      .join(' '),
    query.length > 0 && `Query: ${query.map((pair) => pair.join('=')).join('&')}`,
    fields.length > 0 && `Body fields: ${fields.join(', ')}`,
    ...headers.map((pair) => pair.join(': ')),
  ].flatMap((line) => (line ? shown(line) : []));
}

/** Which fields arrived is often the whole story, and the names are nobody's data. */
function bodyFields(body: unknown): string[] {
  const value = typeof body === 'string' ? parseJson(body) : body;
  return typeof value === 'object' && value && !Array.isArray(value) ? Object.keys(value) : [];
}

function tagLines({ environment, server_name, transaction, tags }: SentryEvent): string[] {
  // The server makes tags of these fields; a raw event has them apart.
  const all = new Map([...Object.entries({ environment, server_name, transaction }), ...tags]);
  return [...all].flatMap(([key, value]) => (value && !isPersonalTag(key) ? shown(`${key}: ${value}`) : []));
}

/** Masked first: a secret that has been cut no longer has its shape. */
function shown(line: string): string {
  return shorten(redact(line), LONGEST_LINE);
}
