const CATEGORY_NAMES = {
  Lu: 'uppercase letter',
  Ll: 'lowercase letter',
  Lt: 'titlecase letter',
  Lm: 'modifier letter',
  Lo: 'other letter',
  Mn: 'nonspacing mark',
  Mc: 'spacing mark',
  Me: 'enclosing mark',
  Nd: 'decimal number',
  Nl: 'letter number',
  No: 'other number',
  Pc: 'connector punctuation',
  Pd: 'dash punctuation',
  Ps: 'open punctuation',
  Pe: 'close punctuation',
  Pi: 'initial punctuation',
  Pf: 'final punctuation',
  Po: 'other punctuation',
  Sm: 'math symbol',
  Sc: 'currency symbol',
  Sk: 'modifier symbol',
  So: 'other symbol',
  Zs: 'space separator',
  Zl: 'line separator',
  Zp: 'paragraph separator',
  Cc: 'control',
  Cf: 'format',
  Cs: 'surrogate',
  Co: 'private use',
  Cn: 'unassigned',
} as const;

const GROUPS = ['L', 'LC', 'M', 'N', 'P', 'S', 'Z', 'C'] as const;

/** Each agrees with the C locale on ASCII, and reaches beyond it by Unicode's properties. */
const POSIX_CLASSES = {
  alnum: '[\\p{Alphabetic}\\p{Nd}]',
  alpha: '\\p{Alphabetic}',
  blank: '[\\t\\p{Zs}]',
  cntrl: '\\p{Cc}',
  digit: '\\p{Nd}',
  graph: '[^\\p{White_Space}\\p{Cc}\\p{Cs}\\p{Cn}]',
  lower: '\\p{Lowercase}',
  print: '[^\\p{Zl}\\p{Zp}\\p{Cc}\\p{Cs}\\p{Cn}]',
  punct: '(?!\\p{Alphabetic})[\\p{P}\\p{S}]',
  space: '\\p{White_Space}',
  upper: '\\p{Uppercase}',
  xdigit: '\\p{Hex_Digit}',
} as const;

export type GeneralCategory = keyof typeof CATEGORY_NAMES;
/** A general category, a group of them such as `L`, or a POSIX-style class such as `alpha`. */
export type CharacterClass = GeneralCategory | (typeof GROUPS)[number] | keyof typeof POSIX_CLASSES;

const CATEGORIES = Object.keys(CATEGORY_NAMES) as GeneralCategory[];
let categoryTests: readonly RegExp[] | undefined;

export function generalCategory(codePoint: number): GeneralCategory {
  const character = String.fromCodePoint(codePoint);
  categoryTests ??= CATEGORIES.map((category) => new RegExp(patternOf(category), 'u'));
  return CATEGORIES[categoryTests.findIndex((test) => test.test(character))];
}

/** `Lu` is an "uppercase letter". */
export function categoryName(category: GeneralCategory): string {
  return CATEGORY_NAMES[category];
}

/** The source of a regular expression that matches one character of the class. */
export function patternOf(name: CharacterClass): string {
  if (Object.hasOwn(POSIX_CLASSES, name)) return POSIX_CLASSES[name as keyof typeof POSIX_CLASSES];
  if ([...CATEGORIES, ...GROUPS].some((known) => known === name)) return `\\p{${name}}`;
  throw new RangeError(`"${name}" is neither a general category nor a POSIX class`);
}
