import { lastAtMost } from '../collections/search';
import { PAGE_BITS, ROW_MASK, TableReader } from '../collections/shared-table';
import { type Dtd, emptyDtd } from '../parse/dtd/dtd';
import {
  BLOCK_BITS,
  BLOCK_MASK,
  FOUR_GB,
  HAS_END_TAG,
  HIGH_START_SHIFT,
  type IndexExtent,
  type IndexUpdate,
  IRREGULAR_FROM,
  IRREGULAR_TO,
  IRREGULAR_TYPE,
  KIND_BITS,
  KIND_SHIFT,
  LENGTH,
  NAME_MASK,
  NODE_KINDS,
  type NodeKind,
  PACKED,
  ROW_COLUMNS,
  SIZE,
  START,
  TEXT_AT_END,
  TEXT_BEFORE,
  VERY_LONG,
} from './index-format';

export type { IndexUpdate, NodeKind };
export const NO_ROW = -1;
const NEARBY_STEPS = 256;

/**
 * Reads the node index, on any thread and while it is still being built. It shows the rows of the
 * latest update that it was given, so that its answers agree with each other.
 */
export class NodeIndex implements IndexExtent {
  rowCount = 0;
  elementCount = 0;
  tokenCount = 0;
  bytesIndexed = 0;
  lineCount = 1;
  complete = false;
  revision = 0;
  dtd: Dtd = emptyDtd();
  /** By name number. */
  readonly names: string[] = [];
  readonly lineMarks = new TableReader(Float64Array, 2);
  readonly tokenMarks = new TableReader(Float64Array, 2);
  readonly rows = new TableReader(Uint32Array, ROW_COLUMNS);
  private readonly irregular = new TableReader(Float64Array, 3);
  private readonly blockParents = new TableReader(Uint32Array, 1);
  /** By block: the innermost row that holds all of it and the row after it, where known. */
  private readonly blockSpanners = new Map<number, number>();
  private longEnds: ReadonlyMap<number, number> = new Map();

  get count(): number {
    return this.rowCount;
  }

  apply(update: IndexUpdate): void {
    this.rows.apply(update.rows);
    this.blockParents.apply(update.blockParents);
    this.lineMarks.apply(update.lineMarks);
    this.tokenMarks.apply(update.tokenMarks);
    this.irregular.apply(update.irregular);
    for (const name of update.newNames) this.names.push(name);
    this.longEnds = update.longEnds;
    this.dtd = update.dtd ?? this.dtd;
    if (update.extent.revision !== this.revision) this.blockSpanners.clear();
    Object.assign(this, update.extent);
  }

  /** One update that gives a new reader, on another thread, all that this one has. */
  snapshot(): IndexUpdate {
    const { rowCount, elementCount, tokenCount, bytesIndexed, lineCount, complete, revision } =
      this;
    return {
      extent: { rowCount, elementCount, tokenCount, bytesIndexed, lineCount, complete, revision },
      rows: this.rows.snapshot(),
      blockParents: this.blockParents.snapshot(),
      lineMarks: this.lineMarks.snapshot(),
      tokenMarks: this.tokenMarks.snapshot(),
      irregular: this.irregular.snapshot(),
      newNames: this.names,
      longEnds: this.longEnds,
      dtd: this.dtd,
    };
  }

  kind(row: number): NodeKind {
    return NODE_KINDS[(this.field(row, PACKED) >>> KIND_SHIFT) & KIND_BITS];
  }

  nameId(row: number): number {
    return this.field(row, PACKED) & NAME_MASK;
  }

  name(row: number): string {
    return this.names[this.nameId(row)];
  }

  start(row: number): number {
    return this.field(row, START) + (this.field(row, PACKED) >>> HIGH_START_SHIFT) * FOUR_GB;
  }

  /** For an element that is still open, as far as the index has come. */
  end(row: number): number {
    return Math.min(this.writtenEnd(row), this.bytesIndexed);
  }

  isOpen(row: number): boolean {
    return !this.complete && this.writtenEnd(row) > this.bytesIndexed;
  }

