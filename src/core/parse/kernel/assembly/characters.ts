// Passes over raw bytes that know nothing of markup.
import { CR, LF, TAB } from '../../ascii';
import { COLUMNS_PASSED, LINES_PASSED } from '../layout';
import {
  continuationLanes,
  LANES,
  lanesAtLeast,
  lanesAtMost,
  lanesEqual,
  lineBreakLanes,
} from './lanes';

function controlLanes(bytes: v128): v128 {
  return v128.andnot(
    lanesAtMost(bytes, 0x1f),
    v128.or(lineBreakLanes(bytes), lanesEqual(bytes, TAB)),
  );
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
  bad = v128.or(bad, lanesEqual(v128.or(bytes, i8x16.splat(1)), 0xc1));
  // Each of these lead bytes allows only part of the range after it.
  const belowA0 = lanesAtMost(bytes, 0x9f);
  const below90 = lanesAtMost(bytes, 0x8f);
  bad = v128.or(bad, v128.bitselect(lanesEqual(back1, 0xe0), lanesEqual(back1, 0xed), belowA0));
  bad = v128.or(bad, v128.bitselect(lanesEqual(back1, 0xf0), lanesEqual(back1, 0xf4), below90));
  const afterEfBf = v128.and(lanesEqual(back2, 0xef), lanesEqual(back1, 0xbf));
  return v128.or(bad, v128.and(afterEfBf, lanesAtLeast(bytes, 0xbe)));
}

/**
 * [2] Char. The address of the first byte that shows a character to be invalid or forbidden, or
 * `end`. The character itself may start up to three bytes earlier.
 */
export function findBadCharacter(from: i32, end: i32): i32 {
  for (let at = from; at < end; at += LANES) {
    const bytes = v128.load(at);
    let bad = controlLanes(bytes);
    if (i8x16.bitmask(v128.or(bytes, v128.load(at - 3)))) {
      bad = v128.or(bad, badSequenceLanes(at, bytes));
    }
    const found = i8x16.bitmask(bad);
    if (found) return min(at + ctz(found), end);
  }
  return end;
}

/** One bit per byte that ends a line: LF, or a CR that no LF follows. */
function lineEndBits(at: i32): i32 {
  const bytes = v128.load(at);
  const loneReturn = v128.andnot(lanesEqual(bytes, CR), lanesEqual(v128.load(at + 1), LF));
  return i8x16.bitmask(v128.or(lanesEqual(bytes, LF), loneReturn));
}

function firstBits(count: i32): i32 {
  return (1 << min(count, LANES)) - 1;
}

/** Counts the line ends in a range, and the code points after the last of them. */
export function measure(from: i32, to: i32): void {
  let lines = 0;
  let at = from;
  for (; at + LANES <= to; at += LANES) lines += popcnt(lineEndBits(at));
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
  let columns = 0;
  for (at = lineStart; at < to; at += LANES) {
    columns += popcnt(~i8x16.bitmask(continuationLanes(v128.load(at))) & firstBits(to - at));
  }
  store<i32>(LINES_PASSED, lines);
  store<i32>(COLUMNS_PASSED, columns);
}
