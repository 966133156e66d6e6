import type { IssueReference } from '../../core/sentry/issue-reference';
import { UserError } from '../../core/user-error';

/** A token and the one address that it may go to. They are never stored or passed apart. */
export interface Account {
  /** `https://de.sentry.io`, or a server of one's own, with no slash at the end. */
  url: string;
  token: string;
}

export interface Connection extends Account {
  organization: string;
}

export const SENTRY_IO = 'https://sentry.io';
export const REGIONS = { 'United States': 'https://us.sentry.io', 'European Union': 'https://de.sentry.io' };

/** The server that an address stands for. People paste any page of it, with or without `https://`. */
export function readServerUrl(input: string): string {
  const address = input.includes('://') ? input.trim() : `https://${input.trim()}`;
  if (!/^https?:/i.test(address) || !URL.canParse(address)) {
    throw new UserError("Give Sentry's address as https://sentry.example.com.");
  }
  const { origin, pathname, username, password } = new URL(address);
  if (username || password)
    throw new UserError("Give Sentry's address without a user name or key; a DSN is not it.");
  if (isSentryIo(origin)) return regionOr(SENTRY_IO, origin);

  // A server may live under a path: /sentry/organizations/acme/issues/
  const segments = pathname.split('/').filter(Boolean);
  const page = segments.findIndex((name) =>
    ['api', 'auth', 'issues', 'organizations', 'settings'].includes(name),
  );
  return [origin, ...(page < 0 ? segments : segments.slice(0, page))].join('/');
}

export function readToken(input: string): string {
  const token = input.trim();
  // Anything else would make `fetch` throw an error that quotes the token.
  if (!/^[!-~]+$/.test(token))
    throw new UserError('A Sentry token is one word, such as sntryu_…; copy it again.');
  return token;
}

export function readOrganization(input: string): string {
  const slug = input.trim().toLowerCase();
  if (!/^[\w-]+$/.test(slug)) throw new UserError("Give the organization's slug, as in its URLs: acme-corp.");
  return slug;
}

/** Only sentry.io may name another address for an organization, and only one of its own regions. */
export function regionOr(url: string, regionUrl: string | undefined): string {
  const region = Object.values(REGIONS).find((region) => region === regionUrl);
  return url === SENTRY_IO && region ? region : url;
}

/** A pasted URL only names an issue. One from another server must not be looked up on this one. */
export function checkReference({ url, organization }: Connection, reference: IssueReference): void {
  const { origin } = new URL(url);
  const { origin: named = origin, organization: owner = organization } = reference;
  if (named !== origin && !(isSentryIo(named) && isSentryIo(origin))) {
    throw new UserError(
      `That issue is on ${named}, but the token is for ${origin}. Connect to that server to open it.`,
    );
  }
  if (owner.toLowerCase() !== organization) {
    throw new UserError(
      `That issue belongs to ${owner}, not to ${organization}. Connect to that organization to open it.`,
    );
  }
}

function isSentryIo(origin: string): boolean {
  return /^https?:\/\/(?:[\w-]+\.)?sentry\.io$/.test(origin);
}
