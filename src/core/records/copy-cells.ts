import { grouped } from '../diagnostics/wording';
import type { Job } from '../job';
import type { DocumentReader } from '../content/document-reader';
import { decodeUtf8 } from '../text/unicode/utf8';
import { ByteBuffer } from '../text/byte-buffer';
import { CsvWriter } from './csv-writer';
import { RowWalker } from '../content/index-source';
import { CellFiller } from './cells';
import { ColumnPlan } from './columns';
import { MAX_COPIED_BYTES, MAX_COPIED_CELLS } from './limits';
import type { TableLayout } from './table-layout';

export interface CellRange {
  /** Positions in the order shown. */
  readonly first: number;
  readonly count: number;
  /** All of them, unless given. */
  readonly columns?: readonly number[];
  readonly header?: boolean;
  readonly view?: Uint32Array;
}

function tooMuch(limit: string): RangeError {
  return new RangeError(`Up to ${limit} can be copied. Export the table as CSV instead.`);
}

/** Cells as tab-separated text, which a spreadsheet pastes as cells and never runs. */
export function* copyCells(
  reader: DocumentReader,
  layout: TableLayout,
  { first, count, columns = layout.columns.map((_, at) => at), header, view }: CellRange,
): Job<string> {
  const all = layout.records.rows;
  const rows = view
    ? view.slice(first, first + count).map((record) => all[record])
    : all.subarray(first, first + count);
  if (rows.length * columns.length > MAX_COPIED_CELLS)
    throw tooMuch(`${grouped(MAX_COPIED_CELLS)} cells`);
  const copied = new ByteBuffer();
  const keep = (bytes: Uint8Array): void => {
    if (copied.length + bytes.length > MAX_COPIED_BYTES)
      throw tooMuch(`${MAX_COPIED_BYTES / 1e6} MB`);
    copied.append(bytes);
  };
  const writer = new CsvWriter(keep, { tabs: true });
  if (header) writer.textRow(columns.map((column) => layout.columns[column].name));
  const filler = new CellFiller(new ColumnPlan(layout.shape), (cells) =>
    writer.row(columns.map((column) => cells[column])),
  );
  yield* new RowWalker(reader, filler).walkEach(rows);
  writer.flush();
  // A last line break would paste as one more row.
  return decodeUtf8(copied.bytes, 0, Math.max(0, copied.length - 1));
}
