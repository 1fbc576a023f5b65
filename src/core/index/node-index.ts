import { type ByteRange, absolutePosition, FIRST_POSITION } from '../text/position';
import { lastAtMost } from '../collections/search';
import type { Position } from '../diagnostics/diagnostic';
import { type Dtd, emptyDtd } from '../scan/dtd/dtd';
import * as layout from './row-layout';
import {
  LINE_MARK_BYTES,
  type LongElement,
  NODE_KINDS,
  type NodeKind,
  packSegment,
  type PlacedSegment,
  Segment,
} from './segment';

export { NODE_KINDS, type NodeKind };

const { HAS_END_TAG, IS_BROKEN, IS_EMPTY_TAG, TEXT_AT_END, TEXT_BEFORE } = layout;
const { KIND_BITS, KIND_SHIFT, LENGTH, NAME_MASK, PACKED, ROW_COLUMNS, SIZE, START } = layout;

export const NO_ROW = -1;

/** The segment of a row is looked up among pages of this many bits of rows. */
const PAGE_BITS = 10;

/** What a reader needs in order to catch up. Posting it to another thread copies no row. */
export interface IndexUpdate {
  readonly segments: readonly PlacedSegment[];
  /** The long elements that have started or ended since the last update. */
  readonly longElements: readonly LongElement[];
  /** Rows whose text before them has gone to an element that was ended early. */
  readonly rowsWithoutText: readonly number[];
  /** The names from the number `firstName` on. */
  readonly firstName: number;
  readonly names: readonly string[];
  /** Given when it has changed. */
  readonly dtd: Dtd | undefined;
  readonly complete: boolean;
  /** Rises when rows of an earlier update have changed parents, so that what was counted is stale. */
  readonly revision: number;
}

export interface IrregularToken extends ByteRange {
  readonly type: number;
}

/** Two rows of zeros, since readers look one row past the last. */
let blankRows: ArrayBufferLike | undefined;

function sentinel(firstRow: number): Segment {
  blankRows ??= packSegment({
    rows: new Uint32Array(2 * ROW_COLUMNS),
    ...{ lineMarks: [], tokenMarks: [], irregular: [], closes: [], opens: [] },
    ...{ length: 0, readAhead: 0, elementCount: 0, tokenCount: 0, endLine: 0, endColumn: 0 },
    ...{ hasTextAtEnd: 0, endsInText: 0 },
  });
  const placed = { buffer: blankRows, parent: NO_ROW, summary: undefined };
  return new Segment(placed, FIRST_POSITION, firstRow, 0, true);
}

/**
 * Reads the node index, on any thread and while it is still being built. It shows what its latest
 * update gave it, so that its answers agree with each other.
 */
export class NodeIndex {
  rowCount = 0;
  elementCount = 0;
  complete = false;
  revision = 0;
  dtd: Dtd = emptyDtd();
  /** By name number. A number that the document does not use has the empty name. */
  readonly names: string[] = [];
  /** How far the index has come. */
  reached = FIRST_POSITION;

  private readonly segments: Segment[] = [];
  private readonly segmentsWithRows: Segment[] = [];
  /** The first segment that has a row of each page. */
  private readonly pages: Segment[] = [sentinel(0)];
  private readonly longElements = new Map<number, LongElement>();
  private readonly rowsWithoutText = new Set<number>();
  private segmentTokens = 0;

  static of(update: IndexUpdate): NodeIndex {
    const index = new NodeIndex();
    index.apply(update);
    return index;
  }

  get count(): number {
    return this.rowCount;
  }

  get bytesIndexed(): number {
    return this.reached.offset;
  }

  get lineCount(): number {
    return this.reached.line;
  }

  /** The start and the end of the document count as tokens. */
  get tokenCount(): number {
    return this.segmentTokens + (this.complete ? 1 : 0);
  }

  apply(update: IndexUpdate): void {
    for (const placed of update.segments) this.append(placed);
    for (const element of update.longElements) this.longElements.set(element.row, element);
    for (const row of update.rowsWithoutText) this.rowsWithoutText.add(row);
    update.names.forEach((name, at) => (this.names[update.firstName + at] = name));
    this.dtd = update.dtd ?? this.dtd;
    this.complete = update.complete;
    if (update.revision !== this.revision)
      for (const segment of this.segmentsWithRows) segment.parents = undefined;
    this.revision = update.revision;
  }

