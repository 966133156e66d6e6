import { shell, THREAD_DUMP, type FailurePattern } from './pattern';

// The request was under way, and its answer did not come.

export const RESET: FailurePattern = {
  id: 'connection-reset',
  name: 'Connection dropped',
  class: 'dependency',
  intermittent: true,
  types: ['ConnectionResetError', 'RemoteDisconnected', 'NoHttpResponseException', 'ECONNRESET'],
  // prettier-ignore
  phrases: [
    'econnreset', 'connection reset', 'connectionreset', 'socket hang up', 'other side closed',
    'forcibly closed', 'server has gone away', 'server closed the connection unexpectedly',
  ],
  collect: ({ peer }) => [
    { what: `The log of ${peer}, and of any proxy before it, at the time of the failure` },
    { what: 'How long the connection had been idle' },
  ],
  causes: ({ actor, peer }) => [
    {
      title: `A connection that ${actor} reused had been closed`,
      statement: `The client keeps idle connections for longer than ${peer}, or a proxy, does.`,
      test: 'Turn connection reuse off for a while.',
      refutedIf: 'new connections are dropped as often',
    },
    {
      title: `A restart or crash of ${peer} cut the call`,
      statement: `The other process ended while ${actor} was waiting for it.`,
      test: 'Compare the times of the failures with its restarts and deployments.',
      refutedIf: 'it was up throughout',
    },
  ],
  prevention:
    "Keep the client's idle limit below the server's, and retry only calls that are safe to repeat.",
};

export const TIMEOUT: FailurePattern = {
  id: 'timeout',
  name: 'Timeout',
  class: 'dependency',
  intermittent: true,
  // prettier-ignore
  types: [
    'TimeoutError', 'TimeoutException', 'TimeoutExpired', 'SocketTimeoutException', 'HttpTimeoutException',
    'ConnectTimeoutException', 'HttpConnectTimeoutException', 'TimeoutCancellationException',
    'Timeout::Error', 'ReadTimeout', 'ConnectTimeout', 'OpenTimeout', 'ConnectTimeoutError',
    'HeadersTimeoutError', 'socket.timeout',
  ],
  // prettier-ignore
  phrases: [
    'timed out', 'etimedout', 'timedout', 'deadline exceeded', 'deadline_exceeded', 'deadline has elapsed',
    'i/o timeout', 'timeout of … exceeded', 'exceeded timeout of', 'timeout expired', 'httpclient.timeout',
    'due to statement timeout', 'gateway timeout', 'gateway time-out', 'maximum execution time of',
    '(exit) time out', '{:error, :timeout}', 'reason: :timeout', 'elapsed(())',
  ],
  collect: ({ actor, host, port }) => [
    { what: `How long the call in ${actor} takes when it succeeds, beside its limit` },
    host !== undefined && {
      what: 'Whether the host can be reached at all',
      command: shell`nc -vz -w 5 ${host} ${port}`,
    },
    { what: 'What the process is doing while it waits', command: THREAD_DUMP },
  ],
  causes: ({ actor, host, peer, text }) => [
    /connect ?time|connect etimedout|connect timed|dial tcp|opentimeout/.test(text) && {
      title: `Packets to ${peer} are dropped`,
      statement: `No connection was made, and none was refused: a firewall or a missing route is between ${actor} and the host.`,
      test: 'Open the port from the machine that failed.',
      refutedIf: 'it connects at once',
    },
    {
      title: `${host ? peer : `What ${actor} waits for`} is slower than the limit`,
      statement: `The work that ${actor} waits for does end, but under this load or input it ends too late.`,
      test: 'Repeat the call with ten times the limit, and time it.',
      refutedIf: 'it still does not end',
    },
    {
      title: `The answer that ${actor} waits for is never sent`,
      statement: 'A lock is held, a worker is blocked, or a path neither answers nor fails.',
      test: 'Look at the other side while the call is waiting.',
      refutedIf: 'it is making progress on this call',
    },
  ],
  prevention:
    "Set each limit from measured latency and below the caller's own, and retry only calls that are safe to repeat.",
};
