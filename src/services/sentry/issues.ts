import * as z from 'zod';
import { redact } from '../../core/redact/redact';
import { isShortId, type IssueReference } from '../../core/sentry/issue-reference';
import { count, listOf, maybe, pairs, text, time } from '../../core/sentry/lenient';
import { checkReference, type Connection } from './connection';
import { request, type Answer, type ApiRequest, type CallOptions } from './request';

const PAGE_SIZE = '25';
/** A search may give an empty page that has a next one. So many pages are tried for one call. */
const MOST_EMPTY_PAGES = 5;

export type Issue = z.infer<ReturnType<typeof issueSchema>>;
export type Resolution = 'resolved' | 'resolvedInNextRelease';
export type EventSummary = z.infer<typeof eventSummary>;

/** Titles are made of exceptions' messages, which may hold secrets. */
const redacted = text.transform((words) => words && redact(words));

const issueFields = z.object({
  id: z.coerce.string().regex(/^\d+$/),
  shortId: z.string().refine(isShortId),
  title: redacted.transform((title) => title ?? 'Untitled issue'),
  culprit: redacted,
  permalink: maybe(z.string().regex(/^https?:\/\/\S+$/)),
  level: text,
  status: text,
  project: maybe(z.object({ slug: text })),
  count,
  userCount: count,
  firstSeen: time,
  lastSeen: time,
  firstRelease: maybe(z.object({ version: text })),
});

const eventSummary = z.object({ eventID: z.string(), title: redacted, dateCreated: time, tags: pairs });

/** One page of the issues that match a query in Sentry's search syntax. An empty query matches all. */
export function listIssues(
  connection: Connection,
  { query, cursor }: { query: string; cursor?: string },
  options?: CallOptions,
): Promise<Answer<Issue[]>> {
  const call = {
    path: ['organizations', connection.organization, 'issues'],
    query: { query, cursor, limit: PAGE_SIZE, shortIdLookup: '1' },
    subject: `the issues of ${connection.organization}`,
    schema: issueSchema(connection),
  };
  return listPage(connection, call, options);
}

/** One page of an issue's events, newest first. */
export function listEvents(
  connection: Connection,
  { issue, cursor }: { issue: Issue; cursor?: string },
  options?: CallOptions,
): Promise<Answer<EventSummary[]>> {
  const call = {
    path: issuePath(connection, issue.id, 'events'),
    query: { cursor },
    subject: `the events of ${issue.shortId}`,
    schema: eventSummary,
  };
  return listPage(connection, call, options);
}

export async function findIssue(
  connection: Connection,
  reference: IssueReference,
  options?: CallOptions,
): Promise<Issue> {
  checkReference(connection, reference);
  const purpose = { subject: `issue ${reference.issue}`, scope: 'event:read' } as const;
  let id = reference.issue;
  if (isShortId(id)) {
    const path = ['organizations', connection.organization, 'shortids', id];
    const schema = z.object({ groupId: issueFields.shape.id });
    id = (await request(connection, { ...purpose, path, schema }, options)).data.groupId;
  }
  const call = { ...purpose, path: issuePath(connection, id), schema: issueSchema(connection) };
  return (await request(connection, call, options)).data;
}

/** The only call that changes anything in Sentry. */
export async function resolveIssue(
  connection: Connection,
  issue: Issue,
  status: Resolution,
  options?: CallOptions,
): Promise<void> {
  const call = {
    path: issuePath(connection, issue.id),
    update: { status },
    subject: `resolving ${issue.shortId}`,
    scope: 'event:write',
    schema: z.object({}),
  } as const;
  await request(connection, call, options);
}

export function issuePath({ organization }: Connection, id: string, ...rest: string[]): string[] {
  return ['organizations', organization, 'issues', id, ...rest];
}

function issueSchema({ url, organization }: Connection) {
  return issueFields.transform((issue) => ({
    ...issue,
    permalink: issue.permalink ?? `${url}/organizations/${organization}/issues/${issue.id}/`,
  }));
}

/** `call.schema` is that of one item. */
async function listPage<T>(
  connection: Connection,
  call: Omit<ApiRequest<T>, 'scope'>,
  options?: CallOptions,
): Promise<Answer<T[]>> {
  const schema = z.array(z.unknown()).transform((items) => listOf(call.schema).parse(items));
  let cursor = call.query?.cursor;
  for (let tried = 1; ; tried++) {
    const query = { ...call.query, cursor };
    const page = await request(connection, { ...call, query, schema, scope: 'event:read' }, options);
    if (page.data.length > 0 || page.cursor === undefined || tried === MOST_EMPTY_PAGES) return page;
    cursor = page.cursor;
  }
}
