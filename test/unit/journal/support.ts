import assert from 'node:assert/strict';
import { journalEdits } from '../../../src/core/journal/change';
import { createJournal } from '../../../src/core/journal/create';
import { parseJournal } from '../../../src/core/journal/parse';
import { applyEdits } from '../../../src/core/text-edit';

export const LINKS = { '': '..' };
const TEST = 'test/printer.test.js';

export const at = (path, line) => ({ path: `src/${path}`, line });

const frame = (name, place) => ({
  function: name,
  file: `/srv/${place.path}`,
  line: place.line,
  origin: 'app',
  resolved: place,
});

const step = (name, place, sentence) => ({
  place,
  function: name,
  expression: 'locale',
  sentence,
  onStack: true,
});

const hypothesis = (title, statement, place, evidenceFor = []) => ({
  title,
  statement,
  place,
  evidenceFor,
  evidenceAgainst: [],
  testPlan: `Stop at line ${place.line}. If \`locale\` is set there, this is refuted.`,
  speculative: false,
});

/** A refund that is printed with no locale. `diagnosis` and `trail` are merged into the usual ones. */
export function analysis({ failure = {}, trail = {}, diagnosis = {} } = {}) {
  const message = "Cannot read properties of undefined (reading 'decimal')";
  const omits = '`printRefund` calls `renderReceipt` without `locale`';
  return {
    failure: {
      language: 'javascript',
      fingerprint: '9f2c41d07ab3',
      count: 1,
      drifted: false,
      warnings: [],
      text: `TypeError: ${message}\n    at money (/srv/src/receipt.js:2:17)\n    at printRefund (/srv/src/printer.js:16:3)`,
      exceptions: [
        {
          type: 'TypeError',
          message,
          relation: 'raised',
          frames: [frame('money', at('receipt.js', 2)), frame('printRefund', at('printer.js', 16))],
        },
      ],
      ...failure,
    },
    trail: {
      value: { expression: 'locale', problem: 'undefined', place: at('receipt.js', 2) },
      steps: [
        step('money', at('receipt.js', 2), '`money` reads `locale.decimal`'),
        step('printRefund', at('printer.js', 16), omits),
      ],
      end: { kind: 'producer' },
      ...trail,
    },
    diagnosis: {
      suspects: [
        { ...at('printer.js', 16), role: 'producer', function: 'printRefund', reason: omits },
        { ...at('receipt.js', 2), role: 'crash', function: 'money', reason: '`money` has no default' },
        { ...at('routes.js', 9), role: 'caller', function: 'refund', reason: '`refund` enters this path' },
      ],
      hypotheses: [
        hypothesis(
          'printRefund omits the locale argument',
          'The call has one argument too few.',
          at('printer.js', 16),
          [{ sentence: omits, place: at('printer.js', 16) }],
        ),
        hypothesis(
          'money should not need a locale',
          'The locale is meant to be optional.',
          at('receipt.js', 2),
        ),
      ],
      reserves: [hypothesis('refund should not print', 'A refund needs no receipt.', at('routes.js', 9))],
      known: [{ sentence: '`locale` is undefined', place: at('receipt.js', 2) }],
      unknown: ['Whether refunds ever printed.'],
      handlers: [],
      ...diagnosis,
    },
  };
}

export const NEW_JOURNAL = createJournal(
  analysis(),
  LINKS,
  'flowchart TD\n  a["printRefund"] --> b["money"]',
);

export function changed(text, ...changes) {
  return changes.reduce((current, change) => applyEdits(current, journalEdits(current, change, LINKS)), text);
}

export function read(text) {
  const { journal, problem } = parseJournal(text, LINKS);
  assert.equal(problem, undefined);
  return journal;
}

export const setStatus = (number, status) => ({ kind: 'set-status', number, status });
export const setTest = (path = TEST) => ({
  kind: 'set-test',
  test: { path, level: 'unit', why: '`printRefund` can be called on its own.' },
});

const timeAt = (minute) => `2026-03-01T09:${String(minute).padStart(2, '0')}:00.000Z`;

export const addRun = (minute, result, more = {}) => ({
  kind: 'add-run',
  run: { path: TEST, time: timeAt(minute), result, ...more },
});

export const addReview = (minute, more = {}) => ({
  kind: 'add-review',
  review: {
    time: timeAt(minute),
    files: ['src/printer.js', TEST],
    findings: [],
    hasRegressionTest: true,
    ...more,
  },
});

export const MASKING = {
  files: ['src/receipt.js'],
  findings: [{ sentence: '`locale?.decimal` only hides the failure', place: at('receipt.js', 2) }],
  hasRegressionTest: false,
};
