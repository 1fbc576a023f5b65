import { PAGE_BITS, PAGE_ROWS, ROW_MASK } from '../../../collections/shared-table';
import { ROW_COLUMNS, SIZE } from '../../../tree/index-format';
import type { NodeIndex } from '../../../tree/node-index';

/** The index finds a parent by a walk, which is too slow to take for every node. */
export class Parents {
  private readonly pages: (Int32Array | undefined)[];

  constructor(private readonly index: NodeIndex) {
    this.pages = index.rows.pages.map(() => undefined);
  }

  of(row: number): number {
    const page = row >>> PAGE_BITS;
    return (this.pages[page] ?? this.findPage(page))[row & ROW_MASK];
  }

  private findPage(page: number): Int32Array {
    const { index } = this;
    const first = page * PAGE_ROWS;
    const count = Math.min(PAGE_ROWS, index.rowCount - first);
    const parents = new Int32Array(count);
    const cells = index.rows.pages[page];
    // The page's outermost rows are children of its first row's ancestors.
    let parent = index.parent(first);
    for (let at = 0; at < count;) {
      while (parent > 0 && index.subtreeEnd(parent) <= first + at) parent = index.parent(parent);
      at = adopt(cells, parents, parent, at, parent < 0 ? count : index.subtreeEnd(parent) - first);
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
