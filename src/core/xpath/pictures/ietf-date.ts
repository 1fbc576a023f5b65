// Dates as mail, HTTP and RSS write them: Functions and Operators, section 9.9.

import { DateTime, timezoneText } from '../../datatypes/date-time';

const MONTHS = 'jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec';
const WEEKDAYS =
  'mon|tue|wed|thu|fri|sat|sun|monday|tuesday|wednesday|thursday|friday|saturday|sunday';
/** Hours east of Greenwich. */
const ZONES: Readonly<Record<string, number>> = {
  ...{ ut: 0, utc: 0, gmt: 0 },
  ...{ est: -5, edt: -4, cst: -6, cdt: -5, mst: -7, mdt: -6, pst: -8, pdt: -7 },
};

let layouts: RegExp[] | undefined;

/** For a text in lower case whose spaces are collapsed. */
function makeLayouts(): RegExp[] {
  const zoneName = Object.keys(ZONES).join('|');
  const offset = String.raw`(?<sign>[+-])(?<hours>\d\d??):?(?<minutes>\d\d)?`;
  const zone = String.raw`(?<zone>${zoneName})|${offset}(?: ?\( ?(?:${zoneName}) ?\))?`;
  const time = String.raw`(?<hour>\d\d?):(?<minute>\d\d)(?::(?<second>\d\d(?:\.\d+)?))?(?: ?(?:${zone}))?`;
  const [day, month, year] = ['(?<day>\\d\\d?)', `(?<month>${MONTHS})`, '(?<year>\\d\\d|\\d{4})'];
  const dash = '(?: | ?- ?)';
  return [
    `${day}${dash}${month}${dash}${year} ${time}`,
    `${month}${dash}${day} ${time} ${year}`,
  ].map((layout) => new RegExp(`^(?:(?:${WEEKDAYS}),? )?${layout}$`));
}

/** The text's spaces must have been collapsed. A date with no zone is in Greenwich, and a year of two digits is 19xx. */
export function parseIetfDate(text: string): DateTime | undefined {
  const lower = text.toLowerCase();
  const groups: Partial<Record<string, string>> | undefined = (layouts ??= makeLayouts())
    .map((layout) => layout.exec(lower)?.groups)
    .find((found) => found !== undefined);
  if (!groups) return undefined;
  const { year = '', month = '', day = '', hour = '', minute = '', second = '00' } = groups;
  const { zone = 'ut', sign, hours = '', minutes = '00' } = groups;
  const two = (digits: string | number): string => String(digits).padStart(2, '0');
  const date = `${year.padStart(4, '19')}-${two(MONTHS.split('|').indexOf(month) + 1)}-${two(day)}`;
  const offset = sign ? `${sign}${two(hours)}:${minutes}` : timezoneText(ZONES[zone] * 60);
  return DateTime.parse('dateTime', `${date}T${two(hour)}:${minute}:${second}${offset}`);
}
