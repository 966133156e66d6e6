import assert from 'node:assert/strict';
import { generateKeyPairSync } from 'node:crypto';
import fc from 'fast-check';
import { parseTraces } from '../../../src/core/parse/parse';
import { redact, redactDeep } from '../../../src/core/redact/redact';

/** Secrets are marked «thus». All that is not marked must stay. */
function check(marked) {
  const expected = marked.replace(/«[^»]*»/g, '[redacted]');
  assert.equal(redact(unmarked(marked)), expected);
  assert.equal(redact(expected), expected);
}

const unmarked = (marked) => marked.replace(/[«»]/g, '');

// Built from parts, so that no secret scanner takes this file for a leak.
const random = (length) => 'a1B2c3D4e5'.repeat(9).slice(0, length);

const SECRETS = {
  tokens: [
    `rejected «ghp_${random(36)}» for repo`,
    `«github_pat_${random(60)}»`,
    `key «AKIA${'A1B2'.repeat(4)}» is inactive`,
    `Invalid API Key provided: «sk_live_${random(24)}»`,
    `Incorrect key: «sk-proj-${random(40)}».`,
    `«xoxb-${random(30)}» «glpat-${random(20)}» «npm_${random(36)}» «AIza${random(35)}»`,
    `jwt malformed: «eyJ${random(20)}.eyJ${random(30)}.${random(43)}»`,
    `line one\\n«ghp_${random(36)}»`,
    `POST https://hooks.slack.com/services/«T01/B02/${random(24)}» failed`,
  ],
  'passwords in URLs': [
    'connect postgres://shop:«hunter2»@db.internal:5432/shop failed',
    'redis://:«hunter2»@cache:6379',
    'amqp://guest:«p@ss:w0rd»@broker.example.com/',
    'mongodb+srv://ada:«a/b+c»@cluster.example.net/shop',
    'https://«0123456789abcdef0123456789abcdef»@o1.ingest.example.com/2',
    'dial shop:«hunter2»@tcp(db:3306)/shop',
    'curl -u ada:«hunter2» https://example.com',
    'GET /login?user=ada&password=«swordfish»&next=/home',
    'https://bucket.example.com/a.png?X-Amz-Signature=«0a1b2c3d4e5f»&v=2',
    '    at load (https://ada:«hunter2»@example.com/app.js:10:5)',
    '    at load (https://example.com/app.js?token=«a1b2c3d4»:10:5)',
    `load@https://example.com/app.js?token=«${random(90).repeat(3)}»:10:5`,
  ],
  'named values': [
    'password=«hunter2»',
    'host=db user=shop password=«swordfish» dbname=shop',
    'Server=db;User Id=sa;Password=«Sw0rd!fish»;Encrypt=true',
    'DB_PASSWORD=«secret» PGPASSWORD=«p@ss(word» npm start',
    'spring.datasource.password=«correct.horse»',
    'password: «swordfish»',
    'password = «hunter2»',
    'password = "«correct horse»"',
    'password: str = "«swordfish»"',
    'if password == "«swordfish»":',
    "{ user: 'ada', password: '«it\\'s»', retries: 3 }",
    "{'api_key': b'«abc»'}",
    '{"clientSecret"=>"«abc»"}',
    '[password] => «hunter2»',
    'Login(user=ada, password=«hunter2»)',
    'body was {"password":"«a b»","id":1} at last',
    'body was "{\\"password\\":\\"«a b»\\"}" at last',
    'cut off: password="«hunt»',
    'token=«a1b2c3d4» expired',
    'X-Api-Key: «a1b2c3d4»',
    'aws_secret_access_key = «wJalr/K7MDENG+bPxRfiCY»',
    'mysql --password «swordfish» --token=«a1b2c3d4»',
    '<db:password>«swordfish»</db:password>',
    "CREATE USER ada IDENTIFIED BY '«swordfish»'",
  ],
  headers: [
    'Authorization: Bearer «abc»',
    'authorization: Basic «YWRhOmh1bnRlcjI=» was refused',
    'Authorization: «a1b2c3d4e5»',
    'Proxy-Authorization: Digest «username="ada", response="0a1b2c"»',
    "headers: { Authorization: 'Bearer «abc.def»', Accept: '*/*' }",
    'map[Authorization:[Bearer «abc»] Accept:[*/*]]',
    "[('authorization', 'Basic «YWRhOmh1bnRlcjI=»')]",
    'sent bearer «a1b2c3d4e5».',
    'Cookie: «sid=abc; theme=dark»\nAccept: */*',
    "'set-cookie': ['«sid=abc; HttpOnly»']",
    'curl -H "Cookie: «sid=abc»" https://example.com',
  ],
  'card numbers': [
    'card «4111111111111111» declined.',
    'card «4242 4242 4242 4242», «5555-5555-5555-4444» and «3782 822463 10005».',
    'GET /cards/«4111111111111111»',
  ],
  'e-mail addresses': [
    'no user «ada.lovelace+shop@mail.example.co.uk».',
    'Key (email)=(«ada@example.com») already exists',
    "KeyError: '«zoë@exämple.de»'",
    'GET /users/«ada@163.com»?to=«bob%40example.com»',
    'to:\\n«ada@example.com»\\nfrom: \\u003c«bob@example.com»\\u003e',
  ],
};

