import type { CellRange } from '../../core/query/records/copy-cells';
import type { RecordSet } from '../../core/query/records/record-set';
import { RecordTable } from '../../core/query/records/record-table';
import type { TableLayout } from '../../core/query/records/table-layout';
import type { DocumentReader } from '../../core/tree/document-reader';
import { FileError } from '../../node/file-error';
import type { Arrangement } from '../../shared/queries';
import type { CellPlace, TableColumn, TableLine, TableStatus } from '../../shared/query-views';
import type { ByteRange, RowRange } from '../../shared/views';
import type { RowSource } from '../documents/paging';
import { measureColumns } from './column-widths';
import { Task, type TaskHost } from './task';

/** A document's records as a table, with its sorting and filters. */
export class Table {
  private readonly layingOut: Task<'layOut'>;
  private readonly arranging: Task<'arrange'>;
  private readonly copying: Task<'copyCells'>;
  private layout: TableLayout | undefined;
  private arrangement: Arrangement = { filters: [] };
  private view: Uint32Array | undefined;
  private table: RecordTable | undefined;
  private near = 0;
  private rowsRevision = 0;
  private columnsRevision = 0;

  constructor(host: TaskHost) {
    this.layingOut = new Task('layOut', host);
    this.arranging = new Task('arrange', host);
    this.copying = new Task('copyCells', host);
  }

  get status(): TableStatus {
    const { layout, rowsRevision, columnsRevision } = this;
    const tasks = [this.copying, this.arranging, this.layingOut].map(({ status }) => status);
    const unfinished = tasks.find(({ state }) => state !== 'idle' && state !== 'done');
    const recordCount = layout?.records.rows.length ?? 0;
    return {
      ...(unfinished ?? this.layingOut.status),
      rowsRevision,
      columnsRevision,
      path: layout?.records.path,
      recordCount,
      length: this.view?.length ?? recordCount,
      columnsFound: !layout?.complete ? 'so far' : layout.hasAllColumns ? 'all' : 'too many',
    };
  }

  /** The records as they are shown. */
  get records(): RecordSet | undefined {
    const { layout, view } = this;
    if (!layout || !view) return layout?.records;
    return { ...layout.records, rows: view.map((record) => layout.records.rows[record]) };
  }

  /** Shows the records that the element in row `near` is one of, or holds; for 0, the document's own. */
  async show(near: number): Promise<void> {
    this.near = near;
    this.setLayout(undefined);
    await this.arrange({ filters: [] });
    const layout = await this.layingOut.run({ near }, (first) => this.setLayout(first));
    if (!layout) return;
    this.setLayout(layout);
    // A filter on all columns has more of them to look at now.
    if (this.arrangement.filters.some(({ column }) => column === undefined))
      await this.arrange(this.arrangement);
  }

  takeOver(former: Table, follow: (row: number) => number | undefined): void {
    this.near = former.near === 0 ? 0 : (follow(former.near) ?? 0);
    this.arrangement = former.arrangement;
    this.rowsRevision = former.rowsRevision;
    this.columnsRevision = former.columnsRevision;
  }

  /** After an edit: the same records, sorted and filtered as they were, by the columns that are left. */
  async showAgain(): Promise<void> {
    const layout = await this.layingOut.run({ near: this.near });
    if (!layout) return;
    const { sort, filters } = this.arrangement;
    const exists = (column?: string): boolean =>
      column === undefined || layout.columns.some(({ name }) => name === column);
    this.setLayout(layout);
    await this.arrange({
      sort: exists(sort?.column) ? sort : undefined,
      filters: filters.filter(({ column }) => exists(column)),
    });
  }

  async arrange(arrangement: Arrangement): Promise<void> {
    const { layout } = this;
    const { sort, filters } = (this.arrangement = arrangement);
    if (!layout || (!sort && filters.length === 0)) {
      this.arranging.reset();
      this.setView(undefined);
      return;
    }
    const numberOf = (column: string): number => {
      const number = layout.columns.findIndex(({ name }) => name === column);
      if (number < 0) throw new FileError('other', `The table has no column "${column}".`);
      return number;
    };
    const view = await this.arranging.run({
      layout,
      view: {
        sort: sort && { ...sort, column: numberOf(sort.column) },
        filters: filters.map(({ column, text }) => ({
          text,
          column: column === undefined ? undefined : numberOf(column),
        })),
      },
    });
    if (view) this.setView(view);
  }

  async copy(range: Omit<CellRange, 'view'>): Promise<string | undefined> {
    const { layout, view } = this;
    if (!layout) return undefined;
    const columns = range.columns?.filter((column) => column < layout.columns.length);
    const text = await this.copying.run({ layout, range: { ...range, columns, view } });
    const { state, failure } = this.copying.status;
    if (state === 'failed' || state === 'cancelled') this.copying.reset();
    if (failure !== undefined) throw new FileError('other', failure);
    return text;
  }

  cancel(): void {
    for (const task of [this.copying, this.arranging, this.layingOut]) task.cancel();
  }

  columns(reader: DocumentReader): TableColumn[] {
    return this.layout ? measureColumns(new RecordTable(reader, this.layout)) : [];
  }

  rows(reader: DocumentReader, columns: RowRange): RowSource<TableLine> {
    const table = this.tableOn(reader);
    return {
      length: table?.length ?? 0,
      slice: (first, count) =>
        (table?.slice(first, count) ?? []).map(({ record, cells, partial }) => ({
          record,
          partial,
          firstColumn: columns.first,
          cells: cells.slice(columns.first, columns.first + columns.count),
        })),
    };
  }

  /** The cell that shows what is at an offset. Its index is -1 outside the rows that are shown. */
  cellAt(reader: DocumentReader, offset: number): CellPlace | undefined {
    const table = this.tableOn(reader);
    if (!table) return undefined;
    const node = reader.nodeAt(offset);
    const attribute = reader
      .startTag(node.row)
      .attributes.find(({ from, to }) => offset >= from && offset < to);
    return { index: table.positionOf(node), column: table.columnOf(node, attribute?.name) };
  }

  spanOf(reader: DocumentReader, { index, column }: CellPlace): ByteRange | undefined {
    const table = this.tableOn(reader);
    if (!table || index >= table.length) return undefined;
    const { row, attribute } = table.nodeAt(index, column < table.columns.length ? column : -1);
    const written = reader
      .startTag(row)
      .attributes.find(({ name, defaulted }) => name === attribute && !defaulted);
    const { from, to } = written ?? reader.spanOf({ row, part: 'node' });
    return { from, to };
  }

  private tableOn(reader: DocumentReader): RecordTable | undefined {
    return (this.table ??= this.layout && new RecordTable(reader, this.layout, this.view));
  }

  private setLayout(layout: TableLayout | undefined): void {
    this.layout = layout;
    this.table = undefined;
    this.columnsRevision++;
  }

  private setView(view: Uint32Array | undefined): void {
    this.view = view;
    this.table = undefined;
    this.rowsRevision++;
  }
}
