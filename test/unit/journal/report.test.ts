import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { longReport, shortReport } from '../../../src/core/journal/report';
import { addReview, addRun, changed, MASKING, NEW_JOURNAL, read, setStatus } from './support';

const FINISHED = readFileSync(`${__dirname}/../../fixtures/journal/version-1.md`, 'utf8');

const sectionsOf = (text) =>
  Object.fromEntries(
    longReport(read(text))
      .split('\n### ')
      .slice(1)
      .map((section) => section.trimEnd().split(/\n\n([^]*)/, 2)),
  );

describe('the report', () => {
  it('tells a finished journal', () => {
    const sections = sectionsOf(FINISHED);
    assert.equal(
      Object.keys(sections).join(', '),
      'Error, Root cause, Evidence, Five whys, Fix, Verified, Rejected hypotheses, Follow-ups, Lessons',
    );
    assert.match(sections.Error, /TypeError.*\n.*1,200 events, 31 users/);
    assert.match(sections['Root cause'], /^- printRefund omits .* \(`src\/printer\.js:16`\)$/);
    assert.equal(sections.Evidence.match(/first bad commit/g).length, 1);
    assert.match(sections.Fix, /^- `src\/printer\.js`\n- `test\/printer\.test\.js`\n/);
    assert.match(sections.Verified, /reproduced the failure.*\n.*so do its neighbours.*\n.*no findings/);
    assert.match(
      sections['Rejected hypotheses'],
      /^- money should not need a locale\n {2}- Every other caller/,
    );
  });

  it('has a short form', () => {
    assert.deepEqual(shortReport(read(FINISHED)).split('\n').slice(-4), [
      '- **Cause:** printRefund omits the locale argument (`src/printer.js:16`)',
      '- **Status:** A fix is verified by a test that failed before it.',
      '- **Follow-ups:** Reprint the failed refunds.',
      '',
    ]);
  });

  it('claims nothing of a new journal', () => {
    const { Error, ...rest } = sectionsOf(NEW_JOURNAL);
    assert.match(Error, /^- \*\*Error:\*\* `TypeError.*$/);
    assert.deepEqual(rest, {
      'Root cause': 'Not confirmed. Still open: 2 hypotheses.',
      'Not verified': '- No test has reproduced the failure.\n- No fix has been reviewed.',
    });
  });

  describe('does not call a fix verified', () => {
    function check(text, notVerified) {
      assert.match(sectionsOf(text)['Not verified'], notVerified);
      assert.doesNotMatch(sectionsOf(text).Verified ?? '', /passes/);
      assert.doesNotMatch(shortReport(read(text)), /A fix is verified/);
    }
    const after = (...changes) => changed(NEW_JOURNAL, setStatus(1, 'Confirmed'), ...changes);
    const redThenGreen = [addRun(1, 'reproduced'), addRun(2, 'passed')];

    it('by a test that never failed', () => check(after(addRun(1, 'passed'), addReview(2)), /no proof/));
    it('that failed again', () => check(after(...redThenGreen, addRun(3, 'reproduced')), /No passing run/));
    it('that changed after its run', () =>
      check(after(...redThenGreen, addReview(3, MASKING), addReview(4)), /not been run since/));
    it('by a hand edit with no failing run', () =>
      check(after(addRun(1, 'passed')).replace('No proof', 'Verified'), /No test has reproduced/));
  });

  it('names open findings beside a green test', () => {
    const text = changed(NEW_JOURNAL, addRun(1, 'reproduced'), addRun(2, 'passed'), addReview(3, MASKING));
    assert.match(sectionsOf(text).Verified, /No neighbouring tests were run/);
    assert.match(sectionsOf(text)['Not verified'], /only hides the failure.*\n.*no regression test/);
    assert.match(shortReport(read(text)), /1 open finding/);
  });

  it('masks what was typed by hand', () => {
    const journal = read(FINISHED.replace('Reprint the', 'Ask ada@example.com to reprint the'));
    for (const report of [longReport, shortReport]) assert.match(report(journal), /Ask \[redacted\] to/);
  });
});
