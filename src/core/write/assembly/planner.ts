// The first pass of formatting: which elements must be copied whole.
import { byteAt } from '../../parse/kernel/assembly/lanes';
import { BASE_OFFSET, RECORD_SIZE, RECORD_START, RECORD_TYPE } from '../../parse/kernel/layout';
import { EMPTY, END_TAG, KIND_MASK, START_TAG, TEXT } from '../../parse/token-kinds';
import { PLAN_BITS } from '../workspace';
import { keepWhole, noteStrayText } from './host';
import { enter, isWhole, leave, level, seeElement, seeOther } from './judge';

export { startJudging } from './judge';

/** An element with this many others inside is large, and one run of text per ten of them is stray. */
const LARGE_ELEMENT = 20;
const ELEMENTS_PER_STRAY_TEXT = 10;

// Notes on each open element.
const LEVEL_TEXT_RUNS = 4;
const LEVEL_NUMBER = 8;
const LEVEL_ELEMENTS_BEFORE = 16;
const LEVEL_FIRST_TEXT = 24;

/** Elements so far; and those of them that have an end tag, which numbers the bits. */
let elements: i64 = 0;
let planned: i64 = 0;

function noteText(record: i32): void {
  const runs = load<u32>(level, LEVEL_TEXT_RUNS);
  store<u32>(level, runs + 1, LEVEL_TEXT_RUNS);
  if (runs) return;
  const offset = load<f64>(BASE_OFFSET) + (load<i32>(record, RECORD_START) as f64);
  store<f64>(level, offset, LEVEL_FIRST_TEXT);
}

function planWhole(record: i32, firstBit: i64): void {
  const number = load<i64>(level, LEVEL_NUMBER);
  if (number < firstBit) keepWhole(number as f64);
  else {
    const bit = (number - firstBit) as i32;
    const address = PLAN_BITS + (bit >> 3);
    store<u8>(address, byteAt(address) | (1 << (bit & 7)));
  }
  const inside = elements - load<i64>(level, LEVEL_ELEMENTS_BEFORE);
  if (inside < LARGE_ELEMENT) return;
  const runs = load<u32>(level, LEVEL_TEXT_RUNS) as i64;
  if (runs == 0 || runs * ELEMENTS_PER_STRAY_TEXT > inside) return;
  noteStrayText(record, load<f64>(level, LEVEL_FIRST_TEXT), inside as f64);
}

/** Sets PLAN_BITS, which start with the byte of the batch's first element. Returns `planned`. */
export function planBatch(first: i32, end: i32): f64 {
  const firstBit = planned & ~7;
  for (let record = first; record < end; record += RECORD_SIZE) {
    const type = load<i32>(record, RECORD_TYPE);
    const kind = type & KIND_MASK;
    if (kind == START_TAG) {
      seeElement();
      elements++;
      if (type & EMPTY) continue;
      enter(record, type);
      store<u32>(level, 0, LEVEL_TEXT_RUNS);
      store<i64>(level, planned++, LEVEL_NUMBER);
      store<i64>(level, elements, LEVEL_ELEMENTS_BEFORE);
    } else if (kind == END_TAG) {
      if (isWhole()) planWhole(record, firstBit);
      leave();
    } else {
      seeOther(type);
      if (type == TEXT) noteText(record);
    }
  }
  return planned as f64;
}
