import { APOSTROPHE, EQUALS, GREATER_THAN, LESS_THAN, QUOTE, SLASH, SPACE } from '../../text/ascii';
import { decodeUtf8 } from '../../text/unicode/utf8';
import { sharedName } from './shared-name';

export const NOT_PLAIN = -1;
const CACHE_SLOTS = 4096;
const MAX_PROBES = 8;
/** Up to this many attributes, comparing each pair beats building a set. */
const FEW = 12;

const ENDS_NAME = new Uint8Array(256).fill(1, 0, SPACE + 1);
for (const byte of [EQUALS, LESS_THAN, GREATER_THAN, SLASH, QUOTE, APOSTROPHE]) ENDS_NAME[byte] = 1;

interface CachedKey {
  readonly bytes: Uint8Array;
  readonly key: string;
}

/** Finds the attributes of a start tag without making a string for any that it has seen before. */
export class TagSplitter {
  count = 0;
  /** Each attribute's name, after an "@". */
  readonly keys: string[] = [];
  readonly valueFroms: number[] = [];
  readonly valueTos: number[] = [];
  private readonly cache = new Array<CachedKey | undefined>(CACHE_SLOTS).fill(undefined);

  /** Returns the end of the tag, or NOT_PLAIN if it is irregular or does not end by `limit`. */
  split(element: string, bytes: Uint8Array, from: number, limit: number): number {
    this.count = 0;
    if (bytes[from] !== LESS_THAN) return NOT_PLAIN;
    // A name has at least as many bytes as UTF-16 units.
    let at = from + 1 + element.length;
    while (at < limit && !ENDS_NAME[bytes[at]]) at++;
    while (at < limit) {
      const spaceFrom = at;
      while (at < limit && bytes[at] <= SPACE) at++;
      if (bytes[at] === GREATER_THAN || bytes[at] === SLASH) {
        const end = bytes[at] === SLASH ? at + 2 : at + 1;
        const isPlain = end <= limit && bytes[end - 1] === GREATER_THAN && !this.hasDuplicates();
        return isPlain ? end : NOT_PLAIN;
      }
      if (at === spaceFrom) break;
      at = this.readAttribute(bytes, at, limit);
    }
    return NOT_PLAIN;
  }

  /** Returns its end, or `limit` if it is irregular. */
  private readAttribute(bytes: Uint8Array, from: number, limit: number): number {
    let at = from;
    let hash = 0;
    for (; at < limit; at++) {
      const byte = bytes[at];
      if (ENDS_NAME[byte]) break;
      hash = (Math.imul(hash, 31) + byte) | 0;
    }
    const nameEnd = at;
    while (at < limit && bytes[at] <= SPACE) at++;
    if (nameEnd === from || bytes[at++] !== EQUALS) return limit;
    while (at < limit && bytes[at] <= SPACE) at++;
    const quote = bytes[at++];
    if (quote !== QUOTE && quote !== APOSTROPHE) return limit;
    this.valueFroms[this.count] = at;
    for (; at < limit; at++) {
      const byte = bytes[at];
      if (byte === quote) break;
      if (byte === LESS_THAN) return limit;
    }
    this.valueTos[this.count] = at;
    this.keys[this.count++] = this.keyOf(bytes, from, nameEnd, hash);
    return at + 1;
  }

  private keyOf(bytes: Uint8Array, from: number, to: number, hash: number): string {
    for (let probe = 0; probe < MAX_PROBES; probe++) {
      const { bytes: known, key } = (this.cache[(hash + probe) & (CACHE_SLOTS - 1)] ??= {
        bytes: bytes.slice(from, to),
        key: sharedName(`@${decodeUtf8(bytes, from, to)}`),
      });
      if (known.length !== to - from) continue;
      let at = from;
      while (at < to && bytes[at] === known[at - from]) at++;
      if (at === to) return key;
    }
    return `@${decodeUtf8(bytes, from, to)}`;
  }

  private hasDuplicates(): boolean {
    const { keys, count } = this;
    if (count > FEW) return new Set(keys.slice(0, count)).size < count;
    for (let later = 1; later < count; later++) {
      for (let earlier = 0; earlier < later; earlier++)
        if (keys[earlier] === keys[later]) return true;
    }
    return false;
  }
}
