// The names of months and days, and the time zones of places. All but English come from the platform.

import type { DateTime } from '../../datatypes/date-time';

export interface Name {
  readonly full: string;
  readonly short: string;
}

export interface CalendarNames {
  readonly months: readonly Name[];
  /** From Monday. */
  readonly days: readonly Name[];
}

export function englishNames(): CalendarNames {
  const names = (list: string): Name[] =>
    list.split(' ').map((full) => ({ full, short: full.slice(0, 3) }));
  return {
    months: names(
      'January February March April May June July August September October November December',
    ),
    days: names('Monday Tuesday Wednesday Thursday Friday Saturday Sunday'),
  };
}

/** Intl throws a RangeError for a language tag or a time zone that it does not know. */
function ifKnown<Value>(make: () => Value): Value | undefined {
  try {
    return make();
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

export function namesIn(language: string): CalendarNames | undefined {
  if (!ifKnown(() => Intl.DateTimeFormat.supportedLocalesOf(language))?.length) return undefined;
  const names = (
    field: 'month' | 'weekday',
    count: number,
    date: (at: number) => number,
  ): Name[] => {
    const [full, short] = (['long', 'short'] as const).map(
      (length) =>
        new Intl.DateTimeFormat(language, {
          [field]: length,
          timeZone: 'UTC',
          calendar: 'gregory',
        }),
    );
    return Array.from({ length: count }, (_, at) => ({
      full: full.format(date(at)),
      short: short.format(date(at)).replace(/\.$/, ''),
    }));
  };
  // 2001 began on a Monday.
  return {
    months: names('month', 12, (at) => Date.UTC(2001, at)),
    days: names('weekday', 7, (at) => Date.UTC(2001, 0, at + 1)),
  };
}

/** Each kind of English abbreviates only the time zones near it. */
const ZONE_LOCALES = ['en-US', 'en-GB', 'en-AU', 'en-IN', 'en-ZA'];

/** A place of the IANA time zone database, such as Europe/Paris. */
export class Place {
  private nameFormats: Intl.DateTimeFormat[] | undefined;

  private constructor(
    private readonly timeZone: string,
    private readonly offsetFormat: Intl.DateTimeFormat,
  ) {}

  /** Undefined for any other name, such as a country's code. */
  static named(timeZone: string): Place | undefined {
    const options = { timeZone, timeZoneName: 'longOffset' } as const;
    return ifKnown(() => new Place(timeZone, new Intl.DateTimeFormat('en-US', options)));
  }

  /** The same moment on the clocks of this place. A time of day has no date to choose summer time by, and stays. */
  localTime(value: DateTime): DateTime {
    if (value.timezone === undefined || value.kind === 'time') return value;
    const offset = this.offsetAt(value);
    return offset === undefined ? value : value.inTimezone(offset);
  }

  /** Such as CEST. */
  zoneName(value: DateTime): string | undefined {
    if (value.kind === 'time' || this.offsetAt(value) !== value.timezone) return undefined;
    const options = { timeZone: this.timeZone, timeZoneName: 'short' } as const;
    this.nameFormats ??= ZONE_LOCALES.map((locale) => new Intl.DateTimeFormat(locale, options));
    return this.nameFormats
      .map((format) => zoneIn(format, value))
      .find((name) => name !== undefined && /^[A-Z]+$/.test(name));
  }

  private offsetAt(value: DateTime): number | undefined {
    const text = zoneIn(this.offsetFormat, value);
    if (text === undefined) return undefined;
    const [, sign = '+', hours = '0', minutes = '0'] = /([+-])(\d+):(\d+)/.exec(text) ?? [];
    return Number(sign + hours) * 60 + Number(sign + minutes);
  }
}

function zoneIn(format: Intl.DateTimeFormat, value: DateTime): string | undefined {
  const parts = ifKnown(() => format.formatToParts(value.instant(0).toNumber() * 1000));
  return parts?.find(({ type }) => type === 'timeZoneName')?.value;
}
