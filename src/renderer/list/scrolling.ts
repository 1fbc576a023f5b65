/**
 * The arithmetic of scrolling, free of the DOM. No element is ever as tall as a list, since browsers
 * cap heights: a list's position is a fractional row number, and its scrollbar is scaled to that.
 */
import type { RowRange } from '../../shared/views';
export const ROW_HEIGHT = 22;
const MIN_THUMB = 28;
/** Rows fetched beyond each edge, so that a turn of the wheel rarely has to wait. */
const OVERSCAN = 12;
const MAX_ROWS = 400;

/** All in rows. `top` and `visible` may be fractional. */
export interface Viewport {
  readonly top: number;
  readonly visible: number;
  readonly length: number;
}

export type CursorMove = (cursor: number, viewport: Viewport) => number;

export type BranchAction = 'in' | 'out' | 'toggle';

export function clamp(value: number, low: number, high: number): number {
  return Math.max(low, Math.min(value, high));
}

export function maxTop({ visible, length }: Omit<Viewport, 'top'>): number {
  return Math.max(0, length - visible);
}

export function rowsOnScreen({ top, visible, length }: Viewport): RowRange {
  const first = Math.floor(top);
  return { first, count: clamp(Math.min(Math.ceil(top + visible), length) - first, 0, MAX_ROWS) };
}

/**
 * The rows to ask main for. The range may run past the end of the list, where rows can still
 * arrive.
 */
export function rowsToFetch({ top, visible }: Viewport): RowRange {
  const first = Math.max(0, Math.floor(top) - OVERSCAN);
  return { first, count: Math.min(Math.ceil(visible) + 1, MAX_ROWS) + 2 * OVERSCAN };
}

/** The top at which a row is in view. A row that is in view already stays where it is. */
export function topToShow(row: number, viewport: Viewport, align: 'nearest' | 'centre'): number {
  const { top, visible } = viewport;
  const isInView = row >= top && row + 1 <= top + visible;
  let wanted = top;
  if (align === 'centre' && !isInView) wanted = Math.round(row - (visible - 1) / 2);
  else if (!isInView) wanted = row < top ? row : row + 1 - visible;
  return clamp(Math.min(wanted, row), 0, maxTop(viewport));
}

const pageRows = ({ visible }: Viewport): number => Math.max(1, Math.floor(visible) - 1);

export const KEY_MOVES: Partial<Record<string, CursorMove>> = {
  ArrowDown: (cursor) => cursor + 1,
  ArrowUp: (cursor) => cursor - 1,
  PageDown: (cursor, viewport) => cursor + pageRows(viewport),
  PageUp: (cursor, viewport) => cursor - pageRows(viewport),
  Home: () => 0,
  End: (_cursor, { length }) => length - 1,
};

/** In pixels. `position` runs from 0 to 1, and `share` is the part of the whole that is in view. */
export function thumbOf(
  position: number,
  share: number,
  track: number,
): { start: number; size: number } {
  const size = Math.min(track, Math.max(MIN_THUMB, share * track));
  return { start: clamp(position, 0, 1) * (track - size), size };
}

export function positionOfThumb(start: number, size: number, track: number): number {
  return track > size ? clamp(start / (track - size), 0, 1) : 0;
}
