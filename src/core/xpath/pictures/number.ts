// The pictures of format-number(): Functions and Operators, section 4.7.

import { shortestFloat } from '../../datatypes/atomic-types';
import { Decimal } from '../../datatypes/decimal';
import { clip } from '../../diagnostics/wording';
import { fail } from '../error';
import {
  ASCII_ZERO,
  type DigitPattern,
  inScript,
  isDigitOf,
  readDigitPattern,
  reversed,
  writeDigits,
  writeFraction,
} from './digits';

export const DEFAULT_DECIMAL_FORMAT = {
  'decimal-separator': '.',
  'grouping-separator': ',',
  'exponent-separator': 'e',
  'pattern-separator': ';',
  'minus-sign': '-',
  'zero-digit': '0',
  digit: '#',
  percent: '%',
  'per-mille': '‰',
  infinity: 'Infinity',
  NaN: 'NaN',
};
export type DecimalFormat = Readonly<typeof DEFAULT_DECIMAL_FORMAT>;

/** How the numbers of one sign are written. */
interface SubPicture {
  readonly prefix: string;
  readonly suffix: string;
  /** 100 for a percentage. */
  readonly factor: number;
  readonly whole: DigitPattern;
  readonly fraction: DigitPattern;
  readonly leastWhole: number;
  readonly leastFraction: number;
  readonly mostFraction: number;
  /** Zero where there is no exponent. */
  readonly exponentSize: number;
}

export interface NumberPicture {
  readonly format: DecimalFormat;
  readonly positive: SubPicture;
  readonly negative: SubPicture;
}

export function readNumberPicture(picture: string, format: DecimalFormat): NumberPicture {
  const refuse = (reason: string): never =>
    fail(
      'FODF1310',
      `"${clip(picture)}" is no picture of a number: ${reason}`,
      format === DEFAULT_DECIMAL_FORMAT
        ? "one is written like #,##0.00, 0.0% or 0.00e0; for a decimal comma, add => translate('.,', ',.')"
        : undefined,
    );
  const parts = picture.split(format['pattern-separator']);
  if (parts.length > 2) refuse('it has more parts than one for each sign');
  const pictures = parts.map((part) => readSubPicture(part, format, refuse));
  const [positive] = pictures;
  const prefix = format['minus-sign'] + positive.prefix;
  return { format, positive, negative: pictures.at(1) ?? { ...positive, prefix } };
}

function readSubPicture(
  text: string,
  format: DecimalFormat,
  refuse: (reason: string) => never,
): SubPicture {
  const { digit: optional, 'decimal-separator': point, 'exponent-separator': e } = format;
  const zero = format['zero-digit'].codePointAt(0) ?? ASCII_ZERO;
  const isDigit = (sign: string): boolean => isDigitOf(zero, sign);
  const isActive = (sign: string): boolean =>
    isDigit(sign) || [optional, point, format['grouping-separator']].includes(sign);

  const signs = Array.from(text);
  const [start, end] = [signs.findIndex(isActive), signs.findLastIndex(isActive) + 1];
  const body = signs.slice(start, end);
  const stray = body.find((sign) => sign !== e && !isActive(sign));
  if (stray !== undefined) refuse(`"${stray}" cannot stand among the digits`);

  const [mantissa, ...exponents] = body.join('').split(e);
  const exponent = Array.from(exponents.join(e));
  if (!exponent.every(isDigit)) refuse(`only digits can follow the exponent's "${e}"`);
  const percents = signs.filter((sign) => sign === format.percent || sign === format['per-mille']);
  if (percents.length + exponents.length > 1)
    refuse('it can have only one percent sign, per-mille sign or exponent');

  const [before, ...after] = mantissa.split(point);
  if (after.length > 1) refuse(`it has "${point}" twice`);
  const whole = readDigitPattern(before, zero, optional, refuse);
  const fraction = readDigitPattern(reversed(after.join('')), zero, optional, refuse);
  if (whole.size + fraction.size === 0) refuse('it has no digit');

  return {
    prefix: signs.slice(0, start).join(''),
    suffix: signs.slice(end).join(''),
    factor: percents.length === 0 ? 1 : percents[0] === format.percent ? 100 : 1000,
    whole,
    fraction,
    ...digitCounts(whole, fraction, exponent.length > 0),
    exponentSize: exponent.length,
  };
}

/** Section 4.7.4 adjusts the picture's own counts, so that some digit is always written. */
function digitCounts(
  whole: DigitPattern,
  fraction: DigitPattern,
  hasExponent: boolean,
): Pick<SubPicture, 'leastWhole' | 'leastFraction' | 'mostFraction'> {
  let [leastWhole, leastFraction, mostFraction] = [
    whole.mandatory,
    fraction.mandatory,
    fraction.size,
  ];
  if (leastWhole === 0 && mostFraction === 0) {
    if (hasExponent) leastFraction = mostFraction = 1;
    else leastWhole = 1;
  }
  if (hasExponent && leastWhole === 0 && whole.size > 0) leastWhole = 1;
  if (leastWhole === 0 && leastFraction === 0) leastFraction = 1;
  return { leastWhole, leastFraction, mostFraction };
}

/** A float or double is written as the shortest decimal that stands for it. */
export function formatNumber(
  value: number | Decimal,
  isFloat: boolean,
  { format, positive, negative }: NumberPicture,
): string {
  if (Number.isNaN(value)) return format.NaN;
  const isNegative = value instanceof Decimal ? value.sign < 0 : value < 0 || Object.is(value, -0);
  const picture = isNegative ? negative : positive;
  const { prefix, suffix, factor } = picture;
  if (value instanceof Decimal)
    return prefix + writeSize(value.abs().times(Decimal.of(factor)), picture, format) + suffix;
  const product = Math.abs(value) * factor;
  const size = isFloat ? shortestFloat(Math.fround(product)) : product;
  if (size === Infinity) return prefix + format.infinity + suffix;
  return prefix + writeSize(Decimal.fromNumber(size), picture, format) + suffix;
}

function writeSize(size: Decimal, picture: SubPicture, format: DecimalFormat): string {
  const { whole, fraction, exponentSize } = picture;
  const exponent =
    exponentSize === 0 || size.sign === 0
      ? 0
      : String(size.digits).length - size.scale - whole.mandatory;
  const mantissa = exponent === 0 ? size : Decimal.of(size.digits, size.scale + exponent);
  const [before, after = ''] = mantissa
    .rounded(picture.mostFraction, 'half-even')
    .toString()
    .split('.');
  let text = writeDigits(before === '0' ? '' : before, whole, picture.leastWhole);
  const places = writeFraction(after, fraction, picture.leastFraction);
  if (places !== '') text += format['decimal-separator'] + places;
  if (exponentSize === 0) return text;
  const power = inScript(String(Math.abs(exponent)).padStart(exponentSize, '0'), whole.zero);
  return text + format['exponent-separator'] + (exponent < 0 ? format['minus-sign'] : '') + power;
}
