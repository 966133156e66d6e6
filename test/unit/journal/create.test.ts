import assert from 'node:assert/strict';
import {
  createJournal,
  currentFingerprint,
  fingerprintOf,
  journalFileName,
} from '../../../src/core/journal/create';
import { linkedPlace, linksFrom, linkTarget } from '../../../src/core/journal/links';
import { readFailures } from '../../../src/core/logs/read-failures';
import { analysis, LINKS, NEW_JOURNAL, read } from './support';

const symptom = (text) => ({ symptom: text, diagnosis: analysis().diagnosis });

describe('a new journal', () => {
  it('reads back as the analysis that it was made from', () => {
    const { failure, diagnosis } = analysis();
    const journal = read(NEW_JOURNAL);
    assert.equal(journal.title, 'TypeError in money');
    assert.equal(journal.fingerprint, failure.fingerprint);
    assert.equal(journal.trace, failure.text);
    assert.deepEqual(
      journal.hypotheses.map(({ number, status, notes, line, evidenceFor, ...rest }) => {
        assert.equal(NEW_JOURNAL.split('\n')[line - 1], `### H${number}: ${rest.title}`);
        assert.deepEqual([status, notes], ['Pending', '']);
        return { ...rest, evidenceFor: evidenceFor.map(({ sentence, place }) => ({ sentence, place })) };
      }),
      diagnosis.hypotheses,
    );
  });

  it('has no empty form for a later step', () => {
    assert.deepEqual(NEW_JOURNAL.match(/^## .*/gm), ['## Observations', '## Hypotheses', '## Trace']);
  });

  it('keeps a fingerprint that looks like a number', () => {
    for (const fingerprint of ['001234567890', '12e456789012']) {
      const text = createJournal(analysis({ failure: { fingerprint } }), LINKS);
      assert.equal(read(text).fingerprint, fingerprint);
      assert.equal(read(text.replace(`"${fingerprint}"`, fingerprint)).fingerprint, fingerprint);
    }
  });

  it('holds no secret, in its text or its name, and restores to the same failure', () => {
    const [failure] = readFailures(
      'Error: ada@example.com cannot reach postgres://shop:hunter2@db/shop\n    at connect (/srv/db.js:4:9)',
    ).failures;
    failure.exceptions[0].type = undefined;
    const production = { source: 'log', timeline: [{ message: 'password=hunter2' }] };
    const subject = analysis({ failure: { ...failure, production } });
    const text = createJournal(subject, LINKS, 'flowchart TD\n  a["ada@example.com"]');
    assert.doesNotMatch(text + journalFileName(subject), /hunter2|ada\b/);
    assert.equal(readFailures(read(text).trace).failures[0].fingerprint, failure.fingerprint);
  });

  it('keeps both ends of a huge trace', () => {
    const frames = Array.from({ length: 9000 }, (_, index) => `    at f${index} (/srv/a.js:${index + 1}:1)`);
    const { trace } = read(createJournal(analysis({ failure: { text: frames.join('\n') } }), LINKS));
    const lines = trace.split('\n');
    const omitted = Number(/\.\.\. ([\d,]+) lines omitted/.exec(trace)[1].replace(',', ''));
    assert.deepEqual([lines[0], lines.at(-1)], [frames[0], frames.at(-1)]);
    assert.equal(lines.length - 1 + omitted, frames.length);
  });

  it('can be about a symptom', () => {
    const subject = symptom('Checkout hangs\nafter the second click');
    const journal = read(createJournal(subject, LINKS));
    assert.deepEqual(
      [journal.title, journal.symptom, journal.trace, journal.track.track],
      ['Checkout hangs after the second click', subject.symptom, undefined, 'deep'],
    );
    assert.equal(
      currentFingerprint(journal),
      fingerprintOf(symptom(' checkout hangs after the second click')),
    );
  });

  it('is found by its trace when its fingerprint is of another version', () => {
    const [{ fingerprint }] = readFailures(analysis().failure.text).failures;
    assert.equal(currentFingerprint(read(NEW_JOURNAL)), '9f2c41d07ab3');
    const other = NEW_JOURNAL.replace(/fingerprint-version: \d+/, 'fingerprint-version: 999');
    assert.equal(currentFingerprint(read(other)), fingerprint);
  });
});

describe("a journal's file name", () => {
  const check = (subject, slug) =>
    assert.equal(journalFileName(subject), `${slug}-${fingerprintOf(subject)}.md`);

  it('says what failed', () => check(analysis(), 'typeerror-in-money'));
  it('cannot leave the folder', () => check(symptom('../../.git\\hooks: <Café>?'), 'git-hooks-cafe'));
  it('has a word where the title gives none', () => check(symptom('支払い'), 'failure'));
  it('is short', () => check(symptom('abc '.repeat(90)), 'abc-'.repeat(12).slice(0, -1)));
});

describe('links', () => {
  const roots = [
    { prefix: 'api/', path: '/code/api' },
    { prefix: 'web/', path: '/code/web app' },
    { prefix: 'docs/', path: '/code/api/docs' },
  ];
  const links = linksFrom('/code/api/notes/bugs', roots);
  const check = (path, target) => {
    assert.equal(linkTarget(path, 7, links), target);
    assert.deepEqual(linkedPlace(target, links), { path, line: 7 });
  };

  it("lead to the journal's own root", () => check('api/src/a.js', '../../src/a.js#L7'));
  it('lead to another root', () => check('web/a.js', '../../../web%20app/a.js#L7'));
  it('lead to a root within a root', () => check('docs/a.md', '../../docs/a.md#L7'));
  it('encode what would end them', () =>
    check('api/(shop)/[id]#1%.tsx', '../../%28shop%29/%5Bid%5D%231%25.tsx#L7'));

  it('never lead out of the workspace', () => {
    const outside = [
      '../../x.js',
      '../%2E%2E/x.js',
      '..\\..\\x.js',
      '/etc/x',
      'file:///x',
      'command:x',
      '../C%3A/x',
      '%',
    ];
    for (const target of outside) assert.equal(linkedPlace(target, LINKS), undefined, target);
    assert.equal(linkTarget('../x.js', 1, LINKS), undefined);
  });
});
