// The one rule for layout: whether the white space directly inside an element is mere indentation,
// or part of the content. The formatter may change only what every reader leaves out, so all of
// them ask here. Both TypeScript and AssemblyScript compile this file: use nothing but integers.
//
// A reader keeps one state for each open element. It passes each child through the function for
// its kind, and asks `isLayout` or `textRole` at the end tag:
//
//   start tag   push(afterElement(state, traits)); state = startElement(state, traits)
//   end tag     role = textRole(state); state = pop()

/** scripts/build-kernel.js compiles this as a 32-bit integer. */
type Int = number;

// Traits: what is known of an element from its start tag alone. They are also bits of its state.
/** All white space inside it is content, as under `xml:space="preserve"`. */
export const PRESERVED = 1;
/** It marks up a phrase, so white space next to it would show between words. */
export const INLINE = 2;
/** It may hold running text. */
export const PARAGRAPH = 4;

// What has been seen directly inside an element.
const HAS_TEXT = 0x8;
const HAS_ELEMENT = 0x10;
const HAS_COMMENT = 0x20;
const HAS_BLANK = 0x40;
const STARTS_BLANK = 0x80;
/** The gap is what has come since the start tag or the last child element. Comments do not end it. */
const GAP_IS_BLANK = 0x100;
const GAP_HAS_BREAK = 0x200;
const GAP = GAP_IS_BLANK | GAP_HAS_BREAK;
/** An earlier gap was white space with no line break, like the space between two words. */
const HAS_WORD_SPACE = 0x400;
const PARENT_HAS_TEXT = 0x800;
const LAST_IS_INLINE = 0x1000;
/** Two inline elements follow each other: with white space between them, or with nothing. */
const HAS_SPACED_INLINES = 0x2000;
const HAS_JOINED_INLINES = 0x4000;

/** The state at the start of an element. Outside the root, the state is 0. */
export function startElement(parent: Int, traits: Int): Int {
  return traits | (parent & PRESERVED) | (parent & HAS_TEXT ? PARENT_HAS_TEXT : 0);
}

/** Takes the element's own `xml:space`, which overrides the one that it inherits. */
export function withXmlSpace(state: Int, preserves: boolean): Int {
  return preserves ? state | PRESERVED : state & ~PRESERVED;
}

/** Takes text that is not all white space, a CDATA section or a reference. */
export function afterText(state: Int): Int {
  return state | HAS_TEXT;
}

/** Takes white space that is written out. One run may come in several pieces. */
export function afterBlank(state: Int, hasBreak: boolean): Int {
  const start: Int = state & HAS_ELEMENT ? 0 : STARTS_BLANK;
  return state | HAS_BLANK | start | (hasBreak ? GAP : GAP_IS_BLANK);
}

/** Takes a comment or a processing instruction. */
export function afterComment(state: Int): Int {
  return state | HAS_COMMENT;
}

/** Takes a child element, empty or not. */
export function afterElement(state: Int, traits: Int): Int {
  const wordSpace: Int = (state & GAP) === GAP_IS_BLANK ? HAS_WORD_SPACE : 0;
  const next = (state & ~(GAP | LAST_IS_INLINE)) | HAS_ELEMENT | wordSpace;
  if (!(traits & INLINE)) return next;
  // An element that is known to be a phrase makes a paragraph of whatever holds it.
  const paragraph: Int = traits & PRESERVED ? PARAGRAPH : 0;
  const pair: Int = state & GAP_IS_BLANK ? HAS_SPACED_INLINES : HAS_JOINED_INLINES;
  return next | LAST_IS_INLINE | paragraph | (state & LAST_IS_INLINE ? pair : 0);
}

/** Whether the white space inside an element that ends here may be changed, or added. */
export function isLayout(state: Int): boolean {
  if (state & (HAS_TEXT | PRESERVED)) return false;
  if (!(state & HAS_ELEMENT)) return (state & HAS_COMMENT) !== 0 && (state & GAP_HAS_BREAK) !== 0;
  if (state & PARAGRAPH && state & HAS_JOINED_INLINES) return false;
  if (!(state & HAS_WORD_SPACE) && (state & GAP) !== GAP_IS_BLANK) return true;
  // Spaces are layout in `<a> <b/> <c/> </a>`, which is padded, and not in `<p><b/> <i/></p>`.
  const padded = STARTS_BLANK | GAP_IS_BLANK;
  return (state & (padded | PARENT_HAS_TEXT)) === padded;
}

/** Whether it may also be taken out. Between two phrases, that would join their words. */
export function isRemovable(state: Int): boolean {
  return isLayout(state) && !(state & PARAGRAPH && state & HAS_SPACED_INLINES);
}

// What an element's own character data is, to a reader of data.
/** There is none, or it is layout. */
export const NO_TEXT = 0;
/** Line breaks are all that the element holds, as in `<items>⏎</items>`. */
export const BLANK_LINES = 1;
export const TEXT_ONLY = 2;
/** It stands among child elements. */
export const MIXED = 3;

export function textRole(state: Int): Int {
  if (!(state & (HAS_TEXT | HAS_BLANK)) || isLayout(state)) return NO_TEXT;
  if (state & HAS_ELEMENT) return MIXED;
  return state & (HAS_TEXT | PRESERVED) || !(state & GAP_HAS_BREAK) ? TEXT_ONLY : BLANK_LINES;
}