  /** One update that gives a new reader, on another thread, all that this one has. */
  snapshot(): IndexUpdate {
    const { names, dtd, complete, revision } = this;
    return {
      segments: this.segments.map(({ placed }) => placed),
      longElements: [...this.longElements.values()],
      rowsWithoutText: [...this.rowsWithoutText],
      ...{ firstName: 0, names, dtd, complete, revision },
    };
  }

  kind(row: number): NodeKind {
    return NODE_KINDS[(this.field(row, PACKED) >>> KIND_SHIFT) & KIND_BITS];
  }

  isElement(row: number): boolean {
    return ((this.field(row, PACKED) >>> KIND_SHIFT) & KIND_BITS) === layout.ELEMENT_KIND;
  }

  nameId(row: number): number {
    return this.field(row, PACKED) & NAME_MASK;
  }

  name(row: number): string {
    return this.names[this.nameId(row)];
  }

  start(row: number): number {
    const segment = this.segmentOf(row);
    return segment.offset + segment.cells[(row - segment.firstRow) * ROW_COLUMNS + START];
  }

  /** For an element that is still open, as far as the index has come. */
  end(row: number): number {
    const { cells, firstRow, offset } = this.segmentOf(row);
    const cell = (row - firstRow) * ROW_COLUMNS;
    if (cells[cell + SIZE] !== 0) return offset + cells[cell + START] + cells[cell + LENGTH];
    const long = this.longElements.get(row);
    return long?.size ? long.end : this.bytesIndexed;
  }

  isOpen(row: number): boolean {
    return this.field(row, SIZE) === 0 && !this.longElements.get(row)?.size;
  }

  /** The first row after this one's descendants. */
  subtreeEnd(row: number): number {
    const size = this.field(row, SIZE) || this.longElements.get(row)?.size;
    return size ? row + size : this.rowCount;
  }

  firstChild(row: number): number {
    return this.subtreeEnd(row) > row + 1 ? row + 1 : NO_ROW;
  }

  nextSibling(row: number): number {
    const next = this.subtreeEnd(row);
    return row > 0 && next < this.subtreeEnd(this.parent(row)) ? next : NO_ROW;
  }

  /** Parents are not stored. Those of a segment are worked out when one is first asked for. */
  parent(row: number): number {
    const segment = this.segmentOf(row);
    return (segment.parents ?? this.findParents(segment))[row - segment.firstRow];
  }

  /** The last row that starts at or before `offset`. */
  rowBefore(offset: number): number {
    const startOf = (row: number): number => this.start(row);
    return Math.max(0, lastAtMost(this.rowCount, startOf, offset));
  }

  /** The innermost row whose bytes include `offset`. */
  rowAt(offset: number): number {
    let row = this.rowBefore(offset);
    while (row > 0 && this.end(row) <= offset && !this.isOpen(row)) row = this.parent(row);
    return row;
  }

  /** Whether character data other than white space stands between this row and the markup before. */
  hasTextBefore(row: number): boolean {
    return (this.field(row, PACKED) & TEXT_BEFORE) !== 0 && !this.rowsWithoutText.has(row);
  }

  /** The same for the stretch before an element's end. */
  hasTextAtEnd(row: number): boolean {
    return (this.endFlags(row) & TEXT_AT_END) !== 0;
  }

  /** False for an empty tag, and where recovery closed the element. */
  hasEndTag(row: number): boolean {
    return (this.endFlags(row) & HAS_END_TAG) !== 0;
  }

  isEmptyTag(row: number): boolean {
    return (this.field(row, PACKED) & IS_EMPTY_TAG) !== 0;
  }

  /** Whether the start tag, comment or instruction needs the tolerant reader. */
  isBroken(row: number): boolean {
    return (this.field(row, PACKED) & IS_BROKEN) !== 0;
  }

  /**
   * The tokens that start in a range and that the bytes alone would not show for what they are:
   * stray markup, broken start tags and CDATA sections, references to entities that are not plain
   * text, and the byte order mark.
   */
  *irregularTokens(from: number, to: number): Generator<IrregularToken> {
    const { segments } = this;
    for (let at = this.segmentNumberAt(from); at < segments.length; at++) {
      const { offset, content } = segments[at];
      if (offset >= to) return;
      const { irregular } = content;
      const startOf = (token: number): number => offset + irregular[3 * token];
      const count = irregular.length / 3;
      for (let token = lastAtMost(count, startOf, from - 1) + 1; token < count; token++) {
        if (startOf(token) >= to) return;
        const type = irregular[3 * token + 2];
        yield { from: startOf(token), to: offset + irregular[3 * token + 1], type };
      }
    }
  }

