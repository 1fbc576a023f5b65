import {
  AMPERSAND,
  DIGIT_0,
  GREATER_THAN,
  HASH,
  LESS_THAN,
  LOWER_A,
  LOWER_X,
  RIGHT_BRACKET,
  SEMICOLON,
  SPACE,
} from '../../../text/ascii';
import { BLANK, HAS_BREAK, TEXT } from '../../token-kinds';
import { INDENT, NO_INDENT, ROLE_ENTITY, SPACE_BEFORE, TEXT_PIECE_BYTES } from '../layout';
import { noteNoSpace, noteSpaceAtEnd } from './elements';
import { byteAt, findAny, isSpace, LANES, lineBreakLanes, solidBits } from './lanes';
import { findName, nameLength } from './names';
import { DECLINED, emit } from './tape';

/** [66] CharRef ::= '&#' [0-9]+ ';' | '&#x' [0-9a-fA-F]+ ';' */
function skipCharacterReference(digits: i32): i32 {
  const radix: u32 = byteAt(digits) == LOWER_X ? 16 : 10;
  let at = radix == 16 ? digits + 1 : digits;
  let value: u32 = 0;
  for (; byteAt(at) != SEMICOLON; at++) {
    const byte = byteAt(at) as u32;
    const letter = (byte | 0x20) - LOWER_A;
    const digit = byte - DIGIT_0 < 10 ? byte - DIGIT_0 : letter < 6 ? letter + 10 : radix;
    if (digit >= radix || value > 0x10ffff) return DECLINED;
    value = value * radix + digit;
  }
  const allowed =
    value < 0x20
      ? isSpace(value)
      : value < 0xd800 || (value >= 0xe000 && value < 0xfffe) || value - 0x10000 < 0x100000;
  return allowed ? at + 1 : DECLINED;
}

/** [67] Reference ::= EntityRef | CharRef */
export function skipReference(ampersand: i32): i32 {
  const name = ampersand + 1;
  if (byteAt(name) == HASH) return skipCharacterReference(name + 1);
  const length = nameLength(name);
  if (byteAt(name + length) != SEMICOLON || !findName(name, length, ROLE_ENTITY)) return DECLINED;
  return name + length + 1;
}

/** Whether a piece of text may end before this byte without parting bytes that belong together. */
function canCutBefore(byte: i32): bool {
  return byte >= SPACE && byte != RIGHT_BRACKET && byte != GREATER_THAN;
}

/** [14] CharData ::= [^<&]* - ([^<&]* ']]>' [^<&]*), and the references among it. */
function skipCharacterData(from: i32, resumeAt: i32, end: i32): i32 {
  const cut = from + TEXT_PIECE_BYTES;
  const limit = min(end, cut);
  let at = resumeAt;
  while (true) {
    const stop = findAny(at, limit, LESS_THAN, AMPERSAND, GREATER_THAN);
    if (stop >= limit) {
      if (cut >= end || at > cut) return DECLINED;
      at = cut;
      while (at < end && (byteAt(at) & 0xc0) == 0x80) at++;
      if (at >= end || !canCutBefore(byteAt(at))) return DECLINED;
      break;
    }
    at = stop;
    const byte = byteAt(at);
    if (byte == LESS_THAN) break;
    if (byte == AMPERSAND) {
      at = skipReference(at);
      if (at == DECLINED) return DECLINED;
    } else {
      if (byteAt(at - 1) == RIGHT_BRACKET && byteAt(at - 2) == RIGHT_BRACKET) return DECLINED;
      at++;
    }
  }
  return at;
}

function readCharacterData(from: i32, end: i32): i32 {
  const limit = min(end, from + TEXT_PIECE_BYTES);
  let to = findAny(from, limit, LESS_THAN, AMPERSAND, GREATER_THAN);
  if (select(byteAt(to), 0, to < limit) != LESS_THAN) {
    to = skipCharacterData(from, min(to, limit), end);
    if (to == DECLINED) return DECLINED;
  }
  if (byteAt(to - 1) > SPACE) noteNoSpace();
  else noteSpaceAtEnd(from, to);
  return emit(TEXT, from, to, 0);
}

function emitBlank(from: i32, to: i32, lineStart: i32): i32 {
  store<i32>(INDENT, select(to - lineStart, NO_INDENT, lineStart));
  store<i32>(SPACE_BEFORE, to - from);
  return emit(select(TEXT | BLANK | HAS_BREAK, TEXT | BLANK, lineStart), from, to, 0);
}

/** Where the last line starts in the `count` bytes at `at`, or `earlier` if none does. */
function lastLineStart(at: i32, count: i32, earlier: i32): i32 {
  const breaks = i8x16.bitmask(lineBreakLanes(v128.load(at))) & ((1 << count) - 1);
  return select(at + 32 - clz(breaks), earlier, breaks);
}

/** Most text is the indentation of the next tag, so that is tried first. */
export function readText(from: i32, end: i32): i32 {
  if (byteAt(from) <= SPACE) {
    let lineStart = 0;
    let at = from;
    let solid = solidBits(v128.load(at));
    if (!solid) {
      const limit = min(end, from + TEXT_PIECE_BYTES);
      do {
        lineStart = lastLineStart(at, LANES, lineStart);
        at += LANES;
        if (at >= limit) return DECLINED;
        solid = solidBits(v128.load(at));
      } while (!solid);
    }
    const to = at + ctz(solid);
    if (to >= end) return DECLINED;
    if (byteAt(to) == LESS_THAN) return emitBlank(from, to, lastLineStart(at, to - at, lineStart));
  }
  return readCharacterData(from, end);
}
