import { expect, test } from 'vitest';
import { findUnnormalized, isNormalized, normalize } from '../../../../src/core/text/unicode';
import { unnormalizedRanges } from '../../../../src/core/text/unicode/normalize';
import { seeded } from '../../../support/random';
import { spelled, textFrom, unicodeData } from './support';

const lines = unicodeData('NormalizationTest.txt')?.map((line) => line.slice(0, 5).map(spelled));

/** For each form, the column that each of the five columns must become. */
const COLUMNS = Object.entries({
  NFC: [1, 1, 1, 3, 3],
  NFD: [2, 2, 2, 4, 4],
  NFKC: [3, 3, 3, 3, 3],
  NFKD: [4, 4, 4, 4, 4],
});

test.skipIf(!lines).each(COLUMNS)('%s passes NormalizationTest.txt', (form, columns) => {
  expect(lines.length).toBeGreaterThan(18_000);
  const wrong = lines.filter((line) =>
    line.some((text, column) => {
      const normal = line[columns[column]];
      const changed = [...text].findIndex((character, at) => character !== [...normal][at]);
      const first = changed < 0 ? undefined : [...text].slice(0, changed).join('').length;
      return (
        normalize(text, form) !== normal ||
        isNormalized(text, form) !== (text === normal) ||
        findUnnormalized(text, form) !== first ||
        unnormalizedRanges(text, form).next().value?.from !== first
      );
    }),
  );
  expect(wrong).toEqual([]);
});

test('finds the first character that would change', () => {
  expect(findUnnormalized('café')).toBeUndefined();
  expect(findUnnormalized('😀 cafe\u0301')).toBe(6);
  expect(findUnnormalized('café', 'NFD')).toBe(3);
  expect(findUnnormalized('a ﬁ', 'NFKC')).toBe(2);
  expect(() => normalize('a', 'nfc')).toThrow(RangeError);
});

test.each(COLUMNS)('%s of a long run of marks is what the platform gives', (form) => {
  const random = seeded(1);
  const marks = [...'\u0301\u0300\u0323\u0334\u0345\u0344\u0f73\u05b0\u{1d165}\uff9e\u093e\u034f'];
  for (let round = 0; round < 200; round++) {
    const run = () => textFrom(random, marks.slice(0, 2 + random.below(11)), 200);
    const text = `ä${run()}か${run()}`;
    expect(normalize(text, form)).toBe(text.normalize(form));
  }
});

test('puts half a million marks on one letter in order', () => {
  const sorted = `x${'\u0323'.repeat(250_000)}${'\u0301'.repeat(250_000)}`;
  expect(normalize(`x${'\u0301\u0323'.repeat(250_000)}`) === sorted).toBe(true);
});
