// Names for the characters that a person cannot see, or cannot tell from another. The full
// table of names is a megabyte, and a message needs only these.

const C0_NAMES = (
  'NULL,START OF HEADING,START OF TEXT,END OF TEXT,END OF TRANSMISSION,ENQUIRY,ACKNOWLEDGE,BELL,' +
  'BACKSPACE,CHARACTER TABULATION,LINE FEED,LINE TABULATION,FORM FEED,CARRIAGE RETURN,SHIFT OUT,' +
  'SHIFT IN,DATA LINK ESCAPE,DEVICE CONTROL ONE,DEVICE CONTROL TWO,DEVICE CONTROL THREE,' +
  'DEVICE CONTROL FOUR,NEGATIVE ACKNOWLEDGE,SYNCHRONOUS IDLE,END OF TRANSMISSION BLOCK,CANCEL,' +
  'END OF MEDIUM,SUBSTITUTE,ESCAPE,FILE SEPARATOR,GROUP SEPARATOR,RECORD SEPARATOR,' +
  'UNIT SEPARATOR,SPACE'
).split(',');

/** Runs of names, each keyed by its first code point. */
const RUNS: readonly (readonly [number, ...string[]])[] = [
  [0, ...C0_NAMES],
  [0x7f, 'DELETE'],
  [0x85, 'NEXT LINE'],
  [0xa0, 'NO-BREAK SPACE'],
  [0xab, 'LEFT-POINTING DOUBLE ANGLE QUOTATION MARK'],
  [0xad, 'SOFT HYPHEN'],
  [0xb4, 'ACUTE ACCENT'],
  [0xbb, 'RIGHT-POINTING DOUBLE ANGLE QUOTATION MARK'],
  [0x34f, 'COMBINING GRAPHEME JOINER'],
  [0x61c, 'ARABIC LETTER MARK'],
  [0x1680, 'OGHAM SPACE MARK'],
  [0x180e, 'MONGOLIAN VOWEL SEPARATOR'],
  [0x2000, 'EN QUAD', 'EM QUAD', 'EN SPACE', 'EM SPACE', 'THREE-PER-EM SPACE', 'FOUR-PER-EM SPACE'],
  [0x2006, 'SIX-PER-EM SPACE', 'FIGURE SPACE', 'PUNCTUATION SPACE', 'THIN SPACE', 'HAIR SPACE'],
  [0x200b, 'ZERO WIDTH SPACE', 'ZERO WIDTH NON-JOINER', 'ZERO WIDTH JOINER'],
  [0x200e, 'LEFT-TO-RIGHT MARK', 'RIGHT-TO-LEFT MARK', 'HYPHEN', 'NON-BREAKING HYPHEN'],
  [0x2012, 'FIGURE DASH', 'EN DASH', 'EM DASH'],
  [0x2018, 'LEFT SINGLE QUOTATION MARK', 'RIGHT SINGLE QUOTATION MARK'],
  [0x201a, 'SINGLE LOW-9 QUOTATION MARK'],
  [0x201c, 'LEFT DOUBLE QUOTATION MARK', 'RIGHT DOUBLE QUOTATION MARK'],
  [0x201e, 'DOUBLE LOW-9 QUOTATION MARK'],
  [0x2028, 'LINE SEPARATOR', 'PARAGRAPH SEPARATOR', 'LEFT-TO-RIGHT EMBEDDING'],
  [0x202b, 'RIGHT-TO-LEFT EMBEDDING', 'POP DIRECTIONAL FORMATTING', 'LEFT-TO-RIGHT OVERRIDE'],
  [0x202e, 'RIGHT-TO-LEFT OVERRIDE', 'NARROW NO-BREAK SPACE'],
  [0x2032, 'PRIME', 'DOUBLE PRIME'],
  [0x205f, 'MEDIUM MATHEMATICAL SPACE', 'WORD JOINER', 'FUNCTION APPLICATION', 'INVISIBLE TIMES'],
  [0x2063, 'INVISIBLE SEPARATOR', 'INVISIBLE PLUS'],
  [0x2066, 'LEFT-TO-RIGHT ISOLATE', 'RIGHT-TO-LEFT ISOLATE', 'FIRST STRONG ISOLATE'],
  [0x2069, 'POP DIRECTIONAL ISOLATE'],
  [0x3000, 'IDEOGRAPHIC SPACE'],
  [0x3164, 'HANGUL FILLER'],
  [0xfeff, 'ZERO WIDTH NO-BREAK SPACE (byte order mark)'],
  [0xfffc, 'OBJECT REPLACEMENT CHARACTER', 'REPLACEMENT CHARACTER'],
];

function nameOf(codePoint: number): string | undefined {
  for (const [first, ...names] of RUNS) {
    if (codePoint >= first && codePoint < first + names.length) return names[codePoint - first];
  }
  if (codePoint >= 0x80 && codePoint < 0xa0) return '(a control character)';
  if (codePoint >= 0xd800 && codePoint < 0xe000) return '(half of a surrogate pair)';
  return isNoncharacter(codePoint) ? '(a noncharacter)' : undefined;
}

export function isNoncharacter(codePoint: number): boolean {
  return (codePoint & 0xfffe) === 0xfffe || (codePoint >= 0xfdd0 && codePoint <= 0xfdef);
}

/** Spaces other than ASCII's, and characters that print as nothing. */
export function isInvisible(codePoint: number): boolean {
  return codePoint >= 0x7f && /[\p{Z}\p{Cc}\p{Cf}\u3164]/u.test(String.fromCodePoint(codePoint));
}

/** `U+00E9` */
export function notationOf(codePoint: number): string {
  return `U+${codePoint.toString(16).toUpperCase().padStart(4, '0')}`;
}

/** `U+00A0 NO-BREAK SPACE`, or `U+00E9 "é"` for a character that shows for itself. */
export function describeCharacter(codePoint: number): string {
  const number = notationOf(codePoint);
  const name = nameOf(codePoint);
  if (name) return `${number} ${name}`;
  if (codePoint > 0x10ffff || isInvisible(codePoint)) return number;
  return `${number} "${String.fromCodePoint(codePoint)}"`;
}
