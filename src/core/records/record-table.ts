import { lastAtMost } from '../collections/search';
import { finish } from '../job';
import type { TreeNode } from '../index/child-list';
import type { DocumentReader } from '../content/document-reader';
import { shortened } from '../text/unicode/shorten';
import { characterStart, decodeUtf8 } from '../text/unicode/utf8';
import { RowWalker } from '../content/index-source';
import { type Cell, CellFiller } from './cells';
import { type Column, ColumnPlan, NO_COLUMN, type PathColumns } from './columns';
import type { TableLayout } from './table-layout';

export interface TableRow {
  /** Its number in document order, from 0. */
  readonly record: number;
  /** Its row in the index. */
  readonly row: number;
  readonly cells: string[];
  /** True for a record so large that only its start was read. */
  readonly partial: boolean;
}

/** Source bytes read for one record, so that a screenful is quick however large they are. */
const RECORD_BUDGET = 32 * 1024;
/** A wide table needs more, or its last columns would never be read. */
const COLUMN_BUDGET = 32;
const CELL_SEARCH_BUDGET = 1 << 20;
const MAX_UNIT_BYTES = 3;
const SHOWN_LENGTH = 200;
/** Enough for a text that is all references. The rest of a long one is skipped. */
const SOURCE_BYTES_PER_UNIT = 16;

function shownText({ bytes, length }: Cell, maxLength: number): string {
  const limit = MAX_UNIT_BYTES * (maxLength + 2);
  const text = decodeUtf8(bytes, 0, length <= limit ? length : characterStart(bytes, limit));
  return shortened(text, maxLength);
}

function firstColumnOf(place: PathColumns): number {
  const own = [place.textColumn, place.markupColumn, ...place.attributes.values()];
  const column = own.find((one) => one !== NO_COLUMN);
  const child = place.children.values().next();
  return column ?? (child.done ? NO_COLUMN : firstColumnOf(child.value));
}

/** Serves any rows of a table, straight from the file. Positions count in the order shown. */
export class RecordTable {
  readonly columns: readonly Column[];
  private readonly rows: Uint32Array;
  private readonly plan: ColumnPlan;
  private readonly filler: CellFiller;
  private readonly walker: RowWalker;

  /** `view` lists the records to show, in order. Without it, all are shown. */
  constructor(
    private readonly reader: DocumentReader,
    layout: TableLayout,
    private readonly view?: Uint32Array,
  ) {
    this.rows = layout.records.rows;
    this.plan = new ColumnPlan(layout.shape);
    this.columns = this.plan.columns;
    this.filler = new CellFiller(this.plan);
    this.walker = new RowWalker(reader, this.filler);
  }

  get length(): number {
    return (this.view ?? this.rows).length;
  }

  slice(first: number, count: number, maxCellLength = SHOWN_LENGTH): TableRow[] {
    const slice: TableRow[] = [];
    const end = Math.min(this.length, first + count);
    const budget = Math.max(RECORD_BUDGET, COLUMN_BUDGET * this.columns.length);
    for (let position = Math.max(0, first); position < end; position++) {
      const record = this.view?.[position] ?? position;
      const row = this.rows[record];
      finish(this.walker.walk(row, budget, maxCellLength * SOURCE_BYTES_PER_UNIT));
      const cells = this.filler.cells.map((cell) => shownText(cell, maxCellLength));
      slice.push({ record, row, cells, partial: this.walker.wasCut });
    }
    return slice;
  }

  /** The position of the innermost record that holds a node, or -1. */
  positionOf(node: TreeNode): number {
    const record = this.locate(node)?.record;
    if (record === undefined) return -1;
    return this.view ? this.view.indexOf(record) : record;
  }

  /** The column that shows a node, or one of its attributes, or else -1. */
  columnOf(node: TreeNode, attribute?: string): number {
    const names = this.locate(node)?.names;
    if (!names) return NO_COLUMN;
    let place = this.plan.record;
    for (const name of names) {
      const child = place.children.get(name);
      if (!child) return place.markupColumn;
      place = child;
    }
    if (attribute !== undefined) return place.attributes.get(`@${attribute}`) ?? NO_COLUMN;
    if (node.part !== 'node') return Math.max(place.textColumn, place.markupColumn);
    return names.length === 0 ? NO_COLUMN : firstColumnOf(place);
  }

  /** The node behind a cell's first value; for an empty cell, the record. */
  nodeAt(position: number, column = NO_COLUMN): { row: number; attribute?: string } {
    const record = this.rows[this.view?.[position] ?? position];
    if (column === NO_COLUMN) return { row: record };
    finish(this.walker.walk(record, CELL_SEARCH_BUDGET, SHOWN_LENGTH * SOURCE_BYTES_PER_UNIT));
    const { offset } = this.filler.cells[column];
    if (offset < 0) return { row: record };
    const row = this.reader.index.rowAt(offset);
    const { kind, name } = this.columns[column];
    return kind === 'attribute' ? { row, attribute: name.replace(/^.*\/@/, '') } : { row };
  }

  /** The record around a node, and the names of the elements that lead from it to the node. */
  private locate(node: TreeNode): { record: number; names: string[] } | undefined {
    const { index } = this.reader;
    const { rows } = this;
    const names: string[] = [];
    const start = node.part === 'textBefore' ? index.parent(node.row) : node.row;
    for (let row = start; row > 0; row = index.parent(row)) {
      const record = lastAtMost(rows.length, (at) => rows[at], row);
      if (rows[record] === row) return { record, names: names.reverse() };
      if (index.kind(row) === 'element') names.push(index.name(row));
    }
    return undefined;
  }
}
