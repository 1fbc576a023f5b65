import { NOT_FOUND } from '../input';
import { lookAhead } from '../recovery/lookahead';
import type { ScanState } from '../scan-state';

const MAX_RUN_ON_BYTES = 256 * 1024;
/** How much of the end of a file is searched for the end tag of its root. */
const TAIL_BYTES = 1024;

/** Finds "-->", "]]>" or "?>", and notes one that never comes. */
export function findClosingMark(state: ScanState, mark: string, from: number): number {
  const found = state.window.findMark(mark, from);
  // The search ran to the end of the file, so nothing after it can ask for more input.
  if (found === NOT_FOUND) state.absentMarks.add(mark);
  return found;
}

/**
 * Whether a section has run on to the closing mark of a later one. That is legal in itself, so it
 * counts only where the next end tag shows the document to be broken.
 */
export function hasRunOn(
  state: ScanState,
  opening: string,
  textFrom: number,
  end: number,
): boolean {
  const { window, elements } = state;
  if (
    state.isFragment ||
    window.find(opening, textFrom, Math.min(end, textFrom + MAX_RUN_ON_BYTES)) === NOT_FOUND
  )
    return false;
  state.requireHistory();
  const isBeforeRoot = state.outside?.isBeforeRoot === true;
  // Looking ahead would take the tags in an entity's text for real ones.
  if (isBeforeRoot && window.find('<!DOCTYPE', end, end + MAX_RUN_ON_BYTES) !== NOT_FOUND)
    return false;
  const { endTags, nextSibling, reachedEnd } = lookAhead(state, end, 1);
  const lacksRoot = isBeforeRoot && reachedEnd && nextSibling === undefined;
  return lacksRoot || endTags.some(({ name }) => name !== elements.nameAt());
}

/** For a section whose closing mark never comes: whether the file was cut off inside it. */
export function isCutOffInside(state: ScanState, from: number): boolean {
  const { window, elements } = state;
  if (elements.depth === 0) return window.find('<', from + 1) === NOT_FOUND;
  const end = window.skipSpaceBack(window.end, Math.max(from, window.end - TAIL_BYTES));
  const tail = window.text(Math.max(from, end - TAIL_BYTES), end);
  return !tail.includes(`</${elements.nameAt(1)}`);
}
