import { splitLines } from '../../../src/core/intake/line';
import { unwrap } from '../../../src/core/intake/unwrap';
import { parseTraces } from '../../../src/core/parse/parse';
import { headline } from '../../../src/core/parse/trace';

/** Every trace in a wrapped text, in order, before any grouping. */
export function readTraces(text) {
  return unwrap(splitLines(text))
    .flatMap((lines) =>
      parseTraces(lines.map((line) => line.text)).map((trace) => ({
        trace,
        at: lines[trace.firstLine - 1].number,
      })),
    )
    .sort((a, b) => a.at - b.at)
    .map(({ trace }) => trace);
}

export const places = ({ frames }) =>
  frames.filter(({ line }) => line).map(({ file, line }) => `${file}:${line}`);

/** `KeyError: 'sku' @ a.py:3 b.py:9`, with ` < ` before each cause. */
export function summary({ exceptions }) {
  return exceptions
    .map((exception) => [headline(exception), '@', ...places(exception)].join(' '))
    .join(' < ');
}
