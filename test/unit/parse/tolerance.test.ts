import assert from 'node:assert/strict';
import { parse, samples } from './fixtures';

/** What must survive a careless paste: types, first lines of messages, and the places of frames. */
function essence(text: string) {
  return parse(text).map(({ language, exceptions }) => ({
    language,
    exceptions: exceptions.map(({ type, message, frames }) => ({
      heading: `${type}: ${message.split('\n')[0]}`,
      places: frames.filter((frame) => !frame.inferred).map(({ file, line }) => `${file}:${line}`),
    })),
  }));
}

function check(damage: (text: string) => string, except: string[] = []) {
  for (const { name, text } of samples.filter((sample) => !except.includes(sample.name))) {
    it(name, () => assert.deepEqual(essence(damage(text)), essence(text)));
  }
}

describe('parse: with indentation lost', () => {
  // In these, nothing but indentation says where one exception ends.
  check(
    (text) => text.replace(/^[ \t]+/gm, ''),
    ['javascript-angular', 'javascript-deno-aggregate', 'elixir-exit', 'jvm-nested-message'],
  );
});

describe('parse: indented as a block', () => {
  check((text) => text.replace(/^/gm, '    '));
});

describe('parse: with a blank line after each line', () => {
  check((text) => text.replaceAll('\n', '\n\n'));
});

describe('parse: amid prose', () => {
  check(
    (text) =>
      `Since 10:30 today the shop fails with this:\n\n${text}\nDoes anyone know why? It worked in 2.1.\n`,
  );
});

describe('parse: amid a log', () => {
  const record = '2025-03-01T10:00:00Z INFO served /cart in 4 ms\n';
  check((text) => record.repeat(3) + text + record.repeat(3));
});

describe('parse: twice in one paste', () => {
  for (const { name, text } of samples) {
    it(name, () =>
      assert.deepEqual(essence(`${text}\nAnd later:\n\n${text}`), [...essence(text), ...essence(text)]),
    );
  }
});

describe('parse: cut short', () => {
  const languages = (text: string) => new Set(parse(text).map(({ language }) => language));

  for (const { name, text } of samples) {
    it(`never takes a part of ${name} for another language`, () => {
      const lines = text.split('\n');
      const own = languages(text);
      for (let cut = 1; cut < lines.length; cut++) {
        for (const part of [lines.slice(0, cut), lines.slice(cut)]) {
          assert.deepEqual(
            [...languages(part.join('\n'))].filter((language) => !own.has(language)),
            [],
          );
        }
      }
    });
  }
});
