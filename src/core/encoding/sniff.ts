import { viewOf } from '../text/bytes';
import { encodingNamed, unitBytes, UTF_8, type Encoding } from './encodings';
import { ESCAPE } from './iso-2022-jp';

/** How much of a file's start is searched for its declaration. */
export const HEAD_BYTES = 4096;

/** What the first bytes prove, whatever the declaration says. */
export interface EncodingSignature {
  readonly encoding: Encoding;
  readonly markLength: number;
}

// UTF-32 comes first: its little-endian mark begins with that of UTF-16.
const WIDE = ['UTF-32LE', 'UTF-32BE', 'UTF-16LE', 'UTF-16BE'].map(encodingNamed);

/** One character per code unit. Only the ASCII in it means anything. */
export function unitsAsText(head: Uint8Array, encoding: Encoding): string {
  const size = unitBytes(encoding);
  if (size === 1) return String.fromCharCode.apply(null, head as unknown as number[]);
  const view = viewOf(head);
  const littleEndian = encoding.byteOrder !== 'BE';
  let text = '';
  for (let at = 0; at + size <= head.length; at += size) {
    const unit = size === 2 ? view.getUint16(at, littleEndian) : view.getUint32(at, littleEndian);
    text += String.fromCharCode(unit > 0x10ffff ? 0 : Math.min(unit, 0xffff));
  }
  return text;
}

export function readSignature(head: Uint8Array): EncodingSignature | undefined {
  const [first, second, third] = head;
  if (first === 0xef && second === 0xbb && third === 0xbf)
    return { encoding: UTF_8, markLength: 3 };
  if (first !== 0 && second !== 0 && first !== 0xfe && first !== 0xff) return undefined;
  for (const encoding of WIDE) {
    const text = unitsAsText(head, encoding);
    if (text.startsWith('\uFEFF')) return { encoding, markLength: unitBytes(encoding) };
    if (/^[ \t\r\n]*<([!-~]|[^\0]+>)/.test(text)) return { encoding, markLength: 0 };
  }
  return undefined;
}

/** Files of another type go to the scanner as they are, so that it can name the type. */
export function isOtherFileType(text: string): boolean {
  if (/^\s*</.test(text)) return false;
  const controls = Array.from(text).filter((character) => character < '\t').length;
  return controls > 2 || !text.includes('<') || /^(%PDF|\s*[{[])/.test(text);
}

/** The offset of the first switch to Japanese in ISO-2022-JP, or -1. */
export function findJisEscape(text: string): number {
  return text.search(new RegExp(`${String.fromCharCode(ESCAPE)}\\$[@B]`));
}
