// Writes start tags: on one line, or with their attribute lines moved along with them.
import {
  APOSTROPHE,
  CR,
  EQUALS,
  GREATER_THAN,
  LF,
  QUOTE,
  SLASH,
  SPACE,
  TAB,
} from '../../parse/ascii';
import { byteAt, findAny, isSpace, sameBytes, splat } from '../../parse/kernel/assembly/lanes';
import { BASE_OFFSET } from '../../parse/kernel/layout';
import { INDENT_TEXT } from '../workspace';
import { copy, repeat } from './output';

/** Deeper levels are not indented further, or the output would grow with the square of the depth. */
const MAX_INDENT_LEVELS = 1000;
/** How far back the start of a tag's line is looked for. The scanner's window keeps this much. */
const MAX_LINE_BYTES = 16384;
const TAB_COLUMNS = 4;

/** The length of INDENT_TEXT, and its one byte if it has no other. */
let indentBytes = 0;
let indentByte = 0;

export function setIndent(length: i32, onlyByte: i32): void {
  indentBytes = length;
  indentByte = onlyByte;
}

export function indent(depth: i32): void {
  const levels = min(depth, MAX_INDENT_LEVELS);
  if (indentByte) repeat(splat(indentByte), levels * indentBytes);
  else for (let left = levels; left > 0; left--) copy(INDENT_TEXT, INDENT_TEXT + indentBytes);
}

/** Writes a start tag on one line. A single space stays, so `<a />` keeps its style. */
export function writeTightTag(start: i32, to: i32): void {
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

export function isBreak(byte: i32): bool {
  return byte == LF || byte == CR;
}

function skipIndent(from: i32): i32 {
  let at = from;
  while (byteAt(at) == SPACE || byteAt(at) == TAB) at++;
  return at;
}

function columnsOf(from: i32, to: i32): i32 {
  let columns = 0;
  for (let at = from; at < to; at++) {
    const byte = byteAt(at);
    columns += select(TAB_COLUMNS, i32((byte & 0xc0) != 0x80), byte == TAB);
  }
  return columns;
}

/** How many bytes before an address can be read. */
export function reachBefore(at: i32): i32 {
  return min(load<f64>(BASE_OFFSET) + (at as f64), MAX_LINE_BYTES as f64) as i32;
}

/** Whether a token already starts a line with the indentation of this depth. */
function isInPlace(token: i32, depth: i32): bool {
  const length = min(depth, MAX_INDENT_LEVELS) * indentBytes;
  if (length >= reachBefore(token) || !isBreak(byteAt(token - length - 1))) return false;
  if (!length) return true;
  const line = token - length;
  return (
    sameBytes(line, INDENT_TEXT, indentBytes) &&
    sameBytes(line, line + indentBytes, length - indentBytes)
  );
}

/** Writes a start tag at `depth`, with each further line as far in from the first as it was. */
export function writeMovedTag(start: i32, to: i32, depth: i32): void {
  if (findAny(start, to, LF, CR, LF) >= to || isInPlace(start, depth)) {
    copy(start, to);
    return;
  }
  // In a long line, such as a minified file has, the tag's column says nothing.
  const limit = start - min(reachBefore(start), 1024 + min(depth, MAX_INDENT_LEVELS) * indentBytes);
  let line = start;
  while (line > limit && !isBreak(byteAt(line - 1))) line--;
  const lineColumn = columnsOf(line, skipIndent(line));
  const tagColumn = columnsOf(line, start);

  let from = start;
  for (let at = start; at < to; at++) {
    const byte = byteAt(at);
    if (byte == QUOTE || byte == APOSTROPHE) at = findAny(at + 1, to, byte, byte, byte);
    else if (isBreak(byte) && !isBreak(byteAt(skipIndent(at + 1)))) {
      copy(from, at + 1);
      from = skipIndent(at + 1);
      // A tag in the middle of a line has its attributes aligned with it, or hanging from the line.
      const column = columnsOf(at + 1, from);
      const further = max(0, column - select(tagColumn, lineColumn, column >= tagColumn));
      const tabs = indentByte == TAB && byteAt(from - 1) == TAB ? further / TAB_COLUMNS : 0;
      indent(depth);
      repeat(splat(TAB), tabs);
      repeat(splat(SPACE), further - tabs * TAB_COLUMNS);
      at = from - 1;
    }
  }
  copy(from, to);
}
