import assert from 'node:assert/strict';
import fc from 'fast-check';
import { decode, Decoder } from '../../../src/core/intake/decode';

const TEXT = 'Fehler: “Maß” kostet 3 €\n    at prüfe (C:\\Büro\\app.js:3:9)\n';
const utf16be = (text) => Buffer.from(text, 'utf16le').swap16();
const windows1252 = (text) =>
  Buffer.from(text.replace('“', '\x93').replace('”', '\x94').replace('€', '\x80'), 'latin1');

const ENCODINGS = {
  'UTF-8': (text) => Buffer.from(text),
  'UTF-8 with a mark': (text) => Buffer.from(`\uFEFF${text}`),
  'UTF-16 LE': (text) => Buffer.from(text, 'utf16le'),
  'UTF-16 LE with a mark': (text) => Buffer.from(`\uFEFF${text}`, 'utf16le'),
  'UTF-16 BE': utf16be,
  'UTF-16 BE with a mark': (text) => utf16be(`\uFEFF${text}`),
};

describe('decode', () => {
  for (const [name, encode] of Object.entries({ ...ENCODINGS, 'Windows-1252': windows1252 })) {
    it(`reads ${name}`, () => assert.equal(decode(encode(TEXT)), TEXT));
  }

  it('reads nothing as nothing', () => assert.equal(decode(new Uint8Array()), ''));

  it('lets one line in another encoding spoil no other', () => {
    assert.equal(decode(Buffer.concat([windows1252(TEXT), Buffer.from('未将对象\n')])), `${TEXT}未将对象\n`);
  });

  it('gives the same text wherever the bytes are cut', () => {
    const text = `${TEXT.repeat(12)}🙂${'对'.repeat(3000)}\n`;
    const property = fc.property(
      fc.constantFrom(...Object.values(ENCODINGS)),
      fc.integer({ min: 1, max: 5000 }),
      (encode, size) => {
        const bytes = encode(text);
        const decoder = new Decoder();
        let read = '';
        for (let at = 0; at < bytes.length; at += size) read += decoder.write(bytes.subarray(at, at + size));
        assert.equal(read + decoder.end(), text);
      },
    );
    fc.assert(property, { seed: 3, numRuns: 60 });
  });
});
