import { code } from '../../sentence';
import { shell, THREAD_DUMP, type FailurePattern } from './pattern';
import type { Subject } from './subject';

export const CORS: FailurePattern = {
  id: 'cors',
  name: 'Blocked by CORS',
  class: 'configuration',
  intermittent: false,
  phrases: [
    'blocked by cors',
    'cross-origin request blocked',
    'access-control-allow-origin',
    'not allowed by cors',
    'due to access control checks',
  ],
  collect: ({ url, origin }) => [
    {
      what: "The server's answer to the preflight request",
      command: shell`curl -si -X OPTIONS -H "Origin: ${origin}" -H "Access-Control-Request-Method: POST" ${url}`,
    },
  ],
  causes: ({ peer, origin }) => [
    {
      title: `The allowed origins of ${peer} lack ${origin ? code(origin) : "this page's"}`,
      statement: `The browser hides a response from ${peer} unless it names the page's exact scheme, host and port.`,
      test: 'Send the preflight request and read `Access-Control-Allow-Origin`.',
      refutedIf: "it names the page's origin",
    },
    {
      title: `An error response from ${peer} lacks the CORS headers`,
      statement:
        'A redirect, or a 4xx or 5xx sent before the CORS middleware runs, is reported as a CORS failure.',
      test: "Read the request's status in the server's log.",
      refutedIf: 'it is 2xx',
    },
  ],
  prevention:
    'Keep the allowed origins in the configuration of each environment, and add the headers to error responses too.',
};

