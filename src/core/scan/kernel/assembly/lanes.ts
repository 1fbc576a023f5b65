// Questions about sixteen bytes at once.
import { CR, LF, SPACE, TAB } from '../../../text/ascii';
import { SPLATS } from '../layout';

export const LANES = 16;

export function byteAt(address: i32): i32 {
  return load<u8>(address);
}

export function splat(byte: i32): v128 {
  return v128.load(byte * LANES, SPLATS);
}

export function lanesEqual(bytes: v128, byte: i32): v128 {
  return i8x16.eq(bytes, splat(byte));
}

export function lanesAtMost(bytes: v128, byte: i32): v128 {
  return i8x16.le_u(bytes, splat(byte));
}

export function lineBreakLanes(bytes: v128): v128 {
  return v128.or(lanesEqual(bytes, LF), lanesEqual(bytes, CR));
}

/**
 * One bit for each byte that is not white space. Control characters never get as far as the
 * grammar, so that is any byte above a space: the sum then reaches the top bit.
 */
export function solidBits(bytes: v128): i32 {
  return i8x16.bitmask(i8x16.add_sat_u(bytes, splat(0x7f - SPACE)));
}

export function isSpace(byte: i32): bool {
  return byte == SPACE || byte == LF || byte == TAB || byte == CR;
}

function anyBits(at: i32, first: i32, second: i32, third: i32): i32 {
  const bytes = v128.load(at);
  const either = v128.or(lanesEqual(bytes, first), lanesEqual(bytes, second));
  return i8x16.bitmask(v128.or(either, lanesEqual(bytes, third)));
}

/** The first address from `from` that holds one of three bytes, or one at or past `end`. */
export function findAny(from: i32, end: i32, first: i32, second: i32, third: i32): i32 {
  let at = from;
  // Most searches end here, and entering a loop costs a check of the stack.
  let found = anyBits(at, first, second, third);
  if (!found) {
    do {
      at += LANES;
      if (at >= end) return at;
      found = anyBits(at, first, second, third);
    } while (!found);
  }
  return at + ctz(found);
}

function equalBits(left: i32, right: i32): i32 {
  return i8x16.bitmask(i8x16.eq(v128.load(left), v128.load(right)));
}

/** One bit for each of 32 bytes that differs. */
export function differingBits(left: i32, right: i32): i32 {
  const high = i8x16.bitmask(i8x16.eq(v128.load(left, LANES), v128.load(right, LANES)));
  return ~(equalBits(left, right) | (high << LANES));
}

export function sameBytes(left: i32, right: i32, length: i32): bool {
  let done = 0;
  for (; length - done > LANES; done += LANES) {
    if (equalBits(left + done, right + done) != 0xffff) return false;
  }
  return ctz(~equalBits(left + done, right + done)) >= length - done;
}

/** The first address from `from` that holds no white space, or one at or past `end`. */
export function skipSpace(from: i32, end: i32): i32 {
  let at = from;
  if (byteAt(at) > SPACE) return at;
  do {
    const solid = solidBits(v128.load(at));
    if (solid) return at + ctz(solid);
    at += LANES;
  } while (at < end);
  return at;
}
