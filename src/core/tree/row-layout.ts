// Both TypeScript and AssemblyScript compile this file, so it holds nothing but integer constants.
import { WORKSPACE } from '../parse/kernel/layout';

// A row is four 32-bit numbers. Rows are in document order, and row 0 is the document.
export const ROW_COLUMNS = 4;
/** The low 32 bits of the offset. */
export const START = 0;
/** Bytes; 0 while the element is open; VERY_LONG where `longEnds` has the end. */
export const LENGTH = 1;
/** Rows in the subtree, its own included; 0 while the element is open. */
export const SIZE = 2;
/** From the lowest bit: name number (22 bits), kind (3), flags (3), high bits of the offset (4). */
export const PACKED = 3;

export const NAME_MASK = (1 << 22) - 1;
export const KIND_SHIFT = 22;
export const KIND_BITS = 7;
/** Places in NODE_KINDS. */
export const ELEMENT_KIND = 1;
export const COMMENT_KIND = 2;
export const TEXT_BEFORE = 1 << 25;
export const TEXT_AT_END = 1 << 26;
export const HAS_END_TAG = 1 << 27;
export const HIGH_START_SHIFT = 28;

/** Only the first row of each block has its parent stored. The others' is a short walk away. */
export const BLOCK_BITS = 5;
export const BLOCK_MASK = (1 << BLOCK_BITS) - 1;

// What assembly/rows.ts leaves in the kernel's workspace after a run of tokens.
export const MAX_RUN_ROWS = 2048;
export const RUN_ROW_COUNT = WORKSPACE;
export const RUN_COMMENT_COUNT = WORKSPACE + 4;
export const RUN_EMPTY_COUNT = WORKSPACE + 8;
export const RUN_OPEN_COUNT = WORKSPACE + 12;
export const RUN_BLOCK_COUNT = WORKSPACE + 16;
/** Non-zero if character data follows the last tag. */
export const RUN_ENDS_IN_TEXT = WORKSPACE + 20;
export const RUN_ROWS = WORKSPACE + 64;
/** The parent of the run, and then the rows of the run that are still open. */
export const RUN_OPEN_ROWS = RUN_ROWS + 4 * ROW_COLUMNS * MAX_RUN_ROWS;
export const RUN_BLOCK_PARENTS = RUN_OPEN_ROWS + 4 * (MAX_RUN_ROWS + 1);
