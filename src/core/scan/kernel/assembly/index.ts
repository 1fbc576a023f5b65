// The scanner's hot loop, in AssemblyScript. It reads plain, well-formed content and declines
// all else untouched; the careful path then reads that one construct and hands back.
import {
  BANG,
  GREATER_THAN,
  HYPHEN,
  LEFT_BRACKET,
  LESS_THAN,
  QUESTION,
  RIGHT_BRACKET,
  SLASH,
  SPACE,
} from '../../../text/ascii';
import { CDATA, COMMENT, INSTRUCTION } from '../../token-kinds';
import { ENTRY_NAME_ID, ROLE_TARGET, TAPE_LIMIT, TAPE_TOP, USED_OTHERWISE } from '../layout';
import { readDeclaringTag, readEndOfScope } from './bindings';
import { noteNoSpace, noteUsage } from './elements';
import { readEndTag } from './end-tag';
import { byteAt, findAny } from './lanes';
import { findName, nameLength } from './names';
import { readStartTag } from './start-tag';
import { DECLINED, emit } from './tape';
import { readText } from './text';

export { findBadCharacter, findBadCharacter11, measure } from './characters';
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

/** [16] PI ::= '<?' PITarget (S (Char* - (Char* '?>' Char*)))? '?>' */
function readInstruction(from: i32, end: i32): i32 {
  const target = from + 2;
  const close = findAny(target, end, QUESTION, LESS_THAN, LESS_THAN);
  // With a "<" inside, it may have lost its end.
  if (close + 1 >= end || byteAt(close) != QUESTION || byteAt(close + 1) != GREATER_THAN)
    return DECLINED;
  const targetEnd = min(target + nameLength(target), close);
  const entry = findName(target, targetEnd - target, ROLE_TARGET);
  if (!entry || (targetEnd < close && byteAt(targetEnd) > SPACE)) return DECLINED;
  noteUsage(load<i32>(entry, ENTRY_NAME_ID), USED_OTHERWISE);
  return emit(INSTRUCTION, from, close + 2, load<i32>(entry, ENTRY_NAME_ID));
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

/**
 * Reads one piece of markup that `scan` declines so that its loop stays small, and returns its
 * end. Where that is left to the careful path too, it returns `from`.
 */
export function scanRare(from: i32, end: i32): i32 {
  if (from >= end || byteAt(from) != LESS_THAN) return from;
  const second = byteAt(from + 1);
  let to: i32;
  if (second == QUESTION) to = readInstruction(from, end);
  else if (second == SLASH) to = readEndOfScope(from, end);
  else to = readDeclaringTag(from, end);
  if (to == DECLINED) return from;
  noteNoSpace();
  return to;
}
