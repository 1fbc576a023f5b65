// Gathers the indenter's small pieces in BLOCK.
import { LANES } from '../../scan/kernel/assembly/lanes';
import { BLOCK, BLOCK_BYTES } from '../workspace';
import { flush } from './host';

/** Up to this many bytes are written in one step, whatever room is left. */
const STEP = 2 * LANES;

let length = 0;

/** How many bytes wait in BLOCK. */
export function waiting(): i32 {
  return length;
}

function put(first: v128, second: v128, count: i32): void {
  v128.store(length, first, BLOCK);
  v128.store(length, second, BLOCK + LANES);
  length += count;
  if (length < BLOCK_BYTES) return;
  flush(length);
  length = 0;
}

export function copy(from: i32, to: i32): void {
  let at = from;
  if (to - at > STEP) {
    do {
      put(v128.load(at), v128.load(at, LANES), STEP);
      at += STEP;
    } while (to - at > STEP);
  }
  put(v128.load(at), v128.load(at, LANES), to - at);
}

export function repeat(bytes: v128, count: i32): void {
  let left = count;
  if (left > STEP) {
    do {
      put(bytes, bytes, STEP);
      left -= STEP;
    } while (left > STEP);
  }
  put(bytes, bytes, left);
}

/** Writes a line end of one or two bytes, and then `count` of `bytes`. */
export function startLine(lineEnd: i32, bytes: v128, count: i32): void {
  store<u16>(length, lineEnd, BLOCK);
  length += select(2, 1, lineEnd >> 8);
  repeat(bytes, count);
}
