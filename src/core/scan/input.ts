import {
  codePointAt,
  decodeUtf8,
  encodeUtf8,
  sequenceLength,
  utf8Length,
} from '../text/unicode/utf8';
import { GREATER_THAN, LESS_THAN } from '../text/ascii';
import { isLineBreak, isNameCharacter, isNameStart, isSpace } from '../text/characters';

/** What `at` gives past the last byte of the document. */
export const END = -1;
/** What `codePoint` gives for a byte that is not valid UTF-8. */
export const INVALID = -2;
export const NOT_FOUND = -1;

/**
 * Thrown on reading a byte that has not arrived yet. The scanner then drops what it had of the
 * construct and reads it afresh later, which is why no result depends on where chunks split.
 */
export const NEED_MORE = new Error('More input is needed');

/** Thrown in a segment, where the reading of a construct depends on what came before. */
export const NEEDS_HISTORY = new Error('The start of the document is needed');

/** More than a message will quote. */
const EXCERPT_BYTES = 200;

/** One character for each byte of `text`, so that `has` and `find` can look for any name. */
export function asByteString(text: string): string {
  return Array.from(encodeUtf8(text), (byte) => String.fromCharCode(byte)).join('');
}

/** Bytes addressed by their offset in the document. */
export class ScanInput {
  /** The offset of `bytes[0]`. */
  base: number;
  /** The offset after the last byte that has arrived. */
  end: number;
  /** Whether the document ends at `end`. */
  ended = true;
  /** The latest search for each closing mark. */
  private markSearches: Map<string, { from: number; found: number }> | undefined;

  constructor(
    public bytes: Uint8Array,
    base = 0,
  ) {
    this.base = base;
    this.end = base + bytes.length;
  }

  at(offset: number): number {
    if (offset < this.end) return this.bytes[offset - this.base];
    if (this.ended) return END;
    throw NEED_MORE;
  }

  codePoint(offset: number): number {
    const lead = this.at(offset);
    if (lead < 0x80) return lead;
    this.at(offset + (lead < 0xe0 ? 1 : lead < 0xf0 ? 2 : 3));
    const index = offset - this.base;
    const valid = sequenceLength(this.bytes, index, this.end - this.base) > 0;
    return valid ? codePointAt(this.bytes, index) : INVALID;
  }

  /** The offset of the character after the one at `offset`. */
  after(offset: number): number {
    return offset + utf8Length(this.codePoint(offset));
  }

  text(from: number, to: number): string {
    return decodeUtf8(this.bytes, from - this.base, Math.min(to, this.end) - this.base);
  }

  /** `text`, cut short where only its start will be quoted. */
  excerpt(from: number, to: number): string {
    let end = from;
    while (end < to && end < from + EXCERPT_BYTES) end = this.after(end);
    return this.text(from, Math.min(end, to));
  }

  has(offset: number, ascii: string): boolean {
    for (let index = 0; index < ascii.length; index++) {
      if (this.at(offset + index) !== ascii.charCodeAt(index)) return false;
    }
    return true;
  }

  /** `has`, for capitals in `ascii` that may stand in either case. */
  hasInAnyCase(offset: number, ascii: string): boolean {
    for (let index = 0; index < ascii.length; index++) {
      const byte = this.at(offset + index);
      const capital = byte >= 0x61 && byte <= 0x7a ? byte - 0x20 : byte;
      if (capital !== ascii.charCodeAt(index)) return false;
    }
    return true;
  }

  /** The first place from `from` and before `limit` where `ascii` starts. */
  find(ascii: string, from: number, limit = Infinity): number {
    const first = ascii.charCodeAt(0);
    for (let offset = from; offset < limit; offset++) {
      const byte = this.at(offset);
      if (byte === END) break;
      if (byte === first && this.has(offset, ascii)) return offset;
    }
    return NOT_FOUND;
  }

  /** `find` for a mark such as "-->", which never searches the same stretch twice. */
  findMark(mark: string, from: number): number {
    const known = this.markSearches?.get(mark);
    if (known && known.from <= from && (known.found === NOT_FOUND || known.found >= from))
      return known.found;
    const found = this.find(mark, from);
    (this.markSearches ??= new Map()).set(mark, { from, found });
    return found;
  }

  protected forgetSearches(): void {
    this.markSearches = undefined;
  }

  /** `find`, but the end of the search where there is no match. */
  findOrEnd(ascii: string, from: number, limit = Infinity): number {
    const found = this.find(ascii, from, limit);
    return found === NOT_FOUND ? Math.min(limit, this.end) : found;
  }

  /** The next "<" or ">", or the end of the document. */
  findAngleBracket(from: number): number {
    for (let offset = from; ; offset++) {
      const byte = this.at(offset);
      if (byte === LESS_THAN || byte === GREATER_THAN || byte === END) return offset;
    }
  }

  skipSpace(from: number): number {
    let offset = from;
    while (isSpace(this.at(offset))) offset++;
    return offset;
  }

  /** The start of the white space that ends at `to`, but not before `floor`. */
  skipSpaceBack(to: number, floor: number): number {
    let offset = to;
    while (offset > floor && isSpace(this.at(offset - 1))) offset--;
    return offset;
  }

  /** How far `offset` is indented, or -1 unless it is the first thing on a line after `floor`. */
  indentAt(offset: number, floor: number): number {
    for (let at = offset; at > floor && isSpace(this.at(at - 1)); at--) {
      if (isLineBreak(this.at(at - 1))) return offset - at;
    }
    return -1;
  }

  /** [7] Nmtoken ::= (NameChar)+ */
  skipNameCharacters(from: number): number {
    let offset = from;
    for (;;) {
      const codePoint = this.codePoint(offset);
      if (!isNameCharacter(codePoint)) return offset;
      offset += utf8Length(codePoint);
    }
  }

  /** [5] Name. Gives `from` where none starts. */
  skipName(from: number): number {
    return isNameStart(this.codePoint(from)) ? this.skipNameCharacters(from) : from;
  }
}
