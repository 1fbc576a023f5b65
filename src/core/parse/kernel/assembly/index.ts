// The scanner's hot loop, in AssemblyScript. It reads plain, well-formed content and declines
// all else untouched; the careful path then reads that one construct and hands back.
import {
  BANG,
  GREATER_THAN,
  HYPHEN,
  LEFT_BRACKET,
  LESS_THAN,
  RIGHT_BRACKET,
  SLASH,
} from '../../ascii';
import { CDATA, COMMENT } from '../../token-kinds';
import { TAPE_LIMIT, TAPE_TOP } from '../layout';
import { noteNoSpace } from './elements';
import { readEndTag } from './end-tag';
import { byteAt, findAny } from './lanes';
import { readStartTag } from './start-tag';
import { DECLINED, emit } from './tape';
import { readText } from './text';

export { findBadCharacter, measure } from './characters';
export { closeElement, noteSpaceAtEnd, openElement } from './elements';
export { findSlot } from './names';

/** "<!--", "![CDATA[" and "]]>", as they read from little-endian memory. */
const COMMENT_OPEN: u32 = 0x2d2d213c;
const CDATA_CLOSE: u32 = 0x3e5d5d;
const CDATA_OPEN: u64 = 0x5b41544144435b21;

/** The first address from `from` that holds `byte` twice running, or one at or past `end`. */
function findPair(from: i32, end: i32, byte: i32): i32 {
  let at = findAny(from, end, byte, byte, byte);
  while (at < end && byteAt(at + 1) != byte) at = findAny(at + 1, end, byte, byte, byte);
  return at;
}

/** [15] Comment ::= '<!--' ((Char - '-') | ('-' (Char - '-')))* '-->' */
function readComment(from: i32, end: i32): i32 {
  const last = findPair(from + 4, end, HYPHEN) + 2;
  return last < end && byteAt(last) == GREATER_THAN ? emit(COMMENT, from, last + 1, 0) : DECLINED;
}

/** [18] CDSect ::= '<![CDATA[' (Char* - (Char* ']]>' Char*)) ']]>' */
function readCdata(from: i32, end: i32): i32 {
  let at = from + 8;
  while (true) {
    at = findAny(at + 1, end, RIGHT_BRACKET, LEFT_BRACKET, LEFT_BRACKET);
    // A second opening suggests that this section has lost its end.
    if (at + 2 >= end || load<u64>(at - 7) == CDATA_OPEN) return DECLINED;
    if (load<u32>(at) << 8 == CDATA_CLOSE << 8) return emit(CDATA, from, at + 3, 0);
  }
}

function readMarkup(from: i32, end: i32): i32 {
  const second = byteAt(from + 1);
  if (second == SLASH) return readEndTag(from, end);
  if (second != BANG) return readStartTag(from, end);
  if (load<u32>(from) == COMMENT_OPEN) return readComment(from, end);
  return load<u64>(from + 1) == CDATA_OPEN ? readCdata(from, end) : DECLINED;
}

/**
 * [43] content. Reads from `from` until the tape is full or a construct is declined, and returns
 * where it stopped. Every character before `end` is known to be allowed.
 */
export function scan(from: i32, end: i32): i32 {
  let at = from;
  while (at < end) {
    if (load<i32>(TAPE_TOP) >= load<i32>(TAPE_LIMIT)) break;
    if (byteAt(at) != LESS_THAN) {
      const textEnd = readText(at, end);
      if (textEnd == DECLINED) break;
      at = textEnd;
      if (byteAt(at) != LESS_THAN) continue;
    }
    const markupEnd = readMarkup(at, end);
    if (markupEnd == DECLINED) break;
    noteNoSpace();
    at = markupEnd;
  }
  return at;
}
