/** What a user may type or paste to name one Sentry issue. */
export interface IssueReference {
  /** A short id in capitals, or the issue's number. */
  issue: string;
  event?: string;
  /** Where a URL says that the issue is. It is compared with the connection, and never contacted. */
  origin?: string;
  organization?: string;
}

const SHARED_SUBDOMAINS = ['www', 'us', 'de'];

/** `SHOP-1G`, or the URL of an issue or of one of its events. */
export function readIssueReference(input: string): IssueReference | undefined {
  const text = input.trim();
  if (isShortId(text.toUpperCase())) return { issue: text.toUpperCase() };
  if (!/^https?:\/\/\S+$/i.test(text) || !URL.canParse(text)) return undefined;

  const { origin, hostname, pathname } = new URL(text);
  // /organizations/acme/issues/5102/events/latest/
  const found = /\/issues\/([\w-]+)(?:\/events\/([\da-f]{32}|latest|oldest|recommended)\b)?/i.exec(pathname);
  const issue = found?.[1]?.toUpperCase() ?? '';
  if (!found || !(/^\d+$/.test(issue) || isShortId(issue))) return undefined;

  const before = pathname.slice(0, found.index).split('/').filter(Boolean);
  const subdomain = /^([\w-]+)\.sentry\.io$/.exec(hostname)?.[1];
  const organization = before.includes('organizations')
    ? before[before.indexOf('organizations') + 1]
    : subdomain && !SHARED_SUBDOMAINS.includes(subdomain)
      ? subdomain
      : before[0];
  return { issue, origin, ...(organization && { organization }), ...(found[2] && { event: found[2] }) };
}

/** The project's slug, then a counter in base 32. */
export function isShortId(text: string): boolean {
  // SHOP-1G, PUMP-STATION-1
  return /^[A-Z\d][A-Z\d_-]{0,100}-[A-Z\d]{1,12}$/.test(text);
}
