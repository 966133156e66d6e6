import assert from 'node:assert/strict';
import fc from 'fast-check';
import { describeCycle, repeatingFrames } from '../../../src/core/diagnose/patterns/cycle';
import { explainPattern } from '../../../src/core/diagnose/patterns/explain';
import { matchPattern } from '../../../src/core/diagnose/patterns/match';
import { shell } from '../../../src/core/diagnose/patterns/pattern';

/** `Type: message`, or `: message` for an error with no type. */
function reported(line, relation = 'raised') {
  const [type, ...rest] = line.split(': ');
  return { type: type || undefined, message: rest.join(': '), relation };
}

const idOf = (...chain) => matchPattern(chain)?.pattern.id;
const explain = (line, language) => explainPattern(matchPattern([reported(line)]), { language });
const commandsOf = (line, language) =>
  explain(line, language).pattern.collect.flatMap(({ command }) => command ?? []);

const MESSAGES = {
  timeout: [
    'TimeoutError: The operation was aborted due to timeout',
    'AxiosError: timeout of 5000ms exceeded',
    'urllib.error.URLError: <urlopen error _ssl.c:989: The handshake operation timed out>',
    'java.util.concurrent.TimeoutException',
    'System.Threading.Tasks.TaskCanceledException: The request was canceled due to the configured HttpClient.Timeout of 100 seconds elapsing.',
    'panic: Get "http://stock/items": context deadline exceeded',
    'panic: called `Result::unwrap()` on an `Err` value: Elapsed(())',
    'Timeout::Error: execution expired',
    'Net::ReadTimeout: Net::ReadTimeout with #<Socket:(closed)>',
    ': Maximum execution time of 30 seconds exceeded',
    'TimeoutException: Future not completed',
    'exit: exited in: Task.await(%Task{}, 1)\n    ** (EXIT) time out',
  ],
  'connection-refused': [
    'Error: connect ECONNREFUSED 127.0.0.1:5432',
    'urllib.error.URLError: <urlopen error [Errno 111] Connection refused>',
    'java.net.ConnectException: Connection refused',
    'System.Net.Sockets.SocketException: No connection could be made because the target machine actively refused it.',
    'panic: dial tcp 10.0.0.5:6379: connect: connection refused',
    'Errno::ECONNREFUSED: Failed to open TCP connection to 127.0.0.1:44561',
    'PDOException: SQLSTATE[HY000] [2002] Connection refused',
    'MatchError: no match of right hand side value: {:error, :econnrefused}',
  ],
  'connection-reset': ['SocketError: other side closed', 'java.net.SocketException: Connection reset'],
  'request-failed': ['TypeError: Failed to fetch', 'TypeError: Load failed', 'java.net.ConnectException'],
  dns: [
    'Error: getaddrinfo ENOTFOUND stock.internal',
    'socket.gaierror: [Errno -2] Name or service not known',
    'java.net.UnknownHostException: stock',
    'System.Net.Http.HttpRequestException: No such host is known. (stock:443)',
    "SocketException: Failed host lookup: 'stock' (OS Error: No address associated with hostname, errno = 7)",
    'CaseClauseError: no case clause matching: {:error, :nxdomain}',
  ],
  tls: [
    'Error: unable to verify the first certificate',
    'ssl.SSLCertVerificationError: [SSL: CERTIFICATE_VERIFY_FAILED] certificate verify failed',
    'javax.net.ssl.SSLHandshakeException: PKIX path building failed',
    'panic: tls: failed to verify certificate: x509: certificate signed by unknown authority',
    'HandshakeException: Connection terminated during handshake',
  ],
  cors: [
    ": Access to fetch at 'https://api.shop.test/cart' from origin 'https://shop.test' has been blocked by CORS policy",
  ],
  'rate-limit': [
    'AxiosError: Request failed with status code 429',
    'urllib.error.HTTPError: HTTP Error 429: Too Many Requests',
  ],
  'pool-exhausted': [
    'java.sql.SQLTransientConnectionException: HikariPool-1 - Connection is not available, request timed out after 30000ms.',
    'sqlalchemy.exc.TimeoutError: QueuePool limit of size 5 overflow 10 reached, connection timed out, timeout 30.00',
    'System.InvalidOperationException: Timeout expired. The timeout period elapsed prior to obtaining a connection from the pool.',
    'DBConnection.ConnectionError: connection not available and request was dropped from queue after 254ms',
    'java.util.concurrent.RejectedExecutionException: Task a rejected from java.util.concurrent.ThreadPoolExecutor@33bc[Running, pool size = 1]',
  ],
  'descriptors-exhausted': [
    "OSError: [Errno 24] Too many open files: 'a.py'",
    'Error: ENOSPC: System limit for number of file watchers reached',
  ],
  'disk-full': ['Error: ENOSPC: no space left on device, write'],
  'port-in-use': [
    'Error: listen EADDRINUSE: address already in use :::3000',
    'java.net.BindException: Address already in use',
  ],
  'out-of-memory': [
    'java.lang.OutOfMemoryError: Java heap space',
    'MemoryError',
    'fatal error: runtime: out of memory',
    ': Allowed memory size of 8388608 bytes exhausted (tried to allocate 33554464 bytes)',
    'RangeError: Array buffer allocation failed',
    'std::bad_alloc',
  ],
  'stack-overflow': [
    'RangeError: Maximum call stack size exceeded',
    'InternalError: too much recursion',
    'RecursionError: maximum recursion depth exceeded',
    'java.lang.StackOverflowError',
    'fatal error: stack overflow',
    'AddressSanitizer: stack-overflow on address 0x7ffc',
    'SystemStackError: stack level too deep',
  ],
  deadlock: [
    'fatal error: all goroutines are asleep - deadlock!',
    'fatal: No live threads left. Deadlock?',
    'exit: exited in: GenServer.call(#PID<0.96.0>, :a, 5000)\n    ** (EXIT) process attempted to call itself',
  ],
  'database-lock': [
    'sqlite3.OperationalError: database is locked',
    'psycopg2.errors.DeadlockDetected: deadlock detected',
  ],
  'data-race': ['fatal error: concurrent map writes'],
  'concurrent-modification': [
    'java.util.ConcurrentModificationException',
    'RuntimeError: dictionary changed size during iteration',
    'System.InvalidOperationException: Collection was modified; enumeration operation may not execute.',
    "RuntimeError: can't add a new key into hash during iteration",
    ': Concurrent modification during iteration: _Map len:2.',
  ],
  'missing-module': [
    "Error: Cannot find module 'left-pad'",
    "ModuleNotFoundError: No module named 'yaml'",
    'java.lang.NoClassDefFoundError: org/slf4j/Logger',
    "System.IO.FileNotFoundException: Could not load file or assembly 'Polly, Version=8.0.0.0'. The system cannot find the file specified.",
    'LoadError: cannot load such file -- pg',
    'Error: Class "Shop\\Cart" not found',
    'UndefinedFunctionError: function Jason.encode/1 is undefined (module Jason is not available)',
  ],
  'version-clash': [
    "java.lang.NoSuchMethodError: 'void com.acme.Cache.put(int)'",
    "ImportError: cannot import name 'url_quote' from 'werkzeug.urls'",
    "SyntaxError: The requested module 'uuid' does not provide an export named 'default'",
    'ValueError: numpy.dtype size changed, may indicate binary incompatibility.',
  ],
  'circular-import': [
    "ImportError: cannot import name 'a' from partially initialized module 'cart' (most likely due to a circular import)",
    "AttributeError: partially initialized module 'cart' has no attribute 'total'",
  ],
  'chunk-load': [
    'ChunkLoadError: Loading chunk 12 failed.',
    'TypeError: Failed to fetch dynamically imported module: https://shop.test/a-1f.js',
  ],
  permission: [
    "PermissionError: [Errno 13] Permission denied: '/var/log/a'",
    'java.io.FileNotFoundException: /var/log/a (Permission denied)',
    "System.UnauthorizedAccessException: Access to the path '/var/log/a' is denied.",
    'panic: open /var/log/a: permission denied',
    'panic: called `Result::unwrap()` on an `Err` value: Os { code: 13, kind: PermissionDenied, message: "Permission denied" }',
    'Errno::EACCES: Permission denied - ./a',
  ],
  'missing-file': [
    "Error: ENOENT: no such file or directory, open 'a.json'",
    'java.nio.file.NoSuchFileException: a.json',
  ],
  encoding: [
    "UnicodeDecodeError: 'utf-8' codec can't decode byte 0xff in position 0: invalid start byte",
    'TypeError: The encoded data was not valid for encoding utf-8',
    'java.nio.charset.MalformedInputException: Input length = 1',
    'ArgumentError: invalid byte sequence in UTF-8',
    'JsonException: Malformed UTF-8 characters, possibly incorrectly encoded',
    'UnicodeConversionError: invalid encoding starting at <<255>>',
  ],
};

