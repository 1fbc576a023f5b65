// The second pass of formatting: copies the tokens, with new layout between them.
import { APOSTROPHE, CR, EQUALS, GREATER_THAN, LF, QUOTE, SLASH, SPACE } from '../../parse/ascii';
import { byteAt, findAny, isSpace, splat } from '../../parse/kernel/assembly/lanes';
import { RECORD_END, RECORD_SIZE, RECORD_START, RECORD_TYPE } from '../../parse/kernel/layout';
import {
  BLANK,
  BROKEN,
  BYTE_ORDER_MARK,
  EMPTY,
  END_TAG,
  KIND_MASK,
  START_TAG,
  TEXT,
} from '../../parse/token-kinds';
import { PLAN_BITS } from '../workspace';
import { copy, repeat } from './output';

export { waiting } from './output';

/** Deeper levels are not indented further, or the output would grow with the square of the depth. */
const MAX_INDENT_LEVELS = 1000;

/** One or two bytes, the first in the low bits. None means minifying. */
let lineEnd = 0;
let indentByte = 0;
let indentWidth = 0;
let depth = 0;
/** Elements open inside, and including, the one being copied whole. */
let wholeDepth = 0;
/** False at the very start, and next to text outside the root, which keeps its own spacing. */
let mayBreak = false;
let hasFinalBreak = true;

export function configure(newLineEnd: i32, byte: i32, width: i32): void {
  lineEnd = newLineEnd;
  indentByte = byte;
  indentWidth = width;
}

export function endsWithBreak(): bool {
  return hasFinalBreak;
}

function breakLine(): void {
  if (select(lineEnd, 0, mayBreak)) {
    repeat(i32x4.splat(lineEnd), select(2, 1, lineEnd >> 8));
    repeat(splat(indentByte), min(depth, MAX_INDENT_LEVELS) * indentWidth);
  }
  mayBreak = true;
  hasFinalBreak = false;
}

/** Writes a start tag on one line. A single space stays, so `<a />` keeps its style. */
function writeTightTag(start: i32, to: i32): void {
  let from = start;
  for (let at = start; at < to; at++) {
    const byte = byteAt(at);
    if (byte == QUOTE || byte == APOSTROPHE) at = findAny(at + 1, to, byte, byte, byte);
    else if (isSpace(byte) && (byte != SPACE || isSpace(byteAt(at + 1)))) {
      copy(from, at);
      const previous = byteAt(at - 1);
      while (isSpace(byteAt(at + 1))) at++;
      from = at + 1;
      const next = byteAt(from);
      if (previous != EQUALS && next != EQUALS && next != SLASH && next != GREATER_THAN) {
        repeat(splat(SPACE), 1);
      }
    }
  }
  copy(from, to);
}

function writeToken(type: i32, from: i32, to: i32): void {
  if (from == to) return;
  const kind = type & KIND_MASK;
  if (kind == TEXT || kind == BYTE_ORDER_MARK) {
    mayBreak = false;
    hasFinalBreak = kind != TEXT || byteAt(to - 1) == LF || byteAt(to - 1) == CR;
  } else breakLine();
  if (!lineEnd && (type & (KIND_MASK | BROKEN)) == START_TAG) writeTightTag(from, to);
  else copy(from, to);
}

/** The batch's first element has bit `firstBit` of PLAN_BITS. Returns the bit after its last. */
export function writeBatch(first: i32, end: i32, firstBit: i32): i32 {
  let bit = firstBit;
  for (let record = first; record < end; record += RECORD_SIZE) {
    const type = load<i32>(record, RECORD_TYPE);
    const from = load<i32>(record, RECORD_START);
    const to = load<i32>(record, RECORD_END);
    const opens = i32((type & (KIND_MASK | EMPTY)) == START_TAG);
    const closes = i32((type & KIND_MASK) == END_TAG);
    if (wholeDepth) {
      wholeDepth += opens - closes;
      copy(from, to);
    } else if (opens & (byteAt(PLAN_BITS + (bit >> 3)) >> (bit & 7))) {
      breakLine();
      copy(from, to);
      wholeDepth = 1;
    } else if (!(type & BLANK)) {
      depth -= closes;
      writeToken(type, from, to);
      depth += opens;
    }
    bit += opens;
  }
  return bit;
}
