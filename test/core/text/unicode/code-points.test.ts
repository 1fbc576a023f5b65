import { expect, test } from 'vitest';
import { countCodePoints, seekCodePoints } from '../../../../src/core/text/unicode';
import { seeded } from '../../../support/random';
import { awkwardBytes, textFrom } from './support';

/** The characters before each place that seeking reaches, from the start and from the end. */
function expectAgreement(text, characters: string[], before) {
  expect(countCodePoints(text)).toBe(characters.length);
  for (let count = 0; count <= characters.length; count++) {
    const position = seekCodePoints(text, count);
    expect(before(position)).toBe(characters.slice(0, count).join(''));
    expect(seekCodePoints(text, count - characters.length, 'end')).toBe(position);
    expect(seekCodePoints(text, -count, position)).toBe(0);
  }
  expect(seekCodePoints(text, characters.length + 1)).toBeUndefined();
  expect(seekCodePoints(text, -characters.length - 1, 'end')).toBeUndefined();
}

test('counts and seeks in a string as its iterator does', () => {
  const random = seeded(1);
  for (let round = 0; round < 300; round++) {
    const text = textFrom(random, ['a', 'é', '😀', '\ud83d', '\ude00'], 8);
    expectAgreement(text, [...text], (index) => text.slice(0, index));
  }
});

test('counts and seeks in UTF-8, good or bad, as a decoder reads it', () => {
  const random = seeded(2);
  const decode = (bytes) => new TextDecoder().decode(bytes);
  for (let round = 0; round < 1000; round++) {
    const bytes = awkwardBytes(random);
    expectAgreement(bytes, [...decode(bytes)], (offset) => decode(bytes.subarray(0, offset)));
  }
});

test('a position inside a character stands for its start', () => {
  expect([-1, 0, 1].map((count) => seekCodePoints('a😀b', count, 2))).toEqual([0, 1, 3]);
  const bytes = Buffer.from('a😀b');
  expect([-1, 0, 1].map((count) => seekCodePoints(bytes, count, 4))).toEqual([0, 1, 5]);
});

test('refuses a position outside the text, and a count that is not whole', () => {
  expect(() => seekCodePoints('abc', 0, 4)).toThrow(RangeError);
  expect(() => seekCodePoints('abc', 0.5)).toThrow(RangeError);
});
