import { lastAtMost } from '../collections/search';
import type { NodeIndex } from '../index/node-index';
import { SiblingRuns } from '../index/sibling-runs';

const STRIDE = 1024;

/** Counts the children of one parent that pass a test, and remembers how far it has come. */
export class SiblingCounter {
  /** About every `STRIDE`th child, and the count before it. */
  private readonly stopRows: number[];
  private readonly stopCounts = [0];
  /** The child last asked about, how many children it is past its stop, and the count before it. */
  private row: number;
  private sinceStop = 0;
  private count = 0;

  constructor(
    private readonly index: NodeIndex,
    parent: number,
    private readonly passes: (row: number) => boolean,
    /** The test depends on kind and name alone, so whole runs of siblings can be counted at once. */
    private readonly isByName: boolean,
  ) {
    this.stopRows = [(this.row = parent + 1)];
  }

  countBefore(target: number): number {
    const { index, stopRows, stopCounts } = this;
    const stop = lastAtMost(stopRows.length, (at) => stopRows[at], target);
    // While the index grows, what was counted at its end may yet change.
    const goesOn = index.complete && stopRows[stop] <= this.row && this.row <= target;
    let { row, sinceStop, count } = this;
    if (!goesOn) [row, sinceStop, count] = [stopRows[stop], 0, stopCounts[stop]];
    const runs = this.isByName && target - row > STRIDE ? new SiblingRuns(index) : undefined;
    while (row < target) {
      if (sinceStop >= STRIDE && row > stopRows[stopRows.length - 1]) {
        stopRows.push(row);
        stopCounts.push(count);
        sinceStop = 0;
      }
      const run = runs?.at(row, target);
      const alike = run?.countAlike(this.passes);
      const isWhole = run !== undefined && alike !== undefined;
      count += isWhole ? alike : Number(this.passes(row));
      sinceStop += isWhole ? run.count : 1;
      row = index.subtreeEnd(isWhole ? run.lastRow : row);
    }
    if (index.complete) {
      this.row = row;
      this.sinceStop = sinceStop;
      this.count = count;
    }
    return count;
  }
}
