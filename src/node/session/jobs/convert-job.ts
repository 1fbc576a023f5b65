import { stage, type Job } from '../../../core/job';
import { findRecords, type RecordSet } from '../../../core/records/record-set';
import {
  ConversionError,
  selectRows,
  selectSubtree,
  StreamSelector,
} from '../../../core/records/selection';
import { writeSelection } from '../../../core/records/write-selection';
import type { DocumentReader } from '../../../core/content/document-reader';
import { decodeUtf8 } from '../../../core/text/unicode/utf8';
import { convertDocument, ConvertError, type ConvertInputOptions } from '../../jobs/convert';
import { Spool } from '../../resources/spool';
import { PREVIEW_BYTES, type Conversion } from '../../../shared/queries';
import { attachIndexed, type IndexedRequest } from './indexed';
import { parseOptionsOf } from './parse-job';

export interface ConvertRequest extends IndexedRequest {
  readonly conversion: Conversion;
  /** The table's rows, in its order. Without a table, the document's own records are found. */
  readonly records: RecordSet | undefined;
}

function* contentOf(
  reader: DocumentReader,
  { conversion: { content }, records }: ConvertRequest,
): Job<ConvertInputOptions['from']> {
  if (content === 'document') return undefined;
  if (content !== 'records') return { reader, subtree: content };
  return { reader, ...(records ?? (yield* stage(findRecords(reader), 0, Infinity))) };
}

/** Returns the number of records written, where the content is records. */
export function* convertJob(
  request: ConvertRequest & { readonly path: string },
): Job<{ records: number | undefined }> {
  const { input, reader } = attachIndexed(request);
  const { conversion, path, settings } = request;
  const from = yield* contentOf(reader, request);
  const options = { ...conversion, from, parse: parseOptionsOf(input, settings) };
  const { written, records } = yield* convertDocument(input, { path }, options);
  if (!written) throw new ConvertError(input.name, 'it has no element. Problems says why.');
  return { records: records?.count };
}

/** The start of what `convertJob` writes. All content is surveyed, since a late record can add a column. */
export function* previewJob(request: ConvertRequest): Job<string> {
  const { input, reader } = attachIndexed(request);
  const { conversion, settings } = request;
  const from = yield* contentOf(reader, request);
  const start = new Uint8Array(PREVIEW_BYTES);
  const scratch = new Spool();
  let length = 0;
  const keep = (bytes: Uint8Array): void => {
    const kept = bytes.subarray(0, PREVIEW_BYTES - length);
    start.set(kept, length);
    length += kept.length;
  };
  try {
    const selection = yield* !from
      ? new StreamSelector(input.source, parseOptionsOf(input, settings), false).document()
      : 'rows' in from
        ? selectRows(reader, from.rows, from.path ?? '', conversion.to === 'csv')
        : selectSubtree(reader, from.subtree);
    const writing = writeSelection(selection, keep, scratch, { ...conversion, bom: false });
    while (length < PREVIEW_BYTES && !writing.next().done) yield { done: 1, total: 1 };
  } catch (error) {
    throw error instanceof ConversionError ? new ConvertError(input.name, error.message) : error;
  } finally {
    scratch.close();
  }
  const text = decodeUtf8(start, 0, length);
  return length < PREVIEW_BYTES ? text : text.replace(/\ufffd*$/, '…');
}
