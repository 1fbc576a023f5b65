// The first pass of formatting: what must be copied as it is. See layout-plan.ts for the bits.
import { byteAt } from '../../scan/kernel/assembly/lanes';
import {
  BASE_OFFSET,
  RECORD_END,
  RECORD_SIZE,
  RECORD_START,
  RECORD_TYPE,
} from '../../scan/kernel/layout';
import {
  BLANK,
  BYTE_ORDER_MARK,
  COMMENT,
  EMPTY,
  END_TAG,
  HAS_BREAK,
  KIND_MASK,
  START_TAG,
  TEXT,
} from '../../scan/token-kinds';
import { PLAN_BITS } from '../workspace';
import { noteStrayText, setEarlierBit } from './host';
import { expectsText, isWhole, leave, level, seeBlank, seeOther, seeStartTag } from './judge';
import { startsLeaf, TO_LEAF_END } from './leaf';

export { startJudging } from './judge';

/** An element with this many others inside is large, and one run of text per ten of them is stray. */
const LARGE_ELEMENT = 20;
const ELEMENTS_PER_STRAY_TEXT = 10;

// Notes on each open element.
const LEVEL_TEXT_RUNS = 4;
const LEVEL_BIT = 8;
const LEVEL_ELEMENTS_BEFORE = 16;
/** The offset of the first text, negated if it comes before every child element. */
const LEVEL_FIRST_TEXT = 24;

const NO_TAIL: i64 = -1;

let elements: i64 = 0;
/** The next bit, and the first one in PLAN_BITS. */
let planned: i64 = 0;
let firstBit: i64 = 0;
/** The tail of a line is the comments and spaces after its last other token. This is its first bit. */
let tail: i64 = NO_TAIL;
let tailHasComment = false;

/** The offset of the latest end tag that was missing. */
let lastMissingEnd: f64 = -1;

function setBit(number: i64): void {
  if (number < firstBit) setEarlierBit(number as f64);
  else {
    const bit = (number - firstBit) as i32;
    const address = PLAN_BITS + (bit >> 3);
    store<u8>(address, byteAt(address) | (1 << (bit & 7)));
  }
}

function noteText(record: i32): void {
  const runs = load<u32>(level, LEVEL_TEXT_RUNS);
  store<u32>(level, runs + 1, LEVEL_TEXT_RUNS);
  if (runs) return;
  const offset = load<f64>(BASE_OFFSET) + (load<i32>(record, RECORD_START) as f64);
  const comesFirst = elements == load<i64>(level, LEVEL_ELEMENTS_BEFORE);
  store<f64>(level, select(-offset, offset, comesFirst), LEVEL_FIRST_TEXT);
}

function planWhole(record: i32): void {
  setBit(load<i64>(level, LEVEL_BIT));
  const inside = elements - load<i64>(level, LEVEL_ELEMENTS_BEFORE);
  if (inside < LARGE_ELEMENT || expectsText()) return;
  const runs = load<u32>(level, LEVEL_TEXT_RUNS) as i64;
  if (runs == 0 || runs * ELEMENTS_PER_STRAY_TEXT > inside) return;
  const first = load<f64>(level, LEVEL_FIRST_TEXT);
  noteStrayText(record, abs(first), inside as f64, runs == 1 && first > 0);
}

/**
 * A line end will be written where end tags are missing, and will then be read as part of the
 * innermost of those elements. Counting it now gives the verdict that formatting again would give.
 */
function seeMissingEndTag(record: i32): void {
  const offset = load<f64>(BASE_OFFSET) + (load<i32>(record, RECORD_START) as f64);
  if (offset != lastMissingEnd) seeBlank(HAS_BREAK);
  lastMissingEnd = offset;
}

/** Marks the comments that end a line, and the spaces before them. */
function planTail(type: i32): void {
  const kind = type & KIND_MASK;
  if (type & BLANK) {
    if (!(type & HAS_BREAK)) return;
    if (tailHasComment) for (let bit = tail; bit < planned; bit++) setBit(bit);
    tail = NO_TAIL;
    tailHasComment = false;
  } else if (kind == COMMENT && tail != NO_TAIL) tailHasComment = true;
  else if (kind != BYTE_ORDER_MARK) {
    tail = planned + 1;
    tailHasComment = false;
  }
}

/** Sets PLAN_BITS, which start with the byte of the batch's first bit. Returns the next bit. */
export function planBatch(first: i32, end: i32, keepsStyle: bool): f64 {
  firstBit = planned & ~7;
  for (let record = first; record < end; record += RECORD_SIZE) {
    const type = load<i32>(record, RECORD_TYPE);
    const kind = type & KIND_MASK;
    if (kind == START_TAG) {
      const isEmpty = (type & EMPTY) != 0;
      const isLeaf = !isEmpty && !keepsStyle && startsLeaf(record, end);
      seeStartTag(record, type, isEmpty || isLeaf);
      elements++;
      if (isLeaf) {
        setBit(planned++);
        record += TO_LEAF_END;
      } else if (!isEmpty) {
        store<u32>(level, 0, LEVEL_TEXT_RUNS);
        store<i64>(level, planned, LEVEL_BIT);
        store<i64>(level, elements, LEVEL_ELEMENTS_BEFORE);
        planned += i64(!keepsStyle);
      }
    } else if (kind == END_TAG) {
      if (load<i32>(record, RECORD_START) == load<i32>(record, RECORD_END))
        seeMissingEndTag(record);
      if (isWhole()) planWhole(record);
      leave();
    } else {
      seeOther(type);
      if (type == TEXT) noteText(record);
    }
    if (keepsStyle) {
      planTail(type);
      planned++;
    }
  }
  return planned as f64;
}
