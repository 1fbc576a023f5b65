import { DatatypeError } from './error';

export type Rounding = 'floor' | 'ceiling' | 'down' | 'half-up' | 'half-even';

const LEXICAL = /^([+-]?)(\d*)(?:\.(\d*))?$/;
/** A quotient that does not end has at least this many significant digits after the point. */
const QUOTIENT_DIGITS = 18;

const POWERS = Array.from({ length: 40 }, (_, exponent) => 10n ** BigInt(exponent));
const powerOfTen = (exponent: number): bigint => POWERS[exponent] ?? 10n ** BigInt(exponent);
const magnitude = (value: bigint): bigint => (value < 0n ? -value : value);

/** An exact decimal number of any size: `digits` divided by ten to the power of `scale`. */
export class Decimal {
  static readonly ZERO = new Decimal(0n, 0);

  /** The scale is never negative, and a fraction never ends in a zero. */
  private constructor(
    readonly digits: bigint,
    readonly scale: number,
  ) {}

  static of(digits: bigint | number, scale = 0): Decimal {
    let whole = BigInt(digits);
    if (scale <= 0) return new Decimal(scale === 0 ? whole : whole * powerOfTen(-scale), 0);
    if (whole === 0n) return Decimal.ZERO;
    let places = scale;
    for (; places > 0 && whole % 10n === 0n; places--) whole /= 10n;
    return new Decimal(whole, places);
  }

  /** XSD's spelling, which has no exponent. */
  static parse(text: string): Decimal | undefined {
    const [, sign, whole = '', fraction = ''] = LEXICAL.exec(text) ?? [];
    if (whole === '' && fraction === '') return undefined;
    let places = fraction.length;
    while (places > 0 && fraction[places - 1] === '0') places--;
    const digits = BigInt(whole + fraction.slice(0, places));
    return new Decimal(sign === '-' ? -digits : digits, digits === 0n ? 0 : places);
  }

  /** The shortest decimal that reads back as this finite number. */
  static fromNumber(value: number): Decimal {
    const [mantissa, exponent] = value.toExponential().split('e');
    const fraction = mantissa.split('.').at(1) ?? '';
    return Decimal.of(BigInt(mantissa.replace('.', '')), fraction.length - Number(exponent));
  }

  /** The very value of a finite number: 0.1 is a little more than a tenth. */
  static exactly(value: number): Decimal {
    let [scaled, halvings] = [value, 0];
    for (; !Number.isInteger(scaled); halvings++) scaled *= 2;
    return Decimal.of(BigInt(scaled) * 5n ** BigInt(halvings), halvings);
  }

  get sign(): number {
    return this.digits < 0n ? -1 : this.digits > 0n ? 1 : 0;
  }

  get isInteger(): boolean {
    return this.scale === 0;
  }

  negated(): Decimal {
    return new Decimal(-this.digits, this.scale);
  }

  abs(): Decimal {
    return this.digits < 0n ? this.negated() : this;
  }

  plus(other: Decimal): Decimal {
    const scale = Math.max(this.scale, other.scale);
    return Decimal.of(this.scaledTo(scale) + other.scaledTo(scale), scale);
  }

  minus(other: Decimal): Decimal {
    return this.plus(other.negated());
  }

  times(other: Decimal): Decimal {
    return Decimal.of(this.digits * other.digits, this.scale + other.scale);
  }

  dividedBy(other: Decimal): Decimal {
    requireDivisor(other);
    const lengthOf = ({ digits, scale }: Decimal): number =>
      String(magnitude(digits)).length - scale;
    const leadingZeros = Math.max(0, lengthOf(other) - lengthOf(this) - 1);
    const scale = Math.max(
      QUOTIENT_DIGITS + leadingZeros,
      this.scale - other.scale + QUOTIENT_DIGITS,
    );
    const dividend = this.digits * powerOfTen(scale + other.scale - this.scale);
    return Decimal.of(divide(dividend, other.digits, 'half-even'), scale);
  }

  /** The whole quotient, rounded towards zero unless another way is named. */
  wholeQuotient(other: Decimal, rounding: Rounding = 'down'): bigint {
    requireDivisor(other);
    const scale = Math.max(this.scale, other.scale);
    return divide(this.scaledTo(scale), other.scaledTo(scale), rounding);
  }

  /** It has the sign of this number. */
  remainder(other: Decimal): Decimal {
    return this.minus(other.times(Decimal.of(this.wholeQuotient(other))));
  }

  compare(other: Decimal): number {
    const scale = Math.max(this.scale, other.scale);
    const [one, another] = [this.scaledTo(scale), other.scaledTo(scale)];
    return one < another ? -1 : one > another ? 1 : 0;
  }

  /** To so many places after the point, or before it where they are negative. `half-up` goes to the greater. */
  rounded(places: number, rounding: Rounding): Decimal {
    if (places >= this.scale) return this;
    const dropped = this.scale - places;
    // Spares a power of ten with a billion digits.
    if (rounding.startsWith('half') && dropped > 40 && dropped > String(this.digits).length)
      return Decimal.ZERO;
    return Decimal.of(divide(this.digits, powerOfTen(dropped), rounding), places);
  }

  toInteger(rounding: Rounding = 'down'): bigint {
    return divide(this.digits, powerOfTen(this.scale), rounding);
  }

  toNumber(): number {
    return this.scale === 0 ? Number(this.digits) : Number(`${this.digits}e-${this.scale}`);
  }

  /** The canonical spelling, with no point in a whole number. */
  toString(): string {
    const { digits, scale } = this;
    if (scale === 0) return String(digits);
    const padded = String(magnitude(digits)).padStart(scale + 1, '0');
    return `${digits < 0n ? '-' : ''}${padded.slice(0, -scale)}.${padded.slice(-scale)}`;
  }

  private scaledTo(scale: number): bigint {
    return scale === this.scale ? this.digits : this.digits * powerOfTen(scale - this.scale);
  }
}

export function divisionByZero(): DatatypeError {
  return new DatatypeError('FOAR0001', 'this divides by zero');
}

function requireDivisor({ digits }: Decimal): void {
  if (digits === 0n) throw divisionByZero();
}

function divide(dividend: bigint, divisor: bigint, rounding: Rounding): bigint {
  const quotient = dividend / divisor;
  const rest = dividend % divisor;
  if (rest === 0n || rounding === 'down') return quotient;
  const isNegative = dividend < 0n !== divisor < 0n;
  const away = isNegative ? quotient - 1n : quotient + 1n;
  if (rounding === 'floor') return isNegative ? away : quotient;
  if (rounding === 'ceiling') return isNegative ? quotient : away;
  const excess = 2n * magnitude(rest) - magnitude(divisor);
  if (excess !== 0n) return excess > 0n ? away : quotient;
  if (rounding === 'half-up') return isNegative ? quotient : away;
  return quotient % 2n === 0n ? quotient : away;
}
