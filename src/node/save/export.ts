import type { ByteSink, ByteSource } from '../../core/text/byte-source';
import type { Diagnostic, Findings } from '../../core/diagnostics/diagnostic';
import { Encoder } from '../../core/encoding/encoder';
import { labelFor } from '../../core/encoding/encoding-faults';
import { encodingNamed, isUnicode, isWide, type Encoding } from '../../core/encoding/encodings';
import { stage, type Job } from '../../core/job';
import { rereadingOptions, type ParseOptions } from '../../core/scan/options';
import { describeCharacter } from '../../core/text/unicode/describe';
import { format, type FormatOptions, type FormatSettings } from '../../core/format/format';
import { retarget } from '../../core/format/retarget';
import { firstContentDifference } from '../../core/format/same-content';
import { copyJob } from './copy-job';
import { projectStyleOf } from './editorconfig';
import { FileError } from '../file-error';
import { openInput, type Input } from '../resources/input';
import { requireEncoding } from '../resources/input-descriptor';
import { codecs } from '../libraries';
import { lineAt } from './line-at';
import { Output, type OutputTarget } from './output';
import { parseOptionsFor } from '../resources/parse-options';
import { Spool } from '../resources/spool';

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
type Formatted = Pick<ExportResult, 'findings' | 'notes'>;

interface Form {
  readonly encoding: Encoding;
  readonly bom: boolean;
}

const discard: ByteSink = () => undefined;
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
  const form = chooseForm(input, chosen, bom);
  // A legacy encoding can hold what stands for undecodable bytes only as a reference.
  const converts = chosen || bom !== undefined || (input.lossy && !isUnicode(form.encoding));

  const output = new Output(input, target, form.encoding);
  try {
    const writing = converts
      ? formatAndConvert(input, output, form, settings)
      : format(input.source, output.write, settings);
    const { findings, notes } = yield* stage(writing, 1, STAGES);
    output.end();
    // Past a limit, or in a file of another type, the formatter never saw the rest.
    const refused = findings.stoppedEarly || (onlyIfWellFormed && findings.errorCount > 0);
    if (refused) return { findings, notes, written: false, bytesWritten: 0 };
    yield* stage(verify(input, output, form.encoding, settings), 2, STAGES);
    output.commit();
    return { findings, notes, written: true, bytesWritten: output.bytesWritten };
  } finally {
    scratch.close();
    output.discard();
  }
}

function chooseForm(input: Input, chosen: Encoding | undefined, bom: boolean | undefined): Form {
  const own = encodingNamed(input.form.encoding);
  let encoding = chosen ?? own;
  if (isWide(encoding) && !encoding.byteOrder) {
    encoding = own.kind === encoding.kind ? own : encodingNamed(`${encoding.name}LE`);
  }
  const usual = chosen && isWide(chosen) ? true : encoding === own && input.form.bom;
  return { encoding, bom: isUnicode(encoding) && (bom ?? usual) };
}

/** Holds the result back until it is whole, so that a missing character leaves no half output. */
function* formatAndConvert(
  input: Input,
  output: Output,
  form: Form,
  settings: Settings,
): Job<Formatted> {
  const formatted = new Spool();
  const converted = new Spool();
  const encoder = new Encoder(form.encoding, codecs, discard);
  const convert = (source: ByteSource, sink: ByteSink): ReturnType<typeof retarget> =>
    retarget(source, sink, {
      ...rereadingOptions(settings),
      // Their offsets are those of the input, not of the formatted text.
      inputFaults: undefined,
      label: labelFor(form.encoding, form.bom),
      bom: form.bom,
      minify: settings.minify,
      canEncode: (codePoint) => encoder.canEncode(codePoint),
    });
  try {
    const formatting = format(input.source, (bytes) => formatted.append(bytes), settings);
    const result = yield* stage(formatting, 0, 3);
    const converting = convert(formatted, (bytes) => converted.append(bytes));
    const missing = yield* stage(converting, 1, 3);
    formatted.close();
    if (missing) {
      // The place to report is the one in the input, which formatting has moved.
      const { codePoint, line, column, where } =
        (yield* stage(convert(input.source, discard), 2, 3)) ?? missing;
      throw new FileError(
        'encoding',
        `Cannot write ${input.name} as ${form.encoding.name}, which has no ` +
          `${describeCharacter(codePoint)}. It stands in ${where} at line ${line}, ` +
          `column ${column}, where a character reference cannot take its place.`,
      );
    }
    yield* stage(copyJob(converted, output.write), 2, 3);
    return result;
  } finally {
    formatted.close();
    converted.close();
  }
}

function* verify(input: Input, output: Output, encoding: Encoding, settings: Settings): Job<void> {
  if (output.temporaryPath === undefined) return;
  const written = openInput({ path: output.temporaryPath }, { encoding: encoding.name });
  try {
    yield* stage(written.load(), 0, 2);
    const options = { ...rereadingOptions(settings), inputFaults: undefined };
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
