import assert from 'node:assert/strict';
import { fingerprint, FINGERPRINT_VERSION } from '../../../src/core/logs/fingerprint';
import { redact } from '../../../src/core/redact/redact';
import { parse, samples } from '../parse/fixtures';

const of = (text) => fingerprint(parse(text)[0]);
const node = (header, ...frames) => [header, ...frames.map((frame) => `    at ${frame}`)].join('\n');
const saying = (message) => node(`Error: ${message}`, 'add (/app/cart.js:3:9)');
const at = (...frames) => node('Error: no cart', ...frames);
const java = (header, ...frames) => node(header, ...frames).replaceAll('    ', '\t');
const python = (code, header) =>
  `Traceback (most recent call last):\n  File "/app/cart.py", line 3, in add\n    ${code}\n${header}`;

const same = (name, a, b) => it(`ignores ${name}`, () => assert.equal(of(a), of(b)));
const apart = (name, a, b) => it(`keeps apart ${name}`, () => assert.notEqual(of(a), of(b)));

describe('fingerprint', () => {
  it('is pinned, because journals store it: a change here needs a new version', () => {
    const traces = [
      node(
        "TypeError: Cannot read properties of undefined (reading 'pence')",
        'priceOf (/app/src/cart/index.js:2:21)',
        'main (/app/main.3f2a9c1b.js:8:1)',
      ),
      python('return item["price"]', "KeyError: 'price'"),
      `${java('java.io.IOException: order 7 of "ada"', 'shop.Cart.lambda$add$0(Cart.java:3)')}\nCaused by: ${java('java.lang.Error', 'shop.Box.put(Box.java:2)')}`,
      'panic: no cart 7\n\ngoroutine 1 [running]:\nmain.(*Cart).Add(0xc000014000)\n\t/app/cart.go:3 +0x1d',
    ];
    assert.deepEqual(
      [FINGERPRINT_VERSION, ...traces.map(of)],
      [1, '2c9cbe613e4a', 'ff6c02e269aa', '3fc79f37af3c', '96218fe56b5c'],
    );
  });

  same(
    'numbers and ids',
    saying('order 17 of ORD-9f3a took 3.5s'),
    saying('order 20441 of ORD-77 took 12ms'),
  );
  same(
    'UUIDs',
    saying('no c81f4a62-0d3e-4b97-8a15-6e2f9d7c0b38'),
    saying('no abcdefab-aaaa-4b97-8a15-deadbeefcafe'),
  );
  same(
    'timestamps',
    saying('expired Mon Mar 3 2025 10:00:00 GMT'),
    saying('expired Sun Apr 20 2025 23:59:01 GMT'),
  );
  same('quoted values', saying('user "ada" is unknown'), saying('user "grace h" is unknown'));
  same(
    'addresses and paths',
    saying('ada@shop.example cannot GET /a/b'),
    saying('bo@mail.example cannot GET /c'),
  );
  same(
    'a key that came from data',
    python('return users[name]', "KeyError: 'ada'"),
    python('return users[name]', "KeyError: 'bo'"),
  );
  same('line numbers', at('add (/app/cart.js:3:9)'), at('add (/app/cart.js:31:2)'));
  same(
    'deployment roots',
    at('add (/srv/releases/41/index.js:3:9)'),
    at('add (C:\\Users\\ada\\shop\\index.js:3:9)'),
  );
  same(
    'bundle hashes and minified names',
    at('Xe (https://a.example/index-BxY3k9_a.js:1:9)'),
    at('t (https://b.example/index-Cq1LmZ0p.js?v=2:1:70)'),
  );
  same(
    'library frames',
    at('add (/app/cart.js:3:9)', 'run (/app/node_modules/a/x.js:1:1)'),
    at('add (/app/cart.js:3:9)', 'tick (node:internal/timers:1:1)'),
  );
  same(
    'the depth and start of a recursion',
    at('a (/x.js:1:1)', 'b (/x.js:2:1)', 'a (/x.js:1:1)'),
    at('b (/x.js:2:1)', 'a (/x.js:1:1)'),
  );
  same(
    'numbered lambdas',
    java('java.lang.Error', 'a.B.lambda$run$0(B.java:3)'),
    java('java.lang.Error', 'a.B.lambda$run$4(B.java:9)'),
  );

  apart('types', node('TypeError: x', 'add (/a.js:1:1)'), node('RangeError: x', 'add (/a.js:1:1)'));
  apart('messages through one helper', saying('the cart is empty'), saying('the cart is locked'));
  apart(
    'callers of one helper',
    at('check (/x.js:1:1)', 'pay (/x.js:5:1)'),
    at('check (/x.js:1:1)', 'refund (/x.js:9:1)'),
  );
  apart('names from the code', saying("undefined (reading 'price')"), saying("undefined (reading 'count')"));
  apart(
    'routes with one file name',
    at('GET (/app/src/api/users/route.ts:1:1)'),
    at('GET (/app/src/api/orders/route.ts:1:1)'),
  );
  const cause = `\nCaused by: ${java('java.io.IOException: full', 'a.Disk.put(Disk.java:2)')}`;
  apart(
    'failures with one root cause',
    java('a.PayException', 'a.B.pay(B.java:3)') + cause,
    java('a.MailException', 'a.C.send(C.java:3)') + cause,
  );
  apart(
    'root causes of one failure',
    java('a.PayException', 'a.B.pay(B.java:3)') + cause,
    java('a.PayException', 'a.B.pay(B.java:3)') + cause.replace('IO', 'EOF'),
  );

  it('is the same after redaction', () => {
    const secrets = [
      'login failed, password: swordfish',
      'no access to postgres://ada:hunter@db/shop',
      'sent Bearer abcdefghijklmnopqrstuv',
      'mail to ada@shop.example bounced',
    ];
    for (const text of secrets.map(saying)) assert.notEqual(redact(text), text);
    for (const text of [...secrets.map(saying), ...samples.map((sample) => sample.text)]) {
      assert.deepEqual(parse(redact(text)).map(fingerprint), parse(text).map(fingerprint), text);
    }
  });
});
