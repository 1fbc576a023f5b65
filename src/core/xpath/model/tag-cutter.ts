import { AMPERSAND, EQUALS, GREATER_THAN, LESS_THAN, SLASH, SPACE } from '../../text/ascii';
import { isQuote, isSpace } from '../../text/characters';
import { holdsAt } from './block-cache';
import type { Tag } from './tag';

/**
 * Cuts up a well-formed start tag where it lies, with no strings made. `base` is the offset of
 * `bytes` in the document. False for a tag that is broken, or does not end by `limit`.
 *
 * [40] STag ::= '<' Name (S Attribute)* S? '>'; [41] Attribute ::= Name Eq AttValue
 */
export function cutTag(
  tag: Tag,
  name: Uint8Array,
  bytes: Uint8Array,
  { base, from, limit }: { base: number; from: number; limit: number },
): boolean {
  if (bytes[from] !== LESS_THAN || !holdsAt(bytes, from + 1, name)) return false;
  tag.count = 0;
  for (let at = from + 1 + name.length; at < limit; at++) {
    const gapFrom = at;
    while (at < limit && isSpace(bytes[at])) at++;
    if (bytes[at] === SLASH && bytes[at + 1] === GREATER_THAN) at++;
    if (bytes[at] === GREATER_THAN) {
      tag.end = base + at + 1;
      return at < limit;
    }
    if (at === gapFrom) return false;

    const nameFrom = at;
    let hash = 0;
    for (; at < limit && bytes[at] > SPACE && bytes[at] !== EQUALS; at++)
      hash = (Math.imul(hash, 31) + bytes[at]) | 0;
    const nameTo = at;
    while (at < limit && isSpace(bytes[at])) at++;
    if (bytes[at++] !== EQUALS) return false;
    while (at < limit && isSpace(bytes[at])) at++;
    const quote = bytes[at++];
    const nameId = isQuote(quote) ? tag.nameAt(bytes, nameFrom, nameTo, hash) : 0;
    if (nameId === 0) return false;

    const attribute = tag.add(nameId, base + nameFrom, undefined);
    attribute.valueFrom = base + at;
    attribute.isPlain = true;
    for (; at < limit && bytes[at] !== quote; at++) {
      const byte = bytes[at];
      if (byte === LESS_THAN) return false;
      if (byte === AMPERSAND || byte < SPACE) attribute.isPlain = false;
    }
    attribute.to = base + at + 1;
  }
  return false;
}
