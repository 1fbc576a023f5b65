// Whether the tokens at two cursors say the same. They are compared as written, and not as decoded
// attributes, so that a change of quotes or to a duplicate attribute counts as a difference.
import { CR, LF } from '../text/ascii';
import { isQuote, isSpace } from '../text/characters';
import type { TokenCursor } from '../content/token-cursor';
import * as kinds from '../scan/token-kinds';
import { normalizeLineEnds } from '../content/text';
import { withWideCharacters } from './visible-difference';

/** Source text without the differences that a change of line ends or encoding makes. */
export function meaning(source: string): string {
  return withWideCharacters(normalizeLineEnds(source));
}

/** Compares four bytes at a time. */
export function sameRun(
  left: DataView,
  leftFrom: number,
  right: DataView,
  rightFrom: number,
  length: number,
): boolean {
  let done = 0;
  for (; done + 4 < length; done += 4) {
    if (left.getInt32(leftFrom + done, true) !== right.getInt32(rightFrom + done, true))
      return false;
  }
  // The window's padding makes it safe to read on; the shift drops the bytes past the token.
  const last = left.getInt32(leftFrom + done, true) ^ right.getInt32(rightFrom + done, true);
  return length === 0 || last << (8 * (4 - (length - done))) === 0;
}

export function sameBytes(left: TokenCursor, right: TokenCursor): boolean {
  const length = left.to - left.from;
  return (
    length === right.to - right.from &&
    sameRun(left.view, left.from, right.view, right.from, length)
  );
}

export function sameButForLineEnds(left: TokenCursor, right: TokenCursor): boolean {
  let [leftAt, rightAt] = [left.from, right.from];
  while (leftAt < left.to && rightAt < right.to) {
    const [leftByte, rightByte] = [left.bytes[leftAt++], right.bytes[rightAt++]];
    if (leftByte === CR && left.bytes[leftAt] === LF) leftAt++;
    if (rightByte === CR && right.bytes[rightAt] === LF) rightAt++;
    if ((leftByte === CR ? LF : leftByte) !== (rightByte === CR ? LF : rightByte)) return false;
  }
  return leftAt >= left.to && rightAt >= right.to;
}

/** The usual case of a minified tag, without making strings. */
function sameButForSpaceBetweenAttributes(left: TokenCursor, right: TokenCursor): boolean {
  let [leftAt, rightAt, quote] = [left.from, right.from, 0];
  for (; leftAt < left.to; leftAt++, rightAt++) {
    while (quote === 0 && isSpace(left.bytes[leftAt])) leftAt++;
    while (quote === 0 && isSpace(right.bytes[rightAt])) rightAt++;
    const byte = left.bytes[leftAt];
    if (byte !== right.bytes[rightAt]) return false;
    if (byte === quote) quote = 0;
    else if (quote === 0 && isQuote(byte)) quote = byte;
  }
  return rightAt === right.to;
}

/** Whether two tokens of one kind mean the same, although their bytes differ. */
export function sameMarkup(left: TokenCursor, right: TokenCursor): boolean {
  if (sameButForLineEnds(left, right)) return true;
  if (left.kind === kinds.DOCTYPE) return meaning(left.text) === meaning(right.text);
  const nameOf = ({ scanner, token }: TokenCursor): string =>
    scanner.names[scanner.tape.nameId(token)];
  if (left.kind !== kinds.START_TAG || left.type !== right.type || nameOf(left) !== nameOf(right))
    return false;
  const tight = (tag: string): string => meaning(tag).replace(/("[^"]*"|'[^']*')|[ \t\n]+/g, '$1');
  return sameButForSpaceBetweenAttributes(left, right) || tight(left.text) === tight(right.text);
}
