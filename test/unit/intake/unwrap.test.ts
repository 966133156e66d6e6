import assert from 'node:assert/strict';
import { readTraces, summary } from './read';
import { flatten, hardWrap, PREFIXES } from './wrappers';

function check(name, input, ...expected) {
  const text = Array.isArray(input)
    ? input.join('\n')
    : typeof input === 'string'
      ? input
      : JSON.stringify(input);
  it(name, () => assert.deepEqual(readTraces(text).map(summary), expected));
}

const NODE = 'TypeError: no cart\n    at add (/app/cart.js:3:9)\n    at main (/app/main.js:8:1)';
const NODE_READ = 'TypeError: no cart @ /app/cart.js:3 /app/main.js:8';
const PYTHON =
  'Traceback (most recent call last):\n  File "/app/main.py", line 8, in <module>\n    add(cart)\n  File "/app/cart.py", line 3, in add\n    raise KeyError(sku)\nKeyError: \'tea\'';
const PYTHON_READ = "KeyError: 'tea' @ /app/cart.py:3 /app/main.py:8";
const JAVA =
  'java.lang.IllegalStateException: no cart\n\tat shop.Cart.add(Cart.java:3)\n\tat shop.Main.main(Main.java:8)';
const JAVA_READ = 'java.lang.IllegalStateException: no cart @ Cart.java:3 Main.java:8';

describe('prefixes', () => {
  const grepped = (text, file = '') =>
    text
      .split('\n')
      .map((line, index) =>
        `${file}@${index + 98}@${line}`
          .replace(/^@/, '')
          .replaceAll('@', /Error|Exception/.test(line) ? ':' : '-'),
      );
  check(
    'peels the referer that Apache puts after each line',
    [
      'PHP Warning:  Undefined variable $tax in /app/Cart.php on line 3',
      'PHP Stack trace:',
      'PHP   1. {main}() /app/index.php:0',
      'PHP   2. total() /app/index.php:8',
    ].map(
      (line) => `[Tue Mar 04 10:00:00.120 2025] [php:warn] [pid 31] ${line}, referer: https://shop.test/`,
    ),
    'Warning: Undefined variable $tax @ /app/Cart.php:3 /app/index.php:8',
  );
  check('peels the two marks of grep’s context', grepped(JAVA), JAVA_READ);
  check('peels them after a file name', grepped(PYTHON, 'logs/shop-2025-03-04.log'), PYTHON_READ);
  check(
    'peels a tag that ends every line',
    [
      'System.IO.IOException: locked',
      '   at Gen.Write() in C:\\Gen.cs:line 40',
      '   at Gen.Run() in C:\\Gen.cs:line 12',
    ].map((line) => `Shop.targets(12,5): error MSB4018: ${line} [C:\\Shop.csproj]`),
    'System.IO.IOException: locked @ C:\\Gen.cs:40 C:\\Gen.cs:12',
  );
  check(
    'turns over a log that lists the newest line first',
    PREFIXES.ci(PYTHON).split('\n').reverse(),
    PYTHON_READ,
  );
  check(
    'keeps the order of a log that passes midnight',
    JAVA.split('\n').map((line, index) => `${index === 0 ? '23:59:59.999' : '00:00:00.000'} ${line}`),
    JAVA_READ,
  );
  const zip = (a, b) =>
    a.split('\n').flatMap((line, index) => [`web-1  | ${line}`, `web-2  | ${b.split('\n')[index] ?? ''}`]);
  check('sorts out two replicas that fail at once', zip(PYTHON, NODE), PYTHON_READ, NODE_READ);
  check(
    'keeps a header whose prefix differs from its frames’',
    JAVA.split('\n').map((line, index) => `${index === 0 ? '[ERROR]' : '[INFO]'} ${line}`),
    JAVA_READ,
  );
  check(
    'keeps a first line that was selected without its prefix',
    NODE.replaceAll('\n', '\nweb-1  | '),
    NODE_READ,
  );
  check(
    'peels both edges of a box',
    PYTHON.split('\n').map((line) => `│ ${line.padEnd(60)} │`),
    PYTHON_READ,
  );
  check(
    'peels a prefix that quotes each line',
    [
      'PHP Fatal error:  Uncaught Exception: no cart in /app/Cart.php:3',
      'Stack trace:',
      '#0 /app/index.php(8): add()',
      '#1 {main}',
    ].map((line) => `[04-Mar-2025 10:00:00] WARNING: child 7 said: "${line}"`),
    'Exception: no cart @ /app/Cart.php:3 /app/index.php:8',
  );
  check('peels a prefix of plain words', NODE.replace(/^/gm, 'npm error '), NODE_READ);
  check(
    'joins the pieces of a container’s long line',
    ['F TypeError: no cart', 'P     at add (/app/ca', 'F rt.js:3:9)', 'F     at main (/app/main.js:8:1)'].map(
      (rest) => `2025-03-04T10:00:00.1Z stderr ${rest}`,
    ),
    NODE_READ,
  );
  check('takes no sentence for a prefix', [
    '10:00:01 retry failed at cart.js:3:9',
    '10:00:02 retry failed at cart.js:3:9',
  ]);
});

