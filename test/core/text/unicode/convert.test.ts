import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import {
  convertUtf,
  convertUtfInto,
  decodeUtf,
  encodeUtf,
  findInvalidUtf8,
  UtfConverter,
  UtfError,
} from '../../../../src/core';
import { seeded } from '../../../support/random';
import { awkwardBytes, bytesOf, hex } from './support';

const ENCODINGS = ['utf-8', 'utf-16le', 'utf-16be', 'utf-32le', 'utf-32be'] as const;
const PAIRS = ENCODINGS.flatMap((from) => ENCODINGS.map((to) => ({ from, to })));

const EVERY_CHARACTER = Array.from({ length: 0x110000 }, (_, codePoint) =>
  codePoint >> 11 === 0x1b ? '' : String.fromCodePoint(codePoint),
).join('');
const EVERY_ENCODED = Object.fromEntries(
  ENCODINGS.map((encoding) => [encoding, iconv.encode(EVERY_CHARACTER, encoding)]),
);

/** The platform's decoder, which has no UTF-32. */
function oracle(bytes, encoding) {
  if (!encoding.startsWith('utf-32')) {
    return new TextDecoder(encoding, { ignoreBOM: true }).decode(bytes);
  }
  const buffer = Buffer.from(bytes);
  let text = '';
  for (let at = 0; at + 4 <= bytes.length; at += 4) {
    const value = encoding === 'utf-32le' ? buffer.readUInt32LE(at) : buffer.readUInt32BE(at);
    text += value > 0x10ffff ? '\ufffd' : String.fromCodePoint(value).toWellFormed();
  }
  return bytes.length % 4 > 0 ? `${text}\ufffd` : text;
}

function faultOffset(work) {
  try {
    work();
    return undefined;
  } catch (error) {
    if (error instanceof UtfError) return error.offset;
    throw error;
  }
}

function inChunks(bytes, options, random) {
  const converter = new UtfConverter(options);
  const parts = [];
  for (let at = 0; at < bytes.length;) {
    parts.push(converter.write(bytes.subarray(at, (at += random.below(5)))));
  }
  return Buffer.concat([...parts, converter.end()]);
}

function throughBuffer(bytes, options, size) {
  const target = new Uint8Array(size);
  const parts = [];
  for (let at = 0; at < bytes.length;) {
    const { read, written } = convertUtfInto(bytes.subarray(at), target, options);
    if (read === 0) throw new Error('no progress');
    parts.push(target.slice(0, written));
    at += read;
  }
  return Buffer.concat(parts);
}

describe.each(PAIRS)('from $from to $to', (options) => {
  const { from, to } = options;

  test('converts every character', () => {
    const output = convertUtf(EVERY_ENCODED[from], { ...options, fatal: true });
    expect(EVERY_ENCODED[to].equals(output)).toBe(true);
  });

  test('treats bad input as the platform does, however it is split', () => {
    const random = seeded(1);
    for (let round = 0; round < 400; round++) {
      const bytes = awkwardBytes(random);
      const text = oracle(bytes, from);
      const output = hex(iconv.encode(text, to));
      const first = text.indexOf('\ufffd');
      const offset = first < 0 ? undefined : iconv.encode(text.slice(0, first), from).length;
      const fatal = { ...options, fatal: true };
      expect(
        [
          hex(convertUtf(bytes, options)),
          hex(inChunks(bytes, options, random)),
          hex(throughBuffer(bytes, options, 4 + random.below(30))),
          faultOffset(() => convertUtf(bytes, fatal)),
          faultOffset(() => inChunks(bytes, fatal, random)),
          faultOffset(() => convertUtfInto(bytes, new Uint8Array(64), fatal)),
        ],
        hex(bytes),
      ).toEqual([output, output, output, offset, offset, offset]);
    }
  });
});

test.each(ENCODINGS)('turns strings into %s and back', (encoding) => {
  const text = '\ufeffaé€😀';
  expect(hex(encodeUtf(text, encoding))).toBe(hex(iconv.encode(text, encoding)));
  expect(decodeUtf(iconv.encode(text, encoding), encoding)).toBe(text);
  expect(decodeUtf(encodeUtf('a\ud83d', encoding), encoding)).toBe('a\ufffd');
  expect(faultOffset(() => encodeUtf('😀\ud83d', encoding, { fatal: true }))).toBe(4);
});

test('places a fault that lies far into the input', () => {
  const bytes = Buffer.concat([Buffer.from('€'.repeat(100_000)), bytesOf('ff')]);
  expect(() => decodeUtf(bytes, 'utf-8', { fatal: true })).toThrow(
    'The input is not valid UTF-8 at byte 300000',
  );
});

test('fills a buffer with whole characters, and touches nothing after them', () => {
  const target = new Uint8Array(5).fill(0xaa);
  const options = { from: 'utf-8', to: 'utf-16be' } as const;
  expect(convertUtfInto(Buffer.from('é😀'), target, options)).toEqual({ read: 2, written: 2 });
  expect(hex(target)).toBe('00e9aaaaaa');
  const cut = bytesOf('41 e2 82');
  expect(convertUtfInto(cut, target, { ...options, stream: true })).toEqual({
    read: 1,
    written: 2,
  });
  expect(convertUtfInto(cut, target, options)).toEqual({ read: 3, written: 4 });
});

test('a converter starts afresh after its end', () => {
  const converter = new UtfConverter({ from: 'utf-8', to: 'utf-8', fatal: true });
  converter.write(bytesOf('41 e2'));
  expect(faultOffset(() => converter.end())).toBe(1);
  expect(faultOffset(() => converter.write(bytesOf('82')))).toBe(0);
});

test('refuses an encoding that it does not know', () => {
  expect(() => convertUtf(bytesOf(''), { from: 'utf-8', to: 'utf-16' })).toThrow(/use utf-8, utf/);
});

test.each([
  ['41 c3 a9', undefined],
  ['41 c0 80', { offset: 1, length: 1 }],
  ['ed a0 80', { offset: 0, length: 1 }],
  ['f4 90 80 80', { offset: 0, length: 1 }],
  ['41 41 41 41 e2 82 41', { offset: 4, length: 2 }],
  ['c3 a9 f0 9f 98', { offset: 2, length: 3 }],
])('finds the first fault in %s', (digits, fault) => {
  expect(findInvalidUtf8(bytesOf(digits))).toEqual(fault);
});

test('finds a fault just where Node does', () => {
  const random = seeded(2);
  for (let round = 0; round < 5000; round++) {
    const bytes = awkwardBytes(random).subarray(0, 4);
    expect(findInvalidUtf8(bytes) === undefined, hex(bytes)).toBe(isUtf8(bytes));
  }
});