describe('failure patterns', () => {
  for (const [id, lines] of Object.entries(MESSAGES)) {
    it(`recognises ${id}, with evidence to collect and a cause to refute`, () => {
      for (const line of lines) {
        assert.equal(idOf(reported(line)), id, line);
        const { pattern, hypotheses } = explain(line, 'python');
        assert.ok(pattern.collect.length > 0 && hypotheses.length > 0 && hypotheses.length <= 3, line);
        assert.doesNotMatch(
          JSON.stringify([pattern, hypotheses.map(({ title, statement }) => title + statement)]),
          /undefined(?! \(| symbol)/,
          line,
        );
      }
    });
  }

  for (const line of [
    "KeyError: 'timed out'",
    "TypeError: Cannot read properties of undefined (reading 'ECONNREFUSED')",
    'java.lang.NumberFormatException: For input string: "Too many requests"',
    "AssertionError: expected 'connection refused' to equal 'ok'",
    ': expect(received).toBe(expected)\n\nExpected: "ok"\nReceived: "timed out"',
    "NoMethodError: undefined method `deadlock detected' for nil",
    "NoSuchMethodError: The method 'pay' was called on null.",
    'Error: Permission denied: only owners can rename a project',
    'Error: timeout must be a number',
    'Error: order 429 has no lines',
    'Error: the memory allocation of a tenant is missing',
    'Error: the beekeepermit is invalid',
    'shop.NotATimeoutError: no stock',
    'java.lang.NoClassDefFoundError: Could not initialize class shop.Rates',
  ]) {
    it(`does not match ${line.split('\n')[0]}`, () => assert.equal(idOf(reported(line)), undefined));
  }

  it('looks through wrappers, but not at data that they quote, nor past a handler that broke', () => {
    const refused = 'ConnectionRefusedError: [Errno 111]';
    assert.equal(idOf(reported('TypeError: fetch failed'), reported(refused, 'cause')), 'connection-refused');
    assert.equal(idOf(reported(refused), reported("KeyError: 'rates'", 'context')), 'connection-refused');
    assert.equal(idOf(reported("KeyError: 'rates'"), reported(refused, 'context')), undefined);
    assert.equal(
      idOf(reported("JobError: KeyError: 'timed out'"), reported("KeyError: 'timed out'", 'cause')),
      undefined,
    );
  });

  describe('commands', () => {
    for (const [language, line, command] of [
      ['javascript', 'Error: connect ECONNREFUSED 10.0.0.5:5432', 'nc -vz 10.0.0.5 5432'],
      ['javascript', 'Error: connect ECONNREFUSED ::1:5432', 'nc -vz ::1 5432'],
      ['go', 'panic: dial tcp [::1]:6379: connect: connection refused', 'nc -vz ::1 6379'],
      [
        'jvm',
        'java.net.ConnectException: Connection refused: localhost/127.0.0.1:8080',
        'nc -vz 127.0.0.1 8080',
      ],
      [
        'python',
        "ConnectionError: HTTPConnectionPool(host='stock', port=81): Connection refused",
        'nc -vz stock 81',
      ],
      [
        'python',
        'OperationalError: connection to server at "db" (10.0.0.5), port 5432 failed: Connection refused',
        'nc -vz db 5432',
      ],
      ['go', 'panic: dial tcp: lookup stock on 127.0.0.11:53: no such host', 'nslookup stock'],
      ['dart', "SocketException: Failed host lookup: 'stock.test'", 'nslookup stock.test'],
      [
        'go',
        'panic: Get "https://stock.test/a?key=1": x509: certificate has expired',
        'openssl s_client -connect stock.test:443 -servername stock.test -showcerts',
      ],
      [
        'javascript',
        'Error: listen EADDRINUSE: address already in use :::3000',
        'lsof -nP -iTCP:3000 -sTCP:LISTEN',
      ],
      ['javascript', "Error: Cannot find module '@shop/cart/lib/a'", 'npm ls @shop/cart'],
      [
        'javascript',
        'ChunkLoadError: Loading chunk 1 failed.\n(error: https://u:pw@shop.test/1.js?sig=a)',
        'curl -sI https://shop.test/1.js',
      ],
      ['ruby', 'Errno::EACCES: Permission denied @ rb_sysopen - /var/log/a', 'ls -ld /var/log/a'],
      ['jvm', 'java.lang.OutOfMemoryError: Java heap space', 'jcmd PID GC.class_histogram'],
    ]) {
      it(`offers ${command}`, () => assert.equal(commandsOf(line, language)[0], command));
    }

    it('offers none around a word that is not plain', () => {
      for (const path of ['a b', 'a;b', '$HOME', '-rf', '~/a', 'a*', '@args', 'C:\\a']) {
        assert.deepEqual(commandsOf(`FileNotFoundError: No such file or directory: '${path}'`, 'python'), []);
      }
    });

    it('never lets a word be more than one plain argument', () => {
      const words = fc.string({ unit: fc.constantFrom(...'ab1./-@: ;$`\n\'"&|(%'), maxLength: 5 });
      fc.assert(
        fc.property(words, (word) => assert.match(shell`ls ${word}` ?? 'ls a', /^ls [^-][ab1./@:-]*$/)),
        { seed: 4, numRuns: 2000 },
      );
    });
  });

  it('fits the causes to the message', () => {
    const first = (line) => explain(line).hypotheses[0].title;
    assert.equal(
      first('Error: connect ECONNREFUSED 10.0.0.5:5432'),
      'Nothing was listening on `10.0.0.5:5432`',
    );
    assert.match(first('Error: connect ECONNREFUSED ::1:5432'), /IPv4 only/);
    assert.match(first('Error: certificate has expired'), /is out of date$/);
    assert.match(first("UnicodeDecodeError: 'charmap' codec can't decode byte 0x9d"), /default encoding/);
  });

  describe('the cycle of a stack overflow', () => {
    function check(names, expected) {
      const frames = names.split(' ').map((word) => {
        const [name, repeats] = word.split('*');
        const origin = name === 'map' ? 'runtime' : 'app';
        return {
          function: name,
          file: 'a.js',
          line: name.length,
          repeats: Number(repeats ?? 0),
          origin,
          resolved: null,
        };
      });
      assert.deepEqual(
        describeCycle(repeatingFrames(frames)).map(({ sentence }) => sentence),
        expected,
      );
    }
    it('leaves out the frames above and below it', () =>
      check('log trim c b a c b a c b a main', ['a calls b', 'b calls c', 'c calls a']));
    it('reads a frame that the runtime folded', () => check('walk*990 main', ['walk calls itself']));
    it('steps over library frames', () =>
      check('walk map walk map walk map', ['walk reaches itself through library code']));
    it('is empty when nothing repeats', () => check('c b a', []));
  });
});
