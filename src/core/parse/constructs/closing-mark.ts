import { NOT_FOUND } from '../input';
import type { ScanState } from '../scan-state';

/** Finds "-->", "]]>" or "?>", and never searches the same stretch twice. */
export function findClosingMark(state: ScanState, mark: string, from: number): number {
  if (state.absentMarks.has(mark)) return NOT_FOUND;
  const known = state.marksAhead.get(mark) ?? NOT_FOUND;
  if (known >= from) return known;
  const found = state.window.find(mark, from);
  // The search ran to the end of the file, so nothing after it can ask for more input.
  if (found === NOT_FOUND) state.absentMarks.add(mark);
  else state.marksAhead.set(mark, found);
  return found;
}

/** For a section whose closing mark never comes: whether the file was cut off inside it. */
export function isCutOffInside(state: ScanState, from: number): boolean {
  const { window, elements } = state;
  if (elements.depth === 0) return window.find('<', from + 1) === NOT_FOUND;
  const end = window.skipSpaceBack(window.end, Math.max(from, window.end - 1024));
  const tail = window.text(Math.max(from, end - 1024), end);
  return !tail.includes(`</${elements.nameAt(1)}`);
}
