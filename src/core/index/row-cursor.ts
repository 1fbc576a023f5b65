import type { NodeIndex } from './node-index';
import * as layout from './row-layout';
import type { Segment } from './segment';

const { HAS_END_TAG, IS_BROKEN } = layout;
const { KIND_BITS, KIND_SHIFT, LENGTH, NAME_MASK, PACKED, ROW_COLUMNS, SIZE, START } = layout;

/** Reads several fields of a row, or runs along rows, with one look for the segment. */
export class RowCursor {
  private segment: Segment;
  private cell = 0;

  /** The index must not grow while the cursor is in use. */
  constructor(private readonly index: NodeIndex) {
    this.segment = index.segmentOf(0);
  }

  moveTo(row: number): this {
    let { segment } = this;
    if (row < segment.firstRow || row >= segment.endRow)
      segment = this.segment = this.index.segmentOf(row);
    this.cell = (row - segment.firstRow) * ROW_COLUMNS;
    return this;
  }

  get nameId(): number {
    return this.segment.cells[this.cell + PACKED] & NAME_MASK;
  }

  /** A place in NODE_KINDS. */
  get kindNumber(): number {
    return (this.segment.cells[this.cell + PACKED] >>> KIND_SHIFT) & KIND_BITS;
  }

  get start(): number {
    return this.segment.offset + this.segment.cells[this.cell + START];
  }

  get isBroken(): boolean {
    return (this.segment.cells[this.cell + PACKED] & IS_BROKEN) !== 0;
  }

  /** The length of a row that has no rows inside it. It is 0 for any other, and for a few of those. */
  get leafLength(): number {
    const { cells } = this.segment;
    return cells[this.cell + SIZE] === 1 ? cells[this.cell + LENGTH] : 0;
  }

  /** For a row that has a `leafLength`. */
  get leafHasEndTag(): boolean {
    return (this.segment.cells[this.cell + PACKED] & HAS_END_TAG) !== 0;
  }

  /** The first row from `first` whose name does not have the mark `refused` in `marks`, or `end`. */
  skipNames(marks: Uint8Array, refused: number, first: number, end: number): number {
    for (let row = first; row < end;) {
      const { cells, endRow } = this.moveTo(row).segment;
      const stop = Math.min(end, endRow);
      row += countRefused(cells, marks, refused, this.cell + PACKED, stop - row);
      if (row < stop) return row;
    }
    return end;
  }
}

/** Most of the time of `//name` is spent here. It is small so that it is soon optimised. */
function countRefused(
  cells: Uint32Array,
  marks: Uint8Array,
  refused: number,
  first: number,
  most: number,
): number {
  let count = 0;
  while (count < most && marks[cells[first + count * ROW_COLUMNS] & NAME_MASK] === refused) count++;
  return count;
}
