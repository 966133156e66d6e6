import * as z from 'zod';
import { isPersonalTag } from '../../../core/sentry/event-production';
import { count, listOf, text } from '../../../core/sentry/lenient';
import { issuePath } from '../issues';
import { request } from '../request';
import type { LoadedIssue, Part } from './part';

/** The published API takes one request for each tag, and allows only a few at a time. */
const MOST_TAGS = 8;
const AT_A_TIME = 4;
const MOST_VALUES = 3;

const FIRST = ['release', 'environment'];
/** These are the same in every event, differ in every event, or repeat another tag. */
const DULL = /^(?:level|handled|mechanism|logger|url|replayId|interface_type)$|\.(?:name|rooted|family)$/;

const spread = z.object({
  totalValues: count,
  uniqueValues: count,
  topValues: listOf(z.object({ value: text, count: z.number() })),
});

/** `release: shop@1.4.2 82%, shop@1.4.1 18%`, for the tags that may tell when the failure happens. */
export async function loadTagSpread(loaded: LoadedIssue): Promise<Part> {
  const keys = [...loaded.event.tags.keys()]
    .filter((key) => /^\w[\w.:-]*$/.test(key) && !DULL.test(key) && !isPersonalTag(key))
    .sort((a, b) => Number(FIRST.includes(b)) - Number(FIRST.includes(a)))
    .slice(0, MOST_TAGS);

  const lines: string[] = [];
  for (let start = 0; start < keys.length; start += AT_A_TIME) {
    const batch = await Promise.allSettled(
      keys.slice(start, start + AT_A_TIME).map((key) => loadTag(loaded, key)),
    );
    loaded.options?.signal?.throwIfAborted();
    lines.push(...batch.flatMap((result) => (result.status === 'fulfilled' ? result.value : [])));
    const failed = batch.find((result) => result.status === 'rejected');
    if (failed && lines.length === 0) throw failed.reason;
  }
  return { lines };
}

async function loadTag({ connection, issue, options }: LoadedIssue, key: string): Promise<string[]> {
  const call = {
    path: issuePath(connection, issue.id, 'tags', key),
    subject: `the tag ${key}`,
    scope: 'event:read',
    schema: spread,
  } as const;
  const { totalValues, uniqueValues, topValues } = (await request(connection, call, options)).data;
  const total = totalValues ?? topValues.reduce((sum, { count }) => sum + count, 0);
  const shown = topValues.toSorted((a, b) => b.count - a.count).slice(0, MOST_VALUES);
  const shares = shown.map(({ value = '(empty)', count }) => `${value} ${percent(count / total)}`);
  const others = (uniqueValues ?? topValues.length) - shown.length;
  if (others > 0) shares.push(`and ${others} more`);
  return shown.length > 0 && total > 0 ? [`${key}: ${shares.join(', ')}`] : [];
}

/** "100%" and "0%" would claim always and never, so rounding gives neither. */
function percent(share: number): string {
  if (share < 0.01) return '<1%';
  return `${share < 1 ? Math.min(99, Math.round(share * 100)) : 100}%`;
}
