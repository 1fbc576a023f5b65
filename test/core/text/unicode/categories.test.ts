import { expect, test } from 'vitest';
import { categoryName, generalCategory, runLength } from '../../../../src/core/text/unicode';
import { seeded } from '../../../support/random';
import { textFrom, unicodeData } from './support';

const characters = unicodeData('UnicodeData.txt');
/** Their category differs between Unicode 15 and 17. */
const RECLASSIFIED = new Set(['0295', '1171E']);

test.skipIf(!characters)('gives the categories of UnicodeData.txt', () => {
  const wrong = characters.filter(
    ([code, , category]) =>
      generalCategory(parseInt(code, 16)) !== category && !RECLASSIFIED.has(code),
  );
  expect(wrong).toEqual([]);
});

test('has a category for every code point, and for nothing else', () => {
  expect(categoryName(generalCategory(0x10ffff))).toBe('unassigned');
  expect(() => generalCategory(0x110000)).toThrow(RangeError);
});

test.each(
  Object.entries({
    alnum: /[\da-z]/i,
    alpha: /[a-z]/i,
    blank: /[ \t]/,
    cntrl: /[^ -~]/,
    digit: /\d/,
    graph: /[!-~]/,
    lower: /[a-z]/,
    print: /[ -~]/,
    punct: /[!-/:-@[-`{-~]/,
    space: /\s/,
    upper: /[A-Z]/,
    xdigit: /[\da-f]/i,
  }),
)('%s is the POSIX class on ASCII', (name, pattern) => {
  const ascii = Array.from({ length: 128 }, (_, code) => String.fromCharCode(code));
  expect(ascii.filter((one) => runLength(one, name) === 1)).toEqual(
    ascii.filter((one) => pattern.test(one)),
  );
});

test.each([
  ['cafe\u0301s!', 'Ll', 0, 6],
  ['Ab12 c', ['L', 'Nd'], 1, 3],
  ['👩‍👩‍👧🇩🇪a', 'So', 0, 12],
  ['1\ufe0f\u20e32x', 'digit', 0, 4],
  ['\u00a0\u3000x', 'space', 0, 2],
  ['abc', [], 0, 0],
  ['abc', 'L', 3, 0],
])('the run in %s of %s from %i is %i long', (text, classes, from, length) => {
  expect(runLength(text, classes, from)).toBe(length);
});

test('a run is the graphemes that start with a character of the class', () => {
  const random = seeded(1);
  const segmenter = new Intl.Segmenter('en');
  const alphabet = [...'aé1\r\n\u0301\u200d👩🏽🇩\u1100\u1161क\u094d\u0600', '\u{e0100}'.repeat(9)];
  for (let round = 0; round < 2000; round++) {
    const text = textFrom(random, alphabet, 20);
    const classes = ['L', 'So', 'Cc', 'Cf', 'N', 'M'].filter(() => random.chance(0.7));
    const member = new RegExp(`^[${classes.map((name) => `\\p{${name}}`).join('')}]`, 'u');
    const outsider = [...segmenter.segment(text)].find(({ segment }) => !member.test(segment));
    expect(runLength(text, classes), text).toBe(outsider?.index ?? text.length);
  }
});

test('measures a long run of graphemes, and one long grapheme', () => {
  expect(runLength(`${'e\u0301'.repeat(50_000)}!`, 'L')).toBe(100_000);
  expect(runLength(`e${'\u0301'.repeat(500_000)}!`, 'L')).toBe(500_001);
});

test('refuses an unknown class and a position outside the text', () => {
  expect(() => runLength('a', 'letter')).toThrow('neither a general category nor a POSIX class');
  expect(() => runLength('a', 'L', 2)).toThrow(RangeError);
});
