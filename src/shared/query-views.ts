/** What the window is shown of searches, tables, summaries and validation. */
import type { NamedSchema, Verdict } from '../core/diagnostics/validation';
import type { FindMatch } from '../core/find/find';
import type { Column } from '../core/records/columns';
import type { StructureSummary } from '../core/records/summary';
import type { ValueResult } from '../core/view/search';
import type { XPathVersion } from '../core/xpath/evaluate';

export interface TaskStatus {
  /** Most tasks wait until the document has been read. */
  readonly state: 'idle' | 'waiting' | 'running' | 'done' | 'cancelled' | 'failed';
  /** From 0 to 1. */
  readonly fraction: number;
  readonly failure?: string;
  /** The task runs on the part that has been read, and goes on as that grows. */
  readonly followsReading?: boolean;
}

/** A remark on part of an expression. `from` and `to` count its UTF-16 units. */
export interface PatternNote {
  readonly message: string;
  readonly help: string | undefined;
  readonly from: number;
  readonly to: number;
  /** The W3C's code for an error in an XPath. */
  readonly code?: string;
  /** The other version of XPath, where it may be the one that was meant. */
  readonly offers?: XPathVersion;
}

export interface ShownText {
  readonly text: string;
  readonly clipped: boolean;
}

export interface SearchStatus extends TaskStatus {
  /** Rises with each search. */
  readonly revision: number;
  readonly pattern: string;
  readonly count: number;
  readonly listed: number;
  /** The version that an XPath was evaluated as. */
  readonly version?: XPathVersion;
  /** The start of an XPath's only result, unless that is a node of the document. */
  readonly value?: ShownText & { readonly type: string };
  readonly error?: PatternNote;
  readonly hint?: PatternNote;
  readonly whyEmpty?: PatternNote;
}

export type ResultRow =
  (FindMatch & { readonly line: number; readonly column: number }) | Omit<ValueResult, 'text'>;

export interface TableStatus extends TaskStatus {
  /** Rises when the rows, or their order, change. */
  readonly rowsRevision: number;
  readonly columnsRevision: number;
  /** Undefined until records have been found. */
  readonly path: string | undefined;
  readonly recordCount: number;
  /** The records are those of a part of the file. They are not sorted or filtered yet. */
  readonly isPartial: boolean;
  /** The records that pass the filters. */
  readonly length: number;
  readonly columnsFound: 'all' | 'so far' | 'too many';
}

export interface TableColumn extends Column {
  /** In characters, to suit its first values. */
  readonly width: number;
  readonly isNumeric: boolean;
}

export interface TableLine {
  readonly record: number;
  readonly firstColumn: number;
  readonly cells: readonly string[];
  /** The record is so large that only its start was read. */
  readonly partial: boolean;
}

export interface CellPlace {
  readonly index: number;
  /** -1 for the record as a whole. */
  readonly column: number;
}

export type StructureOverview = Omit<StructureSummary, 'paths'> & { readonly pathCount: number };

/** A distinct path of an element or an attribute. */
export interface StructureRow {
  readonly path: string;
  /** An attribute's starts with `@`. */
  readonly name: string;
  readonly depth: number;
  readonly count: number;
  readonly samples: readonly string[];
  /** Of the first element on the path. */
  readonly offset: number;
}

/** `beside` is `named`, with files beside the document standing in for remote addresses. */
export type SchemaChoice =
  { readonly use: 'named' | 'beside' | 'none' } | { readonly use: 'file'; readonly path: string };

export interface SchemaStatus {
  readonly choice: SchemaChoice;
  readonly named: readonly NamedSchema[];
  /** Undefined where there is nothing to validate against, or the document is not well-formed. */
  readonly verdict: Verdict | 'running' | 'cancelled' | undefined;
  readonly summary: string;
  readonly errorCount: number;
  readonly warningCount: number;
}

export interface QueryStatuses {
  readonly search: SearchStatus;
  readonly table: TableStatus;
  readonly structure: TaskStatus;
  readonly preview: TaskStatus;
  readonly schema: SchemaStatus;
}
