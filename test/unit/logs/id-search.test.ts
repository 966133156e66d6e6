import assert from 'node:assert/strict';
import fc from 'fast-check';
import { IdSearch } from '../../../src/core/logs/id-search';

describe('the search for request ids', () => {
  it('finds the first of the ids, as trying each at every place would', () => {
    // So few letters that the ids overlap, and nearly match all over the text.
    const word = (minLength, maxLength) =>
      fc.string({ unit: fc.constantFrom(...'ab-é'), minLength, maxLength });
    const pieces = fc.array(fc.oneof(word(0, 40), fc.nat()));
    const property = fc.property(fc.array(word(6, 40), { minLength: 1 }), pieces, (ids, parts) => {
      const text = parts.map((part) => (typeof part === 'number' ? ids[part % ids.length] : part)).join('');
      const startsId = (_, at) =>
        ids.some((id) => text.startsWith(id, at) && !/[ab]/.test(text.charAt(at + id.length)));
      assert.equal(new IdSearch(ids).indexIn(text, 0), [...text].findIndex(startsId));
    });
    fc.assert(property, { seed: 1, numRuns: 500 });
  });
});
