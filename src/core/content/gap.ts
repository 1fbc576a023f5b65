// A gap is what stands between two neighbouring pieces of markup in the index: text, references and
// CDATA sections, and in a broken document also markup that recovery set aside.

import { type ByteSource, CHUNK_BYTES, readBytes } from '../text/byte-source';
import { AMPERSAND, CR, SEMICOLON } from '../text/ascii';
import { holdsAt } from '../text/bytes';
import { CDATA, KIND_MASK, REFERENCE } from '../scan/token-kinds';
import type { NodeIndex } from '../index/node-index';
import { characterStart, encodeUtf8 } from '../text/unicode/utf8';

export interface GapPiece {
  /** A reference is one to an entity that holds markup, or was not read. A section has its marks. */
  readonly kind: 'text' | 'reference' | 'cdata';
  /** True for a section that follows the grammar. */
  readonly isSound?: boolean;
  readonly offset: number;
  readonly bytes: Uint8Array;
}

export const CDATA_OPEN = encodeUtf8('<![CDATA[');
export const CDATA_CLOSE = encodeUtf8(']]>');

/** The others, which are stray markup and the byte order mark, stand for nothing. */
const IRREGULAR_KINDS = new Map<number, GapPiece['kind']>([
  [CDATA, 'cdata'],
  [REFERENCE, 'reference'],
]);

const REGULAR_BEHIND_BYTES = 2048;
const REGULAR_AHEAD_BYTES = 1 << 20;
const BYTE_ORDER_MARK_BYTES = 3;

/** Tells the gaps that hold only text and sound CDATA sections, mostly without asking the index. */
export class RegularGaps {
  /** The latest range in which no irregular token was found to start. */
  private from = 0;
  private to = 0;

  constructor(private readonly index: NodeIndex) {
    // In most documents, this is the only search that is needed.
    this.search(BYTE_ORDER_MARK_BYTES, BYTE_ORDER_MARK_BYTES, Infinity);
  }

  has(from: number, to: number): boolean {
    if (from >= this.from && to <= this.to) return true;
    const first = from < this.from ? Math.max(0, from - REGULAR_BEHIND_BYTES) : from;
    this.search(first, from, to + REGULAR_AHEAD_BYTES);
    return to <= this.to;
  }

  private search(first: number, wanted: number, limit: number): void {
    this.from = first;
    this.to = Math.min(this.index.bytesIndexed, limit);
    for (const token of this.index.irregularTokens(first, this.to)) {
      if (token.from >= wanted) {
        this.to = token.from;
        return;
      }
      this.from = token.from + 1;
    }
  }
}

/** Gives each run of text, and the inside of each CDATA section, of a regular gap inside the root. */
export function splitGap(
  bytes: Uint8Array,
  from: number,
  to: number,
  take: (bytes: Uint8Array, from: number, to: number, form: 'text' | 'literal') => void,
): void {
  for (let at = from; at < to;) {
    const open = findMark(bytes, CDATA_OPEN, at, to);
    take(bytes, at, open < 0 ? to : open, 'text');
    if (open < 0) return;
    const close = findMark(bytes, CDATA_CLOSE, open + CDATA_OPEN.length, to);
    // A reader's budget may have cut the section short.
    take(bytes, open + CDATA_OPEN.length, close < 0 ? to : close, 'literal');
    at = close < 0 ? to : close + CDATA_CLOSE.length;
  }
}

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
    yield* regularPieces(index, source, at, token.from);
    at = Math.min(to, token.to);
    const kind = IRREGULAR_KINDS.get(token.type & KIND_MASK);
    if (kind) yield { kind, offset: token.from, bytes: readBytes(source, token.from, at) };
  }
  yield* regularPieces(index, source, at, to);
}

function* regularPieces(
  index: NodeIndex,
  source: ByteSource,
  from: number,
  to: number,
): Generator<GapPiece> {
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
      // Outside the root, a section that is never closed is text. Inside, the range has cut it short.
      const isSection = open === at && (close >= 0 || index.rowAt(offset + at) > 0);
      yield {
        kind: isSection ? 'cdata' : 'text',
        isSound: close >= 0,
        offset: offset + at,
        bytes: bytes.subarray(at, end),
      };
      at = end;
    }
    if (isLast) return;
    offset += at;
    size = at === 0 ? 2 * size : CHUNK_BYTES;
  }
}

/** The index of the first `mark` that lies wholly from `from` up to `to`, or -1. */
function findMark(bytes: Uint8Array, mark: Uint8Array, from: number, to: number): number {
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
