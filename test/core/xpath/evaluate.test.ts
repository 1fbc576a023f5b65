import { describe, expect, test } from 'vitest';
import { mutated, oddDocument, realisticDocument } from '../../support/documents';
import { readerOf } from '../../support/parse';
import { seeded } from '../../support/random';
import { SHAPES } from './long-axes';
import { nodesOf, textOf } from './support';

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

test('a test on bytes agrees with one on strings, in broken documents too', () => {
  let found = 0;
  for (let seed = 1; seed <= 50; seed++) {
    const random = seeded(seed);
    const reader = readerOf(mutated(random, (seed % 2 ? oddDocument : realisticDocument)(random)));
    const values = nodesOf(reader, '//* | //@*');
    for (let turn = 0; turn < 4 && values.length > 0; turn++) {
      const whole = Array.from(values.value(random.below(values.length)));
      const from = random.chance(0.5) ? 0 : random.below(whole.length + 1);
      const v = whole.slice(from, random.chance(0.5) ? undefined : from + 4).join('');
      for (const test of ['% = $v', 'contains(%, $v)', 'starts-with(%, $v)', 'ends-with(%, $v)']) {
        const subject = random.pick(['.', '@*[1]']);
        const count = (value: string) =>
          textOf(reader, `count(//*[${subject}][${test.replace('%', value)}])`, {
            variables: { v },
          });
        const inBytes = count(subject);
        expect(inBytes, `seed ${seed}: ${test}`).toBe(count(`concat(${subject}, "")`));
        if (inBytes !== '0') found++;
      }
    }
  }
  expect(found).toBeGreaterThan(150);
});

test.each([
  ['<r><a>x<![CDATA[y]]></a><a>x<!---->y</a><a>&#120;y</a><a>x</b>y</a><a k="xy"/></r>', '.', '4'],
  ['<!DOCTYPE r [<!ATTLIST a k CDATA "xy">]><r><a/><a k="x&#121;"/><a k="">xy</a></r>', '@k', '2'],
])('a value is found though its bytes are not in the element: %s', (xml, subject, count) => {
  expect(textOf(xml, `count(//a[${subject} = "xy"])`)).toBe(count);
});

test('a sum of fractions is the same from every node as when it is asked for alone', () => {
  const reader = readerOf(`<r>${'<a>0.1</a><a>1000.7</a><a>3</a>'.repeat(20)}</r>`);
  for (const axis of ['preceding-sibling', 'following-sibling']) {
    const variables = { total: Number(textOf(reader, `sum(//a[31]/${axis}::a)`)) };
    expect(textOf(reader, `count(//a[sum(${axis}::a) = $total])`, { variables })).toBe('1');
  }
});

test('the added functions agree along an axis with what plain XPath gives', () => {
  const reader = readerOf(SHAPES.grouped(60));
  for (const axis of ['preceding', 'following', 'following-sibling']) {
    const all = `${axis}::a/@k`;
    const faults = [
      `${all} > max(${all}) or not(${all} = max(${all}))`,
      `${all} < min(${all}) or not(${all} = min(${all}))`,
      `avg(${all}) != sum(${all}) div count(${all})`,
      `(@k = distinct-values(${all})) != (@k = ${all})`,
    ];
    expect(textOf(reader, `count(//a[${all}][${faults.join(' or ')}])`)).toBe('0');
  }
});

test('results are placed where the line index places them', () => {
  const reader = readerOf(`\ufeff<r>${'<a k="é">x\r\ny\r</a>\n'.repeat(900)}</r>`);
  const nodes = nodesOf(reader, '/ | //node() | //@*');
  const indexes = Array.from({ length: Math.ceil(nodes.length / 7) }, (_, at) => 7 * at);
  expect(indexes.map((at) => nodes.span(at))).toEqual(
    indexes
      .map((at) => nodes.at(at))
      .map(({ from, to }) => ({ ...reader.lines.locate(from), endOffset: to })),
  );
});
