import type { ByteSource } from '../core/text/byte-source';
import type { Diagnostic, Findings } from '../core/diagnostics/diagnostic';
import { paint, renderDiagnostic, renderHeading } from '../core/diagnostics/report';
import { harmless } from '../core/diagnostics/terminal-text';
import { counted, grouped } from '../core/diagnostics/wording';
import { raiseStatus, Status } from './status';
import { hasColour, printTo, STDERR, type StandardStream } from './terminal';

interface Shown {
  readonly name: string;
  readonly source: ByteSource;
}

export function printDiagnostics(
  diagnostics: readonly Diagnostic[],
  document: Shown,
  stream: StandardStream,
): void {
  if (diagnostics.length === 0) return;
  const options = { fileName: document.name, source: document.source, colour: hasColour(stream) };
  for (const diagnostic of diagnostics) {
    const quiet = diagnostic.code === 'dtd-not-read';
    printTo(
      stream,
      quiet ? renderHeading(diagnostic, options) : `${renderDiagnostic(diagnostic, options)}\n`,
    );
  }
}

/** `a.xml: 2 errors, 1 warning`, or `verdict` in place of no errors. */
export function printSummary(
  findings: Findings,
  name: string,
  stream: StandardStream,
  verdict = 'well-formed',
): void {
  const { errorCount, warningCount, diagnostics } = findings;
  const colour = hasColour(stream);
  const parts = [
    errorCount > 0
      ? paint(counted(errorCount, 'error'), 'error', colour)
      : paint(verdict, 'success', colour),
  ];
  if (warningCount > 0) parts.push(paint(counted(warningCount, 'warning'), 'warning', colour));
  const listed = diagnostics.filter(({ severity }) => severity !== 'note').length;
  const unlisted = errorCount + warningCount - listed;
  const rest = unlisted > 0 ? ` (${grouped(unlisted)} not listed; see --max-diagnostics)` : '';
  printTo(stream, `${harmless(name)}: ${parts.join(', ')}${rest}\n`);
}

/** For a command whose result is on standard output: errors and warnings go beside it. */
export function reportFindings(findings: Findings, document: Shown): void {
  if (findings.errorCount > 0) raiseStatus(Status.faulty);
  if (findings.errorCount + findings.warningCount === 0) return;
  const problems = findings.diagnostics.filter(({ severity }) => severity !== 'note');
  printDiagnostics(problems, document, STDERR);
  printSummary(findings, document.name, STDERR);
}
