import { AMPERSAND, CR, LESS_THAN } from '../../../parse/ascii';
import { sequenceLength } from '../../../unicode/utf8';
import { ATTRIBUTE, isRow, isText, partOf, rowOf, slotOf } from './nodes';
import type { Tree } from './tree';

/** Text is read in full up to this size, even where only its start is wanted. */
export const SHORT_TEXT_BYTES = 1 << 16;

/**
 * The value of one node at a time, where that is just its bytes. Making a string costs more than
 * all the rest of a test.
 */
export class PlainBytes {
  /** They hold the value from `from` up to `to`, until the tree next reads anything. */
  bytes: Uint8Array;
  from = 0;
  to = 0;

  constructor(private readonly tree: Tree) {
    this.bytes = tree.cache.bytes;
  }

  /** False where the value has to be decoded, expanded or put together. */
  load(node: number): boolean {
    const { tree } = this;
    const row = rowOf(node);
    if (isRow(node)) {
      if (!tree.isLeafElement(row)) return false;
      return this.loadSpan(tree.tags.endOf(row), tree.contentEnd(row));
    }
    if (isText(node)) return this.loadSpan(tree.textStart(node), tree.textEnd(node));
    if (partOf(node) !== ATTRIBUTE) return false;
    const { isPlain, valueFrom, to } = tree.tags.read(row).attributes[slotOf(node)];
    return isPlain && this.loadSpan(valueFrom, to - 1);
  }

  private loadSpan(start: number, stop: number): boolean {
    const { cache, index } = this.tree;
    const length = stop > start ? stop - start : 0;
    if (length > SHORT_TEXT_BYTES || start === 0 || index.dtd.isVersion11) return false;
    const from = (this.from = cache.load(start, start + length));
    const to = (this.to = (from + length) | 0);
    const bytes = (this.bytes = cache.bytes);
    for (let at = from; at < to; at++) {
      const byte = bytes[at];
      if (byte >= 0x80) {
        const sequence = sequenceLength(bytes, at, to);
        if (sequence === 0) return false;
        at += sequence - 1;
      } else if (byte === AMPERSAND || byte === LESS_THAN || byte === CR) return false;
    }
    return true;
  }
}
