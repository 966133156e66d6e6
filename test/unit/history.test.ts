import assert from 'node:assert/strict';
import { readHistory, writeHistory } from '../../src/core/history';
import { readingJobs } from '../../src/services/engine/jobs/reading';
import stored from '../fixtures/history/version-1.json';

describe('the stored history', () => {
  const entry = (fingerprint, text = '') => ({ ...stored.entries[1], fingerprint, text });
  const kept = (entries) => writeHistory(entries).entries.map(({ fingerprint }) => fingerprint);

  it('opens whole from version 1', () => {
    const entries = readHistory(stored);
    assert.deepEqual(writeHistory(entries), stored);
    const [{ failure }, symptom] = entries.map(readingJobs.recall);
    assert.deepEqual(
      [failure.fingerprint, failure.count, failure.exceptions[0].frames[0].line, failure.production],
      ['0123456789ab', 3, 12, stored.entries[0].production],
    );
    assert.deepEqual(symptom, { symptom: 'Totals are a cent short' });
  });

  it('loses only a damaged entry', () => {
    assert.deepEqual(readHistory({ version: 1, entries: [null, entry('a'), { title: 4 }] }), [entry('a')]);
  });

  it('is not read when it is of a newer version', () =>
    assert.equal(readHistory({ version: 2, other: 1 }), undefined));

  it('keeps the newest of each failure, and the newest fifty', () => {
    assert.deepEqual(kept([entry('a'), entry('b'), entry('a')]), ['a', 'b']);
    assert.equal(kept(Array.from({ length: 60 }, (_, n) => entry(String(n)))).at(-1), '49');
  });

  it('lets no huge trace push the others out', () => {
    assert.deepEqual(kept([entry('huge', 'x'.repeat(3e6)), entry('a')]), ['a']);
  });
});
