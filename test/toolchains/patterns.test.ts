import assert from 'node:assert/strict';
import { diskProject } from '../support/project';
import { analyzeOutput, runProgram } from '../support/run-program';

/** Makes a runtime fail for real. `expected` is the pattern, then its cycle. */
function check(command, files, ...expected) {
  it(`${expected[0]} from ${command}`, async () => {
    const root = diskProject(
      Object.entries(files)
        .map(([path, text]) => `//- ${path}\n${text}\n`)
        .join(''),
    );
    const { diagnosis } = await analyzeOutput(root, runProgram(root, command.split(' && ')).output);
    const cycle = diagnosis.pattern?.cycle?.map(({ sentence }) => sentence).sort() ?? [];
    assert.deepEqual([diagnosis.pattern?.id, ...cycle], expected);
  });
}

describe('failure patterns, provoked for real', () => {
  const mutual = ['stack-overflow', 'even calls odd', 'odd calls even'];
  check(
    'node a.js',
    { 'a.js': 'function even(n) {\n  return odd(n);\n}\nfunction odd(n) {\n  return even(n);\n}\neven(1);' },
    ...mutual,
  );
  check(
    'python3 a.py',
    { 'a.py': 'def even(n):\n    return odd(n)\ndef odd(n):\n    return even(n)\neven(1)' },
    ...mutual,
  );
  check(
    'java A.java',
    {
      'A.java':
        'class A {\n  static int even() { return odd(); }\n  static int odd() { return even(); }\n  public static void main(String[] a) { even(); }\n}',
    },
    ...mutual,
  );
  check(
    'ruby a.rb',
    { 'a.rb': 'def walk(n)\n  walk(n)\nend\nwalk(1)' },
    'stack-overflow',
    'walk calls itself',
  );
  check(
    'python3 main.py',
    {
      'main.py': 'import cart',
      'cart.py': 'from stock import level\ntotal = 1',
      'stock.py': 'from cart import total\nlevel = 1',
    },
    'circular-import',
    'cart.py imports stock.py',
    'main.py imports cart.py',
    'stock.py needs a module that is still loading',
  );
  check(
    'node a.js',
    {
      'a.js':
        "const net = require('net');\nconst held = net.createServer().listen(0, '127.0.0.1', () => net.createServer().listen(held.address().port, '127.0.0.1'));",
    },
    'port-in-use',
  );
  check(
    'python3 a.py',
    {
      'a.py':
        "import socket\nheld = socket.socket()\nheld.bind(('127.0.0.1', 0))\nsocket.create_connection(held.getsockname())",
    },
    'connection-refused',
  );
  check('node a.js', { 'a.js': "require('./absent');" }, 'missing-module');
  check('php a.php', { 'a.php': '<?php new Shop\\Cart();' }, 'missing-module');
  check('go run a.go', { 'a.go': 'package main\nfunc main() {\n\t<-make(chan int)\n}' }, 'deadlock');
  check('ruby a.rb', { 'a.rb': 'h = { a: 1 }\nh.each { h[:b] = 1 }' }, 'concurrent-modification');
  check(
    'mcs -debug A.cs && mono --debug A.exe',
    {
      'A.cs':
        'class A { static void Main() { var l = new System.Collections.Generic.List<int> { 1 }; foreach (var i in l) l.Add(i); } }',
    },
    'concurrent-modification',
  );
  check('python3 a.py', { 'a.py': "b'\\xff'.decode()" }, 'encoding');
});
