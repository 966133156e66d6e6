import * as z from 'zod';
import { fingerprint } from '../../core/logs/fingerprint';
import type { Detail, Failure } from '../../core/parse/failure';
import { readEvent, type SentryEvent } from '../../core/sentry/event';
import { eventProduction } from '../../core/sentry/event-production';
import { eventTrace } from '../../core/sentry/event-trace';
import type { IssueReference } from '../../core/sentry/issue-reference';
import { makeReport } from '../../core/sentry/report';
import { UserError } from '../../core/user-error';
import { hasStatus } from './api-error';
import type { Connection } from './connection';
import { loadExtras } from './extras/extras';
import { findIssue, issuePath, type Issue } from './issues';
import { request, type CallOptions } from './request';

/** An issue as a failure: its recommended event, or the one that the reference names, and all around it. */
export async function loadIssue(
  connection: Connection,
  reference: IssueReference,
  options?: CallOptions,
): Promise<Failure> {
  const issue = await findIssue(connection, reference, options);
  const event = await (reference.event
    ? loadEvent(connection, issue, reference.event, options)
    : loadRecommendedEvent(connection, issue, options));
  const extras = await loadExtras({ connection, issue, event, options });

  const { id, shortId, permalink, project } = issue;
  const { details = [], ...ofEvent } = eventProduction(event);
  const report = makeReport({
    ...eventTrace(event),
    production: {
      ...ofEvent,
      sentryIssue: { id, shortId, permalink },
      events: issue.count,
      users: issue.userCount,
      firstSeen: issue.firstSeen,
      lastSeen: issue.lastSeen ?? ofEvent.lastSeen,
      services: project?.slug ? [project.slug] : undefined,
      hops: extras.hops,
      details: [summaryOf(issue, event), ...details, ...extras.details],
    },
  });
  return { ...report, fingerprint: fingerprint(report), count: 1 };
}

/** Older servers recommend no event, and a newer one may find none to recommend. */
async function loadRecommendedEvent(
  connection: Connection,
  issue: Issue,
  options?: CallOptions,
): Promise<SentryEvent> {
  for (const which of ['recommended', 'latest']) {
    try {
      return await loadEvent(connection, issue, which, options);
    } catch (error) {
      if (!hasStatus(error, 400, 404)) throw error;
    }
  }
  throw new UserError(
    `Sentry no longer keeps any event of ${issue.shortId}. Open it again when it next happens.`,
  );
}

async function loadEvent(
  connection: Connection,
  issue: Issue,
  which: string,
  options?: CallOptions,
): Promise<SentryEvent> {
  const call = {
    path: issuePath(connection, issue.id, 'events', which),
    subject: `event ${which} of ${issue.shortId}`,
    scope: 'event:read',
    schema: z.looseObject({}),
  } as const;
  const event = readEvent((await request(connection, call, options)).data);
  if (event) return event;
  throw new UserError(
    `${issue.shortId} is not an error or a crash, so it has no trace to follow. See ${issue.permalink}`,
  );
}

function summaryOf({ shortId, status, firstRelease }: Issue, { event_id, timestamp }: SentryEvent): Detail {
  const lines = [
    status && `Status: ${status}`,
    firstRelease?.version && `First seen in release ${firstRelease.version}`,
    event_id && `Event ${event_id}${timestamp ? `, at ${timestamp}` : ''}`,
  ];
  return { title: `Sentry issue ${shortId}`, lines: lines.flatMap((line) => line ?? []) };
}
