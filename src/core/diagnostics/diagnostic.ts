import type { Position } from '../text/position';
import type { DiagnosticCode } from './codes';

export type { Position };

/** A run of bytes, with the line and column of its start. */
export interface Span extends Position {
  readonly endOffset: number;
}

/** A second place that helps to explain a fault. */
export interface RelatedSpan extends Span {
  readonly label: string;
}

/** Replaces the bytes from `from` up to `to`, in the document's UTF-8 form, with `insert`. */
export interface Splice {
  readonly from: number;
  readonly to: number;
  readonly insert: string;
}

export interface Fix {
  /** What the fix does, as a command: `Write &amp;`. */
  readonly title: string;
  /** In file order, and never overlapping. */
  readonly splices: readonly Splice[];
  /** True where the fix invents or drops something, so that a person should look at it. */
  readonly guess: boolean;
}

/** Only an error makes a document fail. */
export type Severity = 'error' | 'warning' | 'note';

/** One fault, placed where a person must mend it. */
export interface Diagnostic extends Span {
  readonly severity: Severity;
  readonly code: DiagnosticCode;
  /** The cause, in plain words. It may quote the document, so show it as text only. */
  readonly message: string;
  /** The remedy. */
  readonly help: string;
  readonly related: readonly RelatedSpan[];
  readonly fix?: Fix;
}

/** Everything found in one document. */
export interface Findings {
  /** In file order. Past the limit on diagnostics kept, faults are counted but not listed. */
  readonly diagnostics: readonly Diagnostic[];
  readonly errorCount: number;
  readonly warningCount: number;
  readonly countsByCode: Readonly<Partial<Record<DiagnosticCode, number>>>;
  /** True where a limit or a file of another type ended the reading early. */
  readonly stoppedEarly: boolean;
}
