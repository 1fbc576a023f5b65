// An element with millions of children spans many segments. Each segment has counted its share of
// them in runs, so that after an edit the children are counted again by the run, not one by one.

import { lastAtMost } from '../collections/search';
import type { NodeIndex } from './node-index';
import * as layout from './row-layout';

const { KIND_BITS, KIND_SHIFT, NAME_MASK, PACKED, ROW_COLUMNS, SIZE, TEXT_BEFORE } = layout;

export const MAX_RUN_LENGTH = 256;
const MIN_RUN_LENGTH = 8;
/** A run of more kinds of node has no tallies, which would take as much room as its rows. */
const MAX_TALLIES = 32;
const KIND_AND_NAME = (KIND_BITS << KIND_SHIFT) | NAME_MASK;

// The columns of a run: its first and last row, how many siblings it has, how many of those after
// the first have text before them, and the end of its tallies.
const [FIRST, LAST, COUNT, TEXTS, TALLIES_END] = [0, 1, 2, 3, 4];
const RUN_COLUMNS = 5;

/** Runs of the rows of a segment whose parents go on past its ends. */
export function findSiblingRuns(
  rows: ArrayLike<number>,
  closes: ArrayLike<number>,
): { siblingRuns: number[]; siblingTallies: number[] } {
  const siblingRuns: number[] = [];
  const siblingTallies: number[] = [];
  const rowCount = rows.length / ROW_COLUMNS;
  const [keys, samples, counts] = [0, 0, 0].map(() => new Int32Array(MAX_TALLIES + 1));
  for (let row = 0, close = 0; row < rowCount;) {
    while (close < closes.length && closes[close + 1] <= row) close += 3;
    const end = close < closes.length ? closes[close + 1] : rowCount;
    const first = row;
    let [last, count, texts, kinds] = [row, 0, 0, 0];
    for (; row < end && count < MAX_RUN_LENGTH; count++) {
      const size = rows[row * ROW_COLUMNS + SIZE];
      if (size === 0) break;
      const packed = rows[row * ROW_COLUMNS + PACKED];
      if (count > 0 && packed & TEXT_BEFORE) texts++;
      if (kinds <= MAX_TALLIES) {
        const key = packed & KIND_AND_NAME;
        let kind = 0;
        while (kind < kinds && keys[kind] !== key) kind++;
        if (kind === kinds) {
          keys[kind] = key;
          samples[kind] = row;
          counts[kinds++] = 0;
        }
        counts[kind]++;
      }
      last = row;
      row += size;
    }
    // An element that goes on past the segment is in no run, and its children are the next.
    if (count === 0) row++;
    if (count < MIN_RUN_LENGTH) continue;
    for (let kind = 0; kind < kinds && kinds <= MAX_TALLIES; kind++)
      siblingTallies.push(samples[kind], counts[kind]);
    siblingRuns.push(first, last, count, texts, siblingTallies.length);
  }
  return { siblingRuns, siblingTallies };
}

/** Siblings that follow one another in one segment. */
export interface SiblingRun {
  readonly lastRow: number;
  readonly count: number;
  /** How many of them, the first not counted, have text before them. */
  readonly texts: number;
  /** How many pass a test that depends on kind and name alone, if that is known. */
  countAlike(passes: (row: number) => boolean): number | undefined;
}

/** Finds runs for a walk along siblings. It is quick to say no for rows that rise. */
export class SiblingRuns {
  /** No run starts in these rows. */
  private clearFrom = 0;
  private clearTo = 0;

  constructor(private readonly index: NodeIndex) {}

  /** The run that starts at `row`, if all of it comes before the row `end`. */
  at(row: number, end: number): SiblingRun | undefined {
    if (row >= this.clearFrom && row < this.clearTo) return undefined;
    const { firstRow, endRow, content } = this.index.segmentOf(row);
    const { siblingRuns: runs, siblingTallies: tallies } = content;
    const startOf = (run: number): number => firstRow + runs[run * RUN_COLUMNS + FIRST];
    const runCount = runs.length / RUN_COLUMNS;
    const run = lastAtMost(runCount, startOf, row);
    const cell = run * RUN_COLUMNS;
    if (run < 0 || startOf(run) < row) {
      this.clearFrom = row;
      this.clearTo = run + 1 < runCount ? startOf(run + 1) : endRow;
      return undefined;
    }
    const lastRow = firstRow + runs[cell + LAST];
    if (lastRow >= end) return undefined;
    const countAlike: SiblingRun['countAlike'] = (passes) => {
      const from = run > 0 ? runs[cell - RUN_COLUMNS + TALLIES_END] : 0;
      const to = runs[cell + TALLIES_END];
      let count = 0;
      for (let at = from; at < to; at += 2)
        if (passes(firstRow + tallies[at])) count += tallies[at + 1];
      return to > from ? count : undefined;
    };
    return { lastRow, count: runs[cell + COUNT], texts: runs[cell + TEXTS], countAlike };
  }
}