export const TLS: FailurePattern = {
  id: 'tls',
  name: 'TLS failure',
  class: 'configuration',
  intermittent: false,
  types: [
    'SSLError',
    'SSLCertVerificationError',
    'SSLHandshakeException',
    'SSLPeerUnverifiedException',
    'CertificateException',
    'HandshakeException',
    'TlsException',
  ],
  phrases: [
    ...[
      'certificate verify failed',
      'certificate_verify_failed',
      'certificate has expired',
      'cert_has_expired',
    ],
    ...['self signed certificate', 'self-signed certificate', 'unable to verify the first certificate'],
    ...['unable to get local issuer certificate', "does not match certificate's altnames", 'ssl routines'],
    ...[
      'pkix path',
      'x509: certificate',
      'tls: failed to verify',
      'tls: handshake failure',
      'tls: first record',
    ],
    ...[
      'ssl connection could not be established',
      'remote certificate is invalid',
      'ssl certificate problem',
    ],
    ...['invalid peer certificate', 'invalidcertificate', 'tls_alert', 'net::err_cert_authority_invalid'],
  ],
  collect: ({ host, port = '443' }) => [
    {
      what: 'The chain, names and dates of the certificate that the server presents',
      command: shell`openssl s_client -connect ${host}:${port} -servername ${host} -showcerts`,
    },
    {
      what: 'The authorities that the runtime trusts',
      command: {
        javascript: 'node -p "process.env.NODE_EXTRA_CA_CERTS"',
        python: 'python -c "import ssl; print(ssl.get_default_verify_paths())"',
        jvm: 'keytool -list -cacerts',
        ruby: 'ruby -ropenssl -e "puts OpenSSL::X509::DEFAULT_CERT_FILE"',
        php: 'php -r "print_r(openssl_get_cert_locations());"',
      },
    },
  ],
  causes({ peer, text }) {
    const isPlainText = /wrong.version.number|first record does not look/.test(text);
    const isTheCertificate = /expired|altnames|mismatch|not valid for|is valid for|alternative/.test(text);
    return [
      isPlainText && {
        title: `There is no TLS on ${peer}`,
        statement: 'The first bytes of the answer were not TLS, as when `https` is used on a plain port.',
        test: 'Send the same request over `http`.',
        refutedIf: 'that gets no answer either',
      },
      !isPlainText &&
        !isTheCertificate && {
          title: `The runtime does not trust the issuer for ${peer}`,
          statement:
            "A private authority, or a proxy that signs traffic again, is missing from the runtime's own trust store.",
          test: 'Give the runtime the root certificate of the chain and call again.',
          refutedIf: 'the handshake still fails',
        },
      !isPlainText && {
        title: `The certificate of ${peer} is ${text.includes('expired') ? 'out of date' : 'wrong or incomplete'}`,
        statement: 'It has expired, names another host, or comes without its intermediate certificate.',
        test: 'Read the chain that the server presents.',
        refutedIf: 'it is complete, in date and names this host',
      },
    ];
  },
  prevention:
    'Renew certificates automatically and ship private authorities with the app. Leave verification on.',
};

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
  phrases: [
    ...[
      'enotfound',
      'eai_again',
      'nxdomain',
      'no such host',
      'name or service not known',
      'getaddrinfo failed',
    ],
    ...['nodename nor servname', 'temporary failure in name resolution', 'failed host lookup'],
    ...['could not resolve host', 'could not translate host name', 'failed to lookup address'],
    ...['php_network_getaddresses', 'remote name could not be resolved', 'err_name_not_resolved'],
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
  phrases: [
    ...[
      'econnrefused',
      'connection refused',
      'connectionrefused',
      'actively refused',
      'err_connection_refused',
    ],
    ...['connection to … refused', 'connect call failed', 'curl error 7'],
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

export const RESET: FailurePattern = {
  id: 'connection-reset',
  name: 'Connection dropped',
  class: 'dependency',
  intermittent: true,
  types: ['ConnectionResetError', 'RemoteDisconnected', 'NoHttpResponseException', 'ECONNRESET'],
  phrases: [
    ...['econnreset', 'connection reset', 'connectionreset', 'socket hang up', 'other side closed'],
    ...['forcibly closed', 'server has gone away', 'server closed the connection unexpectedly'],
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

export const RATE_LIMIT: FailurePattern = {
  id: 'rate-limit',
  name: 'Rate limit reached',
  class: 'dependency',
  intermittent: true,
  types: [
    'RateLimitError',
    'RateLimitException',
    'RateLimitExceededException',
    'TooManyRequests',
    'TooManyRequestsException',
    'ThrottlingException',
    'ProvisionedThroughputExceededException',
  ],
  phrases: [
    ...['too many requests', 'toomanyrequests', 'rate limit exceeded', 'rate limit reached', 'rate exceeded'],
    ...['rate limited', 'rate_limit_exceeded', 'throttlingexception', 'secondary rate limit'],
    ...[
      'status code 429',
      'status 429',
      'status: 429',
      'http 429',
      'error 429',
      'response code: 429',
      'code: 429',
    ],
  ],
  collect: ({ actor }) => [
    { what: 'The `Retry-After` and rate-limit headers of the refused response' },
    { what: `The calls a minute from ${actor}, over all instances that share the key` },
  ],
  causes: ({ actor, peer }) => [
    {
      title: `A burst of calls from ${actor} passes the limit`,
      statement: `A loop, a fan-out or a retry with no delay sends ${peer} many calls at once.`,
      test: 'Run the calls one at a time, with a pause.',
      refutedIf: 'the first calls are refused too',
    },
    {
      title: `Others use up the quota that ${actor} shares`,
      statement: 'The limit is counted for a key or an address that other instances or jobs use too.',
      test: 'Give this caller a key of its own.',
      refutedIf: 'it is refused at the same rate',
    },
  ],
  prevention: 'Limit concurrent calls in one shared client, and wait for `Retry-After`, with jitter.',
};

export const TIMEOUT: FailurePattern = {
  id: 'timeout',
  name: 'Timeout',
  class: 'dependency',
  intermittent: true,
  types: [
    ...[
      'TimeoutError',
      'TimeoutException',
      'TimeoutExpired',
      'SocketTimeoutException',
      'HttpTimeoutException',
    ],
    ...[
      'ConnectTimeoutException',
      'HttpConnectTimeoutException',
      'TimeoutCancellationException',
      'Timeout::Error',
    ],
    ...[
      'ReadTimeout',
      'ConnectTimeout',
      'OpenTimeout',
      'ConnectTimeoutError',
      'HeadersTimeoutError',
      'socket.timeout',
    ],
  ],
  phrases: [
    ...[
      'timed out',
      'etimedout',
      'timedout',
      'deadline exceeded',
      'deadline_exceeded',
      'deadline has elapsed',
    ],
    ...[
      'i/o timeout',
      'timeout of … exceeded',
      'exceeded timeout of',
      'timeout expired',
      'httpclient.timeout',
    ],
    ...['due to statement timeout', 'gateway timeout', 'gateway time-out', 'maximum execution time of'],
    ...['(exit) time out', '{:error, :timeout}', 'reason: :timeout', 'elapsed(())'],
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

export const UNREACHABLE: FailurePattern = {
  id: 'request-failed',
  name: 'Request got no answer',
  class: 'dependency',
  intermittent: true,
  types: ['java.net.ConnectException', 'NoRouteToHostException'],
  phrases: [
    ...[
      'typeerror: failed to fetch',
      'typeerror: fetch failed',
      'typeerror: load failed',
      'network request failed',
    ],
    ...['networkerror when attempting', 'axioserror: network error', 'ehostunreach', 'enetunreach'],
    ...['network is unreachable', 'no route to host'],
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
