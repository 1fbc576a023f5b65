import { concatenate } from '../text/bytes';
import { Decoder } from './decoder';
import { Utf16Decoder, Utf32Decoder } from './wide-decoders';
import { layoutOf, type UtfEncoding, type UtfLayout } from '../text/unicode/utf-encodings';
import { endOfValid, subpartLength } from '../text/unicode/validate-utf8';
import { widen } from '../text/unicode/widen';

export interface UtfOptions {
  /** Throw a `UtfError` at bad input, instead of writing U+FFFD. */
  readonly fatal?: boolean;
}

export interface ConvertOptions extends UtfOptions {
  readonly from: UtfEncoding;
  readonly to: UtfEncoding;
}

export class UtfError extends Error {
  override readonly name = 'UtfError';

  constructor(
    readonly encoding: UtfEncoding,
    /** Of the first bad byte, from the start of the input. */
    readonly offset: number,
  ) {
    super(`The input is not valid ${encoding.toUpperCase()} at byte ${offset}`);
  }
}

/**
 * Decodes UTF-8 to valid UTF-8. It keeps no bytes between chunks, so none may end inside a
 * character.
 */
class Utf8Mender extends Decoder {
  protected convert(bytes: Uint8Array): number {
    for (let at = 0; at < bytes.length;) {
      const end = endOfValid(bytes, at);
      this.output.set(bytes.subarray(at, end), this.length);
      this.length += end - at;
      if (end === bytes.length) break;
      at = end + subpartLength(bytes, end);
      this.reject(bytes.subarray(end, at));
    }
    return bytes.length;
  }
}

function decoderFor({ unitBytes, littleEndian }: UtfLayout): Decoder {
  if (unitBytes === 1) return new Utf8Mender();
  return unitBytes === 2 ? new Utf16Decoder(littleEndian) : new Utf32Decoder(littleEndian);
}

function fromUtf8(bytes: Uint8Array, layout: UtfLayout): Uint8Array {
  if (layout.unitBytes === 1) return bytes;
  const output = new Uint8Array(bytes.length * layout.unitBytes);
  return output.slice(0, widen(bytes, bytes.length, output, layout).written);
}

/**
 * Converts by way of UTF-8, with the decoders that read documents. A character that the block
 * leaves unfinished is a fault. `offset` is the block's place in the whole input.
 */
export function convertBlock(
  block: Uint8Array,
  { from, to, fatal }: ConvertOptions,
  offset: number,
): Uint8Array {
  const decoder = decoderFor(layoutOf(from));
  const faults: number[] = [];
  if (fatal) decoder.onUndecodable = (at): void => void faults.push(at);
  const body = decoder.write(block).slice();
  const ending = decoder.end();
  if (faults.length > 0) {
    // All before the first fault is valid, so it has one spelling in the input's encoding.
    const before = fromUtf8(body.subarray(0, faults[0]), layoutOf(from));
    throw new UtfError(from, offset + before.length);
  }
  return fromUtf8(ending.length > 0 ? concatenate([body, ending]) : body, layoutOf(to));
}
