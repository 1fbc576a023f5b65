import type { CellRange } from '../../../core/records/copy-cells';
import type { RecordSet } from '../../../core/records/record-set';
import { RecordTable } from '../../../core/records/record-table';
import type { TableLayout } from '../../../core/records/table-layout';
import type { DocumentReader } from '../../../core/content/document-reader';
import { FileError } from '../../file-error';
import type { Arrangement } from '../../../shared/queries';
import type { CellPlace, TableColumn, TableLine, TableStatus } from '../../../shared/query-views';
import type { ByteRange, RowRange } from '../../../shared/views';
import type { RowSource } from '../documents/paging';
import type { RecordChoice } from '../jobs/record-jobs';
import { measureColumns } from './column-widths';
import { type GrowingHost, GrowingTask, withoutWaiting } from './growing-task';
import { Task } from './task';

/** While the file is being read, a path with this many records is kept without choosing again. */
const CONVINCING_RECORDS = 1000;

/** A document's records as a table, with its sorting and filters. */
export class Table {
  private readonly layingOut: GrowingTask<'layOut'>;
  private readonly arranging: Task<'arrange'>;
  private readonly copying: Task<'copyCells'>;
  private layout: TableLayout | undefined;
  /** Whether `layout` was made while the file was being read, so that records may be missing. */
  private isPartial = false;
  private arrangement: Arrangement = { filters: [] };
  private view: Uint32Array | undefined;
  private table: RecordTable | undefined;
  /** Undefined until a table is asked for. It outlasts edits and reloads, as the arrangement does. */
  private choice: RecordChoice | undefined;
  /** The arrangement that `view` was made for. */
  private arranged: Arrangement | undefined;
  private readonly pending = new Set<Promise<unknown>>();
  private rowsRevision = 0;
  private columnsRevision = 0;

  constructor(host: GrowingHost) {
    this.layingOut = new GrowingTask('layOut', host);
    this.arranging = new Task('arrange', host);
    this.copying = new Task('copyCells', withoutWaiting(host));
  }

  get status(): TableStatus {
    const { layout, isPartial, rowsRevision, columnsRevision } = this;
    const tasks = [this.copying, this.arranging, this.layingOut].map(({ status }) => status);
    const unfinished = tasks.find(({ state }) => state !== 'idle' && state !== 'done');
    const recordCount = layout?.records.rows.length ?? 0;
    return {
      ...(unfinished ?? this.layingOut.status),
      rowsRevision,
      columnsRevision,
      path: layout?.records.path,
      recordCount,
      isPartial,
      length: this.view?.length ?? recordCount,
      columnsFound:
        isPartial || !layout?.complete ? 'so far' : layout.hasAllColumns ? 'all' : 'too many',
    };
  }

  /**
   * The records that were chosen, sorted and filtered, even if the table has not been drawn since
   * an edit. Undefined where no table was asked for.
   */
  async records(): Promise<RecordSet | undefined> {
    if (!this.choice) return undefined;
    await this.settled();
    if (!this.layout || this.isPartial) await this.showAgain();
    else if (this.arranged !== this.arrangement) await this.arrange(this.arrangement);
    await this.settled();
    const { layout, view } = this;
    if (!layout || this.isPartial || this.arranged !== this.arrangement)
      throw new FileError(
        'other',
        this.status.failure ?? 'The table’s rows were not read to the end.',
      );
    if (!view) return layout.records;
    return { ...layout.records, rows: view.map((record) => layout.records.rows[record]) };
  }

  /** Shows the records that the element in row `near` is one of, or holds; for 0, the document's own. */
  show(near: number): Promise<void> {
    this.choice = { near };
    this.setLayout(undefined);
    void this.arrange({ filters: [] });
    return this.layOut(this.choice, true);
  }

  /** `follow` gives an element's row in the new text, if it is still there. */
  takeOver(former: Table, follow: (row: number) => number | undefined): void {
    const { choice, layout } = former;
    const near = choice?.near ? follow(choice.near) : choice?.near;
    // A lone record that Xylem chose itself gives way to a list that an edit has added.
    const isSettled = choice?.near !== 0 || (layout?.records.rows.length ?? 0) > 1;
    const path = choice?.path ?? (isSettled ? layout?.records.path : undefined);
    this.choice = choice && { near, path };
    this.arrangement = former.arrangement;
    this.rowsRevision = former.rowsRevision;
    this.columnsRevision = former.columnsRevision;
  }

  /** After an edit or a reload: the same records, sorted and filtered as they were. */
  showAgain(): Promise<void> {
    return this.layOut((this.choice ??= { near: 0 }), false);
  }

  /**
   * A column that an edit has removed is passed over, and counts again when it is back. While the
   * file is being read, the arrangement is only noted.
   */
  arrange(arrangement: Arrangement): Promise<void> {
    this.arrangement = arrangement;
    this.arranged = undefined;
    if (this.isPartial) return Promise.resolve();
    const { layout } = this;
    const numberOf = (column: string): number =>
      layout?.columns.findIndex(({ name }) => name === column) ?? -1;
    const filters = arrangement.filters
      .map(({ column, text }) => ({
        text,
        column: column === undefined ? undefined : numberOf(column),
      }))
      .filter(({ column }) => column !== -1);
    const wanted = arrangement.sort && {
      ...arrangement.sort,
      column: numberOf(arrangement.sort.column),
    };
    const sort = wanted?.column === -1 ? undefined : wanted;
    return this.track(async () => {
      let view: Uint32Array | undefined;
      if (layout && (sort || filters.length > 0)) {
        view = await this.arranging.run({ layout, view: { sort, filters } });
        if (!view) return;
      } else this.arranging.reset();
      this.arranged = arrangement;
      this.setView(view);
    });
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

  /** `isNew` is false where the table was on screen before an edit or a reload. */
  private layOut(choice: RecordChoice, isNew: boolean): Promise<void> {
    const receive = (layout: TableLayout, isPartial: boolean): void => {
      const { layout: before, isPartial: wasPartial, arrangement } = this;
      this.setLayout(layout, isPartial);
      if (before && before.records.path !== layout.records.path) this.setView(undefined);
      if (isPartial) return;
      if (!arrangement.sort && arrangement.filters.length === 0 && !this.view && before) {
        this.arranged = arrangement;
        return;
      }
      // A filter on all columns has more of them to look at now.
      const hasWideFilter = arrangement.filters.some(({ column }) => column === undefined);
      if (!isNew || wasPartial || hasWideFilter) void this.arrange(arrangement);
    };
    return this.track(() =>
      this.layingOut.run({
        resumes: false,
        input: (isPartial) => {
          const records = this.layout?.records;
          const keepsPath = isPartial && records && records.rows.length >= CONVINCING_RECORDS;
          return { ...choice, ...(keepsPath && { path: records.path }), isPartial };
        },
        onReport: (first) => {
          if (isNew || this.isPartial) receive(first, false);
        },
        onResult: receive,
      }),
    );
  }

  private track(work: () => Promise<void>): Promise<void> {
    const done: Promise<void> = work().finally(() => this.pending.delete(done));
    this.pending.add(done);
    return done;
  }

  private async settled(): Promise<void> {
    while (this.pending.size > 0) await Promise.allSettled(this.pending);
  }

  private tableOn(reader: DocumentReader): RecordTable | undefined {
    // A table remembers parts of the index, which may have grown since.
    if (this.isPartial) this.table = undefined;
    return (this.table ??= this.layout && new RecordTable(reader, this.layout, this.view));
  }

  private setLayout(layout: TableLayout | undefined, isPartial = false): void {
    this.isPartial = isPartial;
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
