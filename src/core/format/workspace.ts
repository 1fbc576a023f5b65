// How formatting uses the kernel's workspace. Both TypeScript and AssemblyScript compile this
// file, so it holds nothing but integer constants.
import { MAX_CACHED_NAMES, TEXT_PIECE_BYTES, WORKSPACE } from '../scan/kernel/layout';

/** One byte per element name: 0 until it has been asked about, and then IS_KNOWN and its traits. */
export const NAME_TRAITS = WORKSPACE;
export const IS_KNOWN = 0x80;

/** One byte per element name: how many of its tags have been read for namespace declarations. */
export const DECLARATIONS_READ = NAME_TRAITS + MAX_CACHED_NAMES;

/** The part of the plan that covers one batch of tokens. */
export const PLAN_BITS = DECLARATIONS_READ + MAX_CACHED_NAMES;
export const PLAN_BYTES = 512;

/** The text of one level of indentation. */
export const INDENT_TEXT = PLAN_BITS + PLAN_BYTES;
export const MAX_INDENT_BYTES = 4096;

/** The indenter's output, or the verifier's view of the input. Either may overrun it by a little. */
export const BLOCK = INDENT_TEXT + MAX_INDENT_BYTES;
export const BLOCK_BYTES = 4 * TEXT_PIECE_BYTES;

/** Set by the verifier on the end tag of an element that must be copied whole. */
export const ENDS_WHOLE = 0x10000;
