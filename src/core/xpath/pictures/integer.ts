// The pictures of format-integer(): Functions and Operators, section 4.6. Words are in English.

import { clip } from '../../diagnostics/wording';
import { fail } from '../error';
import {
  type DigitPattern,
  hasDigit,
  isDigitOf,
  readDigitPattern,
  writeDigits,
  zeroOf,
} from './digits';

/** A way to write whole numbers. */
export interface Numbering {
  /** Such as `001`, `i` or `Ww`. */
  readonly token: string;
  /** Set where the token is made of digits. */
  readonly pattern: DigitPattern | undefined;
  readonly isOrdinal: boolean;
}

/** What may follow a token: cardinal or ordinal with a variant, then alphabetic or traditional. */
export const MODIFIER = String.raw`(?:[co](?:\(.+\))?)?[at]?`;

export function readNumbering(
  token: string,
  modifier: string,
  refuse: (reason: string) => never,
): Numbering {
  const isOrdinal = modifier.startsWith('o');
  const [digit] = /\p{Nd}/u.exec(token) ?? [];
  if (digit === undefined) return { token, pattern: undefined, isOrdinal };
  const zero = zeroOf(digit);
  for (const [sign] of token.matchAll(/[\p{N}\p{L}]/gu)) {
    if (isDigitOf(zero, sign)) continue;
    refuse(
      hasDigit(sign) ? 'its digits are of two scripts' : `"${sign}" cannot stand among digits`,
    );
  }
  const pattern = readDigitPattern(token, zero, '#', refuse);
  if (pattern.separators.has(pattern.size)) refuse('a separator must stand between digits');
  return { token, pattern, isOrdinal };
}

export function readIntegerPicture(picture: string): Numbering {
  const refuse = (reason: string): never =>
    fail(
      'FODF1310',
      `"${clip(picture)}" is no picture of an integer: ${reason}`,
      'one is written like 001, #,##0, a, I, Ww or 1;o',
    );
  const semicolon = picture.lastIndexOf(';');
  const token = semicolon < 0 ? picture : picture.slice(0, semicolon);
  const modifier = picture.slice(token.length + 1);
  if (token === '') refuse('it does not say how to write the number');
  if (!new RegExp(`^${MODIFIER}$`, 'u').test(modifier))
    refuse('only c or o, and then a or t, can follow the semicolon');
  return readNumbering(token, modifier, refuse);
}

const SMALL =
  'zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen sixteen seventeen eighteen nineteen';
const TENS = 'twenty thirty forty fifty sixty seventy eighty ninety';
const SCALES = [
  [1e15, 'quadrillion'],
  [1e12, 'trillion'],
  [1e9, 'billion'],
  [1e6, 'million'],
  [1e3, 'thousand'],
  [100, 'hundred'],
] as const;
const IRREGULAR_ORDINALS: Partial<Record<string, string>> = {
  one: 'first',
  two: 'second',
  three: 'third',
  five: 'fifth',
  eight: 'eighth',
  nine: 'ninth',
  twelve: 'twelfth',
};

function cardinalWords(value: number): string {
  const scale = SCALES.find(([size]) => value >= size);
  if (scale) {
    const [size, name] = scale;
    const rest = value % size;
    const head = `${cardinalWords((value - rest) / size)} ${name}`;
    return rest === 0 ? head : `${head} ${rest < 100 ? 'and ' : ''}${cardinalWords(rest)}`;
  }
  if (value < 20) return SMALL.split(' ')[value];
  const tens = TENS.split(' ')[Math.floor(value / 10) - 2];
  return value % 10 === 0 ? tens : `${tens}-${cardinalWords(value % 10)}`;
}

function words(value: number, isOrdinal: boolean): string {
  const text = cardinalWords(value);
  if (!isOrdinal) return text;
  return text.replace(
    /\w+$/,
    (last) => IRREGULAR_ORDINALS[last] ?? `${last.replace(/y$/, 'ie')}th`,
  );
}

