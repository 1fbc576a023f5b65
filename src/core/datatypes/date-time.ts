// Dates and times in the proleptic Gregorian calendar. As in XSD 1.1, the year before 1 is 0.

import { Decimal } from './decimal';
import { SECONDS_PER_DAY } from './duration';
import { DatatypeError } from './error';

export type DateKind =
  'dateTime' | 'date' | 'time' | 'gYearMonth' | 'gYear' | 'gMonthDay' | 'gDay' | 'gMonth';

export interface DateFields {
  readonly year: number;
  readonly month: number;
  readonly day: number;
  readonly hour: number;
  readonly minute: number;
  readonly second: Decimal;
  /** Minutes east of Greenwich. */
  readonly timezone: number | undefined;
}

const MAX_YEAR = 999_999_999;
export const MAX_TIMEZONE = 14 * 60;

/** How each kind is written, with a letter for each field. The time zone follows. */
const LAYOUTS: Record<DateKind, string> = {
  dateTime: 'Y-M-DTt',
  date: 'Y-M-D',
  time: 't',
  gYearMonth: 'Y-M',
  gYear: 'Y',
  gMonthDay: '--M-D',
  gDay: '---D',
  gMonth: '--M',
};

const FIELD_PATTERNS: Record<string, string> = {
  Y: '(?<year>-?(?:[1-9]\\d{4,}|\\d{4}))',
  M: '(?<month>\\d\\d)',
  D: '(?<day>\\d\\d)',
  t: '(?<hour>\\d\\d):(?<minute>[0-5]\\d):(?<second>[0-5]\\d(?:\\.\\d+)?)',
};
const patterns = new Map<DateKind, RegExp>();

function patternOf(kind: DateKind): RegExp {
  let pattern = patterns.get(kind);
  if (!pattern) {
    const fields = LAYOUTS[kind].replace(/[YMDt]/g, (letter) => FIELD_PATTERNS[letter]);
    patterns.set(kind, (pattern = new RegExp(`^${fields}(?<zone>Z|[+-]\\d\\d:[0-5]\\d)?$`)));
  }
  return pattern;
}

export const isLeapYear = (year: number): boolean =>
  year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);

export function daysInMonth(year: number, month: number): number {
  if (month === 2) return isLeapYear(year) ? 29 : 28;
  return [4, 6, 9, 11].includes(month) ? 30 : 31;
}

/** Days since 1 January 1970. */
export function dayNumber(year: number, month: number, day: number): number {
  const before = year - 1;
  const leapDays = Math.floor(before / 4) - Math.floor(before / 100) + Math.floor(before / 400);
  let days = 365 * before + leapDays + day - 719_163;
  for (let earlier = 1; earlier < month; earlier++) days += daysInMonth(year, earlier);
  return days;
}

function dateOfDay(days: number): { year: number; month: number; day: number } {
  let year = requireYear(1970 + Math.floor(days / 365.2425));
  while (dayNumber(year, 1, 1) > days) year--;
  while (dayNumber(year + 1, 1, 1) <= days) year++;
  let [month, day] = [1, days - dayNumber(year, 1, 1) + 1];
  while (day > daysInMonth(year, month)) day -= daysInMonth(year, month++);
  return { year, month, day };
}

function requireYear(year: number): number {
  if (Math.abs(year) <= MAX_YEAR) return year;
  throw new DatatypeError('FODT0001', 'this year has more than nine digits');
}

const twoDigits = (value: number): string => String(value).padStart(2, '0');

export function timezoneText(minutes: number): string {
  const size = Math.abs(minutes);
  return size === 0
    ? 'Z'
    : `${minutes < 0 ? '-' : '+'}${twoDigits(Math.floor(size / 60))}:${twoDigits(size % 60)}`;
}

/** A value of any of the date and time types. Fields that its kind lacks have fixed values, for comparing. */
export class DateTime implements DateFields {
  readonly year: number;
  readonly month: number;
  readonly day: number;
  readonly hour: number;
  readonly minute: number;
  readonly second: Decimal;
  readonly timezone: number | undefined;

  constructor(
    readonly kind: DateKind,
    fields: DateFields,
  ) {
    const layout = LAYOUTS[kind];
    const hasTime = layout.includes('t');
    // 1972 is a leap year and December has 31 days, so that every day and month has a place.
    this.year = layout.includes('Y') ? requireYear(fields.year) + 0 : 1972;
    this.month = layout.includes('M') ? fields.month : kind === 'gYear' ? 1 : 12;
    this.day = layout.includes('D') ? fields.day : kind === 'time' ? 31 : 1;
    this.hour = hasTime ? fields.hour : 0;
    this.minute = hasTime ? fields.minute : 0;
    this.second = hasTime ? fields.second : Decimal.ZERO;
    this.timezone = fields.timezone;
  }

