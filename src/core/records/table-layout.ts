import type { Job } from '../job';
import type { DocumentReader } from '../content/document-reader';
import { RowWalker } from '../content/index-source';
import type { Shape } from './shape';
import { Survey } from './survey';
import { type Column, ColumnPlan } from './columns';
import { MAX_COLUMN_DEPTH } from './limits';
import type { RecordSet } from './record-set';

export type { Column };

/** All that a table needs besides the document. It can be sent between threads. */
export interface TableLayout {
  readonly records: RecordSet;
  readonly columns: readonly Column[];
  /** False where only the first records were read, so that later ones may have more columns. */
  readonly complete: boolean;
  /** False where there would be more than MAX_COLUMNS. */
  readonly hasAllColumns: boolean;
  readonly shape: Shape;
}

/** Finds the columns, by reading all records or only the first few. */
export function* layOutTable(
  reader: DocumentReader,
  records: RecordSet,
  firstRecords = Infinity,
): Job<TableLayout> {
  const survey = new Survey({ maxDepth: MAX_COLUMN_DEPTH });
  const rows = records.rows.subarray(0, Math.min(firstRecords, records.rows.length));
  yield* new RowWalker(reader, survey).walkEach(rows);
  const { columns, hasAllColumns } = new ColumnPlan(survey.root);
  return {
    records,
    columns,
    complete: rows.length === records.rows.length,
    hasAllColumns: hasAllColumns && !survey.isFull,
    shape: survey.root,
  };
}
