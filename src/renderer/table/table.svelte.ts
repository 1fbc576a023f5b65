import { SvelteMap } from 'svelte/reactivity';
import { counted } from '../../core/diagnostics/wording';
import { MAX_VIEW_RECORDS } from '../../core/records/limits';
import type { Arrangement } from '../../shared/queries';
import type { TableColumn, TableLine, TableStatus } from '../../shared/query-views';
import { request } from '../bridge';
import { RemoteList } from '../list/remote-list.svelte';
import { clamp } from '../list/scrolling';
import { Latest } from '../state/latest';
import type { Tab } from '../state/tab.svelte';
import { toasts } from '../state/toasts.svelte';
import { blockBetween, columnsBetween, edgesOf, leftToShow } from './geometry';
import type { GridCell, CellBlock } from './geometry';

const CHARACTER_WIDTH = 7.3;
const CELL_PADDING = 18;
/** Pixels of columns fetched beyond each edge. */
const OVERSCAN = 400;
const TYPING_PAUSE_MS = 200;

/** The window's side of a document's table: what is scrolled to, selected, sorted and filtered. */
export class TableState {
  readonly rows: RemoteList<TableLine>;
  columns = $state.raw<readonly TableColumn[]>([]);
  column = $state(0);
  /** The far corner of the selected range; undefined for a single cell. */
  anchor = $state.raw<GridCell>();
  isAllSelected = $state(false);
  left = $state(0);
  width = $state(0);
  sort = $state.raw<Arrangement['sort']>();
  /** By column name. The one under `undefined` looks at all columns. */
  readonly filters = new SvelteMap<string | undefined, string>();
  readonly chosenWidths = new SvelteMap<string, number>();
  /** The row of the element that the table was asked for, once it has been. */
  near: number | undefined;
  /** The text has been edited since. */
  isOutdated = $state(false);
  /** The mouse button went down on a cell, and is still down. */
  isDragging = false;

  readonly edges = $derived(
    edgesOf(
      this.columns.map(
        ({ name, width }) =>
          this.chosenWidths.get(name) ?? Math.ceil(width * CHARACTER_WIDTH + CELL_PADDING),
      ),
    ),
  );
  readonly drawnColumns = $derived(
    columnsBetween(this.edges, this.left - OVERSCAN, this.left + this.width + OVERSCAN),
  );

  private readonly visiting = new Latest();
  private readonly following = new Latest();
  private readonly measuring = new Latest();
  private typing: ReturnType<typeof setTimeout> | undefined;

  /** After a reload, the records, the sort and the filters are those of the `former` table. */
  constructor(
    private readonly tab: Tab,
    former?: TableState,
  ) {
    this.near = former?.near === undefined ? undefined : 0;
    this.isOutdated = this.near !== undefined;
    this.sort = former?.sort;
    for (const [column, text] of former?.filters ?? []) this.filters.set(column, text);
    this.rows = new RemoteList((range) =>
      request('table.page', { id: tab.id, ...range, columns: this.drawnColumns }),
    );
  }

  get status(): TableStatus {
    return this.tab.status.table;
  }

  get canArrange(): boolean {
    return this.status.recordCount <= MAX_VIEW_RECORDS;
  }

  get isArranged(): boolean {
    return this.sort !== undefined || this.filters.size > 0;
  }

  get cursor(): GridCell {
    return { index: this.rows.cursor, column: this.column };
  }

  get block(): CellBlock | undefined {
    const { cursor, anchor = cursor, rows, columns } = this;
    if (!this.isAllSelected) return cursor.index < 0 ? undefined : blockBetween(anchor, cursor);
    return { rows: { first: 0, count: rows.length }, columns: { first: 0, count: columns.length } };
  }

  show(near: number): void {
    this.near = near;
    this.isOutdated = false;
    this.sort = undefined;
    this.filters.clear();
    this.left = this.column = 0;
    this.columns = [];
    this.tab.selection.update({ type: 'paneChose', pane: undefined });
    void request('table.show', { id: this.tab.id, near });
  }

