import { expect, test } from 'vitest';
import { foldCase, toLowerCase, toTitleCase, toUpperCase } from '../../../../src/core/text/unicode';
import { wordSegments } from '../../../../src/core/text/unicode/words';
import { seeded } from '../../../support/random';
import { spelled, textFrom, unicodeData } from './support';

const characters = unicodeData('UnicodeData.txt');
const folding = unicodeData('CaseFolding.txt');
const special = unicodeData('SpecialCasing.txt');

/** The platform's Unicode may be newer than the files', and have given old letters new partners. */
const listed = new Set(characters?.map(([code]) => spelled(code)));
const isListed = (text: string) => [...text].every((character) => listed.has(character));

test.skipIf(!folding || !characters).each([
  [undefined, 'CF'],
  ['tr', 'CFT'],
])('folds every character as CaseFolding.txt says, in locale %s', (locale, statuses) => {
  const expected = new Map();
  for (const wanted of statuses) {
    for (const [code, status, mapping] of folding) {
      if (status === wanted) expected.set(spelled(code), spelled(mapping));
    }
  }
  expect(expected.size).toBeGreaterThan(1400);
  const all = [...listed].filter((character) => character.isWellFormed());
  const folded = foldCase(all.join('\uffff'), locale).split('\uffff');
  expect(all.filter((one, at) => folded[at] !== (expected.get(one) ?? one))).toEqual([]);
});

test.skipIf(!characters || !special)('gives every letter the title case of UnicodeData.txt', () => {
  const unconditional = special.filter((fields) => !fields[4]);
  const titles = new Map([
    ...characters.map((fields) => [spelled(fields[0]), spelled(fields[14] || fields[0])]),
    ...unconditional.map(([code, , title]) => [spelled(code), spelled(title)]),
  ]);
  const wrong = [...titles].filter(([character, title]) => {
    const actual = /\p{Cased}/u.test(character) ? toTitleCase(character, 'en') : character;
    return actual !== title && isListed(actual);
  });
  expect(wrong).toEqual([]);
});

/** Text before and after a character that meets each condition. */
const CONTEXTS = {
  '': ['', ''],
  Final_Sigma: ['α', ''],
  After_Soft_Dotted: ['i', ''],
  More_Above: ['', '\u0301'],
  After_I: ['I', ''],
  Not_Before_Dot: ['', ''],
};

test.skipIf(!special)('follows every line of SpecialCasing.txt', () => {
  expect(special.length).toBeGreaterThan(100);
  for (const [code, lower, title, upper, conditions] of special) {
    const locale = /^[a-z]{2}\b/.exec(conditions)?.[0] ?? 'en';
    const [before, after] = CONTEXTS[/[A-Z]\w+/.exec(conditions)?.[0] ?? ''];
    const text = before + spelled(code) + after;
    const line = `${code} ${conditions}`;
    expect(toLowerCase(text, locale), line).toBe(before.toLowerCase() + spelled(lower) + after);
    expect(toUpperCase(text, locale), line).toBe(before.toUpperCase() + spelled(upper) + after);
    const titled = conditions === 'Final_Sigma' ? lower : title;
    expect(toTitleCase(text, locale), line).toBe(before.toUpperCase() + spelled(titled) + after);
  }
});

test.each([
  ['en', "DON'T stop-me now, 3RD o’clock", "Don't Stop-Me Now, 3rd O’clock"],
  ['en', '"ǆungla" ﬁne ßa «élan» _x', '"ǅungla" Fine Ssa «Élan» _X'],
  ['en', 'e\u0301COLE 𐐨𐐀 日本語abc', 'E\u0301cole 𐐀𐐨 日本語Abc'],
  ['en', 'istanbul ijssel', 'Istanbul Ijssel'],
  ['nl', 'ijssel', 'IJssel'],
  ['tr-TR', 'istanbul ILIK DİL', 'İstanbul Ilık Dil'],
  ['el', 'άλφα ΟΔΟΣ ΩΣ Σ', 'Άλφα Οδος Ως Σ'],
  ['lt', 'i\u0307\u0300s KÌ', 'I\u0300s Ki\u0307\u0300'],
  ['ka', 'თბილისი', 'თბილისი'],
])('title case in %s: %s', (locale, text, title) => {
  expect(toTitleCase(text, locale)).toBe(title);
});

test('upper case follows the locale', () => {
  expect(toUpperCase('straße i', 'de')).toBe('STRASSE I');
  expect(toUpperCase('i', 'az-Latn-AZ')).toBe('İ');
  expect(toUpperCase('άδικος', 'el')).toBe('ΑΔΙΚΟΣ');
  expect(toUpperCase('άδικος', 'und')).toBe('ΆΔΙΚΟΣ');
  expect(() => toUpperCase('', 'tr_TR')).toThrow('not a language tag');
});

test('folding takes no notice of context', () => {
  expect(foldCase('ΟΔΟΣ οδος Maẞe ıI')).toBe('οδοσ οδοσ masse ıi');
});

test('finds the words that the segmenter finds in the whole text', () => {
  const random = seeded(1);
  const segmenter = new Intl.Segmenter('en', { granularity: 'word' });
  const alphabet = [..."aBé𐐨1.,:'’_-/ \n\u0301\u200d😀🇩", 'x'.repeat(300)];
  for (let round = 0; round < 60; round++) {
    const text = textFrom(random, round % 2 ? alphabet : alphabet.slice(0, -1), 600);
    const words = Array.from(segmenter.segment(text), ({ segment }) => segment);
    expect([...wordSegments(text)]).toEqual(words);
    expect(toTitleCase(text, 'en')).toBe(words.map((word) => toTitleCase(word, 'en')).join(''));
  }
});

test('title case copes with a long text that has no spaces', () => {
  expect(toTitleCase('ab、'.repeat(50_000), 'en') === 'Ab、'.repeat(50_000)).toBe(true);
});

test('title case copes with millions of accents on one letter', () => {
  const accents = '\u0301'.repeat(10_000_000);
  expect(toTitleCase(`i${accents}`, 'tr') === `İ${accents}`).toBe(true);
});
