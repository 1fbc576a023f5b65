import { expect, test } from 'vitest';
import { schemaPattern, xpathPattern } from '../../../src/core/datatypes/regex';
import { blockRanges } from '../../../src/core/datatypes/unicode-blocks';
import { isNameCharacter, isNameStart } from '../../../src/core/text/characters';
import { unicodeData } from '../text/unicode/support';

test.each([
  ['a|bc', 'bc', 'abc'],
  ['^a$', '^a$', 'a'],
  ['[a-z-[b-y-[m]]]+', 'amz', 'ab'],
  ['[^a-z-[0-9]]', 'A', '5'],
  ['[\\I-[0-4]]', '7', '3'],
  ['\\p{IsGreek}\\P{IsBasicLatin}', 'αé', 'αe'],
  ['\\p{IsPrivateUse}', '\u{f0000}', 'a'],
  ['\\w+', 'é+5', 'a_b'],
  ['[\\S]', '\u00a0', '\t'],
  ['.{2}', '😀\u2028', 'a\n'],
  ['[+-]?\\d{1,2}', '-٣', '123'],
])('the facet %s allows %s and not %s', (pattern, allowed, refused) => {
  const regex = schemaPattern(pattern);
  expect([regex.test(allowed), regex.test(refused)]).toEqual([true, false]);
});

test.each(['(a)\\1', 'a*?', '(?:a)', '\\$'])('%s is XPath, but no facet', (pattern) => {
  expect(xpathPattern(pattern).regex).toBeInstanceOf(RegExp);
  expect(() => schemaPattern(pattern)).toThrow('of the regular expression');
});

test.each([
  ['^(a)\\10$', '', 'aa0', 'aa'],
  ['^b$', 'm', 'a\nb\n', 'a\rb'],
  ['^$', 'm', 'a\n\nb', 'a\n'],
  ['a.b', 's', 'a\nb', 'ab'],
  ['a [ ] b', 'x', 'a b', 'ab'],
  ['a.B', 'qi', 'A.b', 'axb'],
  ['^\\p{Lu}[a-c]é$', 'i', 'ABÉ', 'abé'],
  ['^[^q]\\p{Nd}$', 'i', 'r1', 'Q1'],
  ['(m)u\\1', 'i', 'Mum', 'Mud'],
])('%s with the flags "%s" matches %j and not %j', (pattern, flags, found, missed) => {
  const { regex } = xpathPattern(pattern, flags);
  expect([regex.test(found), regex.test(missed)]).toEqual([true, false]);
});

test.each([
  ['ab(c', 3, 'never closed'],
  ['😀[a', 2, 'never closed'],
  ['[a-', 1, 'never closed'],
  ['a)', 2, '\\)'],
  ['a(?=b)', 2, 'lookahead'],
  ['(?<year>a)', 1, 'by its number'],
  ['(?i)a', 1, 'last argument'],
  ['\\bword', 1, '(^|\\W)'],
  ['a\\/b', 2, 'without the backslash'],
  ['*.xml', 1, '\\*'],
  ['a{3,2}', 2, '{2,3}'],
  ['[z-a]', 2, 'backwards'],
  ['\\p{Greek}', 1, '\\p{IsGreek}'],
  ['(a\\1)', 3, 'does not end before it'],
  ['('.repeat(5000), 201, 'nest'],
])('%s is refused at character %i', (pattern, position, words) => {
  let fault;
  try {
    xpathPattern(pattern);
  } catch (error) {
    fault = error;
  }
  expect(fault.code).toBe('FORX0002');
  expect(fault.message).toContain(`at character ${position} of`);
  expect(`${fault.message} ${fault.help}`).toContain(words);
});

test('\\i and \\c are the characters of names, and their capitals the rest', () => {
  const regexes = ['\\i', '\\I', '\\c', '\\C'].map(schemaPattern);
  const wrong = [];
  for (let point = 0; point <= 0x10ffff; point += point < 0x10100 ? 1 : 0xff) {
    const [start, part] = [isNameStart(point), isNameCharacter(point)];
    const found = regexes.map((regex) => regex.test(String.fromCodePoint(point)));
    if (found.join() !== [start, !start, part, !part].join()) wrong.push(point);
  }
  expect(wrong).toEqual([]);
});

const blocks = unicodeData('Blocks.txt');

test.skipIf(!blocks)('the blocks are those of Blocks.txt', () => {
  expect(blocks!.map(([, name]) => blockRanges(name.replaceAll(' ', '')))).toEqual(
    blocks!.map(([range]) => range.split('..').map((bound) => Number.parseInt(bound, 16))),
  );
});
