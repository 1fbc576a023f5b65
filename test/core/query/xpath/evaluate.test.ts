import { describe, expect, test } from 'vitest';
import { QueryCancelled } from '../../../../src/core/query/xpath/error';
import { evaluateXPath } from '../../../../src/core/query/xpath/evaluate';
import { mutated, oddDocument, realisticDocument } from '../../../support/documents';
import { readerOf } from '../../../support/parse';
import { seeded } from '../../../support/random';
import { nodesOf, run, textOf } from './support';

const SHOP =
  '<s><i k="b" n="3">Tea</i><i k="a" n="1.5">Éclair</i><i k="b" n="6">tea<b>pot</b></i></s>';

test.each([
  ['1 div 3', '0.3333333333333333'],
  ['0.1 + 0.2', '0.30000000000000004'],
  ['1000000 * 1000000 * 1000000 * 12500', '12500000000000000000000'],
  ['-15 div 100000000', '-0.00000015'],
  ['-0', '0'],
  ['1 div round(-0.2)', '-Infinity'],
  ['round(-2.5)', '-2'],
  ['5 mod -2', '1'],
  ['--2', '2'],
  [
    'concat(number("1e3"), number("+1"), number(""), number("0x1"), number(" -.5\n"))',
    'NaNNaNNaNNaN-0.5',
  ],
  ['substring("12345", 1.5, 2.6)', '234'],
  ['substring("12345", -42, 1 div 0)', '12345'],
  ['substring("12345", -1 div 0, 1 div 0)', ''],
  ['substring("a😀b", 2, 1)', '😀'],
  ['normalize-space(" ")', ''],
  ['normalize-space(" a\u00a0 \n b ")', 'a\u00a0 b'],
  ['count(div) + count(s/or | s/mod) * count(*)', '0'],
  ['//i[2]/@k/following::node()[1]', 'Éclair'],
  ['//i[ends-with(., "pot")]/@n', '6'],
  ['//i[matches(., "^tea", "i")]/@n', '3|6'],
  ['//i[matches(., "^\\w+$")]/@n', '3|1.5|6'],
  ['matches("b", "^[a-c-[b]]$") or matches("a", ".", "q")', 'false'],
  ['matches("a-b", "a \\- b", "x")', 'true'],
  ['concat(upper-case("straße"), lower-case(//i[2]))', 'STRASSEéclair'],
  ['distinct-values(//@k)', 'b|a'],
  ['count(distinct-values(//@k))', '2'],
  ['distinct-values(//@k) = "a"', 'true'],
  ['string-join(distinct-values(//@k), ", ")', 'b, a'],
  ['concat(min(//@n), " ", max(//@n), " ", avg(//@n))', '1.5 6 3.5'],
  ['concat(min(//none), max(//i), avg(//none), sum(//none))', 'NaNNaNNaN0'],
  ['//i[@n = max(../i/@n)]', 'teapot'],
])('%s', (expression, expected) => {
  expect(textOf(SHOP, expression)).toBe(expected);
});

test('variables and a context node', () => {
  expect(textOf(SHOP, '//i[@k = $k][$n]', { variables: { k: 'b', n: 1 } })).toBe('Tea');
  expect(textOf(SHOP, '@n | b', { contextRow: 4 })).toBe('6|pot');
});

describe('names', () => {
  const FEED =
    '<feed xmlns="urn:a" xmlns:a="urn:a" xmlns:m="urn:m"><t>1</t><a:t>2</a:t><m:t m:k="3" k="4">5</m:t>' +
    '<x xmlns="urn:x" xmlns:m="urn:other"><t>6</t><m:t>7</m:t></x><t xmlns="">8</t></feed>';

  test.each([
    ['//t', {}, '1|2|6|8'],
    ['//a:t', {}, '1|2'],
    ['//m:t', {}, '5|7'],
    ['//*:t', {}, '1|2|5|6|7|8'],
    ['//@*:k', {}, '3|4'],
    ['//@k', {}, '4'],
    ['//t', { strict: true }, '8'],
    ['//m:t', { strict: true }, '5'],
    ['//m:t', { namespaces: { m: 'urn:x' } }, '6'],
    ['//t | //@k', { namespaces: { '': 'urn:m' } }, '5|4'],
    ['/*/t[last()]/namespace::*', {}, 'urn:a|urn:m|http://www.w3.org/XML/1998/namespace'],
  ])('%s with %j', (expression, options, expected) => {
    expect(textOf(FEED, expression, options)).toBe(expected);
  });

  test('a prefix that is used but never declared matches as written', () => {
    expect(textOf('<r><u:a v:k="1">2</u:a></r>', '//u:a | //@v:k')).toBe('2|1');
  });
});

test('what comes from an entity is found, and placed at its reference', () => {
  const xml = '<!DOCTYPE r [<!ENTITY i "<b>in</b>"><!ENTITY e "x&i;y">]><r>w&e;z<b>out</b></r>';
  expect(textOf(xml, '/r/node()')).toBe('wx|in|yz|out');
  const sources = nodesOf(xml, '/r/node()')
    .slice(0, 9)
    .map(({ from, to }) => xml.slice(from, to));
  expect(sources).toEqual(['w&e;', '&e;', '&e;z', '<b>out</b>']);
});

