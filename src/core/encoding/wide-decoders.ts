import { viewOf } from '../text/bytes';
import { putUtf8 } from '../text/unicode/utf8';
import { Decoder } from './decoder';

const isSurrogate = (unit: number): boolean => (unit & ~0x7ff) === 0xd800;
const isLowSurrogate = (unit: number): boolean => (unit & ~0x3ff) === 0xdc00;

export class Utf16Decoder extends Decoder {
  constructor(private readonly littleEndian: boolean) {
    super();
  }

  protected convert(bytes: Uint8Array): number {
    const input = viewOf(bytes);
    let at = this.#convertPlain(input, 0);
    while (at + 2 <= bytes.length) {
      const high = input.getUint16(at, this.littleEndian);
      if (!isLowSurrogate(high) && at + 4 > bytes.length) break;
      const low = isLowSurrogate(high) ? 0 : input.getUint16(at + 2, this.littleEndian);
      if (isLowSurrogate(low)) {
        this.put(0x10000 + ((high - 0xd800) << 10) + (low - 0xdc00));
        at += 4;
      } else {
        this.reject(bytes.subarray(at, (at += 2)));
      }
      at = this.#convertPlain(input, at);
    }
    return at;
  }

  /** Runs up to the next surrogate. Markup is ASCII, so that is taken four units at a time. */
  #convertPlain(input: DataView, from: number): number {
    const { output, littleEndian } = this;
    const packed = viewOf(output);
    const end = input.byteLength;
    const beyondAscii = littleEndian ? 0xff80ff80 | 0 : 0x80ff80ff | 0;
    const shift = littleEndian ? 0 : 8;
    let length = this.length;
    let at = from;
    while (at + 2 <= end) {
      for (; at + 8 <= end; at += 8, length += 4) {
        const first = input.getInt32(at, true);
        const second = input.getInt32(at + 4, true);
        if (((first | second) & beyondAscii) !== 0) break;
        const low = first >> shift;
        const high = second >> shift;
        packed.setInt32(length, ((low | (low >> 8)) & 0xffff) | ((high | (high >> 8)) << 16), true);
      }
      if (at + 2 > end) break;
      const unit = input.getUint16(at, littleEndian);
      if (isSurrogate(unit)) break;
      length = putUtf8(output, length, unit);
      at += 2;
    }
    this.length = length;
    return at;
  }
}

export class Utf32Decoder extends Decoder {
  constructor(private readonly littleEndian: boolean) {
    super();
  }

  protected convert(bytes: Uint8Array): number {
    const input = viewOf(bytes);
    let at = 0;
    for (; at + 4 <= bytes.length; at += 4) {
      const codePoint = input.getUint32(at, this.littleEndian);
      if (codePoint > 0x10ffff || isSurrogate(codePoint)) this.reject(bytes.subarray(at, at + 4));
      else this.put(codePoint);
    }
    return at;
  }
}
