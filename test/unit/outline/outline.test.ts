import assert from 'node:assert/strict';
import { frameName } from '../../../src/core/outline/frame-labels';
import { impactOf } from '../../../src/core/outline/impact';
import { failureRow } from '../../../src/core/outline/log-rows';
import { marksOf } from '../../../src/core/outline/marks';
import { outline } from '../../../src/core/outline/outline';
import { verdictOf } from '../../../src/core/outline/verdict';
import { analysisOf, traceThrough } from '../../support/analysis';

const flat = (rows, indent = '') =>
  rows.flatMap(({ label, description = '', children = [] }) => [
    indent + [label, /×\d+/.exec(description)].filter(Boolean).join(' '),
    ...flat(children, `${indent}  `),
  ]);

describe('the stack in an outline', () => {
  async function check(names, expected) {
    const { failure } = await analysisOf(traceThrough(names.split(' ')));
    assert.deepEqual(flat(outline({ failure }).find(({ label }) => label === 'Stack').children), expected);
  }

  it('folds runs of library frames', () =>
    check('lib:a lib:b own lib:c', ['2 library frames', '  a', '  b', 'own', '1 library frame', '  c']));
  it("folds nothing when no frame is the user's", () => check('lib:a lib:b', ['a', 'b']));
  it('counts a repeated frame', () => check('a a a b', ['a ×3', 'b']));
  it('counts a cycle, and keeps what is left of its last turn', () =>
    check('a b a b a b a main', ['2 frames repeat ×3', '  a', '  b', 'a', 'main']));
  it('leaves a group that occurs only twice', () => check('a b a b', ['a', 'b', 'a', 'b']));

  it('keeps a long chain of causes at one level, with its root cause', async () => {
    const causes = Array.from(
      { length: 300 },
      (_, n) => `Caused by: a.E${n}Exception: x\n\tat a.B.c(B.java:${n + 1})`,
    );
    const { failure } = await analysisOf(['a.TopException: x\n\tat a.B.c(B.java:1)', ...causes].join('\n'));
    const labels = outline({ failure }).map(({ label }) => label);
    assert.deepEqual(labels.slice(-2), [
      'Caused by E299Exception',
      "197 more exceptions, in the trace's text",
    ]);
  });
});

describe('frame names', () => {
  for (const [printed, shown] of [
    ['com.shop.Cart.total', 'Cart.total'],
    ['Shop.Cart.Total(System.Int32 count)', 'Cart.Total'],
    ['example.com/shop/cart.(*Cart).Total', '(*Cart).Total'],
    ['Object.<anonymous>', 'Object.<anonymous>'],
    ['Cart#total', 'Cart#total'],
    ['Shop.Cart.total/2', 'Cart.total/2'],
    ['App\\Models\\Cart->total', 'Cart->total'],
    ['shop::cart::Cart::total', 'Cart::total'],
    ['load/<', 'load/<'],
    ['./src/cart.js', 'cart.js'],
    [undefined, '(anonymous)'],
  ]) {
    it(`shows ${printed} as ${shown}`, () => assert.equal(frameName({ function: printed }), shown));
  }
});

describe('an analysis with a trail', () => {
  const project = `
    //- a.js
    function read(cart) {
      return cart.total;
    }
    function pass(cart) {
      return read(cart);
    }
    function make() {
      return pass(null);
    }
    make();
  `;
  const trace = `TypeError: Cannot read properties of null (reading 'total')
    at read (/app/a.js:2:15)
    at pass (/app/a.js:5:10)
    at make (/app/a.js:8:10)
    at Object.<anonymous> (/app/a.js:10:1)`;

  it('marks each line once, by its strongest part in the failure', async () => {
    const marks = marksOf(await analysisOf(trace, project));
    const kinds = Object.fromEntries(marks.map(({ place, kind }) => [place.line, kind]));
    assert.deepEqual(kinds, { 2: 'crash', 5: 'step', 8: 'producer', 10: 'caller' });
    assert.equal(marks.length, 4);
  });

  it('leads with the producer, and runs from there to the crash', async () => {
    const analysis = await analysisOf(trace, project);
    const rows = outline(analysis);
    assert.equal(verdictOf(rows), analysis.diagnosis.suspects[0].reason);
    const steps = rows.find(({ label }) => label === 'Value trail').children;
    assert.deepEqual(
      steps.map(({ kind, place }) => `${kind} ${place.line}`),
      ['producer 8', 'step 5', 'crash 2'],
    );
  });

  it('leads with a warning where there is one', async () => {
    const analysis = await analysisOf(trace, project);
    analysis.failure.warnings.push('Another version.');
    assert.equal(verdictOf(outline(analysis)), 'Another version.');
  });
});

describe('a failure of a log', () => {
  it('shows its count, users and trend, masked', () => {
    const exceptions = [
      { type: 'a.b.MailError', message: 'no ada@example.com', frames: [], relation: 'raised' },
    ];
    const row = failureRow({ exceptions, count: 1200, production: { users: 3 }, trend: [0, 1, 600] });
    assert.match(row.label, /^1,200× +MailError: no (?!ada)/);
    assert.equal(row.details[1], 'Seen 1,200 times, 3 users ▁▂█');
  });
});

describe('impact', () => {
  for (const [production, expected] of [
    [undefined, ''],
    [{ events: 1 }, '1 event'],
    [{ events: 99, users: 9 }, 'low severity, 99 events, 9 users'],
    [{ events: 12, users: 10 }, 'medium severity, 12 events, 10 users'],
    [{ events: 10_000 }, 'high severity, 10,000 events'],
    [{ events: 60_000, users: 52_100 }, 'critical severity, 60,000 events, 52,100 users'],
  ]) {
    it(`is "${expected}"`, () => assert.equal(impactOf({ count: 1, production }), expected));
  }
});