  /** The last line mark that passes a test, which must pass for all marks up to some place. */
  lastLineMark(passes: (mark: Position) => boolean): Position {
    const { segments } = this;
    const lastOf = (count: number, markAt: (at: number) => Position): number =>
      lastAtMost(count, (at) => (passes(markAt(at)) ? 0 : 1), 0);
    const found = lastOf(segments.length, (at) => segments[at].start);
    if (found < 0) return FIRST_POSITION;
    const { start, content } = segments[found];
    const markAt = (at: number): Position => {
      const [line, column] = content.lineMarks.subarray(2 * at);
      return absolutePosition(start, { offset: at * LINE_MARK_BYTES, line, column });
    };
    const mark = lastOf(content.lineMarks.length / 2, markAt);
    return mark < 0 ? start : markAt(mark);
  }

  /** The last place that tokens can be listed from, at or before a token's number or an offset. */
  lastTokenMark(key: 'token' | 'offset', value: number): { token: number; offset: number } {
    const { segments } = this;
    const column = key === 'token' ? 0 : 1;
    const baseOf = (at: number): number => segments[at][key === 'token' ? 'firstToken' : 'offset'];
    for (let at = lastAtMost(segments.length, baseOf, value); at >= 0; at--) {
      const { firstToken, offset, content } = segments[at];
      const marks = content.tokenMarks;
      const mark = lastAtMost(
        marks.length / 2,
        (one) => marks[2 * one + column],
        value - baseOf(at),
      );
      if (mark >= 0)
        return { token: firstToken + marks[2 * mark], offset: offset + marks[2 * mark + 1] };
    }
    return { token: 0, offset: 0 };
  }

  /** For RowCursor, which is the way to the cells from outside this folder. */
  segmentOf(row: number): Segment {
    let segment = this.pages[row >>> PAGE_BITS];
    while (row >= segment.endRow) segment = segment.next;
    return segment;
  }

  private field(row: number, column: number): number {
    const segment = this.segmentOf(row);
    return segment.cells[(row - segment.firstRow) * ROW_COLUMNS + column];
  }

  private endFlags(row: number): number {
    const { cells, firstRow } = this.segmentOf(row);
    const cell = (row - firstRow) * ROW_COLUMNS;
    return cells[cell + SIZE] !== 0
      ? cells[cell + PACKED]
      : (this.longElements.get(row)?.flags ?? 0);
  }

  private segmentNumberAt(offset: number): number {
    const { segments } = this;
    return Math.max(
      0,
      lastAtMost(segments.length, (at) => segments[at].offset, offset),
    );
  }

  private append(placed: PlacedSegment): void {
    const { pages, segmentsWithRows } = this;
    const segment = new Segment(placed, this.reached, this.rowCount, this.segmentTokens);
    const { length, endLine, endColumn, elementCount, tokenCount } = segment.content;
    this.segments.push(segment);
    this.reached = absolutePosition(this.reached, {
      offset: length,
      line: endLine,
      column: endColumn,
    });
    this.elementCount += elementCount;
    this.segmentTokens += tokenCount;
    if (segment.endRow === this.rowCount) return;

    const last = segmentsWithRows.at(-1);
    if (last) last.next = segment;
    segmentsWithRows.push(segment);
    segment.next = sentinel(segment.endRow);
    const firstNewPage = Math.ceil(this.rowCount / (1 << PAGE_BITS));
    this.rowCount = segment.endRow;
    for (let page = firstNewPage; page <= this.rowCount >>> PAGE_BITS; page++)
      pages[page] = segment;
  }

  private findParents(segment: Segment): Int32Array {
    const { cells, firstRow, placed } = segment;
    const parents = new Int32Array(cells.length / ROW_COLUMNS);
    let parent = placed.parent;
    let parentEnd = parent < 0 ? Infinity : this.subtreeEnd(parent);
    for (let at = 0; at < parents.length; at++) {
      const row = firstRow + at;
      while (row >= parentEnd) {
        if (parent >= firstRow) parent = parents[parent - firstRow];
        else parent = this.longElements.get(parent)?.parent ?? NO_ROW;
        parentEnd = parent < 0 ? Infinity : this.subtreeEnd(parent);
      }
      parents[at] = parent;
      const size = cells[at * ROW_COLUMNS + SIZE];
      if (size === 1) continue;
      parent = row;
      parentEnd = size === 0 ? this.subtreeEnd(row) : row + size;
    }
    return (segment.parents = parents);
  }
}
