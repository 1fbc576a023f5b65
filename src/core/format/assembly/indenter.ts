// The second pass of formatting: copies the tokens, with new layout between them.
import { CR, SPACE, TAB } from '../../text/ascii';
import { byteAt } from '../../scan/kernel/assembly/lanes';
import { RECORD_END, RECORD_SIZE, RECORD_START, RECORD_TYPE } from '../../scan/kernel/layout';
import {
  BLANK,
  BROKEN,
  BYTE_ORDER_MARK,
  COMMENT,
  EMPTY,
  END_TAG,
  KIND_MASK,
  START_TAG,
  TEXT,
} from '../../scan/token-kinds';
import { PLAN_BITS } from '../workspace';
import { startsLeaf, TO_LEAF_END } from './leaf';
import { copy } from './output';
import {
  indentLength,
  isBreak,
  moveTagLines,
  reachBefore,
  startIndentedLine,
  tightenTag,
} from './tags';

export { waiting } from './output';
export { setIndent } from './tags';

/** One or two bytes, the first in the low bits. None means minifying. */
let lineEnd = 0;
let keepsStyle = false;
let keepsMarginComments = false;
/** It starts at -1 where the root's children are not indented. */
let depth = 0;
/** Elements open inside, and including, the one being copied whole. */
let wholeDepth = 0;
/** False at the very start, and next to text outside the root, which keeps its own spacing. */
let mayBreak = false;
let hasFinalBreak = true;
/** Only while the style is kept: the line ends since the last token, and whether one came last. */
let lineEndsPassed = 0;
let isAtMargin = false;
/** The length of the first blank line among them. */
let blankLineBytes = 0;

export function configure(newLineEnd: i32): void {
  lineEnd = newLineEnd;
}

export function keepStyle(hasFlushRoot: bool, isIndented: bool): void {
  keepsStyle = true;
  keepsMarginComments = isIndented;
  depth = -i32(hasFlushRoot);
}

export function endsWithBreak(): bool {
  return hasFinalBreak;
}

function passBlank(from: i32, to: i32): void {
  for (let at = from; at < to && lineEndsPassed < 2; at++) {
    const byte = byteAt(at);
    if (!isBreak(byte)) blankLineBytes = select(blankLineBytes + 1, 0, lineEndsPassed);
    else if (byte == CR || at == from || byteAt(at - 1) != CR) lineEndsPassed++;
  }
  isAtMargin = isBreak(byteAt(to - 1));
}

/** Some editors indent a blank line like the line before or after it. Other spaces on it go. */
function writeBlankLine(levels: i32): void {
  const fits = blankLineBytes == indentLength(levels + 1) ? levels + 1 : levels;
  startIndentedLine(lineEnd, select(fits, 0, blankLineBytes == indentLength(fits)));
}

/** What is not closed takes in the white space after it. A line end in that must not be doubled. */
function endUnclosed(end: i32): void {
  const limit = end - reachBefore(end);
  let at = end;
  while (at > limit && (byteAt(at - 1) == SPACE || byteAt(at - 1) == TAB)) at--;
  mayBreak = at == limit || !isBreak(byteAt(at - 1));
  hasFinalBreak = !mayBreak && at == end;
}

/** Writes a token, and for a leaf all that follows it up to `last`. */
function writeMarkup(type: i32, from: i32, to: i32, last: i32, isWhole: bool): void {
  const isStartTag = (type & (KIND_MASK | BROKEN)) == START_TAG;
  let rest = from;
  if (select(lineEnd, 0, mayBreak)) {
    let levels = max(depth, 0);
    if (keepsStyle) {
      if (lineEndsPassed > 1) writeBlankLine(levels);
      // Editors put the comment marks around lines that are switched off in the first column.
      if (keepsMarginComments && isAtMargin && (type & KIND_MASK) == COMMENT) levels = 0;
    }
    startIndentedLine(lineEnd, levels);
    if (isStartTag) rest = moveTagLines(from, to, levels);
  } else if (!lineEnd && isStartTag && !isWhole) rest = tightenTag(from, to);
  copy(rest, last);
  mayBreak = true;
  hasFinalBreak = false;
  if (byteAt(last - 1) <= SPACE) endUnclosed(last);
}

function writeToken(type: i32, from: i32, to: i32, last: i32, isWhole: bool): void {
  if (from == to) return;
  const kind = type & KIND_MASK;
  if (kind == TEXT || kind == BYTE_ORDER_MARK) {
    mayBreak = false;
    hasFinalBreak = kind != TEXT || isBreak(byteAt(to - 1));
    copy(from, to);
  } else writeMarkup(type, from, to, last, isWhole);
  if (!keepsStyle) return;
  lineEndsPassed = blankLineBytes = 0;
  isAtMargin = false;
}

/** The batch's first bit is `firstBit` of PLAN_BITS. Returns the bit after its last. */
export function writeBatch(first: i32, end: i32, firstBit: i32): i32 {
  const bitsPerToken = i32(keepsStyle);
  let bit = firstBit;
  for (let record = first; record < end; record += RECORD_SIZE) {
    const type = load<i32>(record, RECORD_TYPE);
    if (type & BLANK && !(wholeDepth | bitsPerToken)) continue;
    const from = load<i32>(record, RECORD_START);
    const to = load<i32>(record, RECORD_END);
    const opens = i32((type & (KIND_MASK | EMPTY)) == START_TAG);
    const closes = i32((type & KIND_MASK) == END_TAG);
    const hasBit = opens | bitsPerToken;
    const isKept = hasBit & (byteAt(PLAN_BITS + (bit >> 3)) >> (bit & 7));
    bit += hasBit;
    if (wholeDepth) {
      wholeDepth += opens - closes;
      copy(from, to);
      if (from == to && !wholeDepth) endUnclosed(from);
    } else if (isKept & ~opens) {
      copy(from, to);
      mayBreak = true;
      hasFinalBreak = false;
    } else if (type & BLANK) passBlank(from, to);
    else {
      let last = to;
      if (opens && startsLeaf(record, end)) {
        record += TO_LEAF_END;
        bit += 2 * bitsPerToken;
        last = load<i32>(record, RECORD_END);
      }
      depth -= closes;
      writeToken(type, from, to, last, isKept != 0);
      depth += opens - isKept;
      wholeDepth = select(isKept, 0, last == to);
    }
  }
  return bit;
}
