import fc from 'fast-check';
import { expect, it } from 'vitest';
import { codePageOf } from '../../../src/core/encoding/code-pages';
import { Encoder, UnencodableError } from '../../../src/core/encoding/encoder';
import { encodingNamed, ENCODINGS } from '../../../src/core/encoding/encodings';
import { declared, decode, encode, latin1, saved } from './support';

const POOL = [...'<a> \\~\néłЖλשعก€“あ実中한ｱ①🌙'];
const encoderFor = (name) => new Encoder(encodingNamed(name), () => {});

it.each(ENCODINGS.map(({ name }) => name))('%s reads back whatever it can write', (name) => {
  const encoder = encoderFor(name);
  const characters = POOL.filter((character) => encoder.canEncode(character.codePointAt(0)!));
  expect(characters.length).toBeGreaterThan(name === 'US-ASCII' ? 6 : 7);
  const texts = fc.string({ unit: fc.constantFrom(...characters), maxLength: 30 });
  fc.assert(
    fc.property(texts, fc.integer({ min: 1, max: 9 }), (body, chunkSize) => {
      const text = `<a>${body}`;
      const bytes = encode(text, name, chunkSize);
      const expected = { text, faults: [], firstInexactOffset: undefined };
      expect(decode(bytes, { forced: name, chunkSize })).toMatchObject(expected);
      if (!codePageOf(encodingNamed(name)) && !/^(ISO-2022-JP|UTF-16|UTF-32)$/.test(name))
        expect(bytes).toEqual(saved(text, name));
    }),
    { seed: 1, numRuns: 25 },
  );
});

it('writes ISO-2022-JP that ends in ASCII', () => {
  expect(encode('a実で', 'ISO-2022-JP')).toEqual(latin1('a\x1b$B<B$G\x1b(B'));
});

it.each([
  ['ISO-8859-1', '€'],
  ['Shift_JIS', '¥'],
  ['windows-1252', '\uFFFD'],
  ['ISO-2022-JP', '한'],
])('never substitutes in %s', (name, character) => {
  expect(() => encode(character, name)).toThrow(UnencodableError);
});

it("keeps a vendor's addition where it was, but does not offer it", () => {
  expect(encode('①', 'Shift_JIS')).toEqual(latin1('\x87\x40'));
  expect(encoderFor('Shift_JIS').canEncode(0x2460)).toBe(false);
});

it.each([
  ['Shift_JIS', '\x87\x90'],
  ['ISO-2022-JP', '\x1b$@<B\x1b(B'],
])('knows where %s would be written back differently', (name, body) => {
  const { firstInexactOffset } = decode(latin1(declared(name, body)));
  expect(firstInexactOffset).toBe(37 + name.length);
});