  /** The first row after this one's descendants. */
  subtreeEnd(row: number): number {
    const size = this.field(row, SIZE);
    return size === 0 || row + size > this.rowCount ? this.rowCount : row + size;
  }

  firstChild(row: number): number {
    return this.subtreeEnd(row) > row + 1 ? row + 1 : NO_ROW;
  }

  nextSibling(row: number): number {
    const next = this.subtreeEnd(row);
    return row > 0 && next < this.subtreeEnd(this.parent(row)) ? next : NO_ROW;
  }

  /** An ancestor is either earlier in the same block, or an ancestor of the block's first row. */
  parent(row: number): number {
    if (row === 0) return NO_ROW;
    for (let at = row, steps = 0; steps < NEARBY_STEPS; steps++) {
      at = (at & BLOCK_MASK) === 0 ? this.blockParents.get(at >>> BLOCK_BITS, 0) : at - 1;
      if (this.subtreeEnd(at) > row) return at;
    }
    return this.distantParent(row);
  }

  /** The last row that starts at or before `offset`. */
  rowBefore(offset: number): number {
    return Math.max(
      0,
      lastAtMost(this.rowCount, (row) => this.start(row), offset),
    );
  }

  /** The innermost row whose bytes include `offset`. */
  rowAt(offset: number): number {
    let row = this.rowBefore(offset);
    while (row > 0 && this.writtenEnd(row) <= offset) row = this.parent(row);
    return row;
  }

  /** Whether character data other than white space stands between this row and the markup before. */
  hasTextBefore(row: number): boolean {
    return (this.field(row, PACKED) & TEXT_BEFORE) !== 0;
  }

  /** The same for the stretch before an element's end. */
  hasTextAtEnd(row: number): boolean {
    return (this.field(row, PACKED) & TEXT_AT_END) !== 0 && !this.isOpen(row);
  }

  /** The stray markup and broken CDATA sections that start in a range. */
  *irregularTokens(
    from: number,
    to: number,
  ): Generator<{ from: number; to: number; type: number }> {
    const { irregular } = this;
    const startOf = (at: number): number => irregular.get(at, IRREGULAR_FROM);
    let at = lastAtMost(irregular.length, startOf, from - 1) + 1;
    for (; at < irregular.length && startOf(at) < to; at++) {
      const type = irregular.get(at, IRREGULAR_TYPE);
      yield { from: startOf(at), to: irregular.get(at, IRREGULAR_TO), type };
    }
  }

  /** False for an empty tag, and where recovery closed the element. */
  hasEndTag(row: number): boolean {
    return (this.field(row, PACKED) & HAS_END_TAG) !== 0 && !this.isOpen(row);
  }

  /**
   * Where every block starts inside a record, the search would pass through all earlier records.
   * An ancestor that lies before an earlier block spans all of it, so what does is remembered.
   */
  private distantParent(row: number): number {
    const { blockSpanners } = this;
    const unknown: number[] = [];
    for (let at = row; ;) {
      const block = at >>> BLOCK_BITS;
      if ((at & BLOCK_MASK) !== 0) at--;
      else if (block === row >>> BLOCK_BITS) at = this.blockParents.get(block, 0);
      else {
        if (!blockSpanners.has(block)) unknown.push(block);
        at = blockSpanners.get(block) ?? this.blockParents.get(block, 0);
      }
      const end = this.subtreeEnd(at);
      while (unknown.length > 0 && end > (unknown[unknown.length - 1] + 1) * (BLOCK_MASK + 1))
        blockSpanners.set(unknown.pop() ?? 0, at);
      if (end > row) return at;
    }
  }

  private writtenEnd(row: number): number {
    const length = this.field(row, LENGTH);
    if (length === VERY_LONG) return this.longEnds.get(row) ?? Infinity;
    return length === 0 ? Infinity : this.start(row) + length;
  }

  private field(row: number, column: number): number {
    return this.rows.pages[row >>> PAGE_BITS][(row & ROW_MASK) * ROW_COLUMNS + column];
  }
}
