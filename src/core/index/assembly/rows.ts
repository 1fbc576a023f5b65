// Turns a run of the commonest tokens into rows of the index.

import {
  RECORD_END,
  RECORD_NAME_ID,
  RECORD_SIZE,
  RECORD_START,
  RECORD_TYPE,
} from '../../scan/kernel/layout';
import {
  BLANK,
  BROKEN,
  COMMENT,
  EMPTY,
  END_TAG,
  KIND_MASK,
  START_TAG,
  TEXT,
} from '../../scan/token-kinds';
import {
  COMMENT_KIND,
  ELEMENT_KIND,
  HAS_END_TAG,
  IS_EMPTY_TAG,
  KIND_SHIFT,
  LENGTH,
  MAX_RUN_ROWS,
  PACKED,
  ROW_COLUMNS,
  RUN_COMMENT_COUNT,
  RUN_EXTRA_TOKENS,
  RUN_HAS_TEXT,
  RUN_IS_IN_TEXT,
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

/**
 * Reads the records from `first`, and returns the one that it leaves: one of another kind, a broken
 * one, or the end of an element that was open before the run. `base` leads from an address to an
 * offset in the segment.
 */
export function addRun(first: i32, end: i32, base: i32): i32 {
  let hasText = load<i32>(RUN_HAS_TEXT);
  let isInText = load<i32>(RUN_IS_IN_TEXT);
  let extraTokens = 0;
  let comments = 0;
  let top = RUN_OPEN_ROWS;
  let added = 0;
  let record = first;
  for (; record < end; record += RECORD_SIZE) {
    const type = load<i32>(record, RECORD_TYPE);
    const kind = type & (KIND_MASK | BROKEN);
    if (kind == TEXT) {
      hasText |= ~type & BLANK;
      extraTokens -= isInText;
      isInText = 1;
      continue;
    }
    const from = load<i32>(record, RECORD_START);
    const to = load<i32>(record, RECORD_END);
    if (kind == END_TAG) {
      if (top == RUN_OPEN_ROWS) break;
      if (from == to) break;
      top -= 4;
      const closed = load<i32>(top);
      const row = RUN_ROWS + closed * ROW_BYTES;
      const flags = select(HAS_END_TAG | TEXT_AT_END, HAS_END_TAG, hasText);
      store<i32>(row, load<i32>(row, 4 * PACKED) | flags, 4 * PACKED);
      store<i32>(row, base + to - load<i32>(row, 4 * START), 4 * LENGTH);
      store<i32>(row, added - closed, 4 * SIZE);
    } else {
      if (added == MAX_RUN_ROWS) break;
      let packed = load<i32>(record, RECORD_NAME_ID) | select(TEXT_BEFORE, 0, hasText);
      if (kind == START_TAG) packed |= ELEMENT_KIND << KIND_SHIFT;
      else if (kind == COMMENT) packed |= COMMENT_KIND << KIND_SHIFT;
      else break;
      const row = RUN_ROWS + added * ROW_BYTES;
      store<i32>(row, base + from, 4 * START);
      if ((type & (KIND_MASK | EMPTY)) == START_TAG) {
        store<i64>(row, 0, 4 * LENGTH);
        store<i32>(top, added);
        top += 4;
      } else {
        store<i32>(row, to - from, 4 * LENGTH);
        store<i32>(row, 1, 4 * SIZE);
        if (kind == COMMENT) comments++;
        else {
          packed |= IS_EMPTY_TAG;
          extraTokens++;
        }
      }
      store<i32>(row, packed, 4 * PACKED);
      added++;
    }
    hasText = isInText = 0;
  }
  store<i32>(RUN_ROW_COUNT, added);
  store<i32>(RUN_COMMENT_COUNT, comments);
  store<i32>(RUN_EXTRA_TOKENS, extraTokens);
  store<i32>(RUN_OPEN_COUNT, (top - RUN_OPEN_ROWS) / 4);
  store<i32>(RUN_HAS_TEXT, hasText);
  store<i32>(RUN_IS_IN_TEXT, isInText);
  return record;
}
