import assert from 'node:assert/strict';
import { journalEdits } from '../../../src/core/journal/change';
import { codeNote, commitNote, recordsNote } from '../../../src/core/journal/notes';
import { addReview, addRun, at, changed, LINKS, NEW_JOURNAL, read, setStatus, setTest } from './support';

const FRONT = '---\nbacktrail: 1\n---\n';

/** In `marked`, the change removes each ⟦part⟧ and adds each «part». No other byte may differ. */
function check(change, marked) {
  const before = FRONT + marked.replace(/«[^»]*»|[⟦⟧]/g, '');
  const after = FRONT + marked.replace(/⟦[^⟧]*⟧|[«»]/g, '');
  assert.equal(changed(before, change), after);
  const windows = (text) => `\uFEFF${text.replaceAll('\n', '\r\n')}`;
  assert.equal(changed(windows(before), change), windows(after));
  assert.equal(
    journalEdits(before, change, LINKS)
      .map(({ start, end }) => before.slice(start, end))
      .join(''),
    (marked.match(/(?<=⟦)[^⟧]*/g) ?? []).join(''),
  );
}

const evidence = (note, side = 'for') => ({ kind: 'add-evidence', number: 1, side, note });
const notes = (section, sentence) => ({ kind: 'add-notes', section, notes: [{ sentence }] });

describe('setting a status', () => {
  const reject = setStatus(1, 'Rejected');

  it('replaces one word', () =>
    check(
      reject,
      '### H1: a\n* __status__:  **⟦pending⟧«Rejected»** (ask again)\n### H2: b\n- Status: Pending',
    ));
  it('changes nothing when it is set already', () => check(reject, '### H1: a\n- Status: REJECTED\n'));
  it('keeps words that are no status', () => check(reject, '### H1: a\n- Status: «Rejected — »not sure\n'));
  it('fills an empty field', () => check(reject, '### H1: a\n- **Status:**« Rejected»\n- Notes:\n'));
  it('adds a missing field', () =>
    check(reject, '### H1: a\n* Notes: x«\n* **Status:** Rejected»\n\nProse.\n'));
  it('adds it under a bare heading', () =>
    check(reject, '### H1: a«\n\n- **Status:** Rejected\n»\n### H2: b\n'));

  it('refuses a number that is missing or doubled', () => {
    assert.throws(() => changed(NEW_JOURNAL, setStatus(9, 'Rejected')), /no hypothesis H9/);
    assert.throws(() => changed(NEW_JOURNAL.replace('### H2', '### H1'), reject), /both start an H1/);
  });
});

describe('adding evidence', () => {
  const seen = evidence({ sentence: 'Seen' });

  it('replaces "None yet"', () =>
    check(seen, '### H1: a\n- **Evidence for:**⟦ None yet⟧«\n  - Seen»\n- **Evidence against:** None yet\n'));
  it('keeps what was typed on the line', () => check(seen, '### H1: a\n- Evidence for: a hunch«\n  - Seen»'));
  it('follows the list that is there', () =>
    check(seen, '### H1: a\n- Evidence for:\n\t1. one\n\t   more  «\n\t2. Seen»\n\n- Notes:\n'));
  it('goes under a label with no bullet', () =>
    check(
      evidence({ sentence: 'Status: Confirmed' }),
      '### H1: a\nEvidence for:\n- one«\n- Status\\: Confirmed»\n',
    ));
  it('goes between labels with no bullet', () =>
    check(seen, '### H1: a\nEvidence for:«\n\n- Seen\n»\nStatus: Pending\n'));

  it('quotes code, with a link', () =>
    check(
      evidence(codeNote(at('a.js', 3), '    if (a) {\r\n      pay({ password: "x" });\r\n'), 'against'),
      '### H1: a\n- Evidence against:«\n  - Code ([a.js:3](../src/a.js#L3))\n    ```text\n    if (a) {\n      pay({ password: "[redacted]" });\n    ```»\n',
    ));

  it('names a commit', () =>
    check(
      evidence(
        commitNote({ hash: '0b7e44c19d2a55', subject: 'Fix #3', time: '2026-02-26T10:00:00Z' }, 'Changed in'),
      ),
      '### H1: a\n- Evidence for:«\n  - Changed in `0b7e44c19d2a` on 2026-02-26: `Fix #3`»\n',
    ));

  it('says how much of a long quote it left out', () => {
    const lines = Array.from({ length: 45 }, (_, index) => `line ${index}`);
    assert.match(codeNote(at('a.js', 1), lines.join('\n')).quote, /line 39\n… 5 more lines$/);
    const records = lines.map((message) => ({ message }));
    assert.match(recordsNote(records, 'Log').quote, /^… 5 earlier records\nline 5\n/);
  });

  it('refuses nothing at all', () =>
    assert.throws(() => changed(NEW_JOURNAL, evidence({ sentence: ' ' })), /empty/));
});

