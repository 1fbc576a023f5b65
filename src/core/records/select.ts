import type { ByteSource } from '../text/byte-source';
import type { Helpers } from '../content/parts';
import type { Job } from '../job';
import type { ParseOptions } from '../scan/options';
import { parseRecordPath } from './record-path';
import { type Selection, StreamSelector } from './selection';
import type { WriteOptions } from './write-selection';
import { selectByXPath } from './xpath-selection';

export interface ConversionRequest extends WriteOptions {
  /** A name, path or XPath. Without it, JSON has the document and the others its own records. */
  readonly records?: string;
}

/** Chooses what to convert, as a stream wherever the request allows. */
export function selectFromSource(
  source: ByteSource,
  options: ParseOptions,
  { to, records }: ConversionRequest,
  helpers?: Helpers,
): Job<Selection> {
  const isForColumns = to === 'csv';
  const selector = new StreamSelector(source, options, isForColumns, helpers);
  if (records === undefined) return to === 'json' ? selector.document() : selector.ownRecords();
  const path = parseRecordPath(records);
  if (path) return selector.recordsOn(path, records);
  return selectByXPath(source, options, records, isForColumns);
}
