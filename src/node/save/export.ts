import type { Diagnostic, Findings } from '../../core/diagnostics/diagnostic';
import { format, type FormatOptions, type FormatSettings } from '../../core/format/format';
import { firstContentDifference } from '../../core/format/same-content';
import { stage, type Job } from '../../core/job';
import { rereadingOptions, type ParseOptions } from '../../core/scan/options';
import { FileError } from '../file-error';
import { openInput, requireEncoding, type Input } from '../resources/input';
import { parseOptionsFor } from '../resources/parse-options';
import { Spool } from '../resources/spool';
import { NativeComparison } from './comparison';
import { projectStyleOf } from './editorconfig';
import { lineAt } from '../../core/text/position';
import type { OutputTarget } from './output';
import { DocumentWriter } from './writer';

export interface ExportOptions extends FormatOptions {
  /** Unless one is named, the input's encoding and declaration are kept. */
  readonly encoding?: string;
  /** Whether to start with a byte order mark, where the encoding has one. */
  readonly bom?: boolean;
  readonly parse?: ParseOptions;
  /** Leave the target file alone if the document has errors. */
  readonly onlyIfWellFormed?: boolean;
}

export interface ExportResult {
  readonly findings: Findings;
  readonly notes: Diagnostic[];
  readonly written: boolean;
  readonly bytesWritten: number;
}

type Settings = FormatOptions & Omit<FormatSettings, 'indent'>;

/** Loading, formatting and verifying. */
const STAGES = 3;

/** Formats a document into a file or sink. A file is read back and compared before it appears. */
export function* exportDocument(
  input: Input,
  target: OutputTarget,
  options: ExportOptions = {},
): Job<ExportResult> {
  const { encoding, bom, parse, onlyIfWellFormed, ...layout } = options;
  const chosen = encoding === undefined ? undefined : requireEncoding(encoding);
  yield* stage(input.load(), 0, STAGES);
  const project = layout.keepStyle ? projectStyleOf(input.path) : undefined;
  const scratch = new Spool(undefined, 2 * input.source.size);
  const settings = { ...layout, ...parseOptionsFor(input, parse), project, scratch };
  // The faults' offsets are those of the input, not of the formatted text.
  const rereading = { ...rereadingOptions(settings), inputFaults: undefined };

  const writer = new DocumentWriter(input, target, { encoding: chosen, bom });
  const { output } = writer;
  try {
    const writing = writer.writeLayout((sink) => format(input.source, sink, settings), rereading);
    const { findings, notes } = yield* stage(writing, 1, STAGES);
    output.end();
    // Past a limit, or in a file of another type, the formatter never saw the rest.
    const refused = findings.stoppedEarly || (onlyIfWellFormed && findings.errorCount > 0);
    if (refused) return { findings, notes, written: false, bytesWritten: 0 };
    yield* stage(verify(input, writer, rereading), 2, STAGES);
    output.commit();
    return { findings, notes, written: true, bytesWritten: output.bytesWritten };
  } finally {
    scratch.close();
    output.discard();
  }
}

/** Finds out whether an export would give the document's own bytes, compression aside. */
export function* isFormatted(
  input: Input,
  options: ExportOptions,
): Job<ExportResult & { readonly same: boolean }> {
  yield* input.load();
  const undecoded = input.form.encoding === 'UTF-8' ? undefined : new Spool();
  try {
    for (const chunk of undecoded ? input.undecodedChunks() : []) {
      undecoded?.append(chunk);
      yield { done: 0, total: 1 };
    }
    const comparison = new NativeComparison(undecoded ?? input.source);
    const result = yield* exportDocument(input, { sink: comparison.write }, options);
    return { ...result, same: comparison.same };
  } finally {
    undecoded?.close();
  }
}

function* verify(input: Input, { output, form }: DocumentWriter, options: Settings): Job<void> {
  if (output.temporaryPath === undefined) return;
  const written = openInput({ path: output.temporaryPath }, { encoding: form.encoding.name });
  try {
    yield* stage(written.load(), 0, 2);
    const comparing = firstContentDifference(input.source, written.source, options);
    const offset = yield* stage(comparing, 1, 2);
    if (offset === undefined) return;
    throw new FileError(
      'content',
      `${output.name} was not written: its content would differ from that of ${input.name} ` +
        `at line ${lineAt(input.source, offset)}.`,
    );
  } finally {
    written.close();
  }
}