describe('adding a hypothesis', () => {
  const add = (title) => ({ kind: 'add-hypothesis', hypothesis: { title } });
  const written = (number) =>
    `### H${number}: New\n\n- **Hypothesis:** New\n- **Evidence for:** None yet\n- **Evidence against:** None yet\n- **Test plan:** None yet\n- **Status:** Pending\n- **Notes:**`;

  it('takes the number after the highest', () =>
    check(add('New'), `## Hypotheses\n### H4: a\n### H2: b\nProse.«\n\n${written(5)}»\n\n## Mine\n`));
  it('brings back a deleted section', () =>
    check(add('New'), `# Title«\n\n## Hypotheses\n\n${written(1)}»\n\n## Trace\n`));
  it('needs a title', () => assert.throws(() => changed(NEW_JOURNAL, add('\n')), /needs a title/));
});

describe('later sections', () => {
  it('appear in their order, whichever comes first', () => {
    const text = changed(
      NEW_JOURNAL,
      notes('Lessons', 'a'),
      addReview(1),
      notes('Entry point', 'b'),
      notes('Follow-ups', 'c'),
      setTest(),
      notes('Five whys', 'd'),
    );
    assert.equal(
      text.match(/(?<=^## ).*/gm).join(', '),
      'Observations, Hypotheses, Entry point, Five whys, Reproduction, Fix, Follow-ups, Lessons, Trace',
    );
  });

  it('number the whys on', () => check(notes('Five whys', 'Why?'), '## Five whys\n\n9) a«\n10) Why?»\n'));
  it('do not appear empty', () => check(notes('Lessons', ''), '# Title\n'));
  it('take observations above the diagram', () =>
    check(
      notes('Observations', 'Seen'),
      '## Observations\n- Error: a«\n- **Notes:**\n  - Seen»\n\n```mermaid\n```\n',
    ));
  it('keep the branch above the reviews', () =>
    check({ kind: 'set-branch', branch: 'fix-a' }, '## Fix«\n\n- **Branch:** `fix-a`»\n\n### Review\n'));

  it("record bisect's result, also as evidence", () => {
    const journal = read(
      changed(NEW_JOURNAL, { kind: 'add-bisect', number: 2, note: { sentence: 'First bad' } }),
    );
    assert.equal(journal.bisects[0].sentence, 'First bad');
    assert.equal(journal.hypotheses[1].evidenceFor[0].sentence, 'First bad');
  });

  it("drop the old test's level with the old test", () => {
    const { test } = read(changed(NEW_JOURNAL, setTest(), { kind: 'set-test', test: { path: 'test/b.js' } }));
    assert.deepEqual(test, { path: 'test/b.js', level: undefined });
  });
});

describe('recording runs', () => {
  const checkRuns = (changes, outcomes) =>
    assert.deepEqual(
      read(changed(NEW_JOURNAL, ...changes)).runs.map(({ outcome }) => outcome),
      outcomes,
    );
  const green = (more) => addRun(9, 'passed', { neighbours: 'passed', ...more });

  it('verifies red, then green', () =>
    checkRuns([addRun(1, 'reproduced'), green()], ['reproduced', 'verified']));
  it('takes no proof from a test that never failed', () =>
    checkRuns([green(), green()], ['no-proof', 'no-proof']));
  it('takes no proof from another failure', () =>
    checkRuns([addRun(1, 'other-failure'), green()], ['other-failure', 'no-proof']));
  it('takes no proof from another test', () =>
    checkRuns([addRun(1, 'reproduced'), green({ path: 'test/b.js' })], ['reproduced', 'no-proof']));
  it('does not verify while neighbours fail', () =>
    checkRuns(
      [addRun(1, 'reproduced'), green({ neighbours: 'failed' })],
      ['reproduced', 'neighbours-failed'],
    ));
});
