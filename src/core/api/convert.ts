import { MemoryScratch } from '../text/byte-buffer';
import { memorySource } from '../text/byte-source';
import { collect } from '../text/bytes';
import { finish } from '../job';
import type { Source } from './source/source';
import { readWhole } from './source/whole';
import { type ConversionRequest, selectFromSource } from '../records/select';
import { ConversionError, isEmpty } from '../records/selection';
import { CONVERSION_FORMATS, writeSelection } from '../records/write-selection';
import { decodeUtf8 } from '../text/unicode/utf8';
import { type StrictOptions, throwFirstError } from './check';

export interface ConversionOptions extends ConversionRequest, StrictOptions {}

/** The text that `xylem convert` would write. */
export function convert(source: Source, options: ConversionOptions): string {
  if (!CONVERSION_FORMATS.includes(options.to))
    throw new RangeError(`"to" is one of ${CONVERSION_FORMATS.join(', ')}`);
  const whole = readWhole(source, options);
  try {
    const selection = finish(
      selectFromSource(memorySource(whole.bytes), whole.parseOptions, options),
    );
    if (selection.findings) throwFirstError(selection.findings, whole.name, options);
    if (isEmpty(selection)) return '';
    const scratch = new MemoryScratch();
    return decodeUtf8(collect((sink) => finish(writeSelection(selection, sink, scratch, options))));
  } catch (error) {
    if (!(error instanceof ConversionError)) throw error;
    if (error.findings) throwFirstError(error.findings, whole.name, options);
    throw new RangeError(`Cannot convert ${whole.name}: ${error.message}`, { cause: error });
  }
}
