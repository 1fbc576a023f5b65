import { RowCursor } from '../index/row-cursor';
import { AMPERSAND, CR, LESS_THAN } from '../text/ascii';
import { decodeUtf8, sequenceLength } from '../text/unicode/utf8';
import { piecesOfGap, splitGap } from './gap';
import {
  ATTRIBUTE,
  isRow,
  isText,
  partOf,
  rowOf,
  slotOf,
  textAtEnd,
  textBefore,
} from './node-numbers';
import type { NodeReader } from './node-reader';
import { type DecodeOptions, decodeValue, type Dtd } from './text';

/** Text is read in full up to this size, even where only its start is wanted. */
const SHORT_TEXT_BYTES = 1 << 16;

/** Goes to `to`, or to the first byte that does not simply stand for itself. */
function skipPlain(bytes: Uint8Array, from: number, to: number): number {
  let at = from;
  while (at < to) {
    const byte = bytes[at];
    if (byte === AMPERSAND || byte === LESS_THAN || byte === CR) break;
    const length = byte < 0x80 ? 1 : sequenceLength(bytes, at, to);
    if (length === 0) break;
    at += length;
  }
  return at;
}

function hasLessThan(bytes: Uint8Array, from: number, to: number): boolean {
  for (let at = from; at < to; at++) if (bytes[at] === LESS_THAN) return true;
  return false;
}

/**
 * The value of one node at a time, where that is just its bytes. Making a string costs more than
 * all the rest of a test.
 */
export class PlainBytes {
  /**
   * The value is in these bytes, from `from` up to `to`. The next read of the tree may overwrite
   * them.
   */
  bytes: Uint8Array;
  from = 0;
  to = 0;
  private readonly cursor: RowCursor;

  constructor(private readonly tree: NodeReader) {
    this.bytes = tree.cache.bytes;
    this.cursor = new RowCursor(tree.index);
  }

  /** False where the value has to be decoded, expanded or put together. */
  load(node: number): boolean {
    const { tree } = this;
    const row = rowOf(node);
    if (isRow(node)) return this.loadLeaf(row);
    if (isText(node)) {
      const from = tree.textStart(node);
      const to = tree.textEnd(node);
      return tree.regular.has(from, to) && this.loadSpan(from, to);
    }
    if (partOf(node) !== ATTRIBUTE) return false;
    const { isPlain, valueFrom, valueTo } = tree.tags.read(row).attributes[slotOf(node)];
    return isPlain && this.loadSpan(valueFrom, valueTo);
  }

  /** The text of an element with an end tag and no children runs up to its last "<". */
  private loadLeaf(row: number): boolean {
    const { leafLength, leafHasEndTag, start } = this.cursor.moveTo(row);
    if (leafLength === 0 || !leafHasEndTag) return false;
    const { tags, regular } = this.tree;
    if (!regular.has(start, start + leafLength)) return false;
    const stop = this.loadPlainStart(tags.read(row).end, start + leafLength);
    const { bytes, to } = this;
    return to < stop && bytes[to] === LESS_THAN && !hasLessThan(bytes, to + 1, stop);
  }

  private loadSpan(start: number, end: number): boolean {
    const stop = this.loadPlainStart(start, Math.max(start, end));
    return stop === this.to;
  }

  /** Takes as much of a span as is plain. Gives where the span ends in `bytes`, or -1. */
  private loadPlainStart(start: number, end: number): number {
    const { cache, index } = this.tree;
    if (end - start > SHORT_TEXT_BYTES || index.dtd.isVersion11) return -1;
    this.tree.work += (end - start) >>> 6;
    const from = (this.from = cache.load(start, end));
    const stop = (from + (end - start)) | 0;
    this.to = skipPlain((this.bytes = cache.bytes), from, stop);
    return stop;
  }
}

const PIECES_PER_JOIN = 4096;

/** Joins many pieces of text. Plain ones are gathered as bytes, since one long decoding is quicker than many short. */
class TextJoiner {
  /** In UTF-16 units. */
  length = 0;
  private text = '';
  private readonly pieces: string[] = [];
  private bytes = new Uint8Array(0);
  private byteCount = 0;

  add(piece: string): void {
    this.decodeBytes();
    this.length += piece.length;
    this.addPiece(piece);
  }

  addPlain({ bytes: source, from, to }: PlainBytes): void {
    if (this.byteCount + (to - from) > this.bytes.length) {
      this.decodeBytes();
      const size = Math.min(SHORT_TEXT_BYTES, 4 * (this.bytes.length + to - from));
      if (size > this.bytes.length) this.bytes = new Uint8Array(size);
    }
    const { bytes } = this;
    let { byteCount, length } = this;
    for (let at = from; at < to; at++) {
      const byte = (bytes[byteCount++] = source[at]);
      // A character's later bytes add nothing, and one of four bytes takes two units.
      if ((byte & 0xc0) !== 0x80) length += byte >= 0xf0 ? 2 : 1;
    }
    this.byteCount = byteCount;
    this.length = length;
  }

  finish(): string {
    this.decodeBytes();
    const text = this.text + this.pieces.join('');
    this.clear();
    return text;
  }

  /** Makes it ready for another text, also after one that was given up. */
  clear(): this {
    this.text = '';
    this.length = this.byteCount = this.pieces.length = 0;
    return this;
  }

  private decodeBytes(): void {
    if (this.byteCount > 0) this.addPiece(decodeUtf8(this.bytes, 0, this.byteCount));
    this.byteCount = 0;
  }

  private addPiece(piece: string): void {
    if (this.pieces.push(piece) === PIECES_PER_JOIN) this.text += this.pieces.splice(0).join('');
  }
}

