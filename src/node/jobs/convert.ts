import type { Findings } from '../../core/diagnostics/diagnostic';
import { type Job, stage } from '../../core/job';
import type { ParseOptions } from '../../core/scan/options';
import { type ConversionRequest, selectFromSource } from '../../core/records/select';
import {
  ConversionError,
  isEmpty,
  type SurveyedContent,
  selectRows,
  selectSubtree,
} from '../../core/records/selection';
import { writeSelection } from '../../core/records/write-selection';
import type { DocumentReader } from '../../core/content/document-reader';
import { FileError } from '../file-error';
import type { Input } from '../resources/input';
import { isInPlace, Output, type OutputTarget } from '../save/output';
import { parseOptionsFor } from '../resources/parse-options';
import { Spool } from '../resources/spool';
import { recordHelpers } from './record-parts';

export interface ConvertInputOptions extends ConversionRequest {
  /** Records, or one element, of a document that is indexed already. */
  readonly from?:
    | { readonly reader: DocumentReader; readonly rows: ArrayLike<number>; readonly path?: string }
    | { readonly reader: DocumentReader; readonly subtree: number };
  readonly parse?: ParseOptions;
  /** At most this many threads read a large input. The default is one for each core. */
  readonly threads?: number;
}

export interface ConvertResult {
  /** Undefined where `from` gave the content. */
  readonly findings: Findings | undefined;
  readonly records: SurveyedContent['records'];
  readonly written: boolean;
  readonly bytesWritten: number;
}

/** A conversion that cannot be done. The document's faults may be the reason. */
export class ConvertError extends FileError {
  constructor(
    name: string,
    cause: string,
    readonly findings?: Findings,
  ) {
    super('other', `Cannot convert ${name}: ${cause}`);
  }
}

/** Surveying, then writing. */
const STAGES = 2;

/** Writes a document, or its records, as JSON, NDJSON or CSV, in UTF-8. */
export function* convertDocument(
  input: Input,
  target: OutputTarget,
  options: ConvertInputOptions,
): Job<ConvertResult> {
  if (isInPlace(input, target))
    throw new ConvertError(input.name, 'the result would replace it. Choose another file name.');
  const output = new Output(input, target);
  const scratch = new Spool();
  try {
    const selection = yield* stage(select(input, options), 0, STAGES);
    const { findings, records } = selection;
    // Past a limit the rest was never read, and a file with a part of it would pass for the whole.
    if (isEmpty(selection) || (findings?.stoppedEarly && 'path' in target))
      return { findings, records, written: false, bytesWritten: 0 };
    const writing = writeSelection(selection, output.write, scratch, options);
    for (const progress of stage(writing, 1, STAGES)) {
      // The survey has found every error already.
      if ('sink' in target && target.isClosed?.()) break;
      yield progress;
    }
    output.end();
    output.commit();
    return { findings, records, written: true, bytesWritten: output.bytesWritten };
  } catch (error) {
    if (!(error instanceof ConversionError)) throw error;
    throw new ConvertError(input.name, error.message, error.findings);
  } finally {
    output.discard();
    scratch.close();
  }
}

function* select(input: Input, options: ConvertInputOptions): Job<SurveyedContent> {
  const { to, from, parse } = options;
  if (from && 'rows' in from)
    return yield* selectRows(from.reader, from.rows, from.path ?? '', to === 'csv');
  if (from && from.subtree > 0) return yield* selectSubtree(from.reader, from.subtree);
  yield* input.load();
  const helpers = recordHelpers(input, options.threads);
  return yield* selectFromSource(input.source, parseOptionsFor(input, parse), options, helpers);
}
