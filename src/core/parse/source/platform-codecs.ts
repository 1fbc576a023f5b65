import type { Codecs } from '../../encoding/codecs';
import { encodingNamed } from '../../encoding/encodings';
import { strayByteCharacter } from '../../unicode/utf8';
import { UPPER_HALVES } from './code-pages';

const REPLACEMENT = '\uFFFD';
const decoders = new Map<string, InstanceType<typeof TextDecoder>>();
const alphabets = new Map<string, string[]>();
const spellings = new Map<string, Map<string, number[]>>();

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
  const character =
    UPPER_HALVES[encoding]?.[byte - 0x80] ??
    (encoding === 'windows-1252'
      ? strayByteCharacter(byte)
      : decodeByPlatform(Uint8Array.of(byte), encoding));
  // What a platform gives for a byte that stands for nothing.
  return /[\x80-\x9f\uf8c1-\uf8c8]/.test(character) ? REPLACEMENT : character;
}

function decode(bytes: Uint8Array, encoding: string): string {
  if (encodingNamed(encoding).kind !== 'single-byte') return decodeByPlatform(bytes, encoding);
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
  for (let byte = 0; byte < 0x100; byte++) note(byte);
  if (encodingNamed(encoding).kind === 'single-byte') return table;
  for (let lead = 0x81; lead < 0xff; lead++)
    for (let trail = 0x40; trail < 0xff; trail++) note(lead, trail);
  return table;
}

/** The encodings of `TextDecoder`, for where Node's libraries cannot go. */
export const platformCodecs: Codecs = {
  decode,
  encode(text, encoding) {
    const table = remembered(spellings, encoding, () => spellingsIn(encoding));
    return Uint8Array.from(Array.from(text).flatMap((character) => table.get(character) ?? []));
  },
  rank: () => [],
  isAscii(bytes) {
    let bits = 0;
    for (let at = 0; at < bytes.length && bits < 0x80; at++) bits |= bytes[at];
    return bits < 0x80;
  },
};
