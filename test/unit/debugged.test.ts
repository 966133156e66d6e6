import assert from 'node:assert/strict';
import { debuggedText } from '../../src/core/debugged';
import { readFailures } from '../../src/core/logs/read-failures';

describe('an exception from a debugger', () => {
  function check({ file, ...exception }, expected) {
    const frames = [{ function: 'load', file, line: 3, column: 1 }];
    const [{ language, exceptions }] = readFailures(
      debuggedText({ description: '', printedStack: '', frames, ...exception }),
    ).failures;
    const [
      {
        type,
        message,
        frames: [top],
      },
    ] = exceptions;
    assert.equal([language, type, message, top.line].join(' | '), expected);
  }

  it('takes the stack that a JavaScript error was made with', () =>
    check(
      { id: 'Uncaught TypeError: no', printedStack: '    at make (/a.js:9:1)', file: '/a.js' },
      'javascript | TypeError | no | 9',
    ));
  it("takes the debugger's frames in other languages", () =>
    check(
      { id: 'KeyError', description: "'sku'", printedStack: '  File "/a.py", line 9, in x', file: '/a.py' },
      "python | KeyError | 'sku' | 3",
    ));
  it('does not repeat a type that the description starts with', () =>
    check(
      { id: 'java.io.IOException', description: 'java.io.IOException: full', file: '/A.java' },
      'jvm | java.io.IOException | full | 3',
    ));
  it('refuses one with no stack', () =>
    assert.throws(
      () => debuggedText({ id: 'Error', description: '', printedStack: '', frames: [] }),
      /no stack/,
    ));
});
