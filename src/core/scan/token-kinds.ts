// What the scanner writes on its tape. Tokens cover every byte of the input, in order.
// The kernel compiles this file too, so it holds nothing but integer constants.

export const TEXT = 1;
export const START_TAG = 2;
/** Has no bytes where recovery supplied it. */
export const END_TAG = 3;
export const COMMENT = 4;
export const CDATA = 5;
export const INSTRUCTION = 6;
export const DECLARATION = 7;
export const DOCTYPE = 8;
/** A reference to an entity that holds markup or was not read. Others stay within the text. */
export const REFERENCE = 9;
export const BYTE_ORDER_MARK = 10;
/** Markup that recovery set aside, such as an end tag that closes nothing. */
export const STRAY = 11;
export const KIND_MASK = 0xff;

/** Text that is all white space. */
export const BLANK = 0x100;
/** Blank text that holds a line break. */
export const HAS_BREAK = 0x200;
/** A start tag that is also the element's end. No END_TAG follows. */
export const EMPTY = 0x400;
/** Markup that does not follow the grammar, and so needs the tolerant reader. */
export const BROKEN = 0x800;
/** A start tag that binds a prefix or the default namespace. */
export const DECLARES_NAMESPACE = 0x1000;
/** A start tag with an `xml:space` attribute. */
export const HAS_XML_SPACE = 0x2000;