const HARMLESS = {
  'paths and versions': [
    '/app/node_modules/.pnpm/@scope+pkg@1.2.3_react@18.2.0/node_modules/@scope/pkg/index.js:1:2',
    'pkg@1.2.3 needs other@2.0.0-beta.rc and third@latest',
    '/root/go/pkg/mod/github.com/gin-gonic/gin@v1.9.1/context.go:174 +0x1d',
    'golang.org/x/net@v0.0.0-20210405180319-a5a99cb37ef4/http2/server.go:12',
    '/home/ada@corp.example.com/app/main.py',
    'C:\\Users\\ada@corp.example.com\\repo\\token.cs:line 12',
    'http://localhost:5173/@fs/app/node_modules/@vite/client.js:1:2',
    'file://C:/app/node_modules/@scope/pkg/a.js',
    'git@github.com:acme/shop.git ssh://deploy@build.example.com',
    'assets/logo@2x.png',
    '/tmp/4111111111111111/report-4111111111111111.txt',
    'PWD=/srv/app private_key=/etc/ssl/shop.pem',
    '/srv/task-management-service-backend-api/sk-learn-pipeline-for-orders/a.py',
  ],
  frames: [
    'render@https://example.com/app.js:1:2',
    'value@index.android.bundle:12:3',
    'onPress@app.js',
    "bin/token:12:in 'Auth::Token::verify'",
    '    at secret (node:internal/crypto/secret:120345:3)',
    '\tat java.base@17.0.2/java.lang.Thread.run(Thread.java:833)',
    '   3: shop::auth::password::verify',
    'mscorlib, Version=4.0.0.0, PublicKeyToken=b77a5c561934e089',
  ],
  'hashes and numbers': [
    'commit 9f2c41d07ab39f2c41d07ab39f2c41d07ab39f2c',
    'request 41111111-1111-1111-8111-411111111111',
    'at 1734567890123, ratio 0.4111111111111111, order 4111111111111112',
    'com.shop.Order@6d06d69c.items',
  ],
  code: [
    'password = form.password',
    'const token = await getToken(user);',
    'const secret = process.env.SECRET;',
    'password = request.form["password"]',
    'connect(user=user, password=password)',
    'connect(password=self.pw, token=tokens[0])',
    'login({ password: newPassword, token: session.token2 })',
    'def login(password: str, token: Optional[str] = None):',
    'if (password === confirmation) {',
    '$password = $request->password;',
    'token := base64.Encode(raw)',
    'url = "a?password=" + word + "&b"',
    'headers = { Authorization: `Bearer ${token}`, Cookie: cookie }',
    'headers = {"Authorization": f"Bearer {token}"}',
    "headers.authorization = 'Bearer ' + token",
    'const cookie = req.headers.cookie;',
    'DB_PASSWORD=${DB_PASSWORD}',
    "if (typeof options.privateKey === 'string') {",
    "user_pass = '%s:%s' % (user, word)",
    'this.sessionId = this.makeId?.();',
    '  resumeToken: onLastEventUpdate',
    'return@forEach this@Shop.items',
    '`password` is `undefined` in `login({ password: secret })`',
  ],
  messages: [
    "SyntaxError: Unexpected token: '}'",
    'cryptography.fernet.InvalidToken: Signature has expired',
    'Invalid token: expired',
    "Access denied for user 'shop'@'localhost' (using password: YES)",
    'password: must be longer than 8 characters',
    'password: required',
    "KeyError: 'password'",
    'max_tokens=409600 tokenCount: 123456',
    '--- PASS: TestLogin (0.00s)',
    'Missing Bearer token; Basic authentication is off',
    'Authorization: header is missing',
  ],
};