describe('JSON', () => {
  const stack = JSON.stringify(NODE.split('\n'));
  check('reads past a comma after the last member', `{\n  "stack": ${stack},\n}`, NODE_READ);
  check('reads past a value that is not a number', `{"loss": NaN, "stack": ${stack}}`, NODE_READ);
  check(
    'takes the header above a bare list of frames',
    ['#<KeyError: no cart>', JSON.stringify(["cart.rb:3:in 'add'", "main.rb:8:in 'run'"])],
    'KeyError: no cart @ cart.rb:3 main.rb:8',
  );
  check(
    'reads Go frames whose functions have no package',
    { errorMessage: 'no cart', stackTrace: [{ path: '/app/cart.go', line: 3, label: 'add' }] },
    'panic: no cart @ /app/cart.go:3',
  );
  const headless = (text) => text.slice(text.indexOf('\n') + 1);
  check(
    'puts a separate type and message back',
    { error: { kind: 'TypeError', message: 'no cart', stack: headless(NODE) } },
    NODE_READ,
  );
  check('reads a trace that is in two fields once', { message: `failed: ${NODE}`, stack: NODE }, NODE_READ);
  check('reads each of a list of traces', { failureMessages: [NODE, JAVA] }, NODE_READ, JAVA_READ);
  check('reads a coloured stack', { stack: NODE.replace(/at \w+/g, '\x1b[90m$&\x1b[39m') }, NODE_READ);
  check(
    'follows nested causes',
    { err: { stack: NODE, cause: { stack: 'RangeError: full\n    at put (/app/box.js:2:1)' } } },
    `${NODE_READ} < RangeError: full @ /app/box.js:2`,
  );
  check(
    'reads Python’s rows',
    {
      errorType: 'KeyError',
      errorMessage: "'tea'",
      stackTrace: [
        ['/app/main.py', 8, 'main', 'add(cart)'],
        ['/app/cart.py', 3, 'add', 'x'],
      ],
    },
    PYTHON_READ,
  );
  check(
    'reads JVM frames as objects',
    {
      thrown: {
        name: 'java.lang.IllegalStateException',
        message: 'no cart',
        extendedStackTrace: [
          { class: 'shop.Cart', method: 'add', file: 'Cart.java', line: 3 },
          { class: 'shop.Main', method: 'main', file: 'Main.java', line: 8 },
        ],
      },
    },
    JAVA_READ,
  );
  check(
    'reads a Ruby backtrace',
    {
      error: {
        class: 'KeyError',
        message: 'no tea',
        backtrace: ["/app/cart.rb:3:in `add'", "/app/main.rb:8:in `<main>'"],
      },
    },
    'KeyError: no tea @ /app/cart.rb:3 /app/main.rb:8',
  );
  check(
    'reads PHP’s throw site, bare places and previous exception',
    {
      class: 'App\\NoCart',
      message: 'no cart',
      file: '/app/Cart.php:3',
      trace: ['/app/index.php:8'],
      previous: {
        class: 'PDOException',
        message: 'no table',
        file: '/app/Db.php:5',
        trace: ['/app/Cart.php:2'],
      },
    },
    'App\\NoCart: no cart @ /app/Cart.php:3 /app/index.php:8 < PDOException: no table @ /app/Db.php:5 /app/Cart.php:2',
  );
  check(
    'reads a serialized .NET exception',
    {
      ClassName: 'System.InvalidOperationException',
      Message: 'no cart',
      StackTraceString: '   at Shop.Cart.Add() in C:\\shop\\Cart.cs:line 3',
      InnerException: {
        ClassName: 'System.IO.IOException',
        Message: 'full',
        StackTraceString: '   at Shop.Box.Put() in C:\\shop\\Box.cs:line 2',
      },
    },
    'System.InvalidOperationException: no cart @ C:\\shop\\Cart.cs:3 < System.IO.IOException: full @ C:\\shop\\Box.cs:2',
  );
  it('reads a Go logger’s error and stack', () => {
    const [{ language, exceptions }] = readTraces(
      JSON.stringify({ msg: 'failed', error: 'no cart', stacktrace: 'main.add\n\t/app/cart.go:3' }),
    );
    assert.deepEqual([language, exceptions[0].message, exceptions[0].frames[0].line], ['go', 'no cart', 3]);
  });
  check(
    'leaves JSON in a message alone',
    NODE.replace('no cart', 'got {"a":["b"]}'),
    NODE_READ.replace('no cart', 'got {"a":["b"]}'),
  );
  check(
    'reads what is left of a record that was cut off',
    JSON.stringify({ stack: NODE }).slice(0, -2),
    NODE_READ,
  );
});

