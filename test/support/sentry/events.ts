import { readFileSync } from 'node:fs';
import { join } from 'node:path';

export const SENTRY_FIXTURES = join(__dirname, '../../fixtures/sentry');

/** An event as a real SDK sent it; capture.ts records them. */
export function capturedEvent(name) {
  return JSON.parse(readFileSync(join(SENTRY_FIXTURES, `events/${name}.json`), 'utf8'));
}

/** A raw event in the shape that Sentry's API gives it back. */
export function asApiEvent(raw) {
  const exceptions = valuesOf(raw.exception).map(({ thread_id, ...exception }) => ({
    type: null,
    module: null,
    ...exception,
    threadId: thread_id ?? null,
    stacktrace: apiStack(exception.stacktrace),
  }));
  const threads = valuesOf(raw.threads).map((thread) => ({
    ...thread,
    stacktrace: apiStack(thread.stacktrace),
  }));
  const breadcrumbs = valuesOf(raw.breadcrumbs).map((crumb) => ({
    message: null,
    data: null,
    ...crumb,
    timestamp: iso(crumb.timestamp),
  }));
  const params = [...(raw.logentry?.params ?? [])];
  const message = raw.message ?? raw.logentry?.message.replaceAll('%s', () => params.shift()) ?? '';
  const { type, value } = exceptions.at(-1) ?? {};
  const { environment, level, release, server_name, transaction } = raw;
  const tags = { environment, level, release, server_name, transaction, user: raw.user?.email, ...raw.tags };

  return {
    id: raw.event_id,
    eventID: raw.event_id,
    type: type ? 'error' : 'default',
    title: type ? `${type}: ${value}` : message,
    message,
    platform: raw.platform,
    sdk: raw.sdk ?? null,
    user: raw.user ?? null,
    contexts: raw.contexts ?? {},
    dateCreated: iso(raw.timestamp),
    release: release ? { version: release, lastCommit: null } : null,
    tags: Object.entries(tags).flatMap(([key, value]) => (value ? { key, value } : [])),
    entries: [
      message && { type: 'message', data: { formatted: message } },
      exceptions.length > 0 && { type: 'exception', data: { values: exceptions } },
      threads.length > 0 && { type: 'threads', data: { values: threads } },
      breadcrumbs.length > 0 && { type: 'breadcrumbs', data: { values: breadcrumbs } },
      raw.request && { type: 'request', data: apiRequest(raw.request) },
    ].filter(Boolean),
  };
}

function apiStack(stacktrace) {
  return stacktrace ? { frames: stacktrace.frames.map(apiFrame), framesOmitted: null } : null;
}

function apiFrame({ pre_context = [], context_line, post_context = [], ...frame }) {
  const lines = context_line === undefined ? [] : [...pre_context, context_line, ...post_context];
  return {
    filename: frame.filename ?? null,
    absPath: frame.abs_path ?? frame.filename ?? null,
    module: frame.module ?? null,
    package: frame.package ?? null,
    function: frame.function ?? null,
    context: lines.map((line, index) => [frame.lineno - pre_context.length + index, line]),
    lineNo: frame.lineno ?? null,
    colNo: frame.colno ?? null,
    inApp: frame.in_app ?? false,
    vars: frame.vars ?? null,
  };
}

function apiRequest({ method, url, query_string, headers = {}, cookies = {}, data = null }) {
  const query = [...new URLSearchParams(query_string)];
  return {
    method,
    url: url.split('?')[0],
    query,
    data,
    headers: Object.entries(headers),
    cookies: Object.entries(cookies),
  };
}

const valuesOf = (list) => (Array.isArray(list) ? list : (list?.values ?? []));

const iso = (time) => time && new Date(typeof time === 'number' ? time * 1000 : time).toISOString();
