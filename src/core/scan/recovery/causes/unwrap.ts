// Decodes the escapes and transfer encodings that a document may still be wrapped in.
import type { Splice } from '../../../diagnostics/diagnostic';
import { replace } from '../../../diagnostics/fault';
import { findEncoding, UTF_8 } from '../../../encoding/encodings';
import type { ScanState } from '../../scan-state';
import { createDecoder } from '../../../encoding/create-decoder';
import { concatenate } from '../../../text/bytes';

/** Decodes a run of ASCII. Gives undefined where it is damaged. */
export type Decode = (run: string) => string | undefined;

const LABEL = /^(\uFEFF?\s*<\?xml\s[^>]*?encoding\s*=\s*["'])([\w.:-]+)/;
const BEYOND_ASCII = /[\x80-\uFFFF]/;
const HEAD_BYTES = 200;
const BASE64_DIGITS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';

/**
 * The splices that decode `text`, which stands at `from`. Escapes are ASCII, so all other bytes
 * stay as they are. The declaration is made to name the encoding that the file is really in.
 */
export function unwrap(
  state: ScanState,
  from: number,
  text: string,
  decode: Decode,
): Splice[] | undefined {
  const runs: { at: number; written: string; decoded: string }[] = [];
  let isAscii = !BEYOND_ASCII.test(text);
  for (const { 0: written, index } of text.matchAll(/[^\x80-\xff]+/g)) {
    const decoded = decode(written);
    if (decoded === undefined) return undefined;
    isAscii &&= !BEYOND_ASCII.test(decoded);
    if (decoded !== written || index === 0) runs.push({ at: from + index, written, decoded });
  }
  const actual = state.options.inputEncoding?.() ?? UTF_8.name;
  const relabel = (whole: string, lead: string, label: string): string => {
    const isWide = /^(utf|ucs)-?(16|32|2|4)/i.test(label) || /^UTF-(16|32)/.test(actual);
    const isTrue = findEncoding(label)?.name === actual || (isAscii && !isWide);
    return isTrue ? whole : lead + actual;
  };
  if (runs.length > 0) runs[0].decoded = runs[0].decoded.replace(LABEL, relabel);
  return runs
    .filter(({ written, decoded }) => written !== decoded)
    .map(({ at, written, decoded }) => replace(at, at + written.length, decoded));
}

/** The text of `bytes`, which has a character for each byte, or undefined if it is not in `label`. */
function inEncoding(bytes: string, label: string): string | undefined {
  if (!BEYOND_ASCII.test(bytes) && !bytes.includes('\x1b') && !bytes.includes('\0')) return bytes;
  const array = new Uint8Array(bytes.length);
  for (let at = 0; at < bytes.length; at++) array[at] = bytes.charCodeAt(at);
  return decodeBytes(array, label);
}

function decodeBytes(bytes: Uint8Array, label: string): string | undefined {
  const encoding = findEncoding(label);
  if (!encoding) return undefined;
  const decoder = createDecoder(encoding);
  const utf8 = decoder ? concatenate([decoder.write(bytes).slice(), decoder.end()]) : bytes;
  const text = new TextDecoder().decode(utf8);
  return text.includes('\uFFFD') || text.includes('\0') ? undefined : text;
}

function labelIn(bytes: string, charset: string | undefined): string {
  if (bytes.startsWith('\xff\xfe')) return 'UTF-16LE';
  if (bytes.startsWith('\xfe\xff')) return 'UTF-16BE';
  if (bytes.startsWith('\xef\xbb\xbf')) return UTF_8.name;
  return charset ?? LABEL.exec(bytes)?.[2] ?? UTF_8.name;
}

/** RFC 2045, 6.7. Without a `charset`, the declaration at the start of the first run gives it. */
export function quotedPrintable(charset?: string): Decode {
  let label: string | undefined;
  return (run) => {
    if (/=(?![0-9A-F]{2}|[ \t]*(?:[\r\n]|$))/i.test(run)) return undefined;
    const bytes = run.replace(/=(?:([0-9A-F]{2})|[ \t]*(?:\r\n?|\n|$))/gi, (_, hex?: string) =>
      hex ? String.fromCharCode(parseInt(hex, 16)) : '',
    );
    label ??= labelIn(bytes, charset);
    return inEncoding(bytes, label);
  };
}

/** RFC 2045, 6.8. */
export function base64(charset?: string): Decode {
  return (run) => {
    if (!/^[A-Za-z0-9+/\s]*(=\s*){0,2}$/.test(run)) return undefined;
    const bytes = new Uint8Array(run.length);
    let [length, bits, bitCount] = [0, 0, 0];
    for (const digit of run) {
      const value = BASE64_DIGITS.indexOf(digit);
      if (value < 0) continue;
      bits = (bits << 6) | value;
      bitCount += 6;
      if (bitCount >= 8) bytes[length++] = bits >> (bitCount -= 8);
    }
    const head = String.fromCharCode(...bytes.subarray(0, Math.min(length, HEAD_BYTES)));
    return decodeBytes(bytes.subarray(0, length), labelIn(head, charset));
  };
}

/** RFC 8259, 7. Raw quotes and line ends pass, and so do the `\'` and `\xNN` of Python. */
export const jsonString: Decode = (run) => {
  const escaped = (text: string): string => JSON.stringify(text).slice(1, -1);
  const json = run.replace(/(?:\\x[0-9a-f]{2})+|\\[^]|[\r\n\t"]/g, (found) => {
    if (found.length === 1) return escaped(found);
    if (found.length === 2) return found === "\\'" ? "'" : found;
    // Bytes that are not UTF-8 stay escaped, and so fail below.
    const bytes = Uint8Array.from(found.split('\\x').slice(1), (hex) => parseInt(hex, 16));
    const text = decodeBytes(bytes, UTF_8.name);
    return text === undefined ? found : escaped(text);
  });
  try {
    const text = JSON.parse(`"${json}"`) as string;
    return /\p{Surrogate}/u.test(text) ? undefined : text;
  } catch {
    return undefined;
  }
};
