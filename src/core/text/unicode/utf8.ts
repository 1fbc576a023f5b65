const strictDecoder = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });
const encoder = new TextEncoder();

/** What windows-1252 has at 0x80 to 0x9F. Its five unused bytes stand for themselves. */
const WINDOWS_1252_ROW = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';
/** Up to this length a loop beats the cost of calling the platform's decoder. */
const SHORT_BYTES = 12;

export function isContinuation(byte: number): boolean {
  return (byte & 0xc0) === 0x80;
}

/** The length of the valid sequence that starts at `at` and ends by `end`, or 0 if there is none. */
export function sequenceLength(bytes: Uint8Array, at: number, end = bytes.length): number {
  const lead = bytes[at];
  if (lead < 0x80) return 1;
  if (lead < 0xc2 || lead > 0xf4) return 0;
  const length = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
  if (at + length > end) return 0;
  // Narrower second bytes rule out overlong forms, surrogates and values past U+10FFFF.
  const lowest = lead === 0xe0 ? 0xa0 : lead === 0xf0 ? 0x90 : 0x80;
  const highest = lead === 0xed ? 0x9f : lead === 0xf4 ? 0x8f : 0xbf;
  if (bytes[at + 1] < lowest || bytes[at + 1] > highest) return 0;
  for (let index = 2; index < length; index++) if (!isContinuation(bytes[at + index])) return 0;
  return length;
}

/** The code point of the valid sequence at `at`. */
export function codePointAt(bytes: Uint8Array, at: number): number {
  const lead = bytes[at];
  if (lead < 0x80) return lead;
  const second = bytes[at + 1] & 0x3f;
  if (lead < 0xe0) return ((lead & 0x1f) << 6) | second;
  const third = bytes[at + 2] & 0x3f;
  if (lead < 0xf0) return ((lead & 0x0f) << 12) | (second << 6) | third;
  return ((lead & 0x07) << 18) | (second << 12) | (third << 6) | (bytes[at + 3] & 0x3f);
}

/** The start of the character that the byte at `at` belongs to. */
export function characterStart(bytes: Uint8Array, at: number): number {
  let start = at;
  while (start > 0 && at - start < 3 && isContinuation(bytes[start])) start--;
  return bytes[start] >= 0xc0 ? start : at;
}

export function utf8Length(codePoint: number): number {
  return codePoint < 0x80 ? 1 : codePoint < 0x800 ? 2 : codePoint < 0x10000 ? 3 : 4;
}

/** Writes one character, and returns the position after it. */
export function putUtf8(output: Uint8Array, at: number, codePoint: number): number {
  if (codePoint < 0x80) {
    output[at++] = codePoint;
    return at;
  }
  if (codePoint < 0x800) {
    output[at++] = 0xc0 | (codePoint >> 6);
  } else {
    if (codePoint < 0x10000) {
      output[at++] = 0xe0 | (codePoint >> 12);
    } else {
      output[at++] = 0xf0 | (codePoint >> 18);
      output[at++] = 0x80 | ((codePoint >> 12) & 0x3f);
    }
    output[at++] = 0x80 | ((codePoint >> 6) & 0x3f);
  }
  output[at++] = 0x80 | (codePoint & 0x3f);
  return at;
}

/** A stray byte in UTF-8 text was most likely pasted in from windows-1252. */
export function strayByteCharacter(byte: number): string {
  return byte < 0xa0 ? WINDOWS_1252_ROW[byte - 0x80] : String.fromCharCode(byte);
}

function decodeWithStrayBytes(bytes: Uint8Array, from: number, to: number): string {
  let text = '';
  let validFrom = from;
  for (let at = from; at < to;) {
    const length = sequenceLength(bytes, at, to);
    if (length === 0) {
      if (validFrom < at) text += strictDecoder.decode(bytes.slice(validFrom, at));
      text += strayByteCharacter(bytes[at]);
      validFrom = at + 1;
    }
    at += length || 1;
  }
  return text + strictDecoder.decode(bytes.slice(validFrom, to));
}

/** Never fails: each byte that is not valid UTF-8 is read as windows-1252. */
export function decodeUtf8(bytes: Uint8Array, from = 0, to = bytes.length): string {
  if (to - from <= SHORT_BYTES) {
    let text = '';
    let at = from;
    for (; at < to && bytes[at] < 0x80; at++) text += String.fromCharCode(bytes[at]);
    if (at >= to) return text;
  }
  try {
    return strictDecoder.decode(bytes.subarray(from, to));
  } catch {
    return decodeWithStrayBytes(bytes, from, to);
  }
}

export function encodeUtf8(text: string): Uint8Array {
  if (text.length > 4 * SHORT_BYTES) return encoder.encode(text);
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) {
    if (text.charCodeAt(index) >= 0x80) return encoder.encode(text);
    bytes[index] = text.charCodeAt(index);
  }
  return bytes;
}

/** Like `encodeUtf8`, but a lone surrogate becomes bytes that a parser will refuse, not U+FFFD. */
export function encodeKeepingFaults(text: string): Uint8Array {
  const bytes = encoder.encode(text);
  let index = 0;
  let at = 0;
  for (const match of text.matchAll(/\p{Surrogate}/gu)) {
    at += encoder.encode(text.slice(index, match.index)).length;
    index = match.index;
    const unit = text.charCodeAt(index);
    bytes.set([0xed, 0x80 | ((unit >> 6) & 0x3f), 0x80 | (unit & 0x3f)], at);
  }
  return bytes;
}

/** The length of a string in UTF-8. */
export function byteLength(text: string): number {
  return /^[\0-\x7f]*$/.test(text) ? text.length : encodeUtf8(text).length;
}