/** How many times over the rows may be walked before elements' texts are cut from an ancestor's. */
const WALKS_BEFORE_SHARING = 8;

/** The text of one element, with the start and end in it of each descendant's. */
interface SharedText {
  readonly row: number;
  readonly text: string;
  readonly bounds: Uint32Array;
}

function sectionedText(
  bytes: Uint8Array,
  from: number,
  to: number,
  dtd: Dtd,
  options?: DecodeOptions,
): string {
  let text = '';
  splitGap(bytes, from, to, (_, start, end, form) => {
    text += decodeValue(decodeUtf8(bytes, start, end), form, dtd, options);
  });
  return text;
}

/** The text of nodes. That of an element is all the text within it. */
export class NodeText {
  readonly plain: PlainBytes;
  private readonly joiner = new TextJoiner();
  private rowsWalked = 0;
  private shared: SharedText | undefined;

  constructor(protected readonly tree: NodeReader) {
    this.plain = new PlainBytes(tree);
  }

  /** Past `enough` characters the rest may be left out. */
  value(node: number, enough = Infinity): string {
    const { tree, plain } = this;
    const row = rowOf(node);
    if (plain.load(node)) return decodeUtf8(plain.bytes, plain.from, plain.to);
    if (partOf(node) === ATTRIBUTE) return tree.tags.read(row).value(slotOf(node));
    const hasRows = isRow(node) && (row === 0 || tree.index.subtreeEnd(row) > row + 1);
    return hasRows ? this.elementValue(row, enough) : this.valueBefore(node, Infinity, enough);
  }

  /** The same for a row or a text, with nothing read from the offset `stop` on. */
  valueBefore(node: number, stop: number, enough: number): string {
    if (isText(node)) return this.textValue(node, enough, stop);
    const { cache, index } = this.tree;
    const row = rowOf(node);
    const kind = index.kind(row);
    if (kind === 'element' && index.subtreeEnd(row) === row + 1)
      return this.textValue(textAtEnd(row), enough, stop);
    if (kind === 'element' || kind === 'document') return this.gather(row, enough, stop);
    const from = index.start(row);
    const to = Math.min(index.end(row), stop);
    const at = cache.load(from, to);
    const form =
      kind === 'comment' ? kind : kind === 'processingInstruction' ? 'instruction' : 'literal';
    const source = decodeUtf8(cache.bytes, at, at + (to - from));
    return decodeValue(source, form, index.dtd, { target: index.name(row) });
  }

  private textValue(node: number, enough: number, stop: number): string {
    const { tree } = this;
    const { cache, index } = tree;
    const from = tree.textStart(node);
    const to = Math.min(tree.textEnd(node), stop);
    if (to <= from) return '';
    tree.spend(1 + ((to - from) >>> 6));
    const options = enough === Infinity ? undefined : { maxLength: enough };
    let text = '';
    if (to - from <= SHORT_TEXT_BYTES && tree.regular.has(from, to)) {
      const first = cache.load(from, to);
      const last = (first + (to - from)) | 0;
      const source = decodeUtf8(cache.bytes, first, last);
      if (!source.includes('<')) return decodeValue(source, 'text', index.dtd, options);
      if (tree.parent(node) > 0) return sectionedText(cache.bytes, first, last, index.dtd, options);
    }
    for (const { kind, bytes } of piecesOfGap(index, tree.source, from, to)) {
      text += decodeValue(decodeUtf8(bytes), kind === 'cdata' ? kind : 'text', index.dtd, options);
      if (text.length > enough) break;
    }
    return text;
  }

  private elementValue(row: number, enough: number): string {
    const { index } = this.tree;
    let { shared } = this;
    if (!shared || row < shared.row || row >= index.subtreeEnd(shared.row)) {
      if (this.rowsWalked < WALKS_BEFORE_SHARING * index.rowCount)
        return this.gather(row, enough, Infinity);
      shared = this.shared = this.share(row);
    }
    const at = 2 * (row - shared.row);
    return shared.text.slice(shared.bounds[at], shared.bounds[at + 1]);
  }

  /** Going outwards it takes twice as many rows each time, or each ancestor would start afresh. */
  private share(wanted: number): SharedText {
    const { tree, shared } = this;
    const sizeOf = (row: number): number => tree.index.subtreeEnd(row) - row;
    let row = wanted;
    if (shared && row < shared.row && shared.row < row + sizeOf(row)) {
      const most = 2 * sizeOf(row);
      while (row > 0 && sizeOf(tree.parentOfRow(row)) <= most) row = tree.parentOfRow(row);
    }
    const bounds = new Uint32Array(2 * sizeOf(row));
    return { row, bounds, text: this.gather(row, Infinity, Infinity, bounds) };
  }

  private gather(top: number, enough: number, stop: number, bounds?: Uint32Array): string {
    const { tree } = this;
    const { index } = tree;
    const text = this.joiner.clear();
    const add = (node: number): void => {
      if (stop === Infinity && this.plain.load(node)) text.addPlain(this.plain);
      else text.add(this.textValue(node, enough, stop));
      tree.spend(1);
    };
    for (let row = top, end = index.subtreeEnd(top); row < end && text.length <= enough; row++) {
      this.rowsWalked++;
      if (row > top && tree.hasTextBefore(row)) add(textBefore(row));
      if (index.start(row) >= stop) break;
      if (bounds) bounds[2 * (row - top)] = text.length;
      for (let at = row; at >= top && index.subtreeEnd(at) === row + 1; at = tree.parentOfRow(at)) {
        if (tree.isElement(at) || index.hasTextAtEnd(at)) add(textAtEnd(at));
        if (bounds) bounds[2 * (at - top) + 1] = text.length;
      }
      tree.spend(1);
    }
    return text.finish();
  }
}
