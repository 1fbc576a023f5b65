import type { TableUpdate } from '../collections/shared-table';
import type { Dtd } from '../parse/dtd/dtd';

// A row is four 32-bit numbers. Rows are in document order, and row 0 is the document.
export const ROW_COLUMNS = 4;
/** The low 32 bits of the offset. */
export const START = 0;
/** Bytes; 0 while the element is open; VERY_LONG where `longEnds` has the end. */
export const LENGTH = 1;
/** Rows in the subtree, its own included; 0 while the element is open. */
export const SIZE = 2;
/** From the lowest bit: name number (22 bits), kind (3), flags (3), high bits of the offset (4). */
export const PACKED = 3;

export const VERY_LONG = 0xffffffff;
export const NAME_MASK = (1 << 22) - 1;
export const KIND_SHIFT = 22;
export const KIND_BITS = 7;
export const TEXT_BEFORE = 1 << 25;
export const TEXT_AT_END = 1 << 26;
export const HAS_END_TAG = 1 << 27;
export const HIGH_START_SHIFT = 28;
export const FOUR_GB = 2 ** 32;

export const NODE_KINDS = [
  'document',
  'element',
  'comment',
  'processingInstruction',
  'doctype',
  'declaration',
] as const;
export type NodeKind = (typeof NODE_KINDS)[number];

/** Only the first row of each block has its parent stored. The others' is a short walk away. */
export const BLOCK_BITS = 5;
export const BLOCK_MASK = (1 << BLOCK_BITS) - 1;

/** The line and column are stored for every multiple of this offset. */
export const LINE_MARK_BYTES = 8192;
export const MARK_LINE = 0;
export const MARK_COLUMN = 1;

/** Token marks are places where scanning can start afresh. */
export const MARK_TOKEN = 0;
export const MARK_OFFSET = 1;

/** How far the index has come. */
export interface IndexExtent {
  readonly rowCount: number;
  readonly elementCount: number;
  readonly tokenCount: number;
  readonly bytesIndexed: number;
  readonly lineCount: number;
  readonly complete: boolean;
  /** Rises when rows of an earlier update have changed parents, so that what was counted is stale. */
  readonly revision: number;
}

/** All that has changed since the last update. */
export interface IndexUpdate {
  readonly extent: IndexExtent;
  readonly rows: TableUpdate;
  readonly blockParents: TableUpdate;
  readonly lineMarks: TableUpdate;
  readonly tokenMarks: TableUpdate;
  readonly newNames: readonly string[];
  readonly longEnds: ReadonlyMap<number, number>;
  /** Given when it has changed. */
  readonly dtd: Dtd | undefined;
}
