import { KEY_MOVES, type Viewport } from '../list/scrolling';
import type { GridCell } from './geometry';

/** Where a key leads from a cell, as in the WAI-ARIA grid pattern. The result is not yet clamped. */
export function cellAfter(
  key: string,
  toEdge: boolean,
  { index, column }: GridCell,
  viewport: Viewport,
): GridCell | undefined {
  const step = toEdge ? Infinity : 1;
  const moves: Partial<Record<string, readonly [number, number]>> = {
    ArrowUp: [-step, 0],
    ArrowDown: [step, 0],
    ArrowLeft: [0, -step],
    ArrowRight: [0, step],
    Home: [toEdge ? -Infinity : 0, -Infinity],
    End: [toEdge ? Infinity : 0, Infinity],
  };
  const move = moves[key];
  if (move) return { index: index + move[0], column: column + move[1] };
  const paged = KEY_MOVES[key]?.(index, viewport);
  return paged === undefined ? undefined : { index: paged, column };
}
