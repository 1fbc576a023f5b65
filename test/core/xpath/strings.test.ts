import fc from 'fast-check';
import { expect, test } from 'vitest';
import { resolveUri } from '../../../src/core/datatypes/uri';
import { SortKeys } from '../../../src/core/xpath/functions/sort-keys';
import { textOf } from './support';

const XML = '<a xml:base="docs/"><b xml:base="../img/é.png" c="d"/><e/></a>';
const uca = (parameters: string) => `"http://www.w3.org/2013/collation/UCA?${parameters}"`;
const valueOf = (expression: string) =>
  textOf(XML, expression, { xpath: '3.1', uri: 'file:///site/index.xml' });

test.each([
  ['replace("2026-06-01", "(\\d+)-(\\d+)-(\\d+)", "$3.$2.$1")', '01.06.2026'],
  ['replace("ab", "(a)|(b)", "[$2$10\\$$0]")', '[a0$a][b0$b]'],
  ['replace("a.b", ".", "$1", "q")', 'a$1b'],
  ['tokenize(",a, b,", "(,) ?")', '|a|b|'],
  ['tokenize("  a \n b ")', 'a|b'],
  [
    'analyze-string("1<2\r", "\\d")/*/concat(local-name(), .)',
    'match1|non-match<|match2|non-match\r',
  ],
  ['analyze-string("abc", "(a(x)?(b))(c)")//*:group/concat(../@nr, ">", @nr, .)', '>1ab|1>3b|>4c'],

  [`sort(("z", "ä", "a"), ${uca('lang=de')})`, 'a|ä|z'],
  [`sort(("z", "ä", "a"), ${uca('lang=sv')})`, 'a|z|ä'],
  [`sort(("v10", "v9"), ${uca('numeric=yes')})`, 'v9|v10'],
  [`sort(("côte", "coté"), ${uca('backwards=yes')})`, 'côte|coté'],
  [`distinct-values(("Maße", "masse", "Masé"), ${uca('strength=primary')})`, 'Maße|Masé'],
  [`deep-equal("e-mail", "email", ${uca('alternate=shifted')})`, 'true'],
  [`substring-after("Die Straße 5", "STRASSE", ${uca('strength=1')})`, ' 5'],
  [`substring-before("un cafe\u0301 noir", "café", ${uca('')})`, 'un '],
  [`contains("cafe\u0301", "cafe", ${uca('')})`, 'false'],
  [`contains("pochod", "chod", ${uca('lang=cs')})`, 'true'],
  [`ends-with("a-b-a-b!", "ab", ${uca('alternate=blanked')})`, 'true'],
  [`sort(("z", "ä", "a"), (), collation-key(?, ${uca('lang=de')}))`, 'a|ä|z'],

  ['encode-for-uri("a b/é~(")', 'a%20b%2F%C3%A9~%28'],
  ['iri-to-uri("http://a/b c?é=%41")', 'http://a/b%20c?%C3%A9=%41'],
  ['resolve-uri("../a b.xml")', 'file:///a b.xml'],
  ['(//@c, //e) ! base-uri()', 'file:///site/img/é.png|file:///site/docs/'],
  ['(/, /a) ! document-uri()', 'file:///site/index.xml'],
])('%s gives %s', (expression, expected) => expect(valueOf(expression)).toBe(expected));

test.each([
  ['replace("a", "(a)", "\\1")', 'FORX0004', '$1'],
  ['tokenize("a|b", "|")', 'FORX0003', '\\|'],
  ['replace("a", "a", "b", "g")', 'FORX0001', 'every match'],
  [
    'let $a := string-join((1 to 4000) ! "a") return matches(replace($a, "a", $a), "^(a|b)*$")',
    'XPDY0130',
    'smaller nodes',
  ],
  ['compare("a", "b", "de")', 'FOCH0002', 'UCA?lang=de'],
  [`compare("a", "b", ${uca('reorder=Grek;fallback=no')})`, 'FOCH0002', 'fallback=no'],
  ['resolve-uri("a", "b")', 'FORG0002', 'whole address'],
])('%s is refused with %s', (expression, code, words) => {
  expect(() => valueOf(expression)).toThrow(
    expect.objectContaining({ code, help: expect.stringContaining(words) }),
  );
});

test.each([
  'matches("ab", "a(?=b)")',
  'matches("a b", "\\bb\\b")',
  'matches("α", "\\p{Script=Greek}")',
  'matches("a/b", "a\\/b")',
  'matches("a", "\\p{Lu}", "i")',
  'matches("a\rb", "^b", "m")',
])('%s holds as 1.0, where patterns are as lenient as in JavaScript', (expression) => {
  expect(textOf(XML, expression)).toBe('true');
});

test('a query that is otherwise 1.0 can name a block', () => {
  expect(textOf(XML, 'matches("α", "^\\p{IsGreek}$")')).toBe('true');
});

test('references are resolved as the platform resolves them', () => {
  const path = fc
    .array(fc.constantFrom('a', 'b.c', '.', '..', '..d'), { maxLength: 5 })
    .map((segments) => segments.join('/'));
  const reference = fc
    .tuple(fc.constantFrom('', '/', '//other/'), path, fc.constantFrom('', '?q', '#f'))
    .map((parts) => parts.join(''));
  const base = fc.constantFrom('http://host/', 'http://host/x/y/z?p', 'http://host/x/');
  fc.assert(
    fc.property(reference, base, (one, other) => {
      expect(resolveUri(one, other)).toBe(new URL(one, other).href);
    }),
    { seed: 1, numRuns: 500 },
  );
});

const COUNT = 5000;

test.each([
  ['rising', (at: number) => at],
  ['falling', (at: number) => -at],
  ['in several runs', (at: number) => (at % 7) * COUNT + (at % 7 < 3 ? at : -at)],
  ['scattered, with repeats', (at: number) => (at * 7919) % 3001],
])('sort keys keep the order of strings that come %s, and stay short', (_, numberAt) => {
  const keys = new SortKeys((one, other) => Number(one) - Number(other));
  const given = Array.from({ length: COUNT }, (_, at) => numberAt(at))
    .map((number) => ({ number, key: keys.of(String(number)) }))
    .sort((one, other) => one.number - other.number);
  const wrong = given.slice(1).filter(({ number, key }, at) => {
    return number === given[at].number ? key !== given[at].key : key <= given[at].key;
  });
  expect(wrong).toEqual([]);
  expect(Math.max(...given.map(({ key }) => key.length))).toBeLessThan(40);
});
