import { describe, expect, test } from 'vitest';
import { textOf } from './support';

const valueOf = (expression: string) =>
  textOf('<order total="1234.565" day="2026-06-01"/>', expression);

describe('format-number', () => {
  test.each([
    [`/order/@total, '#,##0.000'`, '1,234.565'],
    [`xs:decimal(/order/@total), '0.00'`, '1234.56'],
    [`12345678901234567890.125, '#,###.00'`, '12,345,678,901,234,567,890.12'],
    [`-5, '0.0;(0.0)'`, '(5.0)'],
    [`0.256, '0.#%'`, '25.6%'],
    [`xs:float(0.1), '0.000000000000'`, '0.100000000000'],
    [`0.00123, '00.0e00'`, '12.3e-04'],
    [`12345678, '#,##,##0'`, '123,45,678'],
    [`/order/@missing, '0'`, 'NaN'],
  ])('%s gives %s', (args, expected) => expect(valueOf(`format-number(${args})`)).toBe(expected));

  test('groups and rounds as Intl does', () => {
    const options = {
      minimumFractionDigits: 2,
      maximumFractionDigits: 2,
      roundingMode: 'halfEven',
    };
    const oracle = new Intl.NumberFormat('en-US', options);
    for (let step = 1; step < 200; step++) {
      const text = `${(-7n) ** BigInt(step % 23)}.${step * 5}`;
      expect(valueOf(`format-number(${text}, '#,##0.00')`)).toBe(oracle.format(text as never));
    }
  });

  test('the advice for a decimal comma works', () => {
    expect(() => valueOf(`format-number(1234.5, '#.##0,00')`)).toThrow(
      expect.objectContaining({ help: expect.stringContaining("=> translate('.,', ',.')") }),
    );
    expect(valueOf(`format-number(1234.5, '#,##0.00') => translate('.,', ',.')`)).toBe('1.234,50');
  });
});

test.each([
  [`7, '001'`, '007'],
  [`1999, 'I'`, 'MCMXCIX'],
  [`0, 'I'`, '0'],
  [`703, 'A'`, 'AAA'],
  [`112, '1;o'`, '112th'],
  [`1000021, 'Ww;o'`, 'One Million and Twenty-First'],
  [`40, 'w;o'`, 'fortieth'],
  [`42, '𝟙'`, '𝟜𝟚'],
  [`100000000000000000000, 'w'`, '100000000000000000000'],
])('format-integer(%s) gives %s', (args, expected) =>
  expect(valueOf(`format-integer(${args})`)).toBe(expected),
);

test.each([
  [`format-date(/order/@day, '[FNn] [D1o] [MNn,3-3] [Y01]')`, 'Monday 1st Jun 26'],
  [`format-date(/order/@day, '[FNn], [D]. [MNn]', 'de', (), ())`, 'Montag, 1. Juni'],
  [`format-date(/order/@day, '[Dwo] [MNn]', 'de', (), ())`, '[Language: en]first June'],
  [
    `format-date(/order/@day, '[Y]', 'no such', 'AH', 'nowhere')`,
    '[Language: en][Calendar: AD]2026',
  ],
  [`format-date(xs:date('2027-01-01'), '[W] [d] [F1]')`, '53 1 5'],
  [`format-date(xs:date('2024-12-30'), '[W]')`, '1'],
  [
    `format-time(xs:time('00:05:09.999-03:30'), '[h]:[m]:[s].[f01] [PN] [Z]')`,
    '12:05:09.99 AM -03:30',
  ],
  [
    `format-dateTime(xs:dateTime('2026-07-01T23:30:00Z'), '[D] [H01]:[m] [ZN]', (), (), 'Europe/Berlin')`,
    '2 01:30 CEST',
  ],
  [`parse-ietf-date('Mon, 1 Jun 2026 9:30 +0530')`, '2026-06-01T09:30:00+05:30'],
])('%s gives %s', (expression, expected) => expect(valueOf(expression)).toBe(expected));

test.each([
  [`format-number(1, '0.0.0')`, 'FODF1310', 'it has "." twice'],
  [`format-number(1, '0', 'euro')`, 'FODF1280', 'no decimal format "euro"'],
  [`format-integer(1, '0#')`, 'FODF1310', '"#" can only stand'],
  [`format-date(/order/@day, '[Y')`, 'FOFD1340', '"[" has no partner'],
  [`format-date(/order/@day, '[Y,999999999]')`, 'FOFD1340', 'a width is at most'],
  [`format-date(/order/@day, '[m]')`, 'FOFD1350', 'a date has no minute'],
  [`parse-ietf-date('30 Feb 2026 10:00')`, 'FORG0010', 'is not a date'],
])('%s is refused', (expression, code, words) =>
  expect(() => valueOf(expression)).toThrow(
    expect.objectContaining({ code, message: expect.stringContaining(words) }),
  ),
);
