/** The only code that sends the token. Every URL is built here, from the account's own address. */
import { setTimeout as sleep } from 'node:timers/promises';
import LinkHeader from 'http-link-header';
import type * as z from 'zod';
import { parseJson } from '../../core/intake/json-values';
import { UserError } from '../../core/user-error';
import { networkError, secondsToWait, statusError, type Purpose } from './api-error';
import type { Account } from './connection';

export interface ApiRequest<T> extends Purpose {
  /** The segments after `/api/0/`. */
  path: readonly string[];
  query?: Readonly<Record<string, string | undefined>>;
  /** Makes the request a PUT. */
  update?: object;
  schema: z.ZodType<T>;
}

export interface CallOptions {
  signal?: AbortSignal;
  /** For each request. */
  timeoutMilliseconds?: number;
}

export interface Answer<T> {
  data: T;
  /** Where the next page starts, if there is one. */
  cursor?: string;
}

const TIMEOUT_MILLISECONDS = 20_000;
const MOST_REDIRECTS = 3;
/** Sentry's limits are counted by the second, so one short wait usually gets through. */
const LONGEST_WAIT_SECONDS = 2;

export async function request<T>(
  account: Account,
  call: ApiRequest<T>,
  options: CallOptions = {},
): Promise<Answer<T>> {
  let url = urlOf(account, call);
  let hasWaited = false;
  for (let redirects = 0; redirects <= MOST_REDIRECTS;) {
    const { response, body } = await send(url, account.token, call.update, options);
    const location = response.headers.get('location');
    const wait = secondsToWait(response.headers) ?? Infinity;

    if (response.status >= 300 && response.status < 400 && location) {
      url = redirectTarget(url, location);
      redirects++;
    } else if (response.status === 429 && !hasWaited && wait <= LONGEST_WAIT_SECONDS) {
      hasWaited = true;
      await sleep(wait * 1000, undefined, { signal: options.signal });
    } else if (!response.ok) {
      throw statusError(response, body.replaceAll(account.token, '…'), call);
    } else {
      const parsed = call.schema.safeParse(parseJson(body));
      if (parsed.success) return { data: parsed.data, cursor: nextCursor(response.headers) };
      throw new UserError(
        `The answer of ${url.host} for ${call.subject} is not Sentry's. Check the address, and that no sign-in page stands before the API.`,
      );
    }
  }
  throw new UserError(`${url.host} keeps redirecting. Check Sentry's address.`);
}

function urlOf(account: Account, { path, query = {} }: ApiRequest<unknown>): URL {
  const url = new URL(`${account.url}/api/0/${path.map(encodeURIComponent).join('/')}/`);
  for (const [name, value] of Object.entries(query)) {
    if (value !== undefined) url.searchParams.set(name, value);
  }
  return url;
}

async function send(url: URL, token: string, update: object | undefined, options: CallOptions) {
  const { signal, timeoutMilliseconds = TIMEOUT_MILLISECONDS } = options;
  const timeout = AbortSignal.timeout(timeoutMilliseconds);
  try {
    const response = await fetch(url, {
      method: update ? 'PUT' : 'GET',
      headers: { authorization: `Bearer ${token}`, ...(update && { 'content-type': 'application/json' }) },
      body: update && JSON.stringify(update),
      redirect: 'manual',
      signal: signal ? AbortSignal.any([signal, timeout]) : timeout,
    });
    return { response, body: await response.text() };
  } catch (error) {
    signal?.throwIfAborted();
    if (!timeout.aborted) throw networkError(url.host, error);
    throw new UserError(
      `${url.host} did not answer within ${timeoutMilliseconds / 1000} s. Try again, or check your network and any VPN.`,
    );
  }
}

/** Sentry redirects after a rename or a merge. Any other scheme, host or port is refused. */
function redirectTarget(from: URL, location: string): URL {
  const target = URL.canParse(location, from.href) ? new URL(location, from) : undefined;
  if (target?.origin === from.origin) return target;
  throw new UserError(
    `${from.origin} redirects to ${target?.origin ?? 'an invalid address'}, where the token was not sent. If that is your Sentry, connect to it instead.`,
  );
}

/** Only the cursor is taken from a paging link, never its address. */
function nextCursor(headers: Headers): string | undefined {
  try {
    const [next] = LinkHeader.parse(headers.get('link') ?? '').rel('next');
    return next?.results === 'true' ? next.cursor : undefined;
  } catch {
    return undefined;
  }
}
