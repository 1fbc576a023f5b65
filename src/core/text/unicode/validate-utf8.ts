import { characterStart, isContinuation, sequenceLength } from './utf8';

/** Bytes that stand for no character, and that one U+FFFD would replace. */
export interface InvalidBytes {
  readonly offset: number;
  readonly length: number;
}

/** The first fault in UTF-8, or undefined if there is none. */
export function findInvalidUtf8(bytes: Uint8Array): InvalidBytes | undefined {
  const offset = endOfValid(bytes, 0);
  return offset < bytes.length ? { offset, length: subpartLength(bytes, offset) } : undefined;
}

/** Where the valid UTF-8 that starts at `from` ends. */
export function endOfValid(bytes: Uint8Array, from: number): number {
  const end = bytes.length;
  let at = from;
  while (at < end) {
    while (at + 4 <= end && (bytes[at] | bytes[at + 1] | bytes[at + 2] | bytes[at + 3]) < 0x80) {
      at += 4;
    }
    const length = at < end ? sequenceLength(bytes, at, end) : 0;
    if (length === 0) break;
    at += length;
  }
  return at;
}

/** The "maximal subpart" of an invalid sequence: the bytes that could have begun a valid one. */
export function subpartLength(bytes: Uint8Array, at: number): number {
  const lead = bytes[at];
  if (lead < 0xe0 || at + 1 >= bytes.length) return 1;
  // Only the second byte is limited by the first, so any ending will do to try the two.
  if (sequenceLength(Uint8Array.of(lead, bytes[at + 1], 0x80, 0x80), 0) === 0) return 1;
  return at + 2 < bytes.length && isContinuation(bytes[at + 2]) ? 3 : 2;
}

/** The length of the character, or the fault, that starts at `at`. */
export function stepLength(bytes: Uint8Array, at: number): number {
  return sequenceLength(bytes, at) || subpartLength(bytes, at);
}

/** The start of the character, or the fault, that holds the byte at `at`. */
export function stepStart(bytes: Uint8Array, at: number): number {
  const start = characterStart(bytes, at);
  return start + stepLength(bytes, start) > at ? start : at;
}
