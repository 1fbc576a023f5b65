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
} from '../../ascii';
import { BLANK, HAS_BREAK, TEXT } from '../../token-kinds';
import { INDENT, NO_INDENT, ROLE_ENTITY, SPACE_BEFORE, TEXT_PIECE_BYTES } from '../layout';
import { noteNoSpace, noteSpaceAtEnd } from './elements';
import { byteAt, findAny, isSpace, LANES, lanesAtMost, lineBreakLanes } from './lanes';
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
function readCharacterData(from: i32, end: i32): i32 {
  const cut = from + TEXT_PIECE_BYTES;
  const limit = min(end, cut);
  let at = from;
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
  if (byteAt(at - 1) > SPACE) noteNoSpace();
  else noteSpaceAtEnd(from, at);
  return emit(TEXT, from, at, 0);
}

/** Most text is the indentation of the next tag, so that is tried first. */
export function readText(from: i32, end: i32): i32 {
  const limit = min(end, from + TEXT_PIECE_BYTES);
  let lineStart = 0;
  let at = from;
  let run: i32;
  do {
    // Control characters never get this far, so any byte up to a space is white space.
    const bytes = v128.load(at);
    run = ctz(~i8x16.bitmask(lanesAtMost(bytes, SPACE)));
    const breaks = i8x16.bitmask(lineBreakLanes(bytes)) & ((1 << run) - 1);
    lineStart = select(at + 32 - clz(breaks), lineStart, breaks);
    at += run;
  } while (run == LANES && at < limit);

  if (at >= limit) return DECLINED;
  if (byteAt(at) != LESS_THAN) return readCharacterData(from, end);
  store<i32>(INDENT, select(at - lineStart, NO_INDENT, lineStart));
  store<i32>(SPACE_BEFORE, at - from);
  return emit(select(TEXT | BLANK | HAS_BREAK, TEXT | BLANK, lineStart), from, at, 0);
}
