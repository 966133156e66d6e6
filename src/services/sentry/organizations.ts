import * as z from 'zod';
import { listOf, maybe, text } from '../../core/sentry/lenient';
import { hasStatus } from './api-error';
import { regionOr, type Account, type Connection } from './connection';
import { request, type CallOptions } from './request';

const organization = z.object({
  slug: z.string().regex(/^[\w-]+$/),
  links: maybe(z.object({ regionUrl: text })),
});

/** A connection for each organization that the token can name: none, without the org:read scope. */
export async function listConnections(account: Account, options?: CallOptions): Promise<Connection[]> {
  const call = { path: ['organizations'], subject: 'your organizations', scope: 'org:read' } as const;
  try {
    const { data } = await request(account, { ...call, schema: z.array(z.unknown()) }, options);
    return listOf(organization)
      .parse(data)
      .map(({ slug, links }) => ({
        ...account,
        url: regionOr(account.url, links?.regionUrl),
        organization: slug,
      }));
  } catch (error) {
    if (hasStatus(error, 403)) return [];
    throw error;
  }
}
