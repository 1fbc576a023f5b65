// Both TypeScript and AssemblyScript compile this file, so it holds nothing but integer constants.

import { WORKSPACE } from '../scan/kernel/layout';

// A row is four 32-bit numbers. Rows are in document order, and row 0 is the document.
export const ROW_COLUMNS = 4;
/** The offset from the start of the row's segment. */
export const START = 0;
/** Bytes; 0 for an element that does not end in the segment where it starts. */
export const LENGTH = 1;
/** Rows in the subtree, its own included; 0 where LENGTH is. */
export const SIZE = 2;
/** From the lowest bit: name number (22 bits), kind (3), flags. */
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
export const IS_EMPTY_TAG = 1 << 28;
/** The row's own markup does not follow the grammar. */
export const IS_BROKEN = 1 << 29;

// What assembly/rows.ts leaves in the kernel's workspace after a run of tokens.
export const MAX_RUN_ROWS = 2048;
export const RUN_ROW_COUNT = WORKSPACE;
export const RUN_COMMENT_COUNT = WORKSPACE + 4;
/** How many more tokens are listed than were read: an empty tag is two, and a cut text one. */
export const RUN_EXTRA_TOKENS = WORKSPACE + 8;
export const RUN_OPEN_COUNT = WORKSPACE + 12;
/** Non-zero if the last token is text. */
export const RUN_IS_IN_TEXT = WORKSPACE + 16;
/** Non-zero if character data other than white space follows the last tag. */
export const RUN_HAS_TEXT = WORKSPACE + 20;
export const RUN_ROWS = WORKSPACE + 64;
/** The rows of the run that are still open, counted from its first. */
export const RUN_OPEN_ROWS = RUN_ROWS + 4 * ROW_COLUMNS * MAX_RUN_ROWS;
