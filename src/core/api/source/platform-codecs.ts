import type { Codecs } from '../../encoding/codecs';
import { encodingNamed } from '../../encoding/encodings';
import { strayByteCharacter } from '../../text/unicode/utf8';

const REPLACEMENT = '\uFFFD';
const GB18030_BMP_SEQUENCES = 39_420;
/** The index of the four-byte sequence for U+10000. Those after it follow in order. */
const GB18030_U10000 = 189_000;
const decoders = new Map<string, InstanceType<typeof TextDecoder>>();
const alphabets = new Map<string, string[]>();
const spellings = new Map<string, Map<string, number[]>>();
let syllables: Map<number, string> | undefined;

function remembered<Value>(cache: Map<string, Value>, key: string, make: () => Value): Value {
  if (!cache.has(key)) cache.set(key, make());
  return cache.get(key) as Value;
}

function decodeByPlatform(bytes: Uint8Array, encoding: string): string {
  return remembered(decoders, encoding, () => new TextDecoder(encoding)).decode(bytes);
}

/** The web reads several ISO labels as Windows code pages, which XML does not. */
function characterOf(byte: number, encoding: string): string {
  if (byte < 0x80) return String.fromCharCode(byte);
  if (encoding === 'US-ASCII') return REPLACEMENT;
  if (encoding.startsWith('ISO-') && byte < 0xa0) return String.fromCharCode(byte);
  if (encoding === 'ISO-8859-1') return String.fromCharCode(byte);
  if (encoding === 'TIS-620' && byte <= 0xa0) return REPLACEMENT;
  // Node's tables for these two are older than the web's.
  if (encoding === 'windows-1253' && byte === 0xaa) return REPLACEMENT;
  if (encoding === 'windows-1255' && byte === 0xca) return '\u05ba';
  const character =
    encoding === 'windows-1252'
      ? strayByteCharacter(byte)
      : decodeByPlatform(Uint8Array.of(byte), encoding);
  // What a platform gives for a byte that stands for nothing.
  return /[\x80-\x9f\uf8c1-\uf8c8]/.test(character) ? REPLACEMENT : character;
}

/**
 * Windows' EUC-KR adds the 8,822 syllables that the standard lacks, in Unicode's order, at the
 * sequences that it leaves free. Node's TextDecoder does not have them.
 */
function addedSyllables(): Map<number, string> {
  const standard = new Set<string>();
  const free: number[] = [];
  for (let lead = 0x81; lead <= 0xc8; lead++) {
    for (let trail = 0x41; trail < 0xff; trail++) {
      if (lead >= 0xa1 && trail >= 0xa1)
        standard.add(decodeByPlatform(Uint8Array.of(lead, trail), 'EUC-KR'));
      else if (trail > 0x80 || /[A-Za-z]/.test(String.fromCharCode(trail)))
        free.push(lead * 256 + trail);
    }
  }
  const added = new Map<number, string>();
  for (let code = 0xac00; code <= 0xd7a3; code++) {
    const syllable = String.fromCharCode(code);
    if (!standard.has(syllable)) added.set(free[added.size], syllable);
  }
  return added;
}

function decodeMultiByte(bytes: Uint8Array, encoding: string): string {
  if (encoding === 'EUC-KR') {
    const added = (syllables ??= addedSyllables());
    const text = Array.from(bytes, (byte) => String.fromCharCode(byte))
      .join('')
      .replace(/[\x81-\xfe][A-Za-z\x81-\xfe]|[\x80-\xff]/g, (written) => {
        const sequence = Uint8Array.from(written, (byte) => byte.charCodeAt(0));
        return added.get(sequence[0] * 256 + sequence[1]) ?? decodeByPlatform(sequence, encoding);
      });
    return text.replace(/[\x80-\x9f\p{Co}]/gu, REPLACEMENT);
  }
  // Node reads on past the last half-width katakana.
  if (encoding === 'EUC-JP' && bytes[0] === 0x8e && bytes[1] >= 0xe0) return REPLACEMENT;
  // Browsers read GBK with the table of GB18030, and so does the command line.
  const text = decodeByPlatform(bytes, encoding === 'GBK' ? 'GB18030' : encoding);
  // Node gives controls for bytes that stand for nothing, and private characters for Hong Kong's.
  return encoding === 'Big5' || encoding === 'EUC-JP'
    ? text.replace(/[\x80-\x9f\p{Co}]/gu, REPLACEMENT)
    : text;
}

function decode(bytes: Uint8Array, encoding: string): string {
  if (encodingNamed(encoding).kind !== 'single-byte') return decodeMultiByte(bytes, encoding);
  const alphabet = remembered(alphabets, encoding, () =>
    Array.from({ length: 256 }, (_, byte) => characterOf(byte, encoding)),
  );
  return Array.from(bytes, (byte) => alphabet[byte]).join('');
}

/** Platforms encode nothing but UTF-8, so the table is found by decoding every short sequence. */
function spellingsIn(encoding: string): Map<string, number[]> {
  const table = new Map<string, number[]>();
  const note = (...sequence: number[]): void => {
    const text = decode(Uint8Array.from(sequence), encoding);
    if (!table.has(text)) table.set(text, sequence);
  };
  // In GB18030, 0x80 is read as the euro sign only for the sake of GBK.
  for (let byte = 0; byte < (encoding === 'GB18030' ? 0x80 : 0x100); byte++) note(byte);
  if (encodingNamed(encoding).kind === 'single-byte') return table;
  for (let lead = 0x81; lead < 0xff; lead++)
    for (let trail = 0x40; trail < 0xff; trail++) note(lead, trail);
  if (encoding === 'EUC-JP')
    for (let row = 0xa1; row < 0xff; row++)
      for (let cell = 0xa1; cell < 0xff; cell++) note(0x8f, row, cell);
  if (encoding === 'GB18030')
    for (let index = 0; index < GB18030_BMP_SEQUENCES; index++) note(...fourBytes(index));
  return table;
}

/** The four-byte sequences of GB18030 count up through 126 × 10 × 126 × 10 places. */
function fourBytes(index: number): number[] {
  const digit = (weight: number, radix: number): number => Math.floor(index / weight) % radix;
  return [
    0x81 + digit(12_600, 126),
    0x30 + digit(1260, 10),
    0x81 + digit(10, 126),
    0x30 + digit(1, 10),
  ];
}

/** The encodings of `TextDecoder`, for where Node's libraries cannot go. */
export const platformCodecs: Codecs = {
  decode,
  encode(text, encoding) {
    const table = remembered(spellings, encoding, () => spellingsIn(encoding));
    const spell = (character: string): number[] => {
      const beyondBmp = (character.codePointAt(0) ?? 0) - 0x10000;
      if (encoding === 'GB18030' && beyondBmp >= 0) return fourBytes(GB18030_U10000 + beyondBmp);
      return table.get(character) ?? [];
    };
    return Uint8Array.from(Array.from(text).flatMap(spell));
  },
  rank: () => [],
  isAscii(bytes) {
    let bits = 0;
    for (let at = 0; at < bytes.length && bits < 0x80; at++) bits |= bytes[at];
    return bits < 0x80;
  },
};
