// Writes start tags: on one line, or with their attribute lines moved along with them.
// Each function writes as far as it has something to change, and returns where the rest starts.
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
} from '../../text/ascii';
import {
  byteAt,
  findAny,
  isSpace,
  LANES,
  lanesEqual,
  lineBreakLanes,
  sameBytes,
  splat,
} from '../../scan/kernel/assembly/lanes';
import { BASE_OFFSET } from '../../scan/kernel/layout';
import { INDENT_TEXT } from '../workspace';
import { copy, repeat, startLine } from './output';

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

export function indentLength(depth: i32): i32 {
  return min(depth, MAX_INDENT_LEVELS) * indentBytes;
}

export function startIndentedLine(lineEnd: i32, depth: i32): void {
  startLine(lineEnd, splat(indentByte), select(indentLength(depth), 0, indentByte));
  if (!indentByte) indent(depth);
}

function indent(depth: i32): void {
  const levels = min(depth, MAX_INDENT_LEVELS);
  if (indentByte) repeat(splat(indentByte), levels * indentBytes);
  else for (let left = levels; left > 0; left--) copy(INDENT_TEXT, INDENT_TEXT + indentBytes);
}

/** Writes a start tag on one line. A single space stays, so `<a />` keeps its style. */
export function tightenTag(start: i32, to: i32): i32 {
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
  return from;
}

export function isBreak(byte: i32): bool {
  return byte == LF || byte == CR;
}

function skipIndent(from: i32): i32 {
  let at = from + ctz(~i8x16.bitmask(lanesEqual(v128.load(from), SPACE)));
  while (byteAt(at) == SPACE || byteAt(at) == TAB) at++;
  return at;
}

function columnsOf(from: i32, to: i32): i32 {
  if (ctz(~i8x16.bitmask(lanesEqual(v128.load(from), SPACE))) >= to - from) return to - from;
  let columns = 0;
  for (let at = from; at < to; at++) {
    const byte = byteAt(at);
    columns += select(TAB_COLUMNS, i32((byte & 0xc0) != 0x80), byte == TAB);
  }
  return columns;
}

/** The first address from `from` that holds a quote or a line break, or one at or past `end`. */
function findQuoteOrBreak(from: i32, end: i32): i32 {
  let at = from;
  for (; at < end; at += LANES) {
    const bytes = v128.load(at);
    const quotes = v128.or(lanesEqual(bytes, QUOTE), lanesEqual(bytes, APOSTROPHE));
    const found = i8x16.bitmask(v128.or(quotes, lineBreakLanes(bytes)));
    if (found) return at + ctz(found);
  }
  return at;
}

/** How many bytes before an address can be read. */
export function reachBefore(at: i32): i32 {
  return min(load<f64>(BASE_OFFSET) + (at as f64), MAX_LINE_BYTES as f64) as i32;
}

/** Whether a token already starts a line with the indentation of this depth. */
function isInPlace(token: i32, depth: i32): bool {
  const length = indentLength(depth);
  const line = token - length;
  if (length >= MAX_LINE_BYTES || !isBreak(byteAt(line - 1))) return false;
  if (indentByte && length <= LANES) {
    return ctz(~i8x16.bitmask(lanesEqual(v128.load(line), indentByte))) >= length;
  }
  return (
    !length ||
    (sameBytes(line, INDENT_TEXT, indentBytes) &&
      sameBytes(line, line + indentBytes, length - indentBytes))
  );
}

/** For a start tag at `depth`: puts each further line as far in from the first as it was. */
export function moveTagLines(start: i32, to: i32, depth: i32): i32 {
  if (isInPlace(start, depth) || findAny(start, to, LF, CR, LF) >= to) return start;
  // In a long line, such as a minified file has, the tag's column says nothing.
  const limit = start - min(reachBefore(start), 1024 + indentLength(depth));
  let line = start;
  while (line > limit && !isBreak(byteAt(line - 1))) line--;
  const lineColumn = columnsOf(line, skipIndent(line));
  const tagColumn = columnsOf(line, start);

  let from = start;
  for (let at = findQuoteOrBreak(start, to); at < to; at = findQuoteOrBreak(at, to)) {
    const byte = byteAt(at++);
    if (!isBreak(byte)) {
      at = findAny(at, to, byte, byte, byte) + 1;
      continue;
    }
    const next = skipIndent(at);
    if (!isBreak(byteAt(next))) {
      // A tag in the middle of a line has its attributes aligned with it, or hanging from the line.
      const column = columnsOf(at, next);
      const further = max(0, column - select(tagColumn, lineColumn, column >= tagColumn));
      const tabs = indentByte == TAB && byteAt(next - 1) == TAB ? further / TAB_COLUMNS : 0;
      copy(from, at);
      indent(depth);
      if (tabs) repeat(splat(TAB), tabs);
      repeat(splat(SPACE), further - tabs * TAB_COLUMNS);
      from = next;
    }
    at = next;
  }
  return from;
}