test('a stray byte compares as the character that it is shown as', () => {
  const xml = Buffer.from('<r k="caf\xe9">caf\xe9</r>', 'latin1');
  expect(textOf(xml, 'count(/r[@k = "café"][. = "café"])')).toBe('1');
});

test('attributes and text agree with the reader, in broken documents too', () => {
  for (let seed = 1; seed <= 260; seed++) {
    const random = seeded(seed);
    const reader = readerOf(mutated(random, (seed % 2 ? oddDocument : realisticDocument)(random)));
    const elements = nodesOf(reader, '//*');
    if (elements.document.reader !== reader) continue;
    const rows = [...elements.elementRows()];
    const attributes = rows
      .flatMap((row) => reader.startTag(row).attributes)
      .filter(({ name }) => !/^xmlns(:|$)/.test(name));
    expect(textOf(reader, '//@*'), `seed ${seed}`).toBe(
      attributes.map(({ value }) => value).join('|'),
    );
    const leaves = rows.filter((row) => reader.index.firstChild(row) < 0);
    expect(
      leaves.map((row) => elements.value(rows.indexOf(row))),
      `seed ${seed}`,
    ).toEqual(leaves.map((row) => reader.text({ row, part: 'node' }, Infinity).text));
  }
});

describe('work grows in step with the document', () => {
  const COUNT = 30_000;
  const items = Array.from({ length: COUNT }, (_, at) => `<a k="${at >> 1}">${at}</a>`);
  const wide = readerOf(`<r>${items.join('')}<z k="7"/></r>`);
  const deep = readerOf(`${'<a>'.repeat(COUNT)}<z>x</z>${'</a>'.repeat(COUNT)}`);

  /** The poll comes after a fixed amount of work, so counting polls measures work without a clock. */
  const count = (reader: typeof wide, expression: string) => {
    let polls = 0;
    return Number(textOf(reader, `count(${expression})`, { isCancelled: () => ++polls > 60 }));
  };

  test.each([
    ['//a/following::a', COUNT - 1],
    ['//a/preceding::a[1]', COUNT - 1],
    ['//a/following-sibling::z[1]', 1],
    ['//a/preceding-sibling::a', COUNT - 1],
    ['//a/following-sibling::a[position() > 2]', COUNT - 3],
    ['//a/preceding::a[position() > 2]', COUNT - 3],
    ['//a/following::*[last()]', 1],
    ['//a[last()]', 1],
    ['//a[following-sibling::y]', 0],
    ['//a[following::*/@k = "none"]', 0],
    ['//a[count(preceding-sibling::a) = 9]', 1],
    ['//a[not(@k = preceding::a/@k)]', COUNT / 2],
    ['//a[not(. = following-sibling::a)]', COUNT],
    ['//a[@k != following-sibling::a/@k]', COUNT - 2],
    ['//a[. < preceding-sibling::a]', 0],
    ['//a[string(following-sibling::a/@k) = "7"]', 2],
    ['//a[count(preceding::a/@k) = 7]', 1],
    ['//a[@k = //z/@k]', 2],
    ['//a[. = //a/@k]', COUNT / 2],
    ['//a[. > //a/@k]', COUNT - 1],
    ['//a[@k = ../z/@k]', 2],
    ['//a[. = ../a/@k]', COUNT / 2],
    ['//a[../z]', COUNT],
    ['//a[contains(.., "none")]', 0],
    ['//a[count(. | //a[@k > 0]) = count(//a[@k > 0])]', COUNT - 2],
    ['//a[. > sum(../a) div count(../a)]', COUNT / 2],
    ['//a | //@k | //text()', 3 * COUNT + 1],
  ])('wide: %s', (expression, expected) => {
    expect(count(wide, expression)).toBe(expected);
  });

  test.each([
    ['//a//a', COUNT - 1],
    ['//a//z', 1],
    ['//a/text()', 0],
    ['//a[.//z]', COUNT],
    ['//a/descendant::a[last()]', 1],
    ['//a/ancestor::a', COUNT - 1],
    ['//a/ancestor::*[last()]', 1],
    ['//a[count(ancestor::a) = 9]', 1],
    ['//a[preceding::a]', 0],
    ['//a[. = "x"]', COUNT],
    ['//a[lang("en") or namespace-uri()]', 0],
  ])('deep: %s', (expression, expected) => {
    expect(count(deep, expression)).toBe(expected);
  });

  const RUNAWAY = '//a[following::a[position() mod 2 = 2]]';

  test('a runaway expression yields, and can be cancelled from outside', () => {
    const job = evaluateXPath(wide, RUNAWAY);
    expect([job.next().done, job.next().done]).toEqual([false, false]);
    expect(() => run(wide, RUNAWAY, { isCancelled: () => true })).toThrow(QueryCancelled);
  });
});
