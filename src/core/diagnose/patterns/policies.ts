import { code } from '../../sentence';
import { shell, type FailurePattern } from './pattern';

// The server was reached, and a rule of either side stopped the request.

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
  // prettier-ignore
  phrases: [
    'certificate verify failed', 'certificate_verify_failed', 'certificate has expired', 'cert_has_expired',
    'self signed certificate', 'self-signed certificate', 'unable to verify the first certificate',
    'unable to get local issuer certificate', "does not match certificate's altnames", 'ssl routines',
    'pkix path', 'x509: certificate', 'tls: failed to verify', 'tls: handshake failure', 'tls: first record',
    'ssl connection could not be established', 'remote certificate is invalid', 'ssl certificate problem',
    'invalid peer certificate', 'invalidcertificate', 'tls_alert', 'net::err_cert_authority_invalid',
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
  // prettier-ignore
  phrases: [
    'too many requests', 'toomanyrequests', 'rate limit exceeded', 'rate limit reached', 'rate exceeded',
    'rate limited', 'rate_limit_exceeded', 'throttlingexception', 'secondary rate limit', 'status code 429',
    'status 429', 'status: 429', 'http 429', 'error 429', 'response code: 429', 'code: 429',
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
