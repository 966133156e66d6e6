import assert from 'node:assert/strict';
import { entryPointNotes, fiveWhys, nextHypotheses } from '../../../src/core/journal/deep-track';
import { nextStep } from '../../../src/core/journal/next-step';
import { currentTrack, suggestTrack } from '../../../src/core/journal/track';
import {
  addReview,
  addRun,
  analysis,
  at,
  changed,
  MASKING,
  NEW_JOURNAL,
  read,
  setStatus,
  setTest,
} from './support';

const REJECT_BOTH = [setStatus(1, 'Rejected'), setStatus(2, 'Rejected')];

describe('the track', () => {
  function check(subject, track, reason) {
    assert.equal(suggestTrack(subject).track, track);
    assert.match(suggestTrack(subject).reason, reason);
  }
  const ending = (end) => analysis({ trail: { end } });
  const matching = (pattern) => analysis({ diagnosis: { pattern } });

  it('is quick for one clear suspect', () => check(analysis(), 'quick', /printer\.js:16.*2 files/));
  it('is deep for a lost trail', () =>
    check(ending({ kind: 'lost', reason: '' }), 'deep', /`locale` is lost/));
  it('is deep for a boundary', () =>
    check(ending({ kind: 'boundary', source: 'json' }), 'deep', /from outside/));
  it('is deep with no trail', () => check({ ...analysis(), trail: undefined }, 'deep', /no value trail/));
  it('is deep for concurrency', () =>
    check(matching({ name: 'Deadlock', class: 'concurrency' }), 'deep', /timing/));
  it('is deep for an intermittent failure', () =>
    check(matching({ name: 'Timeout', class: 'dependency', intermittent: true }), 'deep', /intermittent/));
  it('is deep for a trail through many files', () => {
    const steps = [...'abcde'].map((name) => ({ place: at(name, 1) }));
    check(analysis({ trail: { steps } }), 'deep', /5 files/);
  });

  it('turns deep at the second rejection, and every entry stays', () => {
    assert.equal(read(changed(NEW_JOURNAL, REJECT_BOTH[0])).track.track, 'quick');
    const journal = read(changed(NEW_JOURNAL, ...REJECT_BOTH));
    assert.deepEqual(journal.track, { track: 'deep', reason: 'H1 and H2 were rejected.' });
    const rejected = read(NEW_JOURNAL).hypotheses.map((each) => ({ ...each, status: 'Rejected' }));
    assert.deepEqual(journal.hypotheses, rejected);
  });

  it('turns deep when they were rejected by hand', () => {
    assert.equal(currentTrack(read(NEW_JOURNAL.replaceAll('Pending', 'Rejected'))).track, 'deep');
  });
});

describe('the deep track', () => {
  it('offers each suspect once', () => {
    const { diagnosis } = analysis();
    const offered = nextHypotheses(read(NEW_JOURNAL), diagnosis);
    assert.deepEqual(
      offered.map(({ title }) => title),
      ['refund should not print'],
    );
    const journal = read(changed(NEW_JOURNAL, { kind: 'add-hypothesis', hypothesis: offered[0] }));
    assert.deepEqual(nextHypotheses(journal, diagnosis), []);
  });

  it('knows a reworded hypothesis by its place, unless another offer shares that', () => {
    const { diagnosis } = analysis({ diagnosis: { reserves: [] } });
    assert.deepEqual(nextHypotheses(read(NEW_JOURNAL.replace('omits the', 'forgets the')), diagnosis), []);
    const reserves = [{ ...diagnosis.hypotheses[0], title: 'Another fault on that line' }];
    assert.deepEqual(nextHypotheses(read(NEW_JOURNAL), { ...diagnosis, reserves }), reserves);
  });

  it('starts the five whys from the trail, and leaves the last open', () => {
    assert.deepEqual(
      fiveWhys(analysis()).map(({ sentence }) => sentence),
      [
        "Why `TypeError: Cannot read properties of undefined (reading 'decimal')`? `money` reads `locale.decimal`",
        'Why? `printRefund` calls `renderReceipt` without `locale`',
        'Why does printer.js:16 do that, and why did no test or type catch it?',
      ],
    );
  });

  it('ends the five whys of a lost trail with a question, which a report leaves out', () => {
    const end = { kind: 'lost', reason: 'it comes from a library' };
    assert.match(
      fiveWhys(analysis({ trail: { end } })).at(-1).sentence,
      /^The trail goes no further back, because it comes from a library\. Why does .* at printer.js:16\?$/,
    );
  });

  it('keeps the two ends of a long trail', () => {
    const steps = [1, 2, 3, 4, 5, 6, 7].map((line) => ({ place: at('a.js', line), sentence: 'passes it' }));
    assert.deepEqual(
      fiveWhys(analysis({ trail: { steps } })).map(({ place }) => place?.line),
      [1, 5, 6, 7, undefined],
    );
  });
});

