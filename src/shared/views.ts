/** What the window is given to show. Each is about a screenful, whatever the size of the file. */
import type { Diagnostic, Position, Severity } from '../core/diagnostics/diagnostic';
import type { ByteRange } from '../core/text/position';
import type { TreeNode } from '../core/index/child-list';
import type { ProblemRow } from '../core/view/problem-list';
import type { SourceWindow } from '../core/view/source-window';
import type { TreeRowKind, TreeRow } from '../core/view/tree-row';
import type { EditStatus } from './edits';
import type { QueryStatuses } from './query-views';
import type { Panes, ReadChoices, Settings } from './settings';

export interface Preferences {
  readonly settings: Settings;
  readonly recent: readonly RecentFile[];
  /** The path of the OASIS catalog that the user has set. */
  readonly catalog?: string;
}

export interface RecentFile {
  readonly path: string;
  readonly name: string;
  readonly folder: string;
}

export interface Startup extends Preferences {
  readonly isMac: boolean;
  readonly versions: { readonly xylem: string; readonly electron: string };
  /** The panes, as they were when the app last closed. */
  readonly panes: Panes | undefined;
  readonly activeId: number | undefined;
  /** The id of the document that was opened last. Its first batch may come after this answer. */
  readonly newestId: number;
  readonly samples: readonly { readonly name: string; readonly about: string }[];
  /** Things to tell the user once, such as a damaged store. */
  readonly notices: readonly string[];
  /** Documents whose edits were never saved or discarded. */
  readonly recovered: readonly { readonly name: string; readonly time: number }[];
}

export interface JobStatus {
  /** From 0 to 1. */
  readonly fraction: number;
  readonly paused: boolean;
}

/**
 * Whether the bytes that edits refer to would survive another program's writing into the file.
 * They are `exposed` where there is no room for a copy, and `lost` once they are overwritten.
 */
export type OriginalState = 'safe' | 'copying' | 'exposed' | 'lost';

export interface DocumentStatus extends QueryStatuses {
  readonly id: number;
  /** Rises each time the file is read anew, which voids every row and offset. */
  readonly revision: number;
  readonly name: string;
  /** Undefined for pasted text and samples. */
  readonly path: string | undefined;
  readonly options: ReadChoices;
  readonly state: 'reading' | 'ready' | 'cancelled' | 'failed';
  readonly failure: string | undefined;
  readonly reading: JobStatus | undefined;
  /** A job that writes a file or works out an edit, and its name: "Saving". */
  readonly work: (JobStatus & { readonly doing: string }) | undefined;
  readonly edit: EditStatus;
  /** What has become of the file since it was opened. */
  readonly disk: 'same' | 'changed' | 'missing';
  /** Before the first edit, what it would be then. */
  readonly original: OriginalState;
  /** The bytes under the index were overwritten, so nothing more can be shown. */
  readonly stale: boolean;
  readonly fileBytes: number;
  /** Bytes of the UTF-8 form that can be shown so far. */
  readonly sourceBytes: number;
  readonly encoding: string | undefined;
  readonly compressed: boolean;
  readonly lineEnds: string | undefined;
  readonly lineCount: number;
  readonly elementCount: number;
  /** Errors of well-formedness. Those of validation are counted in `schema`. */
  readonly errorCount: number;
  readonly warningCount: number;
  readonly listedProblems: number;
  readonly stoppedEarly: boolean;
}

export interface TokenRow extends Position {
  readonly type: string;
  readonly name?: string | undefined;
  readonly preview: string;
  readonly endOffset: number;
}

export interface ListRows {
  tree: TreeRow;
  tokens: TokenRow;
  problems: ProblemRow;
}

export interface RowRange {
  readonly first: number;
  readonly count: number;
}

/** Some rows of a list that may have millions. */
export interface Page<Row> {
  /** Rises with each page made, since a pushed page can cross a requested one. */
  readonly serial: number;
  readonly length: number;
  readonly first: number;
  readonly rows: readonly Row[];
}

export type Pages = { readonly [List in keyof ListRows]?: Page<ListRows[List]> };

/** For each document with news: its progress, and the rows, tokens and problems now on screen. */
export type Batch = readonly { readonly status: DocumentStatus; readonly pages: Pages }[];

export type { ByteRange };

export interface TreeFocus {
  readonly index: number;
  readonly length: number;
  readonly node: TreeNode;
  readonly span: ByteRange;
  readonly version: number;
}

export interface ProblemFocus {
  readonly index: number;
  readonly length: number;
  /** Undefined on the heading of a group. `order` is the place among all problems, by offset. */
  readonly problem: { readonly order: number; readonly diagnostic: Diagnostic } | undefined;
}

export interface AttributeDetails extends ByteRange {
  readonly name: string;
  readonly value: string;
  readonly clipped: boolean;
  readonly defaulted: boolean;
  readonly holdsXml: boolean;
}

export interface Details {
  readonly version: number;
  readonly kind: TreeRowKind;
  readonly name: string;
  /** Undefined for what XPath cannot address. */
  readonly path: string | undefined;
  readonly start: Position;
  /** Undefined while the element's end has not been read. */
  readonly end: Position | undefined;
  readonly childCount: number;
  readonly attributes: readonly AttributeDetails[];
  readonly attributeCount: number;
  /** The attribute names of its first children, to sort them by. */
  readonly childAttributes: readonly string[];
  readonly namespaces: readonly { readonly prefix: string; readonly uri: string }[];
  readonly text:
    { readonly text: string; readonly clipped: boolean; readonly holdsXml: boolean } | undefined;
  /** Where "Go to child" counts: in this element if it is expanded, else in its parent. */
  readonly family: { readonly row: number; readonly name: string; readonly count: number };
}

export interface SourceFault extends ByteRange {
  readonly severity: Severity;
  readonly message: string;
}

export interface SourcePage extends SourceWindow {
  readonly version: number;
  /** The size of the whole text in that version. */
  readonly end: number;
  readonly faults: readonly SourceFault[];
  readonly matches: readonly ByteRange[];
}

export type ExportOutcome =
  | { readonly outcome: 'dismissed' | 'cancelled' }
  | {
      readonly outcome: 'written';
      readonly name: string;
      readonly records?: number;
      readonly notes: readonly string[];
    };
