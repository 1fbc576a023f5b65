import type { DiagnosticCode } from './codes';
import type { Findings } from './diagnostic';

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
