import type { Failure } from '../../core/parse/failure';
import type { IssueReference } from '../../core/sentry/issue-reference';
import { UserError } from '../../core/user-error';
import { readOrganization, readServerUrl, readToken } from './connection';
import { loadIssue } from './load-issue';

/** Loads an issue for the command line, which has its connection in environment variables. */
export async function loadIssueFromEnvironment(
  reference: IssueReference,
  environment: Readonly<Record<string, string | undefined>>,
): Promise<Failure> {
  const { SENTRY_AUTH_TOKEN: token, SENTRY_URL: url, SENTRY_ORG } = environment;
  const organization = reference.organization ?? SENTRY_ORG;
  // The address has no default, or a self-hosted server's token could end up at sentry.io.
  if (!token || !url || !organization) {
    const missing = [
      !token && 'SENTRY_AUTH_TOKEN (a token with the event:read scope)',
      !url && 'SENTRY_URL (https://sentry.io, or your own server)',
      !organization && "SENTRY_ORG (the organization's slug)",
    ];
    const list = new Intl.ListFormat('en-GB').format(missing.flatMap((name) => name || []));
    throw new UserError(`To load Sentry issue ${reference.issue}, set ${list}.`);
  }
  const connection = {
    url: readServerUrl(url),
    token: readToken(token),
    organization: readOrganization(organization),
  };
  return loadIssue(connection, reference);
}
