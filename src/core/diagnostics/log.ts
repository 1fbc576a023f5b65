import { CODES, type DiagnosticCode } from './codes';
import type { Diagnostic, Findings, Position, Span } from './diagnostic';
import type { Fault, Place } from './fault';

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
    private readonly maxKept: number,
    private readonly listener?: (diagnostic: Diagnostic) => void,
  ) {}

  add(fault: Fault): void {
    const { code, message, help, fix } = fault;
    const { severity } = CODES[code];
    if (severity === 'error') this.errorCount++;
    if (severity === 'warning') this.warningCount++;
    this.counts[code] = (this.counts[code] ?? 0) + 1;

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
    this.errorCount = this.warningCount = 0;
    this.counts = {};
    this.kept = [];
    this.add(fault);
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
