import type { SourceWindow } from '../../core/view/source-window';
import type { Shown } from './slots';

/** The window slides when the view comes this near to its edge. */
const MARGIN_BYTES = 16_384;

/** Like a Splice, but counted in the UTF-16 units of the editor's text. */
export interface EditorChange {
  readonly from: number;
  readonly to: number;
  readonly insert: string;
}

/** Turns one window's text into another's and leaves what they share, so that the view stays put. */
export function windowChanges(before: Shown | undefined, after: Shown): EditorChange[] {
  const { text } = after.page;
  if (!before) return [{ from: 0, to: 0, insert: text }];
  const end = before.page.text.length;
  const from = Math.max(before.page.from, after.page.from);
  const to = Math.min(before.page.to, after.page.to);
  const [oldStart, newStart] = [before.map.positionAt(from), after.map.positionAt(from)];
  const limit = from < to ? Math.min(end - oldStart, text.length - newStart) : 0;
  let shared = 0;
  while (shared < limit && before.page.text[oldStart + shared] === text[newStart + shared])
    shared++;
  if (shared === 0) return [{ from: 0, to: end, insert: text }];
  return [
    { from: 0, to: oldStart, insert: text.slice(0, newStart) },
    { from: oldStart + shared, to: end, insert: text.slice(newStart + shared) },
  ];
}

/** Whether two windows from main hold the same stretch of the same text, with the same marks. */
export function showsSame(one: Shown | undefined, other: Shown | undefined): boolean {
  const gist = ({ page: { version, from, to, faults, matches } }: Shown): string =>
    JSON.stringify([version, from, to, faults, matches]);
  return one !== undefined && other !== undefined && gist(one) === gist(other);
}

/** Whether a window can show an offset as it is. During a reading, offsets may run ahead of `size`. */
export function hasRoomAround(
  { from, to, atStart }: Pick<SourceWindow, 'from' | 'to' | 'atStart'>,
  offset: number,
  size: number,
): boolean {
  const hasRoomAbove = atStart || offset >= from + MARGIN_BYTES;
  return hasRoomAbove && offset <= (to >= size ? to : to - MARGIN_BYTES);
}