function ordinalSuffix(value: bigint): string {
  const isTeen = (value / 10n) % 10n === 1n;
  return isTeen ? 'th' : (['th', 'st', 'nd', 'rd'].at(Number(value % 10n)) ?? 'th');
}

const ROMAN_DIGITS = ['', 'a', 'aa', 'aaa', 'ab', 'b', 'ba', 'baa', 'baaa', 'ac'];

function roman(value: number): string | undefined {
  if (value < 1 || value >= 10_000) return undefined;
  // In ROMAN_DIGITS, a, b and c stand for the one, five and ten of a place.
  const place = (size: number, letters: string): string =>
    ROMAN_DIGITS[Math.floor(value / size) % 10].replace(
      /./g,
      (sign) => letters['abc'.indexOf(sign)],
    );
  return 'm'.repeat(value / 1000) + place(100, 'cdm') + place(10, 'xlc') + place(1, 'ivx');
}

/** As the columns of a spreadsheet are named: a to z, then aa. */
function alphabetic(value: number, letters: string): string | undefined {
  let text = '';
  for (let rest = value; rest > 0; rest = Math.floor((rest - 1) / letters.length))
    text = letters[(rest - 1) % letters.length] + text;
  return text || undefined;
}

const KANJI_SCALES = [
  [1e12, '兆'],
  [1e8, '億'],
  [1e4, '万'],
  [1000, '千'],
  [100, '百'],
  [10, '十'],
] as const;

function kanji(value: number): string {
  const scale = KANJI_SCALES.find(([size]) => value >= size);
  if (!scale) return '〇一二三四五六七八九'[value];
  const [size, name] = scale;
  const rest = value % size;
  const count = (value - rest) / size;
  return (count === 1 && size <= 1000 ? '' : kanji(count)) + name + (rest > 0 ? kanji(rest) : '');
}

const LATIN = 'abcdefghijklmnopqrstuvwxyz';
const GREEK = 'αβγδεζηθικλμνξοπρστυφχψω';

/** Undefined for a token that is not known, or a number that it has no way to write. */
function spelt(value: number, { token, isOrdinal }: Numbering): string | undefined {
  switch (token) {
    case 'a':
    case 'α':
      return alphabetic(value, token === 'a' ? LATIN : GREEK);
    case 'A':
    case 'Α':
      return alphabetic(value, token === 'A' ? LATIN : GREEK)?.toUpperCase();
    case 'i':
      return roman(value);
    case 'I':
      return roman(value)?.toUpperCase();
    case 'w':
      return words(value, isOrdinal);
    case 'W':
      return words(value, isOrdinal).toUpperCase();
    case 'Ww':
      return words(value, isOrdinal).replace(/\b(?!and\b)\w/g, (first) => first.toUpperCase());
    case '一':
      return kanji(value);
    case '①':
    case '⑴':
    case '⒈':
      return value >= 1 && value <= 20
        ? String.fromCharCode(token.charCodeAt(0) + value - 1)
        : undefined;
    default:
      return undefined;
  }
}

export const isInWords = ({ token, isOrdinal }: Numbering): boolean =>
  isOrdinal || ['w', 'W', 'Ww'].includes(token);

/** What a numbering cannot write comes in plain digits. It is padded to `width` with zeros or, if it has none, spaces. */
export function formatInteger(value: bigint, numbering: Numbering, width = 0): string {
  if (value < 0n) return `-${formatInteger(-value, numbering, width)}`;
  const { pattern, isOrdinal } = numbering;
  const suffix = isOrdinal ? ordinalSuffix(value) : '';
  if (pattern)
    return writeDigits(String(value), pattern, Math.max(width, pattern.mandatory)) + suffix;
  const text = value <= Number.MAX_SAFE_INTEGER ? spelt(Number(value), numbering) : undefined;
  return text?.padEnd(width) ?? String(value).padStart(width, '0') + suffix;
}
