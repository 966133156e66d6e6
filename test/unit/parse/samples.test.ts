import assert from 'node:assert/strict';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { FIXTURES, outline, parse, samples } from './fixtures';

describe('parse: samples', () => {
  for (const { folder, name, text } of samples) {
    it(`reads ${name}`, () => {
      const traces = parse(text);
      const expected = join(FIXTURES, folder, `${name}.outline`);
      const language = name.split('-')[0];
      assert.deepEqual(
        [...new Set(traces.map((trace) => trace.language))],
        language === 'none' ? [] : [language],
      );
      if (language === 'none') return;
      if (process.env.UPDATE_OUTLINES) writeFileSync(expected, outline(traces));
      assert.equal(outline(traces), readFileSync(expected, 'utf8'));

      for (const trace of traces) {
        assert.equal(
          trace.text,
          text
            .split('\n')
            .slice(trace.firstLine - 1, trace.lastLine)
            .join('\n'),
        );
        assert.deepEqual(
          parse(trace.text).map(({ exceptions }) => exceptions),
          [trace.exceptions],
        );
      }
    });
  }
});

/** The outlines are the parser's own output, so the programs are the independent witness. */
describe('parse: recorded samples against their programs', () => {
  const programLine = ({ file = '', line }) => {
    const program = join(FIXTURES, 'programs', basename(file));
    return line && existsSync(program)
      ? (readFileSync(program, 'utf8').split('\n')[line - 1] ?? '')
      : undefined;
  };
  // The Erlang compiler drops the line of an inlined call, and the second race is on `cart` itself.
  const unmarked = { 'elixir-erlang-escript': 1, 'elixir-erlang-term': 1, 'native-tsan': 1 };

  for (const { name, text } of samples.filter(
    ({ folder, name }) => folder === 'recorded' && !name.endsWith('no-symbols'),
  )) {
    it(`finds the failing lines of ${name}`, () => {
      const exceptions = parse(text).flatMap((trace) => trace.exceptions);
      const crashSites = exceptions
        .filter(({ relation }) => relation !== 'thread')
        .map(({ frames }) => frames.map(programLine).find((line) => line !== undefined))
        .filter((line) => line !== undefined);
      assert.ok(crashSites.length > 0);
      assert.equal(crashSites.filter((line) => !line.endsWith(' fails')).length, unmarked[name] ?? 0);

      for (const frame of exceptions.flatMap(({ frames }) => frames)) {
        const line = programLine(frame);
        if (line !== undefined)
          assert.ok(line.includes(frame.source?.slice(0, 20) ?? '') && line !== '', line);
      }
    });
  }
});
