import { Decimal } from './decimal';
import { DatatypeError } from './error';

/** XSD 1.1 part 2, [15] durationLexicalRep */
const LEXICAL =
  /^(-)?P(?=.)(?:(\d+)Y)?(?:(\d+)M)?(?:(\d+)D)?(?:T(?=.)(?:(\d+)H)?(?:(\d+)M)?(?:(\d+(?:\.\d+)?)S)?)?$/;

export const SECONDS_PER_DAY = 86_400;
const MAX_SECONDS = Decimal.of(2n ** 63n);

/** Months and seconds are kept apart, since a month has no fixed length. Both have the same sign. */
export class Duration {
  readonly months: number;

  constructor(
    months: number,
    readonly seconds: Decimal,
  ) {
    if (!Number.isSafeInteger(months) || seconds.abs().compare(MAX_SECONDS) >= 0)
      throw new DatatypeError('FODT0002', 'this duration is too long');
    // Adding zero turns -0 into 0.
    this.months = months + 0;
  }

  static parse(text: string): Duration | undefined {
    const match = LEXICAL.exec(text);
    if (!match) return undefined;
    const [years, months, days, hours, minutes] = match
      .slice(2, 7)
      .map((part) => BigInt(part ?? 0));
    const whole = Decimal.of(((days * 24n + hours) * 60n + minutes) * 60n);
    const seconds = whole.plus(Decimal.parse(match.at(7) ?? '0') ?? Decimal.ZERO);
    const duration = new Duration(Number(years * 12n + months), seconds);
    return match[1] ? duration.negated() : duration;
  }

  get isNegative(): boolean {
    return this.months < 0 || this.seconds.sign < 0;
  }

  /** Each part has the sign of the whole. */
  get parts(): Record<'years' | 'months' | 'days' | 'hours' | 'minutes', bigint> & {
    seconds: Decimal;
  } {
    const months = BigInt(this.months);
    const whole = this.seconds.toInteger();
    return {
      years: months / 12n,
      months: months % 12n,
      days: whole / BigInt(SECONDS_PER_DAY),
      hours: (whole / 3600n) % 24n,
      minutes: (whole / 60n) % 60n,
      seconds: this.seconds.remainder(Decimal.of(60)),
    };
  }

  negated(): Duration {
    return new Duration(-this.months, this.seconds.negated());
  }

  equals(other: Duration): boolean {
    return this.months === other.months && this.seconds.compare(other.seconds) === 0;
  }

  /** The canonical spelling. That of no time at all depends on the type. */
  toString(zero = 'PT0S'): string {
    const { years, months, days, hours, minutes, seconds } = (
      this.isNegative ? this.negated() : this
    ).parts;
    const part = (count: bigint | Decimal, unit: string): string =>
      count.toString() === '0' ? '' : count.toString() + unit;
    const date = part(years, 'Y') + part(months, 'M') + part(days, 'D');
    const time = part(hours, 'H') + part(minutes, 'M') + part(seconds, 'S');
    if (date === '' && time === '') return zero;
    return `${this.isNegative ? '-' : ''}P${date}${time && `T${time}`}`;
  }
}
