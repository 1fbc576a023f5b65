// A gap is what stands between two neighbouring pieces of markup in the index: text, references and
// CDATA sections, and in a broken document also markup that recovery set aside.

import { type ByteSource, CHUNK_BYTES, readBytes } from '../text/byte-source';
import { AMPERSAND, CR, SEMICOLON } from '../text/ascii';
import { holdsAt } from '../text/bytes';
import { BROKEN, BYTE_ORDER_MARK, CDATA, STRAY, TEXT } from '../scan/token-kinds';
import type { NodeIndex } from '../index/node-index';
import { characterStart, encodeUtf8 } from '../text/unicode/utf8';

export interface GapPiece {
  /** TEXT, REFERENCE, CDATA with its marks, or CDATA and BROKEN. */
  readonly type: number;
  readonly offset: number;
  readonly bytes: Uint8Array;
}

export const CDATA_OPEN = encodeUtf8('<![CDATA[');
export const CDATA_CLOSE = encodeUtf8(']]>');

/**
 * The character data of a gap, in pieces that can each be decoded alone. The gap is not scanned
 * again, since without what follows it, `a < b` would read as a tag that is cut off. The index says
 * where recovery found markup, so any other "<" is text or starts a sound CDATA section.
 */
export function* piecesOfGap(
  index: NodeIndex,
  source: ByteSource,
  from: number,
  to: number,
): Generator<GapPiece> {
  let at = from;
  for (const token of index.irregularTokens(from, to)) {
    yield* regularPieces(source, at, token.from);
    at = Math.min(to, token.to);
    if (token.type !== STRAY && token.type !== BYTE_ORDER_MARK)
      yield { type: token.type, offset: token.from, bytes: readBytes(source, token.from, at) };
  }
  yield* regularPieces(source, at, to);
}

function* regularPieces(source: ByteSource, from: number, to: number): Generator<GapPiece> {
  for (let offset = from, size = CHUNK_BYTES; offset < to;) {
    const bytes = readBytes(source, offset, Math.min(to, offset + size));
    const isLast = bytes.length < size || offset + size === to;
    let at = 0;
    while (at < bytes.length) {
      const open = findMark(bytes, CDATA_OPEN, at, bytes.length);
      const close =
        open === at ? findMark(bytes, CDATA_CLOSE, at + CDATA_OPEN.length, bytes.length) : -1;
      let end: number;
      if (open > at) end = open;
      else if (close >= 0) end = close + CDATA_CLOSE.length;
      else end = isLast ? bytes.length : open === at ? at : safeEnd(bytes, at);
      if (end === at) break;
      const type = open !== at ? TEXT : close >= 0 ? CDATA : CDATA | BROKEN;
      yield { type, offset: offset + at, bytes: bytes.subarray(at, end) };
      at = end;
    }
    if (isLast) return;
    offset += at;
    size = at === 0 ? 2 * size : CHUNK_BYTES;
  }
}

/** The index of the first `mark` that lies wholly from `from` up to `to`, or -1. */
export function findMark(bytes: Uint8Array, mark: Uint8Array, from: number, to: number): number {
  const first = mark[0];
  for (let at = from, last = to - mark.length; at <= last; at++)
    if (bytes[at] === first && holdsAt(bytes, at, mark)) return at;
  return -1;
}

/** Where text can be cut: not inside a character, a CR LF, a reference or the start of a section. */
function safeEnd(bytes: Uint8Array, from: number): number {
  let end = characterStart(bytes, Math.max(from, bytes.length - CDATA_OPEN.length));
  const ampersand = bytes.lastIndexOf(AMPERSAND, end - 1);
  const semicolon = bytes.indexOf(SEMICOLON, ampersand);
  const mayBeReference = ampersand > from || (ampersand === from && from > 0);
  if (mayBeReference && (semicolon < 0 || semicolon >= end)) end = ampersand;
  return Math.max(from, bytes[end - 1] === CR ? end - 1 : end);
}
