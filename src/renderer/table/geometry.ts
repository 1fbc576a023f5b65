/** The arithmetic of a table's columns and of its range of cells, free of the DOM. */
import { lastAtMost } from '../../core/collections/search';
import { MAX_PAGE_COLUMNS } from '../../shared/queries';
import type { RowRange } from '../../shared/views';

export interface GridCell {
  readonly index: number;
  readonly column: number;
}

export interface CellBlock {
  readonly rows: RowRange;
  readonly columns: RowRange;
}

/** Where each column starts, and then where the last one ends. */
export function edgesOf(widths: readonly number[]): number[] {
  const edges = [0];
  for (const width of widths) edges.push(edges[edges.length - 1] + width);
  return edges;
}

/** The columns that reach into a stretch of pixels. */
export function columnsBetween(edges: readonly number[], left: number, right: number): RowRange {
  const columnAt = (x: number): number => lastAtMost(edges.length - 1, (at) => edges[at], x);
  const first = Math.max(0, columnAt(left));
  return { first, count: Math.min(MAX_PAGE_COLUMNS, columnAt(right) + 1 - first) };
}

/** The least scrolling that shows a column, or its start if it is wider than the view. */
export function leftToShow(
  edges: readonly number[],
  column: number,
  view: { left: number; width: number },
): number {
  return Math.min(edges[column], Math.max(view.left, edges[column + 1] - view.width));
}

export function blockBetween(anchor: GridCell, head: GridCell): CellBlock {
  const span = (a: number, b: number): RowRange => ({
    first: Math.min(a, b),
    count: Math.abs(a - b) + 1,
  });
  return { rows: span(anchor.index, head.index), columns: span(anchor.column, head.column) };
}

export function includes({ first, count }: RowRange, at: number): boolean {
  return at >= first && at < first + count;
}
