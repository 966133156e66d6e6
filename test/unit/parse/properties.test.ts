import assert from 'node:assert/strict';
import fc from 'fast-check';
import { parseTraces } from '../../../src/core/parse/parse';
import { samples } from './fixtures';

/** Random text seldom gets past a cue, so most inputs are pieces of real traces, damaged and shuffled. */
const piece = fc
  .tuple(
    fc.constantFrom(...samples.map(({ text }) => text.split('\n'))),
    fc.nat(),
    fc.integer({ min: 1, max: 25 }),
  )
  .map(([lines, start, length]) => lines.slice(start % lines.length).slice(0, length));

const damagedPiece = fc
  .tuple(piece, fc.nat(), fc.nat(80), fc.nat(12), fc.string({ maxLength: 3 }))
  .map(([lines, row, column, cut, inserted]) =>
    lines.map((line, index) =>
      index === row % lines.length ? line.slice(0, column) + inserted + line.slice(column + cut) : line,
    ),
  );

const noise = fc.array(fc.string({ unit: 'binary' }), { maxLength: 3 });
const paste = fc.array(fc.oneof(piece, damagedPiece, noise), { maxLength: 6 }).map((pieces) => pieces.flat());

function check(property: (lines: string[]) => void) {
  fc.assert(fc.property(paste, property), { seed: 20, numRuns: 2_000 });
}

describe('parse: on any input', () => {
  it('never throws, and gives traces in order, apart, and within the input', () => {
    check((lines) => {
      let previous = 0;
      for (const { firstLine, lastLine } of parseTraces(lines)) {
        assert.ok(previous < firstLine && firstLine <= lastLine && lastLine <= lines.length);
        previous = lastLine;
      }
    });
  });

  it('gives a tree of plain data with at least one frame', () => {
    check((lines) => {
      for (const { exceptions } of parseTraces(lines)) {
        assert.deepEqual(JSON.parse(JSON.stringify(exceptions)), exceptions);
        assert.ok(exceptions.some(({ frames }) => frames.length > 0));
        exceptions.forEach(({ relation, parent }, index) => {
          assert.ok(
            index === 0
              ? relation === 'raised' && parent === undefined
              : relation !== 'raised' && parent < index,
          );
        });
      }
    });
  });

  it('reads the text of a trace as the same exceptions', () => {
    check((lines) => {
      for (const { text, exceptions } of parseTraces(lines)) {
        assert.deepEqual(
          parseTraces(text.split('\n')).map((trace) => trace.exceptions),
          [exceptions],
        );
      }
    });
  });
});
