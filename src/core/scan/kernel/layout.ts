// The kernel's memory map. Both TypeScript and AssemblyScript compile this file, so it holds
// nothing but integer constants. Addresses and field offsets are in bytes.

// Registers: state that the kernel and the careful path both read and write. Zeros stand before
// them, so that address 0 reads as an empty slot, and as an entry that allows nothing.
export const TAPE_TOP = 128;
export const TAPE_LIMIT = 132;
export const TOP_FRAME = 136;
export const LAST_FRAME = 140;
/** A float: the file offset of address 0. */
export const BASE_OFFSET = 144;
/** How far the next tag stands from the start of its line, or NO_INDENT. */
export const INDENT = 152;
/** How many bytes of white space stand before the next tag. */
export const SPACE_BEFORE = 156;
/** Line ends and columns passed by the last call of `measure`. */
export const LINES_PASSED = 160;
export const COLUMNS_PASSED = 164;
/** Non-zero while an end tag that is out of line with its start tag is worth a look. */
export const WATCH_ALIGNMENT = 168;
/** The entry of the name that was read last, plus one if it stood in an end tag. */
export const LAST_NAME = 172;
/** Stamped on each attribute name that a tag uses, which finds a duplicate in constant time. */
export const TAG_SERIAL = 176;
export const BINDING_COUNT = 180;
/** One byte, which serves as PREFIX_BOUND for the names that declare a prefix. */
export const DECLARATIONS_ALLOWED = 184;
/** The address of the name cache's hash table, and the bits of its size, which grows. */
export const NAME_SLOTS = 188;
export const NAME_SLOT_BITS = 192;
/** In a segment: the least indentation of a child of frame 0, or NO_INDENT. */
export const LEAST_OUTER_INDENT = 196;
export const NO_INDENT = -1;
/** An end tag shorter than this is also worth a look where it repeats the one just before it. */
export const MAX_REPEAT_BYTES = 128;

// The name cache: names that the careful path has vetted, in an open-addressed hash table. The table,
// the entries and their stamps stand after the tape, since their size differs between scanners.
export const MAX_CACHED_NAME_BYTES = 95;
/** The size of a table that has a byte for each prefix, or for each of the first names. */
export const MAX_CACHED_NAMES = 4096;
/** One byte per prefix: non-zero while it is bound. */
export const PREFIX_BOUND = 256;
/** One byte per name: the USED_ bits. All names from the last on share its byte. */
export const NAME_USAGE = PREFIX_BOUND + MAX_CACHED_NAMES;
export const MAX_NOTED_NAMES = 1 << 17;

// Forecasts: which name came after which, spelt out with what followed it.
export const FORECAST_BITS = 10;
export const FORECAST_BYTES = 0;
export const MAX_FORECAST_BYTES = 32;
/** One bit for each byte that counts. */
export const FORECAST_MASK = 32;
export const FORECAST_LENGTH = 36;
export const FORECAST_ENTRY = 40;
export const FORECAST_SIZE = 64;
export const ELEMENT_FORECASTS = NAME_USAGE + MAX_NOTED_NAMES;
export const ATTRIBUTE_FORECASTS = ELEMENT_FORECASTS + (FORECAST_SIZE << FORECAST_BITS);
/** All before this is zero in a fresh kernel. */
export const CLEARED_END = ATTRIBUTE_FORECASTS + (FORECAST_SIZE << FORECAST_BITS);

/** Every byte value, sixteen times over. V8 takes three instructions to make such a constant. */
export const SPLATS = CLEARED_END;

export const ENTRY_LENGTH = 0;
export const ENTRY_ROLES = 4;
export const ENTRY_NAME_ID = 8;
export const ENTRY_PREFIX = 12;
/** The address of an integer: the serial number of the last tag that had this attribute. */
export const ENTRY_STAMP = 16;
export const ENTRY_TOKEN_FLAGS = 20;
/** One bit for each byte of the name and the ">" stored after it, if they fit a forecast's size. */
export const ENTRY_MASK = 24;
/** For `xmlns:p`, the address of p in PREFIX_BOUND. */
export const ENTRY_DECLARES = 28;
export const ENTRY_BYTES = 32;
export const ENTRY_SIZE = ENTRY_BYTES + MAX_CACHED_NAME_BYTES + 1;
export const ROLE_ELEMENT = 1;
export const ROLE_ATTRIBUTE = 2;
export const ROLE_ENTITY = 4;
export const ROLE_TARGET = 8;
export const USED_EMPTY = 1;
export const USED_AS_LEAF = 2;
export const USED_AS_PARENT = 4;
/** As the name of anything but an element that was ended in the usual way. */
export const USED_OTHERWISE = 8;
/** In a segment: as a child of frame 0. */
export const USED_AT_OUTER_LEVEL = 16;

// A stack of the prefixes that the kernel has bound since the careful path's last turn.
export const BINDINGS = SPLATS + 256 * 16;
export const MAX_BINDINGS = 128;
export const BINDING_FRAME = 0;
export const BINDING_PREFIX = 4;
export const BINDING_WAS_BOUND = 8;
export const BINDING_NAME = 12;
export const BINDING_NAME_END = 16;
export const BINDING_VALUE = 20;
export const BINDING_VALUE_END = 24;
/** In an element's last binding: the entry of the element's name. */
export const BINDING_ENTRY = 28;
export const BINDING_SIZE = 32;

// Room for a program that reads the tape, of which a scanner has one at most.
export const WORKSPACE = BINDINGS + BINDING_SIZE * MAX_BINDINGS;
export const WORKSPACE_BYTES = 272 * 1024;
/** It also has this many bytes for each level of nesting, after the tape. */
export const LEVEL_SIZE = 32;

// The stack of open elements. Frame 0 stands for the document, or in a segment for the element
// around it. Offsets are floats.
export const FRAMES = WORKSPACE + WORKSPACE_BYTES;
/** The cached name, or 0 where only the careful path may close this element. */
export const FRAME_ENTRY = 0;
export const FRAME_NAME_ID = 4;
export const FRAME_INDENT = 8;
export const FRAME_TAG_LENGTH = 12;
export const FRAME_START = 16;
// Three places where the end tag may belong, should it prove to be missing; 0 for none.
export const FRAME_FIRST_CHILD = 24;
export const FRAME_FIRST_OUTDENT = 32;
export const FRAME_FIRST_NAMESAKE = 40;
export const FRAME_SIZE = 48;

// The tape: one record per token.
export const RECORD_TYPE = 0;
export const RECORD_START = 4;
export const RECORD_END = 8;
export const RECORD_NAME_ID = 12;
export const RECORD_SIZE = 16;

/** Longer text is cut into pieces, so that the window need not hold it all. */
export const TEXT_PIECE_BYTES = 65536;
