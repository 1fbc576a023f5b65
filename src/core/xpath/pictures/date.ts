// The pictures of format-date(), format-time() and format-dateTime(): Functions and Operators, section 9.8.

import { type DateTime, dayNumber, daysInMonth } from '../../datatypes/date-time';
import { clip } from '../../diagnostics/wording';
import { fail } from '../error';
import { ASCII_ZERO, hasDigit, inScript, reversed, writeFraction } from './digits';
import { formatInteger, isInWords, MODIFIER, type Numbering, readNumbering } from './integer';
import type { CalendarNames, Name, Place } from './locales';

/** Each component's letter, with what it is, what a value needs to have it, and how it is written by default. */
const COMPONENTS = {
  Y: ['year', 'date', '1'],
  M: ['month', 'date', '1'],
  D: ['day', 'date', '1'],
  d: ['day of the year', 'date', '1'],
  F: ['day of the week', 'date', 'n'],
  W: ['week', 'date', '1'],
  w: ['week of the month', 'date', '1'],
  E: ['era', 'date', 'n'],
  H: ['hour', 'time', '1'],
  h: ['hour', 'time', '1'],
  P: ['am or pm', 'time', 'n'],
  m: ['minute', 'time', '01'],
  s: ['second', 'time', '01'],
  f: ['fraction of a second', 'time', '1'],
  Z: ['time zone', undefined, '01:01'],
  z: ['time zone', undefined, '01:01'],
  C: ['calendar', undefined, 'n'],
} as const;
type Component = keyof typeof COMPONENTS;

const NAME_TOKENS = ['N', 'n', 'Nn'];
const MAX_WIDTH = 10_000;

/** A part of a picture in square brackets, such as `[MNn,3-3]`. */
interface Marker {
  readonly component: Component;
  readonly numbering: Numbering;
  readonly isTraditional: boolean;
  readonly width: { readonly least: number; readonly most: number } | undefined;
}

export type DatePicture = readonly (string | Marker)[];

export interface DateStyle {
  readonly names: CalendarNames;
  readonly calendar: string;
  readonly place: Place | undefined;
}

export function readDatePicture(picture: string): DatePicture {
  const refuse = (reason: string): never =>
    fail(
      'FOFD1340',
      `"${clip(picture)}" is no picture of a date or time: ${reason}`,
      'one is written like [Y]-[M01]-[D01] [H01]:[m01]:[s01], or [FNn] [D1o] [MNn]',
    );
  return Array.from(picture.matchAll(/\[\[|\]\]|\[[^\]]*\]|[^[\]]+|[[\]]/g), ([part]) => {
    if (part === '[' || part === ']')
      refuse(`"${part}" has no partner, and the bracket itself is written "${part}${part}"`);
    if (part === '[[' || part === ']]') return part[0];
    if (!part.startsWith('[')) return part;
    return readMarker(part.slice(1, -1).replace(/[ \t\r\n]/g, ''), refuse);
  });
}

function readMarker(text: string, refuse: (reason: string) => never): Marker {
  const letter = text.charAt(0);
  if (!Object.hasOwn(COMPONENTS, letter))
    refuse(`[${clip(text)}] starts with none of ${Object.keys(COMPONENTS).join(' ')}`);
  const component = letter as Component;
  const comma = text.lastIndexOf(',');
  const presentation = text.slice(1, comma < 0 ? undefined : comma) || COMPONENTS[component][2];
  const [, token, modifier] = new RegExp(`^(.+?)(${MODIFIER})$`, 'su').exec(presentation) ?? [];
  return {
    component,
    numbering: readNumbering(
      component === 'f' && hasDigit(token) ? reversed(token) : token,
      modifier,
      refuse,
    ),
    isTraditional: modifier.endsWith('t'),
    width: comma < 0 ? undefined : readWidth(text.slice(comma + 1), refuse),
  };
}

function readWidth(text: string, refuse: (reason: string) => never): Marker['width'] {
  const [, from, to = '*'] =
    /^(\d+|\*)(?:-(\d+|\*))?$/.exec(text) ?? refuse('a width is written like 2, 2-4 or *-3');
  const [least, most] = [from === '*' ? 1 : Number(from), to === '*' ? Infinity : Number(to)];
  if (least < 1 || most < least) refuse(`nothing can have the width ${clip(text)}`);
  if (least > MAX_WIDTH) refuse(`a width is at most ${MAX_WIDTH}`);
  return { least, most };
}

/** Whether it has numbers in words or ordinals, which can be written only in English. */
export const needsEnglish = (picture: DatePicture): boolean =>
  picture.some((part) => typeof part !== 'string' && isInWords(part.numbering));

export function formatDate(given: DateTime, picture: DatePicture, style: DateStyle): string {
  const value = style.place?.localTime(given) ?? given;
  let text = '';
  for (const part of picture)
    text += typeof part === 'string' ? part : writeComponent(value, part, style);
  return text;
}