describe('redact', () => {
  for (const [kind, samples] of Object.entries(SECRETS)) {
    describe(`masks ${kind}`, () => samples.forEach((sample) => it(sample, () => check(sample))));
  }
  for (const [kind, samples] of Object.entries(HARMLESS)) {
    describe(`keeps ${kind}`, () => samples.forEach((sample) => it(sample, () => check(sample))));
  }

  describe('a private key', () => {
    const { privateKey } = generateKeyPairSync('ec', { namedCurve: 'P-256' });
    const [begin, ...body] = privateKey.export({ type: 'pkcs8', format: 'pem' }).trim().split('\n');
    const end = body.pop();
    const lines = [begin, ...body.map((line) => `«${line}»`), end];

    it('is masked line by line', () => check(lines.join('\n')));
    it('is masked with escaped line ends', () => check(`key: ${lines.join('\\n')}`));
    it('is masked as Node prints it', () => check(`key: '${lines.join("\\n' +\n  '")}'`));
    it('is masked when cut off', () => check(`${begin}\n${lines[1]}\n    at sign (/app/sign.js:1:2)`));
  });

  it('keeps JSON valid, and its layout', () => {
    assert.equal(
      redact(
        '{ "card": 4111111111111111,\n  "password": ["a\\"b", "c"], "n": 1.50, "to": "\\u0061da@example.com" }',
      ),
      '{ "card": "[redacted]",\n  "password": ["[redacted]", "[redacted]"], "n": 1.50, "to": "[redacted]" }',
    );
  });

  it('leaves a trace its frames', () => {
    const traces = [
      'Error: password=hunter2\n    at token (https://ada:hunter2@example.com/secret.js?token=a1b2c3d4:10:5)',
      'Error: ada@example.com\nsend@https://example.com/pkg@1.2.3/a.js:1:2\nsecret@main.jsbundle:3:4',
      'Traceback (most recent call last):\n  File "/home/ada@example.com/token.py", line 3, in password\n    login(password="x")\nInvalidToken: expired1',
      'java.sql.SQLException: jdbc:mysql://db?password=x1\n\tat shop@1.0/shop.Secret.token(Secret.java:12)',
      "bin/token:12:in 'Auth#password': ada@example.com (KeyError)\n\tfrom bin/secret:3:in '<main>'",
      'panic: token=a1b2c3d4\n\ngoroutine 1 [running]:\nmain.token()\n\t/go/pkg/mod/a.io/b@v1.0.0/token.go:7 +0x1d',
    ];
    const framesOf = (text) =>
      parseTraces(text.split('\n'))[0].exceptions.map(({ type, frames }) => [
        type,
        frames.map((frame) => [frame.function, redact(frame.file), frame.line, frame.column]),
      ]);
    for (const trace of traces) {
      assert.notEqual(redact(trace), trace);
      assert.deepEqual(framesOf(redact(trace)), framesOf(trace));
    }
  });

  it('keeps the syntax of Mermaid', () => {
    check(
      'flowchart TD\n  a["password="] --> b["token=«a1b2c3d4»"]\n  c{"secret: #quot;«a b»#quot;"} --> d(["secret="])',
    );
  });

  describe('on any mix of the samples', () => {
    const samples = [SECRETS, HARMLESS].flatMap((kinds) => Object.values(kinds).flat()).map(unmarked);
    const fragment = fc
      .tuple(fc.constantFrom(...samples), fc.nat(30), fc.nat(120))
      .map(([sample, start, length]) => sample.slice(start, start + length));
    const text = fc
      .array(fc.oneof(fc.constantFrom(...samples), fragment, fc.constantFrom(...' \n"\'\\=:@')), {
        maxLength: 6,
      })
      .map((parts) => parts.join(''));
    const holds = (arbitrary, predicate) =>
      fc.assert(fc.property(arbitrary, predicate), { seed: 1, numRuns: 1000 });

    it('is idempotent', () => holds(text, (input) => assert.equal(redact(redact(input)), redact(input))));

    it('keeps the number of lines', () =>
      holds(text, (input) => assert.equal(redact(input).split('\n').length, input.split('\n').length)));

    it('treats JSON text as redactDeep treats its data', () =>
      holds(fc.dictionary(fc.constantFrom('password', 'token', 'note'), text), (data) =>
        assert.deepEqual(JSON.parse(redact(JSON.stringify(data))), redactDeep(data)),
      ));
  });

  it('gets through a megabyte of near misses', () => {
    const units = [
      'a',
      'a@',
      'a.',
      '4',
      ' ',
      'eyJ',
      'token=',
      'token=a(',
      'token="',
      "token='a ",
      '://a:',
      '\\',
    ];
    for (const unit of [...units, 'cookie: a', '-----BEGIN PRIVATE KEY-----']) {
      assert.match(redact(`${unit.repeat(2 ** 20 / unit.length)}\n ada@example.com`), /\n \[redacted\]$/);
    }
  });
});

describe('redactDeep', () => {
  it('masks by key and by content, and leaves its input alone', () => {
    const data = {
      headers: { Authorization: 'Bearer abc', cookie: ['sid=abc'] },
      users: { 'ada@example.com': { password: 1234, token: 'IDENT', admin: true, team: null } },
      frames: [{ path: 'src/password.ts', line: 3, message: 'no user bob@example.com' }],
    };
    const before = structuredClone(data);
    assert.deepEqual(redactDeep(data), {
      headers: { Authorization: '[redacted]', cookie: ['[redacted]'] },
      users: { '[redacted]': { password: '[redacted]', token: 'IDENT', admin: true, team: null } },
      frames: [{ path: 'src/password.ts', line: 3, message: 'no user [redacted]' }],
    });
    assert.deepEqual(data, before);
  });
});
