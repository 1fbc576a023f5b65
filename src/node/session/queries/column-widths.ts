import type { RecordTable } from '../../../core/records/record-table';
import { widthOf } from '../../../core/text/unicode/width';
import type { TableColumn } from '../../../shared/query-views';

const SAMPLED_ROWS = 40;
const MIN_WIDTH = 7;
const MAX_WIDTH = 36;
const MAX_NAME_WIDTH = 24;
const NUMBER = /^[-+]?\d+(\.\d+)?$/;

export function measureColumns(table: RecordTable): TableColumn[] {
  // Serial numbers are longest at the end.
  const last = table.slice(Math.max(SAMPLED_ROWS, table.length - 1), 1, MAX_WIDTH);
  const rows = [...table.slice(0, SAMPLED_ROWS, MAX_WIDTH), ...last];
  return table.columns.map((column, at) => {
    const values = rows.map(({ cells }) => cells[at]).filter((value) => value !== '');
    // Two more for the arrow of a sorted column.
    const nameWidth = Math.min(MAX_NAME_WIDTH, widthOf(column.name) + 2);
    return {
      ...column,
      width: Math.min(MAX_WIDTH, Math.max(MIN_WIDTH, nameWidth, ...values.map(widthOf))),
      isNumeric: values.length > 0 && values.every((value) => NUMBER.test(value)),
    };
  });
}
