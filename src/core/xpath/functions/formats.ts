// The functions that write numbers and dates by a picture, and the one that reads a date of mail or HTTP.

import * as xs from '../../datatypes/atomic-types';
import type { DateTime } from '../../datatypes/date-time';
import { clip } from '../../diagnostics/wording';
import { namespaceOf } from '../context';
import { fail } from '../error';
import { formatDate, needsEnglish, readDatePicture } from '../pictures/date';
import { parseIetfDate } from '../pictures/ietf-date';
import { formatInteger, readIntegerPicture } from '../pictures/integer';
import { englishNames, namesIn, Place } from '../pictures/locales';
import {
  type DecimalFormat,
  DEFAULT_DECIMAL_FORMAT,
  formatNumber,
  readNumberPicture,
} from '../pictures/number';
import type { Frame } from '../run/frame';
import { numberIn } from '../values/arithmetic';
import { toDecimal } from '../values/cast';
import { type Atomic, Typed, typeOf } from '../values/items';
import { define } from './define';

const MAX_REMEMBERED = 100;

/** A query uses a few pictures on many values, so each is read once in a run. `owner` tells the caches apart. */
function remembered<Value>(
  { run }: Frame,
  key: string,
  read: (key: string) => Value,
  owner: unknown = read,
): Value {
  const known = run.keep(owner, () => new Map<string, Value>());
  if (!known.has(key)) {
    if (known.size === MAX_REMEMBERED) known.clear();
    known.set(key, read(key));
  }
  return known.get(key) as Value;
}

/** Reads `name`, `prefix:name` or `Q{uri}name`. Undefined for any other text, or a prefix that is not bound. */
function nameIn({ context }: Frame, text: string): xs.QName | undefined {
  const parts = /^(?:Q\{(?<uri>[^{}]*)\}|(?<prefix>[^:]+):)?(?<local>.*)$/s;
  const groups: Partial<Record<string, string>> = parts.exec(xs.collapseSpace(text))?.groups ?? {};
  const { uri = '', prefix, local = '' } = groups;
  const bound = prefix === undefined ? xs.collapseSpace(uri) : namespaceOf(context, prefix);
  return bound !== undefined && xs.isNcName(local) ? new xs.QName(bound, local) : undefined;
}

function decimalFormat(frame: Frame, name: string | undefined): DecimalFormat {
  const key = name === undefined ? '' : nameIn(frame, name)?.expanded;
  const properties = key === undefined ? key : frame.context.decimalFormats?.[key];
  if (properties)
    return frame.run.keep(properties, () => ({ ...DEFAULT_DECIMAL_FORMAT, ...properties }));
  if (name === undefined) return DEFAULT_DECIMAL_FORMAT;
  return fail(
    'FODF1280',
    `there is no decimal format "${clip(name)}"`,
    "leave the name out; for a decimal comma, add => translate('.,', ',.')",
  );
}

function writeNumber(
  frame: Frame,
  atomic: Atomic | undefined,
  text: string,
  name?: string,
): string {
  const format = decimalFormat(frame, name);
  const picture = remembered(frame, text, () => readNumberPicture(text, format), format);
  if (atomic === undefined) return format.NaN;
  const value = numberIn(atomic) ?? NaN;
  const isFloat = typeOf(atomic) === xs.FLOAT;
  return formatNumber(typeof value === 'number' ? value : toDecimal(value), isFloat, picture);
}

/** Those of section 9.8.4.8. Dates are written only in the Gregorian ones, AD and ISO. */
const CALENDARS = /^(?:A[DHMPS]|AME|C[BELS]|[BEFJT]E|ISO|K[EY]|M[ES]|[NOR]S|S[EHS]|V[ES])$/;

/** Undefined for a calendar that exists, but that dates cannot be written in. */
function calendarNamed(frame: Frame, text: string | undefined): string | undefined {
  if (!text) return 'AD';
  const name = nameIn(frame, text);
  if (!name || (name.uri === '' && !CALENDARS.test(name.local)))
    return fail('FOFD1340', `there is no calendar "${clip(text)}"`, 'write "AD", "ISO" or ()');
  return name.uri === '' && ['AD', 'ISO'].includes(name.local) ? name.local : undefined;
}

const placeNamed = (name: string): Place | undefined => Place.named(name);

/** Where another language or calendar stands in for the one asked for, the result starts by saying so. */
function writeDate(
  frame: Frame,
  value: DateTime | undefined,
  text: string,
  language?: string,
  calendarName?: string,
  placeName?: string,
): string | undefined {
  if (!value) return undefined;
  const picture = remembered(frame, text, readDatePicture);
  const english = frame.run.keep(englishNames, englishNames);
  const isEnglish = !language || /^en(?:-|$)/i.test(language);
  const names = isEnglish
    ? english
    : needsEnglish(picture)
      ? undefined
      : remembered(frame, language, namesIn);
  const calendar = calendarNamed(frame, calendarName);
  const place = placeName ? remembered(frame, placeName, placeNamed) : undefined;
  return (
    (names ? '' : '[Language: en]') +
    (calendar ? '' : '[Calendar: AD]') +
    formatDate(value, picture, { names: names ?? english, calendar: calendar ?? 'AD', place })
  );
}

function readIetfDate(text: string): Atomic {
  const value = parseIetfDate(xs.collapseSpace(text));
  if (value) return new Typed(xs.DATE_TIME, value);
  return fail(
    'FORG0010',
    `"${clip(text)}" is not a date as mail and HTTP write them`,
    'one is written like Mon, 01 Jun 2026 14:30:00 GMT; xs:dateTime() reads 2026-06-01T14:30:00',
  );
}

export const FORMAT_FUNCTIONS = [
  define(
    'format-integer',
    'xs:integer?; xs:string; [xs:string?]',
    'xs:string',
    (frame, value: bigint | undefined, picture: string) =>
      value === undefined
        ? ''
        : formatInteger(value, remembered(frame, picture, readIntegerPicture)),
  ),
  define('format-number', 'xs:numeric?; xs:string; [xs:string?]', 'xs:string', writeNumber),
  ...['dateTime', 'date', 'time'].flatMap((type) =>
    ['', '; xs:string?; xs:string?; xs:string?'].map((more) =>
      define(`format-${type}`, `xs:${type}?; xs:string${more}`, 'xs:string?', writeDate),
    ),
  ),
  define('parse-ietf-date', 'xs:string?', 'xs:dateTime?', (_, text?: string) =>
    text === undefined ? text : readIetfDate(text),
  ),
];
