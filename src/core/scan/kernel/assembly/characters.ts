// Passes over raw bytes that know nothing of markup.
import { CR, LF, SPACE, TAB } from '../../../text/ascii';
import { COLUMNS_PASSED, LINES_PASSED } from '../layout';
import { LANES, lanesAtMost, lanesEqual, lineBreakLanes, splat } from './lanes';

const BLOCK = 4 * LANES;

function lanesAtLeast(bytes: v128, byte: i32): v128 {
  return i8x16.ge_u(bytes, splat(byte));
}

/** UTF-8 continuation bytes, 0x80 to 0xBF, are the lowest of all when read with a sign. */
function continuationLanes(bytes: v128): v128 {
  return i8x16.lt_s(bytes, splat(0xc0));
}

/** Lanes with a control character, or, since they are read with a sign, a byte beyond ASCII. */
function unusualLanes(bytes: v128): v128 {
  const space = v128.or(lineBreakLanes(bytes), lanesEqual(bytes, TAB));
  return v128.andnot(i8x16.lt_s(bytes, splat(SPACE)), space);
}

/** Lanes that break UTF-8, judged by the three bytes before each, or that end U+FFFE or U+FFFF. */
function badSequenceLanes(at: i32, bytes: v128): v128 {
  const back1 = v128.load(at - 1);
  const back2 = v128.load(at - 2);
  const mustContinue = v128.or(
    v128.or(lanesAtLeast(back1, 0xc0), lanesAtLeast(back2, 0xe0)),
    lanesAtLeast(v128.load(at - 3), 0xf0),
  );
  let bad = v128.xor(mustContinue, continuationLanes(bytes));
  bad = v128.or(bad, lanesAtLeast(bytes, 0xf5));
  bad = v128.or(bad, lanesEqual(v128.or(bytes, splat(1)), 0xc1));
  // Each of these lead bytes allows only part of the range after it.
  const belowA0 = lanesAtMost(bytes, 0x9f);
  const below90 = lanesAtMost(bytes, 0x8f);
  bad = v128.or(bad, v128.bitselect(lanesEqual(back1, 0xe0), lanesEqual(back1, 0xed), belowA0));
  bad = v128.or(bad, v128.bitselect(lanesEqual(back1, 0xf0), lanesEqual(back1, 0xf4), below90));
  const afterEfBf = v128.and(lanesEqual(back2, 0xef), lanesEqual(back1, 0xbf));
  return v128.or(bad, v128.and(afterEfBf, lanesAtLeast(bytes, 0xbe)));
}

function badBits(at: i32): i32 {
  const bytes = v128.load(at);
  const controls = i8x16.bitmask(v128.andnot(unusualLanes(bytes), bytes));
  if (!i8x16.bitmask(v128.or(bytes, v128.load(at - 3)))) return controls;
  return controls | i8x16.bitmask(badSequenceLanes(at, bytes));
}

/** Whether a block, and the end of any character that reaches into it, is more than plain ASCII. */
function isUnusual(at: i32): i32 {
  const first = v128.or(unusualLanes(v128.load(at)), unusualLanes(v128.load(at, LANES)));
  const second = v128.or(
    unusualLanes(v128.load(at, 2 * LANES)),
    unusualLanes(v128.load(at, 3 * LANES)),
  );
  return i8x16.bitmask(v128.or(v128.or(first, second), v128.load(at - 3)));
}

/**
 * [2] Char. The address of the first byte that shows a character to be invalid or forbidden, or
 * `end`. The character itself may start up to three bytes earlier.
 */
export function findBadCharacter(from: i32, end: i32): i32 {
  for (let block = from; block < end; block += BLOCK) {
    if (!isUnusual(block)) continue;
    for (let at = block; at < block + BLOCK; at += LANES) {
      const bad = badBits(at);
      if (bad) return min(at + ctz(bad), end);
    }
  }
  return end;
}

/** XML 1.1 [2a] RestrictedChar above a space: DEL, or the last byte of a C1 control but NEL. */
function restrictedBits(at: i32): i32 {
  const bytes = v128.load(at);
  const c1 = v128.and(lanesEqual(v128.load(at - 1), 0xc2), lanesAtMost(bytes, 0x9f));
  return i8x16.bitmask(v128.or(lanesEqual(bytes, 0x7f), v128.andnot(c1, lanesEqual(bytes, 0x85))));
}

/** `findBadCharacter` for XML 1.1. It is a loop of its own, so that XML 1.0 pays nothing for it. */
export function findBadCharacter11(from: i32, end: i32): i32 {
  for (let at = from; at < end; at += LANES) {
    const bad = badBits(at) | restrictedBits(at);
    if (bad) return min(at + ctz(bad), end);
  }
  return end;
}

/** Lanes that end a line: LF, or a CR that no LF follows. */
function lineEndLanes(at: i32): v128 {
  const bytes = v128.load(at);
  const loneReturn = v128.andnot(lanesEqual(bytes, CR), lanesEqual(v128.load(at, 1), LF));
  return v128.or(lanesEqual(bytes, LF), loneReturn);
}

function lineEndBits(at: i32): i32 {
  return i8x16.bitmask(lineEndLanes(at));
}

function firstBits(count: i32): i32 {
  return (1 << min(count, LANES)) - 1;
}

/** Counts the line ends in a range, and the code points after the last of them. */
export function measure(from: i32, to: i32): void {
  let lines = 0;
  let at = from;
  for (; at + 2 * LANES <= to; at += 2 * LANES) {
    lines += popcnt(lineEndBits(at) | (lineEndBits(at + LANES) << LANES));
  }
  if (at + LANES <= to) {
    lines += popcnt(lineEndBits(at));
    at += LANES;
  }
  let ends = lineEndBits(at) & firstBits(to - at);
  lines += popcnt(ends);

  let lineStart = from;
  if (lines) {
    while (!ends) {
      at -= LANES;
      ends = lineEndBits(at);
    }
    lineStart = at + 32 - clz(ends);
  }
  let continuations = 0;
  for (at = lineStart; at + LANES <= to; at += LANES) {
    continuations += popcnt(i8x16.bitmask(continuationLanes(v128.load(at))));
  }
  continuations += popcnt(i8x16.bitmask(continuationLanes(v128.load(at))) & firstBits(to - at));
  store<i32>(LINES_PASSED, lines);
  store<i32>(COLUMNS_PASSED, to - lineStart - continuations);
}
