import assert from 'node:assert/strict';
import { parseTraces } from '../../../src/core/parse/parse';
import { causeChain } from '../../../src/core/parse/trace';
import { CAUSES, deepChains, deepStacks, FRAMES, LONG_LINE, longMessage } from './limit-inputs';

describe('parse: limits', () => {
  for (const [language, input] of Object.entries(deepStacks)) {
    it(`keeps all ${FRAMES} frames of a ${language} stack`, () => {
      const found = parseTraces(input()).map((trace) => [trace.language, trace.exceptions[0].frames.length]);
      assert.deepEqual(found, [[language, FRAMES]]);
    });
  }

  for (const [language, input] of Object.entries(deepChains)) {
    it(`keeps all ${CAUSES} causes of a ${language} chain`, () => {
      const traces = structuredClone(parseTraces(input()));
      assert.deepEqual(
        traces.map((trace) => [trace.language, causeChain(trace).length]),
        [[language, CAUSES + 1]],
      );
      const inferred = traces[0].exceptions.flatMap(({ frames }) => frames).filter((frame) => frame.inferred);
      assert.ok(inferred.length <= 100_000);
    });
  }

  it('shortens a 2 MB message and keeps the text whole', () => {
    const lines = longMessage();
    const [{ exceptions, text }] = parseTraces(lines);
    assert.match(exceptions[0].message, /^tea tea [tea ]+…[tea ]+ tea$/);
    assert.ok(exceptions[0].message.length <= 10_000);
    assert.deepEqual(exceptions[0].frames, [{ function: 'total', file: '/app/cart.js', line: 3, column: 5 }]);
    assert.equal(text, lines.join('\n'));
  });

  it('finds no trace in a 2 MB line of near misses', () => {
    for (const piece of ['at a (', 'a.a(', ':1', '#1 ', 'File "', ' in a.php', 'Error']) {
      assert.deepEqual(parseTraces([piece.repeat(LONG_LINE / piece.length)]), []);
    }
  });

  it('drops a line number too large to be one', () => {
    const [{ exceptions }] = parseTraces(['Error', 'at a (/a.js:1:1)', `at b (/b.js:${'9'.repeat(400)}:1)`]);
    assert.deepEqual(exceptions[0].frames[1], { function: 'b', file: '/b.js' });
  });
});
