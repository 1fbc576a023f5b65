import { viewOf } from '../text/bytes';
import { isContinuation, sequenceLength } from '../text/unicode/utf8';
import type { Codecs } from './codecs';

const ENOUGH_BYTES = 16 * 1024;
/** How many bytes of plain words are kept before the first one beyond ASCII. */
const CONTEXT_BYTES = 80;
const SPACE = 0x20;

/** Angle brackets, quotes and line ends, which no encoding uses inside a character. */
const endsPassage = (byte: number): boolean =>
  byte === 0x3c || byte === 0x3e || byte === 0x22 || byte < SPACE;

/** Gathers the passages that hold bytes beyond ASCII. Markup would only drown the evidence. */
export function collectSample(chunks: Iterable<Uint8Array>, codecs: Codecs): Uint8Array {
  const sample = new Uint8Array(ENOUGH_BYTES);
  let length = 0;
  let passageStart = 0;
  let telling = false;
  for (const chunk of chunks) {
    if (!telling && codecs.isAscii(chunk)) {
      length = passageStart;
      continue;
    }
    for (let at = 0; at < chunk.length; at++) {
      const byte = chunk[at];
      if (endsPassage(byte)) {
        if (telling) sample[length++] = SPACE;
        length = passageStart = telling ? length : passageStart;
        telling = false;
      } else {
        if (!telling && length - passageStart > CONTEXT_BYTES) length = passageStart;
        sample[length++] = byte;
        telling ||= byte >= 0x80;
      }
      if (length === sample.length) return withoutCutCharacter(sample);
    }
  }
  return telling
    ? withoutCutCharacter(sample.subarray(0, length))
    : sample.subarray(0, passageStart);
}

/** Half a UTF-8 character at the very end is no evidence against UTF-8. */
function withoutCutCharacter(sample: Uint8Array): Uint8Array {
  for (let at = sample.length - 1; at >= Math.max(0, sample.length - 3); at--) {
    const byte = sample[at];
    if (byte < 0x80) break;
    if (byte < 0xc2) continue;
    return sequenceLength(sample, at, sample.length) > 0 ? sample : sample.subarray(0, at);
  }
  return sample;
}

/** How a sample reads as UTF-8. */
export interface Utf8Tally {
  valid: number;
  invalid: number;
  /** Valid characters of three or four bytes, which seldom arise by chance. */
  long: number;
  /** Valid accented Latin letters and typographic punctuation. */
  western: number;
}

/** Not valid, but the work of a program that meant to write UTF-8, as Java's often do. */
function isEncodedSurrogate(bytes: Uint8Array, at: number): boolean {
  return bytes[at] === 0xed && isContinuation(bytes[at + 1]) && isContinuation(bytes[at + 2]);
}

function skipAscii(bytes: Uint8Array, view: DataView, from: number): number {
  const { length } = bytes;
  let at = from;
  while (at + 8 <= length && !((view.getInt32(at) | view.getInt32(at + 4)) & 0x80808080)) at += 8;
  while (at < length && bytes[at] < 0x80) at++;
  return at;
}

export function tallyUtf8(bytes: Uint8Array, maxCharacters = Infinity): Utf8Tally {
  const tally = { valid: 0, invalid: 0, long: 0, western: 0 };
  const view = viewOf(bytes);
  for (let at = 0; tally.valid + tally.invalid < maxCharacters; at++) {
    at = skipAscii(bytes, view, at);
    if (at >= bytes.length) break;
    const lead = bytes[at];
    const size = isEncodedSurrogate(bytes, at) ? 3 : sequenceLength(bytes, at, bytes.length);
    if (size === 0) {
      tally.invalid++;
      continue;
    }
    tally.valid++;
    if (size > 2) tally.long++;
    if (lead <= 0xc3 || lead === 0xe2 || size === 4) tally.western++;
    at += size - 1;
  }
  return tally;
}
