import type { TableUpdate } from '../collections/shared-table';
import type { Dtd } from '../parse/dtd/dtd';

export * from './row-layout';

export const VERY_LONG = 0xffffffff;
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

/** The line and column are stored for every multiple of this offset. */
export const LINE_MARK_BYTES = 8192;
export const MARK_LINE = 0;
export const MARK_COLUMN = 1;

/** Token marks are places where scanning can start afresh. */
export const MARK_TOKEN = 0;
export const MARK_OFFSET = 1;

/** Markup between rows that does not follow the grammar: what recovery set aside, and broken CDATA. */
export const IRREGULAR_FROM = 0;
export const IRREGULAR_TO = 1;
export const IRREGULAR_TYPE = 2;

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
  readonly irregular: TableUpdate;
  readonly newNames: readonly string[];
  readonly longEnds: ReadonlyMap<number, number>;
  /** Given when it has changed. */
  readonly dtd: Dtd | undefined;
}
