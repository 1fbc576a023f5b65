import { AMPERSAND, CR, LESS_THAN } from '../../text/ascii';
import { RowCursor } from '../../index/node-index';
import { sequenceLength } from '../../text/unicode/utf8';
import { ATTRIBUTE, isRow, isText, partOf, rowOf, slotOf } from './nodes';
import type { Tree } from './tree';

/** Text is read in full up to this size, even where only its start is wanted. */
export const SHORT_TEXT_BYTES = 1 << 16;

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
  /** They hold the value from `from` up to `to`, until the tree next reads anything. */
  bytes: Uint8Array;
  from = 0;
  to = 0;
  private readonly cursor: RowCursor;

  constructor(private readonly tree: Tree) {
    this.bytes = tree.cache.bytes;
    this.cursor = new RowCursor(tree.index);
  }

  /** False where the value has to be decoded, expanded or put together. */
  load(node: number): boolean {
    const { tree } = this;
    const row = rowOf(node);
    if (isRow(node)) return this.loadLeaf(row);
    if (isText(node)) return this.loadSpan(tree.textStart(node), tree.textEnd(node));
    if (partOf(node) !== ATTRIBUTE) return false;
    const { isPlain, valueFrom, to } = tree.tags.read(row).attributes[slotOf(node)];
    return isPlain && this.loadSpan(valueFrom, to - 1);
  }

  /** The text of an element with an end tag and no children runs up to its last "<". */
  private loadLeaf(row: number): boolean {
    const { leafLength, leafHasEndTag, start } = this.cursor.moveTo(row);
    if (leafLength === 0 || !leafHasEndTag) return false;
    const stop = this.loadPlainStart(this.tree.tags.read(row).end, start + leafLength);
    const { bytes, to } = this;
    return to < stop && bytes[to] === LESS_THAN && !hasLessThan(bytes, to + 1, stop);
  }

  private loadSpan(start: number, end: number): boolean {
    const stop = start === 0 ? -1 : this.loadPlainStart(start, Math.max(start, end));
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