function writeComponent(value: DateTime, marker: Marker, style: DateStyle): string {
  const { component, numbering, width } = marker;
  const [what, needs] = COMPONENTS[component];
  if (needs && value.kind !== 'dateTime' && value.kind !== needs) {
    const help = { m: 'the month is [M]', M: 'the minute is [m]' }[component as string];
    fail('FOFD1350', `a ${value.kind} has no ${what} for [${component}] to show`, help);
  }
  const whole = (name: string): string => writeName({ full: name, short: name }, marker);
  switch (component) {
    case 'Z':
    case 'z':
      return writeTimezone(value, marker, style.place);
    case 'f':
      return writeFractionOfSecond(value, marker);
    case 'P':
      return whole(value.hour < 12 ? 'am' : 'pm');
    case 'C':
      return whole(style.calendar);
    case 'E':
      if (style.calendar === 'ISO') return value.year < 0 ? '-' : '';
      return whole(value.year > 0 ? 'AD' : 'BC');
    case 'Y':
      return formatInteger(shownYear(value.year, marker), numbering, width?.least);
    default: {
      const number = numberOf(value, component);
      if (!NAME_TOKENS.includes(numbering.token))
        return formatInteger(BigInt(number), numbering, width?.least);
      if (component === 'M' || component === 'F')
        return writeName(style.names[component === 'M' ? 'months' : 'days'][number - 1], marker);
      return String(number).padStart(width?.least ?? COMPONENTS[component][2].length, '0');
    }
  }
}

/** The year alone loses its first digits to a width, or to a pattern of several digits such as `01`. */
function shownYear(year: number, { numbering: { pattern }, width }: Marker): bigint {
  const ofPattern =
    pattern && pattern.size > 1 ? Math.max(pattern.size, width?.least ?? 0) : Infinity;
  const digits = width && width.most < Infinity ? width.most : ofPattern;
  return BigInt(Math.abs(year) % 10 ** digits);
}

function numberOf(
  value: DateTime,
  component: Exclude<Component, 'Y' | 'Z' | 'z' | 'f' | 'P' | 'C' | 'E'>,
): number {
  const { year, month, day, hour } = value;
  const today = dayNumber(year, month, day);
  // Day 0 was a Thursday. In ISO 8601 a week starts on Monday, and belongs to the year of its Thursday.
  const weekday = ((((today + 3) % 7) + 7) % 7) + 1;
  const thursday = today + 4 - weekday;
  const weekSince = (start: number): number => Math.floor((thursday - start) / 7) + 1;
  switch (component) {
    case 'M':
      return month;
    case 'D':
      return day;
    case 'd':
      return today - dayNumber(year, 1, 1) + 1;
    case 'F':
      return weekday;
    case 'W': {
      const starts = [year + 1, year, year - 1].map((one) => dayNumber(one, 1, 1));
      return weekSince(Math.max(...starts.filter((start) => start <= thursday)));
    }
    case 'w': {
      const first = today - day + 1;
      return weekSince(thursday >= first ? first : first - daysInMonth(year, month - 1 || 12));
    }
    case 'H':
      return hour;
    case 'h':
      return hour % 12 || 12;
    case 'm':
      return value.minute;
    case 's':
      return Number(value.second.toInteger());
  }
}

function writeName({ full, short }: Name, { numbering: { token }, width }: Marker): string {
  const { least = 1, most = Infinity } = width ?? {};
  const isShortEnough = short.length >= least && short.length <= most;
  const name = full.length > most && isShortEnough ? short : full;
  const [first, ...rest] = Array.from(name).slice(0, most);
  const tail = rest.join('');
  const cased =
    token === 'N'
      ? (first + tail).toUpperCase()
      : (token === 'Nn' ? first.toUpperCase() : first.toLowerCase()) + tail.toLowerCase();
  return cased.padEnd(least);
}

/** Digits that do not fit are dropped, since rounding could change the second. */
function writeFractionOfSecond({ second }: DateTime, { numbering, width }: Marker): string {
  const digits = second.toString().split('.').at(1) ?? '';
  const { pattern } = numbering;
  if (!pattern) return digits.slice(0, width?.most).padEnd(width?.least ?? 1, '0');
  const least = Math.max(pattern.mandatory, width?.least ?? 1);
  const most = Math.max(least, width?.most ?? (pattern.size === 1 ? Infinity : pattern.size));
  let end = Math.min(most, digits.length);
  while (digits[end - 1] === '0') end--;
  return writeFraction(digits.slice(0, end), pattern, least);
}

/** The military letters, from twelve hours west of Greenwich to twelve east. */
const ZONE_LETTERS = 'YXWVUTSRQPONZABCDEFGHIKLM';

function writeTimezone(value: DateTime, marker: Marker, place: Place | undefined): string {
  const { timezone } = value;
  const { token, pattern } = marker.numbering;
  if (timezone === undefined) return token === 'Z' ? 'J' : '';
  if (token === 'Z' && timezone % 60 === 0 && Math.abs(timezone) <= 12 * 60)
    return ZONE_LETTERS[timezone / 60 + 12];
  if (NAME_TOKENS.includes(token)) {
    const name = place?.zoneName(value) ?? (timezone === 0 ? 'UTC' : undefined);
    if (name) return writeName({ full: name, short: name }, marker);
  }
  if (timezone === 0 && marker.isTraditional) return 'Z';

  const { zero = ASCII_ZERO, mandatory = 4, size = 4 } = pattern ?? {};
  const [separator = ''] = pattern ? pattern.separators.values() : [':'];
  const hasMinutes = size > 2 || separator !== '';
  const [hours, minutes] = [Math.floor(Math.abs(timezone) / 60), Math.abs(timezone) % 60];
  let offset = String(hours).padStart(hasMinutes ? mandatory - 2 : mandatory, '0');
  if (hasMinutes || minutes > 0)
    offset += (hasMinutes ? separator : ':') + String(minutes).padStart(2, '0');
  return (
    (marker.component === 'z' ? 'GMT' : '') + (timezone < 0 ? '-' : '+') + inScript(offset, zero)
  );
}
