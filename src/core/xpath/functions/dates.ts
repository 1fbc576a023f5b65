// The parts of dates, times and durations: Functions and Operators, sections 8.3, 9.3 to 9.6 and 15.

import * as xs from '../../datatypes/atomic-types';
import { type DateTime, MAX_TIMEZONE } from '../../datatypes/date-time';
import { Decimal } from '../../datatypes/decimal';
import { Duration } from '../../datatypes/duration';
import { fail } from '../error';
import { type Item, Typed } from '../values/items';
import { define, type FunctionDefinition } from './define';

const timezoneItem = (minutes: number): Item =>
  new Typed(xs.DAY_TIME_DURATION, new Duration(0, Decimal.of(minutes * 60)));

const PARTS = {
  year: ['xs:integer', ({ year }) => BigInt(year)],
  month: ['xs:integer', ({ month }) => BigInt(month)],
  day: ['xs:integer', ({ day }) => BigInt(day)],
  hours: ['xs:integer', ({ hour }) => BigInt(hour)],
  minutes: ['xs:integer', ({ minute }) => BigInt(minute)],
  seconds: ['xs:decimal', ({ second }) => second],
  timezone: [
    'xs:dayTimeDuration',
    ({ timezone }) => (timezone === undefined ? timezone : timezoneItem(timezone)),
  ],
} satisfies Record<string, [type: string, read: (value: DateTime) => Item | undefined]>;

function minutesOf({ seconds }: Duration): number {
  const minutes = seconds.toNumber() / 60;
  if (Number.isInteger(minutes) && Math.abs(minutes) <= MAX_TIMEZONE) return minutes;
  return fail('FODT0003', 'a time zone is a whole number of minutes, and at most 14 hours');
}

function functionsOf(
  type: xs.AtomicType,
  parts: readonly (keyof typeof PARTS)[],
): FunctionDefinition[] {
  const optional = `${type.toString()}?`;
  const adjust = `adjust-${type.name}-to-timezone`;
  return [
    ...parts.map((part) =>
      define(
        `${part}-from-${type.name}`,
        optional,
        `${PARTS[part][0]}?`,
        (_, value?: DateTime) => value && PARTS[part][1](value),
      ),
    ),
    define(
      adjust,
      optional,
      optional,
      (frame, value?: DateTime) => value && new Typed(type, value.inTimezone(frame.timezone)),
    ),
    define(
      adjust,
      `${optional}; xs:dayTimeDuration?`,
      optional,
      (_, value?: DateTime, zone?: Duration) =>
        value && new Typed(type, value.inTimezone(zone && minutesOf(zone))),
    ),
  ];
}

export const DATE_FUNCTIONS = [
  ...functionsOf(xs.DATE_TIME, ['year', 'month', 'day', 'hours', 'minutes', 'seconds', 'timezone']),
  ...functionsOf(xs.DATE, ['year', 'month', 'day', 'timezone']),
  ...functionsOf(xs.TIME, ['hours', 'minutes', 'seconds', 'timezone']),
  ...(['years', 'months', 'days', 'hours', 'minutes', 'seconds'] as const).map((part) =>
    define(
      `${part}-from-duration`,
      'xs:duration?',
      part === 'seconds' ? 'xs:decimal?' : 'xs:integer?',
      (_, value?: Duration) => value?.parts[part],
    ),
  ),
  define(
    'dateTime',
    'xs:date?; xs:time?',
    'xs:dateTime?',
    (_, date?: DateTime, time?: DateTime) => {
      if (!date || !time) return undefined;
      const { hour, minute, second, timezone = date.timezone } = time;
      if (timezone !== (date.timezone ?? timezone))
        fail('FORG0008', 'the date and the time are in different time zones');
      return new Typed(xs.DATE_TIME, date.with({ hour, minute, second, timezone }, 'dateTime'));
    },
  ),
  define(
    'current-dateTime',
    '',
    'xs:dateTimeStamp',
    ({ run }) => new Typed(xs.DATE_TIME_STAMP, run.now),
  ),
  define('current-date', '', 'xs:date', ({ run }) => new Typed(xs.DATE, run.now.with({}, 'date'))),
  define('current-time', '', 'xs:time', ({ run }) => new Typed(xs.TIME, run.now.with({}, 'time'))),
  define('implicit-timezone', '', 'xs:dayTimeDuration', ({ timezone }) => timezoneItem(timezone)),
];
