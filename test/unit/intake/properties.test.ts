import assert from 'node:assert/strict';
import fc from 'fast-check';
import { readFailures } from '../../../src/core/logs/read-failures';
import { parse, samples } from '../parse/fixtures';
import { places, readTraces } from './read';
import { DRESSINGS, hardWrap, PREFIXES, RECORDS, WRAPPERS } from './wrappers';

const framesOf = (traces) => traces.map(({ language, exceptions }) => [language, ...exceptions.map(places)]);

/** A sample that is one line has no line break to show that it is escaped. */
const texts = samples
  .map(({ name, text }) => ({ name, text: text.trimEnd() }))
  .filter(({ text }) => text.includes('\n'));

function check({ name, text }, wrappers) {
  const wrapped = wrappers.reduce((inner, wrapper) => WRAPPERS[wrapper](inner), text);
  assert.deepEqual(
    framesOf(readTraces(wrapped)),
    framesOf(parse(text)),
    `${name} in ${wrappers.join(', then ')}`,
  );
}

describe('wrappers', () => {
  it('leave every sample as it is when there are none', () => {
    for (const sample of texts) check(sample, []);
  });

  for (const wrapper of Object.keys(WRAPPERS)) {
    it(`change no frame of any sample: ${wrapper}`, () => {
      for (const sample of texts) check(sample, [wrapper]);
    });
  }

  it('change no frame in combination', () => {
    const maybe = (names) => fc.subarray(names, { maxLength: 1 });
    const { colour, shownColour, lostEscape, ...presentations } = DRESSINGS;
    // On its way from the program to the paste: terminal, collectors, log store, collector, bug report.
    const journey = fc.tuple(
      maybe(Object.keys({ colour, shownColour, lostEscape })),
      fc.shuffledSubarray(Object.keys(PREFIXES), { maxLength: 2 }),
      maybe([
        'jsonField',
        'jsonList',
        'jsonInJson',
        'jsonString',
        'docker',
        'cloudWatch',
        'logfmt',
      ] satisfies (keyof typeof RECORDS)[]),
      maybe(['ci', 'kubectl', 'quote']),
      maybe(Object.keys(presentations)),
    );
    const property = fc.property(fc.constantFrom(...texts), journey, (sample, steps) =>
      check(sample, steps.flat()),
    );
    fc.assert(property, { seed: 3, numRuns: 500 });
  });

  it('change no frame at any terminal width', () => {
    const plain = texts.filter(({ name }) =>
      /^(?:javascript-node-cause|jvm-causes|rust-backtrace)$/.test(name),
    );
    assert.equal(plain.length, 3);
    for (const { name, text } of plain) {
      for (const width of [72, 80, 100, 120]) {
        assert.deepEqual(
          framesOf(readTraces(hardWrap(width)(text))),
          framesOf(parse(text)),
          `${name} at ${width}`,
        );
      }
    }
  });
});

describe('folders', () => {
  const ROOT = /\/srv\/(?:shop|app)(?=\/)/g;
  // A box is drawn to the length of its paths.
  const rooted = texts.filter(({ name, text }) => text.search(ROOT) >= 0 && !name.includes('rich'));

  for (const root of [
    '/home/ada/My Shop',
    'C:/Program Files (x86)/shop',
    '/srv/node_modules/@shop/core',
    '/srv/node_modules/.pnpm/shop@1.2.3',
    '/srv/(shop)/[id]',
    '/home/José/商店',
  ]) {
    it(`change only the paths of every sample: ${root}`, () => {
      for (const { name, text } of rooted) {
        const expected = JSON.stringify(framesOf(parse(text))).replace(ROOT, root);
        assert.deepEqual(framesOf(readTraces(text.replace(ROOT, root))), JSON.parse(expected), name);
      }
    });
  }
});

describe('readFailures', () => {
  it('reads the text of a failure as that failure again', () => {
    for (const { name, text } of samples) {
      for (const failure of readFailures(PREFIXES.compose(text)).failures) {
        const again = readFailures(failure.text).failures.map(({ exceptions, fingerprint }) => ({
          exceptions,
          fingerprint,
        }));
        assert.deepEqual(again, [{ exceptions: failure.exceptions, fingerprint: failure.fingerprint }], name);
      }
    }
  });

  it('never throws, and gives plain data, whatever is done to a wrapped sample', () => {
    const damage = fc.array(
      fc.tuple(fc.nat(), fc.nat(30), fc.oneof(fc.string({ unit: 'binary' }), fc.json())),
      { maxLength: 5 },
    );
    const wrappers = fc.shuffledSubarray(Object.values(WRAPPERS), { maxLength: 3 });
    const property = fc.property(fc.constantFrom(...texts), wrappers, damage, ({ text }, wraps, edits) => {
      const damaged = edits.reduce(
        (whole, [at, cut, insert]) =>
          whole.slice(0, at % whole.length) + insert + whole.slice((at % whole.length) + cut),
        wraps.reduce((inner, wrap) => wrap(inner), text),
      );
      const reading = readFailures(damaged);
      assert.deepEqual(structuredClone(reading), reading);
    });
    fc.assert(property, { seed: 3, numRuns: 400 });
  });
});
