import type { Page, RowRange } from '../../shared/views';
import { Latest } from '../state/latest';
import {
  clamp,
  maxTop,
  ROW_HEIGHT,
  rowsOnScreen,
  rowsToFetch,
  topToShow,
  type CursorMove,
  type Viewport,
} from './scrolling';

/** A list that main holds, of which the window has only the rows on screen. */
export class RemoteList<Row> {
  page = $state.raw<Page<Row>>({ serial: 0, length: 0, first: 0, rows: [] });
  length = $state(0);
  /** The selected row, or -1. */
  cursor = $state(-1);
  top = $state(0);
  visible = $state(0);
  /** Lags behind `top` until those rows are here, so that a fast scroll shows no blank. */
  drawnTop = $state(0);
  private readonly fetching = new Latest();

  constructor(private readonly fetch: (range: RowRange) => Promise<Page<Row> | undefined>) {}

  get viewport(): Viewport {
    return { top: this.top, visible: this.visible, length: this.length };
  }

  get drawn(): { index: number; row: Row }[] {
    const { page } = this;
    const { first, count } = rowsOnScreen({ ...this.viewport, top: this.drawnTop });
    const start = Math.max(0, first - page.first);
    return page.rows
      .slice(start, start + count)
      .map((row, at) => ({ index: page.first + start + at, row }));
  }

  /** The row that a move leads to. */
  target(move: CursorMove): number {
    return clamp(move(this.cursor, this.viewport), 0, this.length - 1);
  }

  /** A selected row that is in view stays so. */
  resize(visible: number): void {
    const { cursor, top } = this;
    const isInView = cursor >= top && cursor < top + this.visible;
    this.visible = visible;
    this.scrollTo(isInView ? topToShow(cursor, this.viewport, 'nearest') : top);
  }

  scrollTo(top: number): void {
    this.top = clamp(top, 0, maxTop(this.viewport));
    if (this.holds(this.top)) this.drawnTop = this.top;
    this.fetching.run(() => this.fetchVisible());
  }

  /** A wheel's turn comes in pixels, rows or pages. */
  turnWheel({ deltaY, deltaMode }: WheelEvent): void {
    this.scrollTo(this.top + deltaY * [1 / ROW_HEIGHT, 1, this.visible][deltaMode]);
  }

  /** The rows have changed. */
  refresh(): void {
    this.scrollTo(this.top);
  }

  /** The list is a new one. */
  restart(): void {
    this.cursor = -1;
    this.scrollTo(0);
  }

  /**
   * Selects a row and brings it into view. Main says how long the list is, if that has changed, and
   * may send the rows `around` it, which saves asking for them.
   */
  focus(
    { index, length }: { index: number; length?: number },
    align: 'nearest' | 'centre',
    around?: Page<Row>,
  ): void {
    this.length = length ?? this.length;
    this.cursor = index;
    const top = this.visible > 0 ? topToShow(index, this.viewport, align) : this.top;
    if (around && around.serial > this.page.serial && this.holds(top, around)) {
      this.top = top;
      this.receive(around);
    } else this.scrollTo(top);
  }

  receive(page: Page<Row> | undefined, fetchedFor = this.drawnTop): void {
    if (!page || page.serial < this.page.serial) return;
    this.page = page;
    this.length = page.length;
    this.top = Math.min(this.top, maxTop(this.viewport));
    const candidates = [this.top, Math.min(fetchedFor, maxTop(this.viewport))];
    this.drawnTop = candidates.find((top) => this.holds(top)) ?? page.first;
  }

  private async fetchVisible(): Promise<void> {
    const { viewport } = this;
    this.receive(await this.fetch(rowsToFetch(viewport)), viewport.top);
  }

  private holds(top: number, page = this.page): boolean {
    const { first, count } = rowsOnScreen({ ...this.viewport, top });
    return first >= page.first && first + count <= page.first + page.rows.length;
  }
}