describe('the next step', () => {
  /** Makes each change in turn, and expects the label beside it to come next. */
  function check(walk, subject = analysis()) {
    let text = NEW_JOURNAL;
    for (const [change, label] of walk) {
      text = changed(text, change);
      assert.equal(nextStep(read(text), subject).label, label);
    }
  }

  it('is the same before the file exists', () => {
    assert.equal(nextStep(undefined, analysis()).label, 'Test H1');
    assert.deepEqual(nextStep(undefined, analysis()), nextStep(read(NEW_JOURNAL), analysis()));
  });

  it('asks for evidence when the trace does not decide', () => {
    const { kind, why } = nextStep(
      undefined,
      analysis({ diagnosis: { evidenceNeeded: ['The full trace.'] } }),
    );
    assert.deepEqual([kind, why], ['collect-evidence', 'The full trace.']);
  });

  it('leads from a hypothesis to the report', () =>
    check([
      [setStatus(1, 'Confirmed'), 'Write a reproduction test'],
      [setTest(), 'Run the reproduction'],
      [addRun(1, 'passed'), 'Make the test reproduce it'],
      [addRun(2, 'reproduced'), 'Fix the cause, then review'],
      [addReview(3, { files: [] }), 'Fix the cause, then review'],
      [addReview(4, MASKING), 'Resolve 1 finding, then review'],
      [addRun(5, 'passed'), 'Resolve 1 finding, then review'],
      [addReview(6), 'Verify the fix'],
      [addRun(7, 'passed', { neighbours: 'failed' }), 'Finish the fix, then run again'],
      [addRun(8, 'passed', { neighbours: 'passed' }), 'Copy the report'],
      [setTest('test/other.test.js'), 'Run the reproduction'],
    ]));

  it('follows a user who skips ahead', () =>
    check([
      [addRun(1, 'reproduced'), 'Fix the cause, then review'],
      [addRun(2, 'passed'), 'Review the fix'],
      [addReview(3), 'Confirm or reject H1'],
      [setStatus(1, 'Confirmed'), 'Copy the report'],
    ]));

  it('goes deep as hypotheses fall', () => {
    const entryPoint = {
      kind: 'route',
      label: 'POST /refunds',
      place: at('routes.js', 9),
      triggers: [],
      question: 'Why?',
    };
    const subject = analysis({ diagnosis: { entryPoint } });
    const [hypothesis] = nextHypotheses(read(NEW_JOURNAL), subject.diagnosis);
    check(
      [
        [REJECT_BOTH[0], 'Test H2'],
        [REJECT_BOTH[1], 'Ask the five whys'],
        [{ kind: 'add-notes', section: 'Five whys', notes: fiveWhys(subject) }, 'Take up the next suspect'],
        [{ kind: 'add-hypothesis', hypothesis }, 'Test H3'],
        [setStatus(3, 'Inconclusive'), 'Question the entry point'],
        [
          { kind: 'add-notes', section: 'Entry point', notes: entryPointNotes(subject.diagnosis) },
          'Add a hypothesis',
        ],
      ],
      subject,
    );
  });
});
