// The index is a list of segments, each of which describes one stretch of the document. A segment
// never changes, and holds nothing that depends on where the stretch stands. So threads can build
// segments side by side, and the index of an edited document can share those that the edit left alone.

import { sharedBuffer } from '../text/bytes';
import type { Position } from '../diagnostics/diagnostic';
import { NAME_MASK, PACKED, ROW_COLUMNS } from './row-layout';
import { findSiblingRuns } from './sibling-runs';

export const NODE_KINDS = [
  'document',
  'element',
  'comment',
  'processingInstruction',
  'doctype',
  'declaration',
] as const;
export type NodeKind = (typeof NODE_KINDS)[number];

/** A segment has a line mark at every multiple of this from its start. */
export const LINE_MARK_BYTES = 8192;

/** What a segment holds, as lists of 32-bit numbers. Offsets and rows count from its start. */
export interface SegmentContent<List = Uint32Array> {
  /** See row-layout.ts. */
  readonly rows: List;
  /** A line and a column each, as in a position that is relative to the start. */
  readonly lineMarks: List;
  /** A token's number and its offset each: places from which tokens can be listed. */
  readonly tokenMarks: List;
  /** The start, end and type of each token that the bytes alone would not show for what it is. */
  readonly irregular: List;
  /** For each element of an earlier segment that ends here: its end, the rows before that, and its flags. */
  readonly closes: List;
  /** The rows of the elements that are still open at the end, outermost first. */
  readonly opens: List;
  /** See sibling-runs.ts. A tally is a row, and how many in its run have its kind and name. */
  readonly siblingRuns: List;
  readonly siblingTallies: List;
  readonly length: number;
  /** How many bytes after its end were read to make it. */
  readonly readAhead: number;
  readonly elementCount: number;
  readonly tokenCount: number;
  /** The line and column of the end, relative to the start. */
  readonly endLine: number;
  readonly endColumn: number;
  /** 1 if character data other than white space follows the last markup. */
  readonly hasTextAtEnd: number;
  /** 1 if the last token is text. */
  readonly endsInText: number;
}

const LISTS = [
  'rows',
  'lineMarks',
  'tokenMarks',
  'irregular',
  'closes',
  'opens',
  'siblingRuns',
  'siblingTallies',
] as const;
const NUMBERS = [
  'length',
  'readAhead',
  'elementCount',
  'tokenCount',
  'endLine',
  'endColumn',
  'hasTextAtEnd',
  'endsInText',
] as const;
const HEADER_LENGTH = NUMBERS.length + LISTS.length;

/** One block of shared memory, so that posting a segment to another thread copies nothing. */
export function packSegment(
  scanned: Omit<SegmentContent<ArrayLike<number>>, 'siblingRuns' | 'siblingTallies'>,
  findsRuns = true,
): ArrayBufferLike {
  const runs = findsRuns
    ? findSiblingRuns(scanned.rows, scanned.closes)
    : { siblingRuns: [], siblingTallies: [] };
  const content = { ...scanned, ...runs };
  const lists = LISTS.map((name) => content[name]);
  const header = [...NUMBERS.map((name) => content[name]), ...lists.map(({ length }) => length)];
  const total = lists.reduce((sum, { length }) => sum + length, HEADER_LENGTH);
  const numbers = new Uint32Array(sharedBuffer(4 * total));
  let at = 0;
  for (const list of [header, ...lists]) {
    numbers.set(list, at);
    at += list.length;
  }
  return numbers.buffer;
}

export function unpackSegment(buffer: ArrayBufferLike): SegmentContent {
  const numbers = new Uint32Array(buffer);
  let at = HEADER_LENGTH;
  const content: Record<string, number | Uint32Array> = {};
  NUMBERS.forEach((name, place) => (content[name] = numbers[place]));
  LISTS.forEach((name, place) => {
    content[name] = numbers.subarray(at, (at += numbers[NUMBERS.length + place]));
  });
  return content as unknown as SegmentContent;
}

/** Gives the rows of a new segment the name numbers of the index that it joins. */
export function renumberNames(buffer: ArrayBufferLike, numbers: ArrayLike<number>): void {
  const { rows } = unpackSegment(buffer);
  for (let at = PACKED; at < rows.length; at += ROW_COLUMNS)
    rows[at] = (rows[at] & ~NAME_MASK) | numbers[rows[at] & NAME_MASK];
}

/** A segment, and where it stands in one index. */
export interface PlacedSegment {
  readonly buffer: ArrayBufferLike;
  /** The row of the innermost element that is open at its start. */
  readonly parent: number;
  /** What lets a later scan pass over the stretch, if it can: a packed SegmentSummary. */
  readonly summary: ArrayBufferLike | undefined;
}

/** A segment as the readers of one index use it. */
export class Segment {
  readonly content: SegmentContent;
  readonly cells: Uint32Array;
  readonly offset: number;
  readonly endRow: number;
  /** The next segment that has rows. */
  next: Segment = this;
  /** By row, once it has been asked for. */
  parents: Int32Array | undefined = undefined;

  constructor(
    readonly placed: PlacedSegment,
    readonly start: Position,
    readonly firstRow: number,
    readonly firstToken: number,
    /** Stands after the last segment, so that looking for any row ends. */
    isSentinel = false,
  ) {
    this.content = unpackSegment(placed.buffer);
    this.cells = this.content.rows;
    this.offset = start.offset;
    this.endRow = isSentinel ? 2 ** 30 - 1 : firstRow + this.cells.length / ROW_COLUMNS;
  }
}

/** An element that goes on past the end of the segment that has its row. */
export interface LongElement {
  readonly row: number;
  /** Its parent; or, if that has since been ended early, a former parent. */
  readonly parent: number;
  /** `end`, `size` and `flags` are 0 while the element is open. */
  readonly end: number;
  readonly size: number;
  readonly flags: number;
}
