import { unicodeAliases } from 'unicode-name';
import { expect, test } from 'vitest';
import { inspectCharacters } from '../../../../src/core';
import { spelled, unicodeData } from './support';

const inspect = async (text, options?) => [...(await inspectCharacters(text, options))];
const column = async (text, key, options?) => (await inspect(text, options)).map((one) => one[key]);

test('describes a character', async () => {
  expect((await inspect('😀é'))[1]).toEqual({
    character: 'é',
    codePoint: 0xe9,
    notation: 'U+00E9',
    index: 2,
    offset: 4,
    name: 'LATIN SMALL LETTER E WITH ACUTE',
    category: 'Ll',
    bytes: [0xc3, 0xa9],
    reference: '&#xE9;',
    glyph: 'é',
    invisible: false,
    unnormalized: false,
  });
});

test('names what has no name in the table', async () => {
  expect(await column('\n한日\u0378\ue000\ud800', 'name')).toEqual([
    'LINE FEED',
    'HANGUL SYLLABLE HAN',
    'CJK UNIFIED IDEOGRAPH-65E5',
    '<reserved-0378>',
    '<private-use-E000>',
    '<surrogate-D800>',
  ]);
});

const characters = unicodeData('UnicodeData.txt');
const aliases = unicodeData('NameAliases.txt');

test.skipIf(!characters || !aliases)('gives the names of UnicodeData.txt, corrected', async () => {
  const named = [
    ...characters.filter(([, name]) => !name.startsWith('<')),
    ...aliases.filter(([, , kind]) => kind === 'correction'),
  ];
  const expected = new Map(named.map(([code, name]) => [spelled(code), name]));
  const infos = await inspect([...expected.keys()].join(''));
  const different = infos.filter(({ character, name }) => name !== expected.get(character));
  // A later version of Unicode than the files' has corrected a few more.
  expect(different.filter(({ character }) => !unicodeAliases(character)?.correction)).toEqual([]);
  expect(infos.find(({ codePoint }) => codePoint === 0x1a2).name).toBe('LATIN CAPITAL LETTER GHA');
});

test('gives a reference only where XML allows one', async () => {
  const references = ['&amp;', '&#x9;', undefined, undefined, undefined];
  expect(await column('&\t\x01\uffff\ud800', 'reference')).toEqual(references);
});

test('marks what cannot be seen, and shows it safely', async () => {
  expect(await column('a \t\r\n', 'invisible')).not.toContain(true);
  expect(await column('\x1b\x9b\xa0\xad\u200b\u202e\u3164\ufe0f', 'invisible')).not.toContain(
    false,
  );
  expect(await column('\x1b\x7f\x9b\u202e\u0301', 'glyph')).toEqual(['␛', '␡', '', '', '◌\u0301']);
});

test.each([
  ['ae\u0301b', 'NFC', '.xx.'],
  ['éx\u0301', 'NFC', '...'],
  ['x\u0301\u0323', 'NFC', '.xx'],
  ['é\u212bé\u{2f800}', 'NFC', '.x.x'],
  ['\u1112\u1161\u11ab한', 'NFC', 'xxx.'],
  ['éa', 'NFD', 'x.'],
  ['aﬁｶﾞ', 'NFKC', '.xxx'],
])('marks what in %s is not %s', async (text, form, marks) => {
  const flags = await column(text, 'unnormalized', { form });
  expect(flags.map((flag) => (flag ? 'x' : '.')).join('')).toBe(marks);
});
