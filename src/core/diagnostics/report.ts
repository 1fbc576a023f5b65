import type { ByteSource } from '../text/byte-source';
import type { Diagnostic, Severity } from './diagnostic';
import { excerptOf } from './excerpt';
import { harmless } from './terminal-text';

export interface ReportOptions {
  readonly fileName: string;
  /** Without the source, no excerpt is shown. */
  readonly source?: ByteSource;
  readonly colour?: boolean;
}

const STYLES = {
  error: '1;31',
  warning: '1;33',
  note: '1;36',
  success: '1;32',
  aside: '34',
  strong: '1',
} as const satisfies Record<Severity, string> & Record<string, string>;

export function paint(
  text: string,
  style: keyof typeof STYLES,
  colour: boolean | undefined,
): string {
  return colour ? `\x1b[${STYLES[style]}m${text}\x1b[0m` : text;
}

/** `FILE:LINE:COLUMN: error[code]: message` */
export function renderHeading(diagnostic: Diagnostic, { fileName, colour }: ReportOptions): string {
  const { line, column, severity, code, message } = diagnostic;
  const kind = paint(`${severity}[${code}]`, severity, colour);
  return `${harmless(fileName)}:${line}:${column}: ${kind}: ${paint(harmless(message), 'strong', colour)}\n`;
}

/** The heading, the marked lines in file order, and the help. */
export function renderDiagnostic(diagnostic: Diagnostic, options: ReportOptions): string {
  const { source, colour } = options;
  const lines = source ? markedLines(diagnostic, source, colour) : [];
  if (diagnostic.help) lines.push(`${paint('help', 'note', colour)}: ${harmless(diagnostic.help)}`);
  return renderHeading(diagnostic, options) + lines.map((line) => `${line}\n`).join('');
}

function markedLines(
  diagnostic: Diagnostic,
  source: ByteSource,
  colour: boolean | undefined,
): string[] {
  // The start of an empty or binary file shows nothing that a person could mend.
  if (source.size === 0 || diagnostic.code === 'not-xml') return [];
  const spans = [diagnostic, ...diagnostic.related].sort(
    (left, right) => left.offset - right.offset,
  );
  const digits = Math.max(2, ...spans.map((span) => String(span.line).length));
  const gutter = (label: string): string => paint(`${label.padStart(digits)} |`, 'aside', colour);
  const lines: string[] = [];
  let shown = '';
  for (const span of spans) {
    const { text, markStart, markWidth } = excerptOf(source, span);
    const line = `${gutter(String(span.line))} ${text}`.trimEnd();
    if (line !== shown) lines.push((shown = line));
    const mark =
      'label' in span
        ? paint(`${'-'.repeat(markWidth)} ${harmless(span.label)}`, 'aside', colour)
        : paint('^'.repeat(markWidth), diagnostic.severity, colour);
    lines.push(`${gutter('')} ${' '.repeat(markStart)}${mark}`);
  }
  return lines;
}
