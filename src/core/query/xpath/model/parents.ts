import { PAGE_BITS, PAGE_ROWS, ROW_MASK } from '../../../collections/shared-table';
import { ROW_COLUMNS, SIZE } from '../../../tree/index-format';
import type { NodeIndex } from '../../../tree/node-index';

/** These cost about as much as a table for the page. */
const WALKS_PER_PAGE = 64;

/** The index finds a parent by a walk, which is too slow to take for every node. */
export class Parents {
  private readonly pages: (Int32Array | undefined)[];
  private readonly walks: Uint16Array;

  constructor(private readonly index: NodeIndex) {
    this.pages = index.rows.pages.map(() => undefined);
    this.walks = new Uint16Array(this.pages.length);
  }

  of(row: number): number {
    const page = row >>> PAGE_BITS;
    const parents = this.pages[page];
    if (parents) return parents[row & ROW_MASK];
    if (++this.walks[page] <= WALKS_PER_PAGE) return this.index.parent(row);
    return this.findPage(page)[row & ROW_MASK];
  }

  private findPage(page: number): Int32Array {
    const { index } = this;
    const first = page * PAGE_ROWS;
    const cells = index.rows.pages[page];
    const parents = new Int32Array(Math.min(PAGE_ROWS, index.rowCount - first));
    // The page's outermost rows are children of its first row's ancestors.
    let parent = index.parent(first);
    for (let at = 0; at < parents.length;) {
      while (parent > 0 && index.subtreeEnd(parent) <= first + at) parent = index.parent(parent);
      const end = parent < 0 ? parents.length : index.subtreeEnd(parent) - first;
      at = adopt(cells, parents, parent, at, end);
    }
    adoptWithin(cells, parents, first);
    return (this.pages[page] = parents);
  }
}

/** Gives a run of siblings their parent, and returns the place after them. An open row has size 0. */
function adopt(
  cells: Uint32Array,
  parents: Int32Array,
  parent: number,
  from: number,
  end: number,
): number {
  const stop = Math.min(end, parents.length);
  let at = from;
  for (; at < stop; at += cells[at * ROW_COLUMNS + SIZE] || PAGE_ROWS) parents[at] = parent;
  return at;
}

function adoptWithin(cells: Uint32Array, parents: Int32Array, first: number): void {
  for (let at = 0; at < parents.length; at++) {
    const size = cells[at * ROW_COLUMNS + SIZE] || PAGE_ROWS;
    if (size > 1) adopt(cells, parents, first + at, at + 1, at + size);
  }
}
