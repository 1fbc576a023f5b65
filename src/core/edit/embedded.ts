import { GREATER_THAN } from '../text/ascii';
import { decodeUtf8, encodeUtf8 } from '../text/unicode/utf8';
import { unescapeXml } from '../format/unescape';

export interface EmbeddedXml {
  readonly bytes: Uint8Array;
  /** Bytes from base64 are in an encoding of their own. All others are UTF-8, whatever they declare. */
  readonly isBase64: boolean;
}

const STARTS_AS_XML = /^\s*<(\?xml|!--|!DOCTYPE|[\p{L}_][\p{L}\p{N}_:.-]*(\s[^<]*)?\/?(>|$))/u;
const ALPHABET = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';
const SEXTETS = new Map<string, number>([
  ...Array.from(ALPHABET, (character, value) => [character, value] as const),
  ['-', 62],
  ['_', 63],
]);
const MAX_ESCAPINGS = 3;
const HEAD_LENGTH = 1024;

/**
 * The document in a decoded value, which may have been escaped, in CDATA or in base64. The start
 * of a value is enough to tell whether it holds one.
 */
export function embeddedXml(value: string): EmbeddedXml | undefined {
  let text = value.trim();
  for (let round = 1; round < MAX_ESCAPINGS && /^&(amp;)*(lt|#60|#x3c);/i.test(text); round++) {
    const result = unescapeXml(text.replace(/&[^&;]*$/, ''));
    if (result.ok) text = result.text;
  }
  if (STARTS_AS_XML.test(text.slice(0, HEAD_LENGTH)))
    return { bytes: encodeUtf8(text), isBase64: false };

  const base64 = text.replace(/^data:[^,]*;base64,/, '');
  if (/[^\w\s+/=-]/.test(base64)) return undefined;
  const bytes = decodeBase64(base64);
  // Marks and zero bytes are dropped, so that UTF-16 is recognised too.
  const head = bytes.subarray(0, HEAD_LENGTH).filter((byte) => byte > 0 && byte < 0xfe);
  const isXml = head.includes(GREATER_THAN) && STARTS_AS_XML.test(decodeUtf8(head));
  return isXml ? { bytes, isBase64: true } : undefined;
}

function decodeBase64(text: string): Uint8Array {
  const bytes = new Uint8Array(Math.ceil((text.length * 3) / 4));
  let [length, bits, count] = [0, 0, 0];
  for (const character of text) {
    const sextet = SEXTETS.get(character);
    if (sextet === undefined) continue;
    bits = (bits << 6) | sextet;
    count += 6;
    if (count >= 8) bytes[length++] = bits >> (count -= 8);
  }
  return bytes.subarray(0, length);
}
