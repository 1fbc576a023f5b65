import type { CharacterTable, Sequence } from './character-table';
import { Decoder } from './decoder';
import { extendsAscii } from './encodings';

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
      const size = this.table.lengthOf(bytes[at], bytes[at + 1] ?? 0);
      const whole = at + size <= bytes.length;
      if (!whole && !last) break;
      let sequence = 0;
      for (let index = 0; index < size; index++)
        sequence = sequence * 256 + (bytes[at + index] ?? 0);
      if (whole && this.#putSequence(sequence)) {
        at += size;
      } else {
        // An ASCII byte after a bad lead is kept: it may well be the "<" of the next tag.
        const skipped = size > 1 && (bytes[at + 1] ?? 0) >= 0x80 ? 2 : 1;
        this.reject(bytes.subarray(at, (at += skipped)));
      }
      at = this.#copyAscii(bytes, at);
    }
    return at;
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

  #putSequence(sequence: Sequence): boolean {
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
