import assert from 'node:assert/strict';
import { findHandlers } from '../../../src/core/diagnose/handlers';
import { markedPath } from '../../support/marked-path';

function check(name, file, type, source, ...expected) {
  it(name, async () => {
    const { path } = await markedPath(`//- ${file}\n${source}\n`, type);
    assert.deepEqual(
      findHandlers(path).map(({ sentence }) => sentence),
      expected,
    );
  });
}

const python = (clause) => `def load():\n    try:\n        «1»read()\n    ${clause}`;

describe('try blocks on the path', () => {
  check(
    'names the types that are caught instead',
    'a.py',
    'KeyError',
    python('except (OSError, ValueError):\n        pass'),
    'load catches only `OSError`, `ValueError`, and this is `KeyError`',
  );
  check(
    'knows a supertype, and a rethrow',
    'a.py',
    'KeyError',
    python('except LookupError:\n        raise'),
    'load catches it, but throws it again',
  );
  check(
    'tells a conditional rethrow',
    'a.js',
    'Error',
    'function load() { try { «1»read(); } catch (e) { if (!e.code) throw e; } }',
    'load catches it, but can throw it again',
  );
  check(
    'names the wrapper',
    'A.java',
    'java.lang.NullPointerException',
    'class A { void load() { try { «1»read(); } catch (RuntimeException e) { throw new LoadException(e); } } }',
    'load catches it, but throws `LoadException`',
  );
  check(
    "knows that PHP's Exception is no Error",
    'a.php',
    'TypeError',
    '<?php function load() { try { «1»read(); } catch (\\Exception $e) {} }',
    'load catches only `\\Exception`, and this is `TypeError`',
  );
  check(
    'reads a Ruby rescue',
    'a.rb',
    'KeyError',
    'def load\n  «1»read(1)\nrescue IOError\n  nil\nend',
    'load catches only `IOError`, and this is `KeyError`',
  );
  check(
    'sees a promise that is not awaited',
    'a.js',
    'Error',
    'async function read() { «1»fail(); }\nfunction load() { try { «2»read(); } catch {} }',
    'load does not await `read()`, so its catch never sees the rejection',
  );
  check(
    'sees a callback that runs later',
    'a.js',
    'Error',
    'function load() { try { setTimeout(() => { «1»read(); }); } catch {} }',
    'load has left its try block by the time that the `setTimeout` callback runs',
  );
  check(
    'stops at the block that kept the failure',
    'a.js',
    'Error',
    'function load() { try { «1»read(); } catch (e) { log(e); } }\nfunction main() { try { «2»load(); } catch {} }',
    'load catches it and goes on with `log(e)`',
  );
  check(
    'passes over a block that does not cover the line, or has no catch',
    'a.js',
    'Error',
    'function load() { try { open(); } catch { try { «1»read(); } finally { close(); } } }',
  );
});
