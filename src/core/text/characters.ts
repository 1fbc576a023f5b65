import { APOSTROPHE, CR, LF, QUOTE, SPACE, TAB } from './ascii';

/** [3] S ::= (#x20 | #x9 | #xD | #xA)+ */
export function isSpace(byte: number): boolean {
  return byte === SPACE || byte === LF || byte === TAB || byte === CR;
}

export function isLineBreak(byte: number): boolean {
  return byte === LF || byte === CR;
}

export function isQuote(byte: number): boolean {
  return byte === QUOTE || byte === APOSTROPHE;
}

/** A byte below a space that is not white space. XML forbids them all. */
export function isControl(byte: number): boolean {
  return byte >= 0 && byte < SPACE && !isSpace(byte);
}

/** [2] Char ::= #x9 | #xA | #xD | [#x20-#xD7FF] | [#xE000-#xFFFD] | [#x10000-#x10FFFF] */
export function isXmlCharacter(codePoint: number): boolean {
  if (codePoint < SPACE) return isSpace(codePoint);
  if (codePoint < 0x10000) return codePoint < 0xd800 || (codePoint >= 0xe000 && codePoint < 0xfffe);
  return codePoint <= 0x10ffff;
}

/** XML 1.1 [2a] RestrictedChar: the controls that it allows only as references. */
export function isRestrictedCharacter(codePoint: number): boolean {
  if (codePoint < SPACE) return codePoint > 0 && !isSpace(codePoint);
  return codePoint >= 0x7f && codePoint <= 0x9f && codePoint !== 0x85;
}

/** The characters of names beyond ASCII: the first and last code point of each range, in order. */
export const NAME_START_RANGES = [
  0xc0, 0xd6, 0xd8, 0xf6, 0xf8, 0x2ff, 0x370, 0x37d, 0x37f, 0x1fff, 0x200c, 0x200d, 0x2070, 0x218f,
  0x2c00, 0x2fef, 0x3001, 0xd7ff, 0xf900, 0xfdcf, 0xfdf0, 0xfffd, 0x10000, 0xeffff,
];
export const NAME_ONLY_RANGES = [0xb7, 0xb7, 0x300, 0x36f, 0x203f, 0x2040];

function inRanges(ranges: readonly number[], codePoint: number): boolean {
  for (let index = 0; index < ranges.length && codePoint >= ranges[index]; index += 2) {
    if (codePoint <= ranges[index + 1]) return true;
  }
  return false;
}

/** [4] NameStartChar */
export function isNameStart(codePoint: number): boolean {
  if (codePoint >= 0x80) return inRanges(NAME_START_RANGES, codePoint);
  const lower = codePoint | 0x20;
  return (lower >= 0x61 && lower <= 0x7a) || codePoint === 0x5f || codePoint === 0x3a;
}

/** [4a] NameChar */
export function isNameCharacter(codePoint: number): boolean {
  if (isNameStart(codePoint)) return true;
  if (codePoint >= 0x80) return inRanges(NAME_ONLY_RANGES, codePoint);
  return (codePoint >= 0x30 && codePoint <= 0x39) || codePoint === 0x2d || codePoint === 0x2e;
}

/** [5] Name ::= NameStartChar (NameChar)* */
export function isName(text: string): boolean {
  for (let index = 0; index < text.length; index++) {
    const codePoint = text.codePointAt(index) ?? 0;
    if (!(index === 0 ? isNameStart(codePoint) : isNameCharacter(codePoint))) return false;
    if (codePoint > 0xffff) index++;
  }
  return text !== '';
}

/** Namespaces [7] QName ::= (NCName ':')? NCName */
export function isQualifiedName(text: string): boolean {
  const colon = text.indexOf(':');
  if (colon < 0) return isName(text);
  return (
    colon > 0 && colon === text.lastIndexOf(':') && isName(text) && isName(text.slice(colon + 1))
  );
}
