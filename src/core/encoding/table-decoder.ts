import type { CharacterTable, ByteSequence } from './character-table';
import { Decoder } from './decoder';
import { extendsAscii } from './encodings';

const LONGEST_SEQUENCE = 4;

/** Decodes every legacy encoding that has no states. */
export class TableDecoder extends Decoder {
  /** The code point of each sequence of one or two bytes met so far; 0 for the others. */
  readonly #codePoints = new Uint32Array(0x10000);
  readonly #extendsAscii: boolean;

  constructor(private readonly table: CharacterTable) {
    super();
    this.#extendsAscii = extendsAscii(table.encoding);
  }

  protected convert(bytes: Uint8Array, last: boolean): number {
    let at = this.#copyAscii(bytes, 0);
    while (at < bytes.length) {
      const size = this.#convertOne(bytes, at, last);
      if (size === 0) break;
      at = this.#copyAscii(bytes, at + size);
    }
    return at;
  }

  /** How many bytes make the first `limit` of the UTF-8 form, or as many as `bytes` has whole. */
  measure(bytes: Uint8Array, limit: number, last: boolean): { used: number; length: number } {
    let used = 0;
    let length = 0;
    while (length < limit && used < bytes.length) {
      if (this.#extendsAscii && bytes[used] < 0x80) {
        used++;
        length++;
        continue;
      }
      this.reserve(LONGEST_SEQUENCE);
      const size = this.#convertOne(bytes, used, last);
      if (size === 0) break;
      used += size;
      length += this.length;
    }
    return { used, length };
  }

  /** Returns how many bytes it used: none where the rest of the character has yet to come. */
  #convertOne(bytes: Uint8Array, at: number, last: boolean): number {
    const size = this.table.lengthOf(bytes[at], bytes[at + 1] ?? 0);
    const whole = at + size <= bytes.length;
    if (!whole && !last) return 0;
    let sequence = 0;
    for (let index = 0; index < size; index++) sequence = sequence * 256 + (bytes[at + index] ?? 0);
    if (whole && this.#putSequence(sequence)) return size;
    // An ASCII byte after a bad lead is kept: it may well be the "<" of the next tag.
    const skipped = size > 1 && (bytes[at + 1] ?? 0) >= 0x80 ? 2 : 1;
    this.reject(bytes.subarray(at, at + skipped));
    return skipped;
  }

  #copyAscii(bytes: Uint8Array, from: number): number {
    if (!this.#extendsAscii) return from;
    const { output } = this;
    let length = this.length;
    let at = from;
    for (; at < bytes.length; at++) {
      const byte = bytes[at];
      if (byte >= 0x80) break;
      output[length++] = byte;
    }
    this.length = length;
    return at;
  }

  #putSequence(sequence: ByteSequence): boolean {
    const known = sequence <= 0xffff ? this.#codePoints[sequence] : 0;
    if (known) {
      this.put(known);
      return true;
    }
    const text = this.table.textOf(sequence);
    if (text === undefined) return false;
    // A few sequences of Big5 stand for a letter and its accent.
    const codePoints = Array.from(text, (character) => character.codePointAt(0) ?? 0);
    for (const codePoint of codePoints) {
      if (this.table.sequenceOf(codePoint) !== sequence) this.markInexact(codePoint);
      if (codePoints.length === 1 && sequence <= 0xffff) this.#codePoints[sequence] = codePoint;
      this.put(codePoint);
    }
    return true;
  }
}
