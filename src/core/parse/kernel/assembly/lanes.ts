// Questions about sixteen bytes at once.
import { CR, LF, SPACE, TAB } from '../../ascii';

export const LANES = 16;

export function byteAt(address: i32): i32 {
  return load<u8>(address);
}

export function lanesEqual(bytes: v128, byte: i32): v128 {
  return i8x16.eq(bytes, i8x16.splat(byte as i8));
}

export function lanesAtLeast(bytes: v128, byte: i32): v128 {
  return i8x16.ge_u(bytes, i8x16.splat(byte as i8));
}

export function lanesAtMost(bytes: v128, byte: i32): v128 {
  return i8x16.le_u(bytes, i8x16.splat(byte as i8));
}

export function lineBreakLanes(bytes: v128): v128 {
  return v128.or(lanesEqual(bytes, LF), lanesEqual(bytes, CR));
}

/** UTF-8 continuation bytes, 0x80 to 0xBF, are the lowest of all when read with a sign. */
export function continuationLanes(bytes: v128): v128 {
  return i8x16.lt_s(bytes, i8x16.splat(-64));
}

export function isSpace(byte: i32): bool {
  return byte == SPACE || byte == LF || byte == TAB || byte == CR;
}

/** The first address from `from` that holds one of three bytes, or one at or past `end`. */
export function findAny(from: i32, end: i32, first: i32, second: i32, third: i32): i32 {
  let at = from;
  do {
    const bytes = v128.load(at);
    const either = v128.or(lanesEqual(bytes, first), lanesEqual(bytes, second));
    const found = i8x16.bitmask(v128.or(either, lanesEqual(bytes, third)));
    if (found) return at + ctz(found);
    at += LANES;
  } while (at < end);
  return at;
}

export function sameBytes(left: i32, right: i32, length: i32): bool {
  let done = 0;
  for (; length - done > LANES; done += LANES) {
    if (v128.any_true(v128.xor(v128.load(left + done), v128.load(right + done)))) return false;
  }
  const equal = i8x16.bitmask(i8x16.eq(v128.load(left + done), v128.load(right + done)));
  return ctz(~equal) >= length - done;
}