describe('escapes', () => {
  check(
    'reads a Python list whose items differ in their quotes',
    String.raw`['Traceback (most recent call last):\n', '  File "/app/cart.py", line 3, in add\n', "KeyError: 'tea'\n"]`,
    "KeyError: 'tea' @ /app/cart.py:3",
  );
  check(
    'reads a Python dictionary',
    `{'level': 'error', 'trace': '${PYTHON.replaceAll("'", "\\'").replaceAll('\n', '\\n')}'}`,
    PYTHON_READ,
  );
  check(
    'reads a console’s joined strings',
    [
      '{',
      "  stack: 'TypeError: no cart\\n' +",
      "    '    at add (/app/cart.js:3:9)\\n' +",
      "    '    at main (/app/main.js:8:1)'",
      '}',
    ],
    NODE_READ,
  );
  check('reads a console’s arrows', NODE.replaceAll('\n', '↵'), NODE_READ);
  check(
    'takes no Windows folder for a line break',
    'Error: x\\n    at add (C:\\new\\node_modules\\cart.js:3:9)',
    'Error: x @ C:\\new\\node_modules\\cart.js:3',
  );
  check(
    'leaves an unescaped Windows path alone',
    'Error: x\n    at add (src\\new\\rate.js:3:9)',
    'Error: x @ src\\new\\rate.js:3',
  );
});

describe('flattening', () => {
  check(
    'ends a last frame at the backtick that closes it in a sentence',
    'I get `TypeError: no cart at add (/app/cart.js:3:9) at /app/main.js:8:1` on each reload.',
    NODE_READ,
  );
  check(
    'finds frames that a launcher followed with notes in braces',
    'java.lang.IllegalStateException: no cart at shop.Cart.add(Cart.java:3) ~[shop.jar:1.0] {re:mixin} at shop.Main.main(Main.java:8) ~[?:?] {}',
    JAVA_READ,
  );
  check(
    'reads an array of Java frames',
    'java.lang.IllegalStateException: no cart [shop.Cart.add(Cart.java:3), shop.Main.main(Main.java:8)]',
    JAVA_READ,
  );
  check(
    'finds a first PHP frame after a logger’s text',
    [
      '[2025-03-04 10:00:00] app.ERROR: import failed #0 /app/Cart.php(3): add()',
      '#1 /app/index.php(8): run()',
    ],
    'Stack trace @ /app/Cart.php:3 /app/index.php:8',
  );
  check('finds a first frame after a label', NODE.replace('\n    ', '\nStack: '), NODE_READ);
  check(
    'leaves a place in a message where it is',
    NODE.replace('no cart', 'no cart at /app/rules.js:1:2'),
    NODE_READ.replace('no cart', 'no cart at /app/rules.js:1:2'),
  );
  check('restores V8', flatten(NODE), NODE_READ);
  check('restores lines that were joined with bars', JAVA.replaceAll('\n', ' | '), JAVA_READ);
  check('restores Python', flatten(PYTHON), PYTHON_READ);
  check(
    'restores lines that were joined with nothing',
    JAVA.replace('\n\t', ' ').replace('\n\t', ''),
    JAVA_READ,
  );
  check(
    'restores .NET in any language',
    'System.Exception: leer bei Shop.Cart.Add() in C:\\Cart.cs:Zeile 3. bei System.Linq.Enumerable.Sum() bei Shop.Main.Run() in C:\\Main.cs:Zeile 8.',
    'System.Exception: leer @ C:\\Cart.cs:3 C:\\Main.cs:8',
  );
  check(
    'restores Go',
    'panic: no cart goroutine 1 [running]: main.add(0x1, 0x2) /app/cart.go:3 +0x1d main.main() /app/main.go:8 +0x2f',
    'panic: no cart @ /app/cart.go:3 /app/main.go:8',
  );
  check(
    'restores PHP',
    'PHP Fatal error: Uncaught Exception: no cart in /app/Cart.php:3 Stack trace: #0 /app/index.php(8): add() #1 {main} thrown in /app/Cart.php on line 3',
    'Exception: no cart @ /app/Cart.php:3 /app/index.php:8',
  );
  check(
    'makes no trace of prose',
    'The Error is at add (cart.js:3:9), which is called at main (main.js:8:1) later.',
  );
});

