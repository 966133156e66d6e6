import * as z from 'zod';
import { parseJson } from '../../core/intake/json-values';
import { redact } from '../../core/redact/redact';
import { counted, shorten } from '../../core/sentence';
import { maybe, text } from '../../core/sentry/lenient';
import { messageOf, UserError } from '../../core/user-error';

/** Sentry answered with an error status. The message says what to do. */
class ApiError extends UserError {
  constructor(
    message: string,
    readonly status: number,
  ) {
    super(message);
  }
}

/** What a request is for, as its errors name it. */
export interface Purpose {
  /** `issue SHOP-1G`, `the attachments`. */
  subject: string;
  /** The scope that the token needs. */
  scope: 'event:read' | 'event:write' | 'project:read' | 'org:read';
}

export function statusError(
  { status, headers }: Response,
  body: string,
  { subject, scope }: Purpose,
): ApiError {
  const detail = z.object({ detail: text }).safeParse(parseJson(body)).data?.detail;
  const said = detail ? ` Sentry says: ${shorten(redact(detail), 200)}` : '';
  const wait = secondsToWait(headers);
  const messages: Record<number, string> = {
    400: `Sentry could not understand the request for ${subject}.${said}`,
    401: 'Sentry refused the token, which is wrong, expired or revoked. Create a new one and connect with it.',
    403: `Sentry denied access to ${subject}. Use a personal token with the ${scope} scope, from a member of the organization.`,
    404: `Sentry could not find ${subject}. Check its spelling, the organization and the region.`,
    429: `Sentry is limiting requests. Try again in ${wait === undefined ? 'a minute' : counted(wait, 'second')}.`,
  };
  return new ApiError(
    messages[status] ?? `Sentry failed with status ${status}. Try again later.${said}`,
    status,
  );
}

/** Sentry's limiter gives the time of the reset; a proxy in front of it may give `Retry-After`. */
export function secondsToWait(headers: Headers): number | undefined {
  const reset = Number(headers.get('x-sentry-rate-limit-reset') ?? NaN) - Date.now() / 1000;
  const seconds = [Number(headers.get('retry-after') ?? NaN), reset].find(Number.isFinite);
  return seconds === undefined ? undefined : Math.max(1, Math.ceil(seconds));
}

export function networkError(host: string, error: unknown): UserError {
  const cause = z.object({ cause: maybe(z.object({ code: text })) }).safeParse(error).data?.cause;
  const reason = cause?.code ?? messageOf(error);
  const advice = /CERT|SELF_SIGNED|UNABLE_TO_VERIFY/.test(reason)
    ? "Trust the server's certificate on this machine, or name it in NODE_EXTRA_CA_CERTS."
    : 'Check the address, your network and any VPN or proxy.';
  return new UserError(`Could not reach ${host} (${reason}). ${advice}`);
}

export function hasStatus(error: unknown, ...statuses: number[]): boolean {
  return error instanceof ApiError && statuses.includes(error.status);
}
