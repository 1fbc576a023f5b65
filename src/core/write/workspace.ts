// How formatting uses the kernel's workspace. Both TypeScript and AssemblyScript compile this
// file, so it holds nothing but integer constants.
import { MAX_CACHED_NAMES, TEXT_PIECE_BYTES, WORKSPACE } from '../parse/kernel/layout';

/** One byte per element name: 0 until it has been asked about, and then 1 + whether it is preserved. */
export const PRESERVED_NAMES = WORKSPACE;

/** The part of the plan that covers one batch of tokens: a bit for each element. */
export const PLAN_BITS = PRESERVED_NAMES + MAX_CACHED_NAMES;
export const PLAN_BYTES = 512;

/** The indenter's output, or the verifier's view of the input. Either may overrun it by a little. */
export const BLOCK = PLAN_BITS + PLAN_BYTES;
export const BLOCK_BYTES = 4 * TEXT_PIECE_BYTES;

/** Set by the verifier on the end tag of an element that must be copied whole. */
export const ENDS_WHOLE = 0x10000;