  static parse(kind: DateKind, text: string): DateTime | undefined {
    const groups: Partial<Record<string, string>> | undefined = patternOf(kind).exec(text)?.groups;
    if (!groups) return undefined;
    const { year = '1972', month = '12', day = '01', hour = '0', minute = '0', zone } = groups;
    const east = zone && zone !== 'Z' ? Number(zone.slice(1, 3)) * 60 + Number(zone.slice(4)) : 0;
    const fields = {
      ...{ year: Number(year), month: Number(month), day: Number(day) },
      ...{ hour: Number(hour), minute: Number(minute) },
      second: Decimal.parse(groups.second ?? '0') ?? Decimal.ZERO,
      timezone: zone === undefined ? undefined : zone.startsWith('-') ? 0 - east : east,
    };
    const isEndOfDay = fields.hour === 24 && fields.minute === 0 && fields.second.sign === 0;
    const isDate =
      fields.month >= 1 &&
      fields.month <= 12 &&
      fields.day >= 1 &&
      fields.day <= daysInMonth(fields.year, fields.month);
    if (!isDate || east > MAX_TIMEZONE || (fields.hour > 23 && !isEndOfDay)) return undefined;
    const value = new DateTime(kind, fields);
    return isEndOfDay ? value.plusSeconds(Decimal.ZERO) : value;
  }

  /** A time from `Date.now()`, in the system's time zone. */
  static ofClock(milliseconds: number): DateTime {
    const zone = 0 - new Date(milliseconds).getTimezoneOffset();
    return DateTime.ofSeconds('dateTime', Decimal.of(milliseconds, 3), 0).inTimezone(zone);
  }

  /** The moment so many seconds after the start of 1970, on a clock that is set to Greenwich. */
  static ofSeconds(kind: DateKind, seconds: Decimal, timezone: number | undefined): DateTime {
    const days = seconds.wholeQuotient(Decimal.of(SECONDS_PER_DAY), 'floor');
    const rest = seconds.minus(Decimal.of(days * BigInt(SECONDS_PER_DAY)));
    const minutes = Number(rest.toInteger() / 60n);
    return new DateTime(kind, {
      ...dateOfDay(kind === 'time' ? 0 : Number(days)),
      ...{ hour: Math.floor(minutes / 60), minute: minutes % 60, timezone },
      second: rest.minus(Decimal.of(minutes * 60)),
    });
  }

  /** Seconds since the start of 1970. A value with no time zone is taken to be in `implicitTimezone`. */
  instant(implicitTimezone: number): Decimal {
    const minutes = this.hour * 60 + this.minute - (this.timezone ?? implicitTimezone);
    const days = BigInt(dayNumber(this.year, this.month, this.day));
    return Decimal.of(days * BigInt(SECONDS_PER_DAY) + BigInt(minutes * 60)).plus(this.second);
  }

  compare(other: DateTime, implicitTimezone: number): number {
    return this.instant(implicitTimezone).compare(other.instant(implicitTimezone));
  }

  with(changes: Partial<DateFields>, kind = this.kind): DateTime {
    const { year, month, day, hour, minute, second, timezone } = this;
    return new DateTime(kind, { year, month, day, hour, minute, second, timezone, ...changes });
  }

  /** A day that the new month lacks becomes its last. */
  plusMonths(count: number): DateTime {
    const months = this.year * 12 + this.month - 1 + count;
    const year = Math.floor(months / 12);
    const month = months - year * 12 + 1;
    return this.with({ year, month, day: Math.min(this.day, daysInMonth(year, month)) });
  }

  plusSeconds(seconds: Decimal): DateTime {
    const onClock = this.with({ timezone: 0 }).instant(0);
    return DateTime.ofSeconds(this.kind, onClock.plus(seconds), this.timezone);
  }

  /** The same moment in another time zone. Where either has none, the clock stays as it is. */
  inTimezone(timezone: number | undefined): DateTime {
    const shift = timezone === undefined ? 0 : timezone - (this.timezone ?? timezone);
    return this.plusSeconds(Decimal.of(shift * 60)).with({ timezone });
  }

  toString(): string {
    const { year, second, timezone } = this;
    const seconds = (second.toInteger() < 10n ? '0' : '') + second.toString();
    const texts: Record<string, string> = {
      Y: (year < 0 ? '-' : '') + String(Math.abs(year)).padStart(4, '0'),
      M: twoDigits(this.month),
      D: twoDigits(this.day),
      t: `${twoDigits(this.hour)}:${twoDigits(this.minute)}:${seconds}`,
    };
    const fields = LAYOUTS[this.kind].replace(/[YMDt]/g, (letter) => texts[letter]);
    return timezone === undefined ? fields : fields + timezoneText(timezone);
  }
}
