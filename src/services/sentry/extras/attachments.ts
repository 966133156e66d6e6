import * as z from 'zod';
import { counted } from '../../../core/sentence';
import { count, listOf, text } from '../../../core/sentry/lenient';
import { request } from '../request';
import type { LoadedIssue, Part } from './part';

const attachments = listOf(z.object({ name: z.string(), mimetype: text, size: count }));

/** Names and sizes only. A download may redirect to other hosts, and holds users' data. */
export async function loadAttachments({ connection, issue, event, options }: LoadedIssue): Promise<Part> {
  const project = issue.project?.slug;
  if (!project || !event.event_id) return { lines: [] };
  const call = {
    path: ['projects', connection.organization, project, 'events', event.event_id, 'attachments'],
    subject: 'the attachments',
    scope: 'project:read',
    schema: attachments,
  } as const;
  const { data, cursor } = await request(connection, call, options);
  const lines = data.map(({ name, mimetype, size }) =>
    [name, mimetype, size !== undefined && counted(size, 'byte')].filter(Boolean).join(', '),
  );
  return { lines: cursor ? [...lines, 'Sentry has more.'] : lines };
}
