import { viewOf } from '../bytes';
import type { UtfLayout } from './utf-encodings';
import { codePointAt, sequenceLength, strayByteCharacter } from './utf8';

/**
 * Writes the UTF-8 characters that start before `end` as UTF-16 or UTF-32. `output` needs room for
 * one unit for each byte of input. A stray byte is written as the character that is shown for it.
 */
export function widen(
  bytes: Uint8Array,
  end: number,
  output: Uint8Array,
  { unitBytes, littleEndian }: UtfLayout,
): { readonly read: number; readonly written: number } {
  const view = viewOf(output);
  let read = 0;
  let written = 0;
  while (read < end) {
    let codePoint = bytes[read];
    if (codePoint < 0x80) {
      read++;
    } else {
      const size = sequenceLength(bytes, read);
      codePoint = size ? codePointAt(bytes, read) : strayByteCharacter(codePoint).charCodeAt(0);
      read += size || 1;
    }
    if (unitBytes === 4) {
      view.setUint32(written, codePoint, littleEndian);
    } else if (codePoint <= 0xffff) {
      view.setUint16(written, codePoint, littleEndian);
    } else {
      view.setUint16(written, 0xd800 + ((codePoint - 0x10000) >> 10), littleEndian);
      view.setUint16((written += 2), 0xdc00 + (codePoint & 0x3ff), littleEndian);
    }
    written += unitBytes;
  }
  return { read, written };
}