  showAgain(): void {
    this.isOutdated = false;
    void request('table.showAgain', { id: this.tab.id });
  }

  /** Does again whatever was cancelled, or failed. */
  retry(): void {
    if (this.status.columnsFound === 'so far') this.showAgain();
    else this.arrange();
  }

  /** Moves the cursor, and with it the document's selection. */
  moveTo(cell: GridCell, extend: boolean): void {
    const { id, selection } = this.tab;
    if (this.rows.length === 0 || this.columns.length === 0) return;
    const anchor = extend && this.rows.cursor >= 0 ? (this.anchor ?? this.cursor) : undefined;
    this.place(cell, 'nearest');
    this.anchor = anchor;
    selection.update({ type: 'paneChose', pane: 'table' });
    this.visiting.run(async () => {
      const { cursor } = this;
      const span = cursor.index >= 0 && (await request('table.spanOf', { id, ...cursor }));
      if (span) await selection.visit(span, { chosenIn: 'table' });
    });
  }

  /** Puts the cursor on the cell for a place that was selected in another pane. */
  follow(offset: number): void {
    const { id, selection } = this.tab;
    this.following.run(async () => {
      const cell = await request('table.cellAt', { id, offset });
      if (!cell || selection.chosenIn === 'table') return;
      this.anchor = undefined;
      if (cell.index < 0) this.rows.cursor = -1;
      else this.place({ ...cell, column: cell.column < 0 ? this.column : cell.column }, 'centre');
    });
  }

  scrollToColumn(column: number): void {
    if (this.columns.length > 0 && this.width > 0) this.left = leftToShow(this.edges, column, this);
  }

  /** Ascending, then descending, then in document order. */
  cycleSort(column: string): void {
    if (!this.canArrange) return;
    const descending = this.sort?.column === column;
    this.sort = descending && this.sort?.descending ? undefined : { column, descending };
    this.arrange();
  }

  setFilter(column: string | undefined, text: string): void {
    if (text === '') this.filters.delete(column);
    else this.filters.set(column, text);
    clearTimeout(this.typing);
    this.typing = setTimeout(() => this.arrange(), TYPING_PAUSE_MS);
  }

  /** Applies a filter that is still waiting for a pause in the typing. */
  applyFilters(): void {
    if (this.typing !== undefined) this.arrange();
  }

  clearFilters(): void {
    this.filters.clear();
    this.arrange();
  }

  async copy(header = this.isAllSelected): Promise<void> {
    const { block } = this;
    if (!block) return;
    const { rows, columns } = block;
    if (await request('table.copy', { id: this.tab.id, ...rows, columns, header }))
      toasts.show('done', `${counted(rows.count * columns.count, 'cell')} copied`);
  }

  receive(before: TableStatus): void {
    const { rowsRevision, columnsRevision } = this.status;
    if (rowsRevision !== before.rowsRevision) {
      this.anchor = undefined;
      this.isAllSelected = false;
      this.rows.restart();
    }
    if (columnsRevision === before.columnsRevision) return;
    this.measuring.run(async () => {
      const name = this.columns.at(this.column)?.name;
      this.columns = (await request('table.columns', { id: this.tab.id })) ?? [];
      this.column = Math.max(
        0,
        this.columns.findIndex((column) => column.name === name),
      );
      this.rows.refresh();
    });
  }

  private get arrangement(): Arrangement {
    const filters = [...this.filters].map(([column, text]) => ({ column, text }));
    return { sort: this.sort, filters };
  }

  private arrange(): void {
    clearTimeout(this.typing);
    this.typing = undefined;
    void request('table.arrange', { id: this.tab.id, arrangement: this.arrangement });
  }

  private place({ index, column }: GridCell, align: 'nearest' | 'centre'): void {
    const { rows, columns } = this;
    this.isAllSelected = false;
    this.column = clamp(column, 0, columns.length - 1);
    this.scrollToColumn(this.column);
    rows.focus({ index: clamp(index, 0, rows.length - 1) }, align);
  }
}