describe('wrapping', () => {
  check(
    'does not join a record that ends in a quoted path to the frame below it',
    [
      'could not go on, as the reason was "no access to /var/log/shop.pos"',
      "/app/cart.rb:3:in `add'",
      "/app/main.rb:8:in `run'",
    ],
    'Stack trace @ /app/cart.rb:3 /app/main.rb:8',
  );
  const logcat = (text) => hardWrap(80)(PREFIXES.logcat(text.replaceAll('\t', '    ')));
  check(
    'mends frames and types that were cut after a prefix',
    logcat(
      `${JAVA.replaceAll('shop.', 'org.example.warehouse.shop.')}\nCaused by: java.util.concurrent.CompletionException: late\n\tat shop.Bank.pay(Bank.java:5)`,
    ),
    `${JAVA_READ} < java.util.concurrent.CompletionException: late @ Bank.java:5`,
  );
  check(
    'mends a message that was cut amid prefixed lines',
    hardWrap(100)(PREFIXES.ci(NODE.replace('no cart', 'Tea '.repeat(20).trim()))),
    NODE_READ.replace('no cart', 'Tea '.repeat(20).trim()),
  );
  check(
    'joins nothing to a goroutine’s title that fills the width',
    [
      'panic: no cart',
      ' goroutine 9 [running]:'.padStart(80, 'recovered '),
      'main.add()',
      '\t/app/cart.go:3 +0x2',
    ],
    'panic: no cart @ /app/cart.go:3',
  );
  check(
    'joins nothing to a rule that fills the width',
    [`${'='.repeat(35)} FAILURES ${'='.repeat(35)}`, '/app/cart.py:3: KeyError: 7'],
    'KeyError: 7 @ /app/cart.py:3',
  );
  it('joins no carets to the code above them, though both are of one length', () => {
    const code = 'return "Regards,\\n" + signature(clerk, extension, postcode)';
    const [{ exceptions }] = readTraces(
      PYTHON.replace('raise KeyError(sku)', `${code}\n    ${'^'.repeat(code.length)}`),
    );
    assert.equal(exceptions[0].frames[0].source, code);
  });
  check(
    'mends frames that mail broke between words',
    JAVA.replaceAll('\tat ', '\tat\n').replace(/^/gm, '> '),
    JAVA_READ,
  );
  check(
    'joins no log record to the header below it',
    `${'2025-03-04 10:00:00 ERROR '.padEnd(80, 'x')}\n${JAVA}`,
    JAVA_READ,
  );
});

describe('markup', () => {
  check(
    'does not take a Go struct for a fence',
    'panic: main.Fault{Code:7}\n\ngoroutine 1 [running]:\nmain.main()\n\t/app/main.go:8 +0x1d',
    'panic: main.Fault{Code:7} @ /app/main.go:8',
  );
  check(
    'undoes the escapes of numbered frames',
    ['\\#0 /app/Cart.php(3): add()', '\\#1 /app/index.php(8): total()'],
    'Stack trace @ /app/Cart.php:3 /app/index.php:8',
  );
  check('peels single backticks around many lines', `I get: \`${PYTHON}\``, PYTHON_READ);
  check(
    'tells them from Ruby’s own',
    "`cart.rb:3:in `add': no cart (KeyError)\n\tfrom main.rb:8:in `run'`",
    'KeyError: no cart @ cart.rb:3 main.rb:8',
  );
  check(
    'reads Ruby frames that Markdown joined at their backticks',
    ["cart.rb:3:in fetch': no cart (KeyError) from cart.rb:5:in add'", "from main.rb:8:in `run'"],
    'KeyError: no cart @ cart.rb:3 cart.rb:5 main.rb:8',
  );
  check('peels bold from a header in a sentence', NODE.replace(/.*/, 'I keep getting **$&**'), NODE_READ);
  check(
    'gives the text of links',
    NODE.replace(/\/app\/\S+\d/g, '[$&](https://example.com/a_(b)#L3)'),
    NODE_READ,
  );
  check(
    'undoes Markdown’s escapes',
    PYTHON.replace('cart.py', '\\_\\_init\\_\\_.py'),
    PYTHON_READ.replace('cart', '__init__'),
  );
  check('straightens a forum’s quotes', PYTHON.replace(/"(.*)"/g, '“$1”'), PYTHON_READ);
  check(
    'joins a message in prose to its fenced frames',
    `${NODE.replace('\n', '\n\n```\n')}\n\`\`\``,
    NODE_READ,
  );
  check(
    'reads a test report',
    `<testcase name="a"><failure message="x"><![CDATA[${JAVA}]]></failure></testcase>`,
    JAVA_READ,
  );
  check(
    'leaves tags in a message alone',
    NODE.replace('no cart', '<p> in <b>'),
    NODE_READ.replace('no cart', '<p> in <b>'),
  );
  check('reads spaces that a terminal wrote as cursor moves', NODE.replaceAll('at ', 'at\x1b[1C'), NODE_READ);
});
