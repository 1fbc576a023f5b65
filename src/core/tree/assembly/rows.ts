// Turns a run of the commonest tokens into rows of the index.
import {
  RECORD_END,
  RECORD_NAME_ID,
  RECORD_SIZE,
  RECORD_START,
  RECORD_TYPE,
} from '../../parse/kernel/layout';
import {
  BLANK,
  COMMENT,
  EMPTY,
  END_TAG,
  KIND_MASK,
  START_TAG,
  TEXT,
} from '../../parse/token-kinds';
import {
  BLOCK_MASK,
  COMMENT_KIND,
  ELEMENT_KIND,
  HAS_END_TAG,
  KIND_SHIFT,
  LENGTH,
  PACKED,
  ROW_COLUMNS,
  RUN_BLOCK_COUNT,
  RUN_BLOCK_PARENTS,
  RUN_COMMENT_COUNT,
  RUN_EMPTY_COUNT,
  RUN_ENDS_IN_TEXT,
  RUN_OPEN_COUNT,
  RUN_OPEN_ROWS,
  RUN_ROW_COUNT,
  RUN_ROWS,
  SIZE,
  START,
  TEXT_AT_END,
  TEXT_BEFORE,
} from '../row-layout';

const ROW_BYTES = 4 * ROW_COLUMNS;

/** Adds one to a count, and returns what it was. */
function count(address: i32): i32 {
  const before = load<i32>(address);
  store<i32>(address, before + 1);
  return before;
}

/**
 * Reads the records from `first`, and returns the one that it leaves: one of another kind, the end
 * of an element that was open before the run, or the row after the last that there is `room` for.
 */
export function addRun(
  first: i32,
  end: i32,
  base: i32,
  highStart: i32,
  firstRow: i32,
  room: i32,
): i32 {
  store<i32>(RUN_COMMENT_COUNT, 0);
  store<i32>(RUN_EMPTY_COUNT, 0);
  store<i32>(RUN_BLOCK_COUNT, 0);
  let hasText = load<i32>(RUN_ENDS_IN_TEXT);
  let top = RUN_OPEN_ROWS;
  let added = 0;
  let record = first;
  for (; record < end; record += RECORD_SIZE) {
    const type = load<i32>(record, RECORD_TYPE);
    const kind = type & KIND_MASK;
    if (kind == TEXT) {
      hasText |= ~type & BLANK;
      continue;
    }
    const from = load<i32>(record, RECORD_START);
    const to = load<i32>(record, RECORD_END);
    if (kind == END_TAG) {
      if (top == RUN_OPEN_ROWS) break;
      if (from == to) break;
      const closed = load<i32>(top) - firstRow;
      const row = RUN_ROWS + closed * ROW_BYTES;
      const flags = select(HAS_END_TAG | TEXT_AT_END, HAS_END_TAG, hasText);
      store<i32>(row, load<i32>(row, 4 * PACKED) | flags, 4 * PACKED);
      store<i32>(row, base + to - load<i32>(row, 4 * START), 4 * LENGTH);
      store<i32>(row, added - closed, 4 * SIZE);
      top -= 4;
    } else {
      if (added == room) break;
      let packed = highStart | load<i32>(record, RECORD_NAME_ID) | select(TEXT_BEFORE, 0, hasText);
      if (kind == START_TAG) packed |= ELEMENT_KIND << KIND_SHIFT;
      else if (kind == COMMENT) packed |= COMMENT_KIND << KIND_SHIFT;
      else break;
      if (!((firstRow + added) & BLOCK_MASK)) {
        store<i32>(RUN_BLOCK_PARENTS + 4 * count(RUN_BLOCK_COUNT), load<i32>(top));
      }
      const row = RUN_ROWS + added * ROW_BYTES;
      store<i32>(row, base + from, 4 * START);
      store<i32>(row, packed, 4 * PACKED);
      if ((type & (KIND_MASK | EMPTY)) == START_TAG) {
        store<i32>(row, 0, 4 * LENGTH);
        store<i32>(row, 0, 4 * SIZE);
        top += 4;
        store<i32>(top, firstRow + added);
      } else {
        store<i32>(row, to - from, 4 * LENGTH);
        store<i32>(row, 1, 4 * SIZE);
        count(select(RUN_COMMENT_COUNT, RUN_EMPTY_COUNT, kind == COMMENT));
      }
      added++;
    }
    hasText = 0;
  }
  store<i32>(RUN_ROW_COUNT, added);
  store<i32>(RUN_OPEN_COUNT, (top - RUN_OPEN_ROWS) / 4);
  store<i32>(RUN_ENDS_IN_TEXT, hasText);
  return record;
}
