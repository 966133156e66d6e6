import assert from 'node:assert/strict';
import { ago, code, sentenceParts } from '../../src/core/sentence';

describe('sentences', () => {
  it('mask code before they cut it', () => {
    const line = `const database = connect('postgres://shop:${'hunter2'.repeat(4)}@db/shop');`;
    assert.doesNotMatch(code(line), /hunter/);
  });

  it('keep a backtick in code from ending it', () => {
    assert.deepEqual(sentenceParts(`reads ${code('`a` + b')}`), [
      { text: 'reads ', isCode: false },
      { text: "'a' + b", isCode: true },
    ]);
  });

  it('give an age in its largest unit', () => {
    const now = Date.parse('2026-03-10T12:00:00Z');
    const ages = ['03-10T11:59:30', '03-10T11:00:00', '03-07T11:00:00'].map((time) =>
      ago(`2026-${time}Z`, now),
    );
    assert.deepEqual(ages, ['just now', '1 hour ago', '3 days ago']);
  });
});
