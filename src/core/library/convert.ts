import { memorySource } from '../collections/byte-source';
import { collect } from '../collections/bytes';
import { finish, type Job } from '../job';
import type { Source } from '../parse/source/source';
import { readWhole, type WholeDocument } from '../parse/source/whole';
import { parseRecordPath } from '../query/records/record-path';
import { ConversionError, type Selection, StreamSelector } from '../query/records/selection';
import {
  CONVERSION_FORMATS,
  type WriteOptions,
  writeSelection,
} from '../query/records/write-selection';
import { selectByXPath } from '../query/records/xpath-selection';
import { decodeUtf8 } from '../unicode/utf8';
import type { Scratch } from '../write/json-buffer';
import { type StrictOptions, throwFirstError } from './check';

export interface ConversionOptions extends WriteOptions, StrictOptions {
  /** A name, path or XPath. Without it, JSON has the document and the others its own records. */
  readonly records?: string;
}

class MemoryScratch implements Scratch {
  size = 0;
  private bytes = new Uint8Array(0);

  append(more: Uint8Array): void {
    if (this.size + more.length > this.bytes.length) {
      const larger = new Uint8Array(2 * (this.size + more.length));
      larger.set(this.bytes);
      this.bytes = larger;
    }
    this.bytes.set(more, this.size);
    this.size += more.length;
  }

  read(target: Uint8Array, offset: number): number {
    return memorySource(this.bytes.subarray(0, this.size)).read(target, offset);
  }
}

function select(
  { bytes, parseOptions }: WholeDocument,
  { to, records }: ConversionOptions,
): Job<Selection> {
  const source = memorySource(bytes);
  const selector = new StreamSelector(source, parseOptions, to === 'csv');
  if (records === undefined) return to === 'json' ? selector.document() : selector.ownRecords();
  const path = parseRecordPath(records);
  if (path) return selector.recordsOn(path, records);
  return selectByXPath(source, parseOptions, records, to === 'csv');
}

/** The text that `xylem convert` would write. */
export function convert(source: Source, options: ConversionOptions): string {
  if (!CONVERSION_FORMATS.includes(options.to))
    throw new RangeError(`"to" is one of ${CONVERSION_FORMATS.join(', ')}`);
  const whole = readWhole(source, options);
  try {
    const selection = finish(select(whole, options));
    if (selection.findings) throwFirstError(selection.findings, whole.name, options);
    if (!selection.records && !selection.shape.hasChildren) return '';
    const scratch = new MemoryScratch();
    return decodeUtf8(collect((sink) => finish(writeSelection(selection, sink, scratch, options))));
  } catch (error) {
    if (!(error instanceof ConversionError)) throw error;
    if (error.findings) throwFirstError(error.findings, whole.name, options);
    throw new RangeError(`Cannot convert ${whole.name}: ${error.message}`, { cause: error });
  }
}
