import { CODES, type DiagnosticCode } from './codes';
import type { Diagnostic, Findings, Position, Span } from './diagnostic';
import type { Fault, Place } from './fault';

/** What one log has found, for another to take over. */
export interface LogPart {
  readonly total: number;
  readonly counts: Readonly<Partial<Record<DiagnosticCode, number>>>;
  /** How many it would list. */
  readonly maxKept: number;
  /** The listed diagnostics as JSON, which is cheap to post and store, and is mostly never parsed. */
  readonly kept: string;
}

/** Counts every fault, and keeps the first ones as diagnostics. */
export class DiagnosticLog {
  errorCount = 0;
  /** The first error that was found, which need not be the first in the file. */
  firstError: Diagnostic | undefined;
  private warningCount = 0;
  private counts: Partial<Record<DiagnosticCode, number>> = {};
  private kept: Diagnostic[] = [];

  constructor(
    private readonly locate: (offset: number) => Position,
    private maxKept: number,
    private readonly listener?: (diagnostic: Diagnostic) => void,
  ) {}

  add(fault: Fault): void {
    const { code, message, help, fix } = fault;
    const { severity } = CODES[code];
    this.count(code, 1);
    // A full list must not hide the first error, nor the reason why reading stopped.
    const isFirstError = severity === 'error' && this.errorCount === 1;
    const keep = this.kept.length < this.maxKept || isFirstError || code === 'limit-exceeded';
    if (!keep && !this.listener) return;

    const related = (fault.related ?? []).map((at) => ({ ...this.span(at), label: at.label }));
    const { offset, endOffset, line, column } = this.span(fault);
    const plain = { severity, code, message, help, line, column, offset, endOffset, related };
    const diagnostic: Diagnostic = fix ? { ...plain, fix } : plain;
    if (isFirstError) this.firstError = diagnostic;
    if (keep) this.kept.push(diagnostic);
    this.listener?.(diagnostic);
  }

  /** Withdraws everything so far, for one fault that explains it all. */
  replaceAll(fault: Fault): void {
    this.clear(this.maxKept);
    this.add(fault);
  }

  clear(maxKept: number): void {
    this.errorCount = this.warningCount = 0;
    this.counts = {};
    this.kept = [];
    this.maxKept = maxKept;
  }

  /** How many more diagnostics will be listed. */
  get room(): number {
    return Math.max(0, Math.min(this.maxKept - this.kept.length, Number.MAX_SAFE_INTEGER));
  }

  part(): LogPart {
    const { counts, maxKept, kept } = this;
    const total = Object.values(counts).reduce((sum, count) => sum + count, 0);
    return { total, counts, maxKept, kept: JSON.stringify(kept) };
  }

  /** Whether a part lists all the diagnostics that this log has room for. */
  canTake({ total, maxKept }: LogPart): boolean {
    return maxKept >= Math.min(total, this.room);
  }

  /** Adds a part as if its faults had been added here. `move` gives each its place in this document. */
  take(part: LogPart, move: (diagnostic: Diagnostic) => Diagnostic): void {
    const { total, counts } = part;
    if (total > 0 && (this.room > 0 || !this.firstError)) {
      for (const diagnostic of (JSON.parse(part.kept) as Diagnostic[]).map(move)) {
        const isFirstError = diagnostic.severity === 'error' && !this.firstError;
        if (isFirstError) this.firstError = diagnostic;
        if (isFirstError || this.room > 0) this.kept.push(diagnostic);
      }
    }
    for (const [code, count] of Object.entries(counts) as [DiagnosticCode, number][])
      this.count(code, count);
  }

  private count(code: DiagnosticCode, count: number): void {
    const { severity } = CODES[code];
    if (severity === 'error') this.errorCount += count;
    if (severity === 'warning') this.warningCount += count;
    this.counts[code] = (this.counts[code] ?? 0) + count;
  }

  findings(stoppedEarly: boolean): Findings {
    return {
      diagnostics: [...this.kept].sort((left, right) => left.offset - right.offset),
      errorCount: this.errorCount,
      warningCount: this.warningCount,
      countsByCode: { ...this.counts },
      stoppedEarly,
    };
  }

  private span(place: Place): Span {
    const { line, column } = place.position ?? this.locate(place.from);
    return { offset: place.from, endOffset: place.to, line, column };
  }
}

/** The findings of two passes over one document, as one list in file order. */
export function mergeFindings(first: Findings, second: Findings): Findings {
  const countsByCode = { ...first.countsByCode };
  for (const [code, count] of Object.entries(second.countsByCode) as [DiagnosticCode, number][]) {
    countsByCode[code] = (countsByCode[code] ?? 0) + count;
  }
  return {
    diagnostics: [...first.diagnostics, ...second.diagnostics].sort(
      (left, right) => left.offset - right.offset,
    ),
    errorCount: first.errorCount + second.errorCount,
    warningCount: first.warningCount + second.warningCount,
    countsByCode,
    stoppedEarly: first.stoppedEarly || second.stoppedEarly,
  };
}
