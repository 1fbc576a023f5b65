// The verifier's place in the original document, of which BLOCK holds a part.
import { SPACE, TAB } from '../../text/ascii';
import {
  byteAt,
  differingBits,
  LANES,
  lanesEqual,
  lineBreakLanes,
} from '../../scan/kernel/assembly/lanes';
import { TEXT_PIECE_BYTES } from '../../scan/kernel/layout';
import { BLOCK } from '../workspace';
import { refill } from './host';

/** Bytes compared in one step. */
const STEP = 2 * LANES;

let at = BLOCK;
/** Zeros follow, which match nothing in a well-formed document. */
let end = BLOCK;
/** Whether the white space that `skipGap` passed has a line break. */
export let gapHasBreak = 0;
export let isGapChanged = false;

/** Makes sure that a step's bytes are there, or else all that is left. */
function prepare(): void {
  if (end - at >= STEP) return;
  end = refill(at);
  at = BLOCK;
}

export function isAtEnd(): bool {
  prepare();
  return at == end;
}

export function mayBeInGap(): bool {
  return byteAt(at) <= SPACE;
}

/** Passes as many of these bytes as stand next in the original. Returns where they stop. */
export function skipSame(from: i32, to: i32): i32 {
  let next = from;
  prepare();
  if (to - next >= STEP) {
    do {
      if (differingBits(next, at)) break;
      next += STEP;
      at += STEP;
      prepare();
    } while (to - next >= STEP);
  }
  const count = min(ctz(differingBits(next, at)), to - next);
  at += count;
  return next + count;
}

/**
 * Passes white space, and returns its length. `isGapChanged` then says whether it differs from the
 * bytes from `from` up to `to`.
 */
export function skipGap(from: i32, to: i32): i32 {
  let length = 0;
  let differences = 0;
  let run: i32;
  gapHasBreak = 0;
  do {
    prepare();
    const bytes = v128.load(at);
    const breaks = lineBreakLanes(bytes);
    const flat = v128.or(lanesEqual(bytes, SPACE), lanesEqual(bytes, TAB));
    run = ctz(~i8x16.bitmask(v128.or(breaks, flat)));
    const inRun = (1 << run) - 1;
    gapHasBreak |= i8x16.bitmask(breaks) & inRun;
    differences |= i8x16.bitmask(i8x16.ne(bytes, v128.load(min(from + length, to)))) & inRun;
    at += run;
    length += run;
  } while (run == LANES && length < TEXT_PIECE_BYTES);
  isGapChanged = (differences | (length ^ (to - from))) != 0;
  return length;
}
