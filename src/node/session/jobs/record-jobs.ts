import type { Job } from '../../../core/job';
import { copyCells, type CellRange } from '../../../core/records/copy-cells';
import { findRecords, recordsOnPath } from '../../../core/records/record-set';
import { layOutTable, type TableLayout } from '../../../core/records/table-layout';
import { arrangeTable, type ViewRequest } from '../../../core/records/table-view';
import { summarize, type StructureSummary } from '../../../core/records/summary';
import { FileError } from '../../file-error';
import { attachInput } from '../../resources/input';
import { attachIndexed, type IndexedRequest } from './indexed';
import { parseOptionsOf, type ParseRequest } from './parse-job';

const FIRST_RECORDS = 1000;

type TableRequest = IndexedRequest & { readonly layout: TableLayout };

/** The records on `path`. Where there are none, those at row `near`, as `findRecords` has it. */
export interface RecordChoice {
  readonly path?: string;
  readonly near: number | undefined;
}

/**
 * Reports the columns of the first records, so that the table shows before all have been read.
 * With `isPartial` the index is still growing: the result has the records that have ended so far,
 * and the columns of the first of them.
 */
export function* layOutJob(
  request: IndexedRequest & RecordChoice & { readonly isPartial: boolean },
  report: (first: TableLayout) => void,
): Job<TableLayout> {
  const { reader } = attachIndexed(request);
  const { path, near } = request;
  let records = path === undefined ? undefined : yield* recordsOnPath(reader, path);
  if (!records || (records.rows.length === 0 && near !== undefined))
    records = yield* findRecords(reader, near);
  if (request.isPartial) {
    const last = records.rows.at(-1);
    if (last !== undefined && reader.index.isOpen(last))
      records = { ...records, rows: records.rows.subarray(0, -1) };
    return yield* layOutTable(reader, records, FIRST_RECORDS);
  }
  if (records.rows.length > FIRST_RECORDS)
    report(yield* layOutTable(reader, records, FIRST_RECORDS));
  return yield* layOutTable(reader, records);
}

export function arrangeJob(request: TableRequest & { view: ViewRequest }): Job<Uint32Array> {
  return withinLimits(arrangeTable(attachIndexed(request).reader, request.layout, request.view));
}

export function copyCellsJob(request: TableRequest & { range: CellRange }): Job<string> {
  return withinLimits(copyCells(attachIndexed(request).reader, request.layout, request.range));
}

export function* summarizeJob({ descriptor, settings }: ParseRequest): Job<StructureSummary> {
  const input = attachInput(descriptor);
  return (yield* summarize(input.source, parseOptionsOf(input, settings))).summary;
}

/** A table's limits explain themselves. */
function* withinLimits<Result>(job: Job<Result>): Job<Result> {
  try {
    return yield* job;
  } catch (error) {
    throw error instanceof RangeError ? new FileError('too-large', error.message) : error;
  }
}
