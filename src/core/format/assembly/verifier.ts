// Holds formatted output against the original.
import { APOSTROPHE, QUOTE } from '../../text/ascii';
import { byteAt, findAny, isSpace, skipSpace } from '../../scan/kernel/assembly/lanes';
import {
  RECORD_END,
  RECORD_SIZE,
  RECORD_START,
  RECORD_TYPE,
  TEXT_PIECE_BYTES,
} from '../../scan/kernel/layout';
import {
  BLANK,
  BYTE_ORDER_MARK,
  EMPTY,
  END_TAG,
  KIND_MASK,
  START_TAG,
  TEXT,
} from '../../scan/token-kinds';
import { ENDS_WHOLE } from '../workspace';
import { isWhole, leave, level, seeBlank, seeOther, seeStartTag } from './judge';
import { startsLeaf, TO_LEAF_END } from './leaf';
import { gapHasBreak, isAtEnd, isGapChanged, mayBeInGap, skipGap, skipSame } from './original';

export { startJudging } from './judge';

/** In a level: how many gaps had changed when the element started. */
const LEVEL_CHANGES = 8;

let changedGaps: i64 = 0;

/** Passes the white space that the original has where the output has these bytes. */
function passGap(from: i32, to: i32): bool {
  const length = skipGap(from, to);
  if (length) seeBlank(gapHasBreak);
  changedGaps += i64(isGapChanged);
  // The scanner would have cut a longer one in pieces, which are judged one by one.
  return length < TEXT_PIECE_BYTES;
}

/** Passes the rest of a start tag, if it differs only in how much white space parts its attributes. */
function passMovedTag(from: i32, firstDiffering: i32, to: i32): bool {
  let unquoted = from;
  for (let at = firstDiffering; at < to; at = skipSame(skipSpace(at, to), to)) {
    if (!isSpace(byteAt(at - 1))) return false;
    let quote = findAny(unquoted, at, QUOTE, APOSTROPHE, QUOTE);
    while (quote < at) {
      const mark = byteAt(quote);
      unquoted = findAny(quote + 1, to, mark, mark, mark) + 1;
      if (unquoted > at) return false;
      quote = findAny(unquoted, at, QUOTE, APOSTROPHE, QUOTE);
    }
    unquoted = at;
    if (!skipGap(at, at) && !isSpace(byteAt(at))) return false;
  }
  return true;
}

/**
 * Takes tokens of the output. Returns whether the original has the very same bytes, apart from
 * white space between tokens and between attributes, and whether each change in that lies where it is layout.
 */
export function matchBatch(first: i32, end: i32): bool {
  for (let record = first; record < end; record += RECORD_SIZE) {
    const type = load<i32>(record, RECORD_TYPE);
    const from = load<i32>(record, RECORD_START);
    const to = load<i32>(record, RECORD_END);
    const kind = type & KIND_MASK;
    if (type & BLANK) {
      if (!passGap(from, to)) return false;
      continue;
    }
    if (mayBeInGap()) {
      if (kind != TEXT && kind != BYTE_ORDER_MARK && !passGap(from, from)) return false;
    }
    const isLeaf = (type & (KIND_MASK | EMPTY)) == START_TAG && startsLeaf(record, end);
    const last = isLeaf ? load<i32>(record, TO_LEAF_END + RECORD_END) : to;
    const differing = skipSame(from, last);
    if (differing < last) {
      if (kind != START_TAG || differing >= to || !passMovedTag(from, differing, to)) return false;
      if (skipSame(to, last) < last) return false;
    }
    if (kind == START_TAG) {
      const isEmpty = (type & EMPTY) != 0;
      seeStartTag(record, type, isEmpty || isLeaf);
      if (isLeaf) record += TO_LEAF_END;
      else if (!isEmpty) store<i64>(level, changedGaps, LEVEL_CHANGES);
    } else if (kind == END_TAG) {
      if (changedGaps != load<i64>(level, LEVEL_CHANGES)) {
        if (isWhole()) return false;
      }
      leave();
    } else seeOther(type);
  }
  return true;
}

/** Whether the original has nothing but white space left. */
export function matchEnd(): bool {
  skipGap(0, 0);
  return isAtEnd();
}

/** Takes tokens of the original, and flags their end tags for a comparison that looks closer. */
export function markWholeElements(first: i32, end: i32): void {
  for (let record = first; record < end; record += RECORD_SIZE) {
    const type = load<i32>(record, RECORD_TYPE);
    const kind = type & KIND_MASK;
    if (kind == START_TAG) seeStartTag(record, type, (type & EMPTY) != 0);
    else if (kind == END_TAG) {
      if (isWhole()) store<i32>(record, type | ENDS_WHOLE, RECORD_TYPE);
      leave();
    } else seeOther(type);
  }
}
