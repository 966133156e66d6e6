import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { sampleIssues } from './issues';

export const TOKEN = 'stand-in-token';

/**
 * A server on loopback that answers as Sentry's published API does, for the organization `acme`.
 * A test may change `issues` and `scopes`, read `requests`, and answer a path itself with `intercept`.
 */
export async function startSentry() {
  const interceptors = [];
  const server = createServer(async (request, response) => {
    const url = new URL(request.url, sentry.url);
    const { method, headers } = request;
    const call = { method, url, authorization: headers.authorization, body: await text(request) };
    sentry.requests.push(call);

    const interceptor = interceptors.find(({ path }) => url.pathname.includes(path));
    const answer = (await interceptor?.answer(call)) ?? answerAsSentry(sentry, call);
    response.writeHead(answer.status ?? 200, { 'content-type': 'application/json', ...answer.headers });
    response.end(answer.text ?? JSON.stringify(answer.json));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');

  const url = `http://127.0.0.1:${server.address().port}`;
  const sentry = {
    url,
    connection: { url, organization: 'acme', token: TOKEN },
    issues: sampleIssues(),
    scopes: ['event:read', 'event:write', 'project:read', 'org:read'],
    requests: [],
    /** `answer` gives `{ status, headers, json or text }`, or nothing to let the stand-in answer. */
    intercept: (path, answer) => interceptors.unshift({ path, answer }),
    async close() {
      server.closeAllConnections();
      await new Promise((resolve) => server.close(resolve));
    },
  };
  return sentry;
}

const ISSUE = 'organizations/acme/issues/(?<id>\\d+)';
const ROUTES = [
  [
    'GET organizations',
    'org:read',
    ({ sentry }) => ({ json: [{ slug: 'acme', links: { regionUrl: sentry.url } }] }),
  ],
  ['GET organizations/acme/issues', 'event:read', searchIssues],
  [
    'GET organizations/acme/shortids/(?<id>[^/]+)',
    'event:read',
    ({ issue }) => ({ json: { groupId: issue.fields.id } }),
  ],
  [`GET ${ISSUE}`, 'event:read', ({ sentry, issue }) => ({ json: apiIssue(sentry, issue) })],
  [
    `PUT ${ISSUE}`,
    'event:write',
    ({ issue, body }) => ({ json: Object.assign(issue.fields, JSON.parse(body)) }),
  ],
  [
    `GET ${ISSUE}/events`,
    'event:read',
    ({ issue, url }) =>
      page(
        url,
        issue.events.map((event) => ({ ...event, entries: undefined })),
      ),
  ],
  [`GET ${ISSUE}/events/(?<name>\\w+)`, 'event:read', oneEvent],
  [`GET ${ISSUE}/tags/(?<name>[^/]+)`, 'event:read', tagSpread],
  [`GET ${ISSUE}/autofix`, 'event:read', ({ issue }) => ({ json: { autofix: issue.autofix } })],
  ['GET projects/acme/\\w+/events/(?<name>\\w+)/attachments', 'project:read', attachments],
  ['GET organizations/acme/trace/(?<name>\\w+)', 'org:read', trace],
];

function answerAsSentry(sentry, call) {
  if (call.authorization !== `Bearer ${TOKEN}`) return { status: 401, json: { detail: 'Invalid token' } };
  const notFound = { status: 404, json: { detail: 'The requested resource does not exist' } };
  for (const [route, scope, answer] of ROUTES) {
    const match = new RegExp(`^${route.replace(' ', ' /api/0/')}/$`).exec(
      `${call.method} ${call.url.pathname}`,
    );
    if (!match) continue;
    if (!sentry.scopes.includes(scope))
      return { status: 403, json: { detail: 'You do not have permission.' } };
    const { id, name } = match.groups ?? {};
    const issue = sentry.issues.find(({ fields }) => fields.id === id || fields.shortId === id);
    return id && !issue ? notFound : (answer({ ...call, sentry, issue, name }) ?? notFound);
  }
  return notFound;
}

/** Knows `is:STATUS` and words of the title. */
function searchIssues({ sentry, url }) {
  const terms = (url.searchParams.get('query') ?? 'is:unresolved').split(' ').filter(Boolean);
  const unknown = terms.find((term) => /^is:(?!(un)?resolved$)/.test(term));
  if (unknown) return { status: 400, json: { detail: `Invalid value for "is" search: ${unknown}` } };
  const matches = ({ fields }) =>
    terms.every((term) => term === `is:${fields.status}` || fields.title.includes(term));
  return page(
    url,
    sentry.issues.filter(matches).map((issue) => apiIssue(sentry, issue)),
  );
}

function page(url, items) {
  const start = Number(url.searchParams.get('cursor')?.split(':')[1] ?? 0);
  const end = start + Number(url.searchParams.get('limit') ?? 100);
  const link = (rel, offset, results) =>
    `<${url.origin}${url.pathname}?cursor=0:${offset}:0>; rel="${rel}"; results="${results}"; cursor="0:${offset}:0"`;
  const links = [link('previous', start, start > 0), link('next', end, end < items.length)];
  return { json: items.slice(start, end), headers: { link: links.join(', ') } };
}

function apiIssue(sentry, { fields }) {
  return { permalink: `${sentry.url}/organizations/acme/issues/${fields.id}/`, ...fields };
}

function oneEvent({ issue: { events }, name }) {
  const named = { recommended: events[0], latest: events[0], oldest: events.at(-1) };
  const json = named[name] ?? events.find(({ eventID }) => eventID === name);
  return json && { json };
}

function tagSpread({ issue, name }) {
  const values = issue.events.flatMap(({ tags }) => tags.find(({ key }) => key === name)?.value ?? []);
  const topValues = [...new Set(values)].map((value) => ({
    value,
    count: values.filter((other) => other === value).length,
  }));
  return { json: { key: name, totalValues: values.length, uniqueValues: topValues.length, topValues } };
}

function attachments({ sentry, name }) {
  const issue = sentry.issues.find(({ events }) => events.some(({ eventID }) => eventID === name));
  return issue && { json: issue.attachments };
}

function trace({ sentry, name, url }) {
  const isAsked = ({ eventID, contexts }) =>
    contexts.trace?.trace_id === name && eventID === url.searchParams.get('errorId');
  return { json: sentry.issues.find(({ events }) => events.some(isAsked))?.trace ?? [] };
}
