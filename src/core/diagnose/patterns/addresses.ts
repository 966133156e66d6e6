import { code } from '../../sentence';
import { shell, type FailurePattern } from './pattern';
import type { Subject } from './subject';

// The request never reached a server.

export const DNS: FailurePattern = {
  id: 'dns',
  name: 'Host name not resolved',
  class: 'configuration',
  intermittent: false,
  types: [
    'gaierror',
    'UnknownHostException',
    'UnresolvedAddressException',
    'NameResolutionError',
    'ResolutionError',
  ],
  // prettier-ignore
  phrases: [
    'enotfound', 'eai_again', 'nxdomain', 'no such host', 'name or service not known', 'getaddrinfo failed',
    'nodename nor servname', 'temporary failure in name resolution', 'failed host lookup',
    'could not resolve host', 'could not translate host name', 'failed to lookup address',
    'php_network_getaddresses', 'remote name could not be resolved', 'err_name_not_resolved',
  ],
  collect: ({ host }) => [
    { what: 'Whether the name resolves on the machine that failed', command: shell`nslookup ${host}` },
  ],
  causes: ({ host, actor, text }) => [
    {
      title: host
        ? `${code(host)} is the wrong name for this environment`
        : `The host name in ${actor} is wrong`,
      statement: `The name that ${actor} uses is misspelt, unset, or known only inside another network.`,
      test: 'Look the name up from the machine or container that failed.',
      refutedIf: 'it resolves there',
      evidenceAgainst: [
        /eai_again|temporary failure/.test(text) && {
          sentence: 'The resolver gave no answer, rather than saying that the name is unknown',
        },
      ],
    },
    {
      title: `The resolver was unreachable when ${actor} ran`,
      statement: 'A machine that is offline, or whose resolver drops queries, fails on every name.',
      test: 'Look for failed lookups of other names at the same time.',
      refutedIf: 'other names resolved',
    },
  ],
  prevention:
    'Resolve each configured host at start-up, and stop with the name of the setting when one fails.',
};

export const REFUSED: FailurePattern = {
  id: 'connection-refused',
  name: 'Connection refused',
  class: 'dependency',
  intermittent: false,
  types: ['ConnectionRefusedError', 'ECONNREFUSED'],
  // prettier-ignore
  phrases: [
    'econnrefused', 'connection refused', 'connectionrefused', 'actively refused', 'err_connection_refused',
    'connection to … refused', 'connect call failed', 'curl error 7',
  ],
  collect: ({ host, port }) => [
    { what: 'Whether the port answers from the machine that failed', command: shell`nc -vz ${host} ${port}` },
    {
      what: "What listens on the port, on the server's machine",
      command: shell`lsof -nP -iTCP:${port} -sTCP:LISTEN`,
    },
  ],
  causes: (subject) => [
    subject.host === '::1' && {
      title: `The server listens on IPv4 only, and ${subject.actor} used \`::1\``,
      statement:
        '`localhost` resolved to the IPv6 address, where a server bound to `127.0.0.1` does not listen.',
      test: 'Connect to `127.0.0.1` instead.',
      refutedIf: 'that is refused too',
    },
    {
      title: subject.host
        ? `Nothing was listening on ${subject.peer}`
        : `The service that ${subject.actor} calls was down`,
      statement: `The machine answered, but no process had the port open when ${subject.actor} ran: it had stopped, or not yet started.`,
      test: "Compare the time of the failure with the service's start and stop times.",
      refutedIf: 'it was accepting connections on that port then',
    },
    {
      title: `The address in ${subject.actor} is wrong for this environment`,
      statement: isLoopback(subject)
        ? `${subject.peer} is the process's own machine or container, and is what many clients fall back to when their setting is missing.`
        : `The host or port that ${subject.actor} uses is not where the service listens.`,
      test: "Compare the configured address with the one in the service's start-up log.",
      refutedIf: 'they are the same, and on the same network',
    },
  ],
  prevention:
    'Give the address no default, and wait for the service to be ready at start-up, with a bounded retry.',
};

function isLoopback({ host = '' }: Subject): boolean {
  return ['localhost', '127.0.0.1', '::1'].includes(host);
}

export const UNREACHABLE: FailurePattern = {
  id: 'request-failed',
  name: 'Request got no answer',
  class: 'dependency',
  intermittent: true,
  types: ['java.net.ConnectException', 'NoRouteToHostException'],
  // prettier-ignore
  phrases: [
    'typeerror: failed to fetch', 'typeerror: fetch failed', 'typeerror: load failed',
    'network request failed', 'networkerror when attempting', 'axioserror: network error', 'ehostunreach',
    'enetunreach', 'network is unreachable', 'no route to host',
  ],
  collect: ({ language, actor }) => [
    language === 'javascript'
      ? { what: "The real reason: the error's `cause` in Node, or the request in a browser's Network panel" }
      : { what: `The address that ${actor} was connecting to` },
  ],
  causes: ({ actor, peer, text }) => [
    {
      title: `There was no way to ${peer}`,
      statement: `The request from ${actor} got no response at all: the machine was offline, or the server was down.`,
      test: "Look for the request in the server's log.",
      refutedIf: 'it arrived',
    },
    /failed to fetch|load failed|network ?error/.test(text) && {
      title: `The browser blocked the request from ${actor}`,
      statement: 'A script gets this same error for CORS, mixed content and content blockers.',
      test: "Repeat it with the browser's console open.",
      refutedIf: 'the console reports no blocked request',
    },
  ],
  prevention: 'Report the address and the underlying cause with the error, and give the user a way to retry.',
};
