import { lastAtMost } from '../collections/search';
import type { NodeIndex } from '../index/node-index';

const STRIDE = 1024;

/** Counts the children of one parent that pass a test, and remembers how far it has come. */
export class SiblingCounter {
  /** Every `STRIDE`th child, and the count before it. */
  private readonly stopRows: number[];
  private readonly stopCounts = [0];
  /** The child last asked about, its place among all the children, and the count before it. */
  private row: number;
  private place = 0;
  private count = 0;

  constructor(
    private readonly index: NodeIndex,
    parent: number,
    private readonly passes: (row: number) => boolean,
  ) {
    this.stopRows = [(this.row = parent + 1)];
  }

  countBefore(target: number): number {
    const { index, stopRows, stopCounts } = this;
    const stop = lastAtMost(stopRows.length, (at) => stopRows[at], target);
    // While the index grows, what was counted at its end may yet change.
    const goesOn = index.complete && stopRows[stop] <= this.row && this.row <= target;
    let { row, place, count } = this;
    if (!goesOn) [row, place, count] = [stopRows[stop], stop * STRIDE, stopCounts[stop]];
    for (; row < target; row = index.subtreeEnd(row), place++) {
      if (place === stopRows.length * STRIDE) {
        stopRows.push(row);
        stopCounts.push(count);
      }
      if (this.passes(row)) count++;
    }
    if (index.complete) {
      this.row = row;
      this.place = place;
      this.count = count;
    }
    return count;
  }
}
