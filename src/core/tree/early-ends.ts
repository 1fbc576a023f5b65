import { lastAtMost } from '../collections/search';
import type { TableWriter } from '../collections/shared-table';
import type { MeantEnd } from '../parse/scan-state';
import * as format from './index-format';

const {
  BLOCK_BITS,
  FOUR_GB,
  HIGH_START_SHIFT,
  LENGTH,
  PACKED,
  SIZE,
  START,
  TEXT_AT_END,
  TEXT_BEFORE,
} = format;

/**
 * A missing end tag shows only where an outer element ends. By then all the siblings that follow
 * have been indexed as its children; this hands them back. A row's parent follows from the sizes
 * of the rows before it, so ending the element early is nearly all that it takes.
 */
export class EarlyEnds {
  /** Rises when rows that readers may have seen get another parent. */
  revision = 0;
  /** The elements ended early since `mendBlockParents`, each with its parent. */
  private readonly parents = new Map<number, number>();
  private firstMoved = Infinity;

  constructor(
    private readonly rows: TableWriter<Uint32Array>,
    private readonly blockParents: TableWriter<Uint32Array>,
  ) {}

  startOf(row: number): number {
    return this.rows.get(row, START) + (this.rows.get(row, PACKED) >>> HIGH_START_SHIFT) * FOUR_GB;
  }

  /** Ends an open element at `end`. Returns false, and does nothing, where no row would move. */
  close(
    row: number,
    parent: number,
    { offset: end, holdsText }: MeantEnd,
    rowsPublished: number,
  ): boolean {
    const { rows } = this;
    const size = 1 + lastAtMost(rows.length - row, (at) => this.startOf(row + at), end - 1);
    const length = end - this.startOf(row);
    const next = row + size;
    if (next === rows.length || length >= format.VERY_LONG) return false;
    if (rows.get(next, PACKED) & TEXT_BEFORE && holdsText) {
      rows.set(row, PACKED, rows.get(row, PACKED) | TEXT_AT_END);
      rows.set(next, PACKED, rows.get(next, PACKED) & ~TEXT_BEFORE);
    }
    rows.set(row, LENGTH, length);
    rows.set(row, SIZE, size);
    this.parents.set(row, parent);
    this.firstMoved = Math.min(this.firstMoved, next);
    if (next < rowsPublished) this.revision++;
    return true;
  }

  /** Stale entries still lead to the right parent, but by a walk as long as the chain of faults. */
  mendBlockParents(): void {
    const { parents, blockParents, rows } = this;
    if (parents.size === 0) return;
    for (
      let block = Math.ceil(this.firstMoved / (1 << BLOCK_BITS));
      block < blockParents.length;
      block++
    ) {
      const stored = blockParents.get(block, 0);
      let parent = stored;
      while (parents.has(parent) && parent + rows.get(parent, SIZE) <= block << BLOCK_BITS) {
        parent = parents.get(parent) ?? 0;
      }
      if (parent === stored) continue;
      parents.set(stored, parent);
      blockParents.set(block, 0, parent);
    }
    parents.clear();
    this.firstMoved = Infinity;
  }
}
