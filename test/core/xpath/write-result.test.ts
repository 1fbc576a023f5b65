import { parse } from 'csv-parse/sync';
import { SaxesParser } from 'saxes';
import { describe, expect, test } from 'vitest';
import { convert } from '../../../src/core';
import { DocumentReader } from '../../../src/core/content/document-reader';
import { buildIndex } from '../../../src/core/index/index-builder';
import { finish } from '../../../src/core/job';
import { ConversionError } from '../../../src/core/records/selection';
import { writeResult } from '../../../src/core/records/write-result';
import { memorySource } from '../../../src/core/text/byte-source';
import { collect } from '../../../src/core/text/bytes';
import { evaluateXPath } from '../../../src/core/xpath/evaluate';

const SHOP = `<shop xmlns="urn:s" xmlns:p="urn:p" xmlns:u="urn:unused">
<item id='a' p:k="1"><name>=cmd()</name></item><item id="b"><name><![CDATA[x<y]]></name></item></shop>`;

function resultOf(expression, xml = SHOP) {
  const source = memorySource(Buffer.from(xml));
  const { index, findings } = finish(buildIndex(source, {}));
  const options = { isWellFormed: findings.errorCount === 0 };
  return finish(evaluateXPath(new DocumentReader(index, source), expression, options));
}

const write = (result, format, options = {}) =>
  Buffer.from(collect((sink) => finish(writeResult(result, format, sink, options)))).toString();
const written = (expression, format, xml = SHOP) => write(resultOf(expression, xml), format);
const standalone = (expression, xml) =>
  write(resultOf(expression, xml), 'text', { standalone: true }).trimEnd();

/** The expanded names of the elements, as another parser reads them. It throws at any fault. */
function namesIn(xml) {
  const names = [];
  const parser = new SaxesParser({ xmlns: true });
  parser.on('opentag', ({ uri, local }) => names.push(uri ? `{${uri}}${local}` : local));
  parser.write(xml).close();
  return names;
}

test('each item has its kind, type and preview, and a node of the document its place', () => {
  const { items } = resultOf('1.50, (//@id)[2], map { "a": (1, 2), "b": () }, [], abs#1');
  expect(items.slice(0, 9).map(({ kind, type, preview }) => [kind, type, preview])).toEqual([
    ['atomic', 'xs:decimal', '1.5'],
    ['attribute', 'attribute()', 'b'],
    ['map', 'map(*)', '{"a":[1,2],"b":null}'],
    ['array', 'array(*)', '[]'],
    ['function', 'function(*)', 'abs#1'],
  ]);
  const { from, to } = items.at(1).node;
  expect(SHOP.slice(from, to)).toBe('id="b"');
  expect(write({ items: items.subset([3, 0]) }, 'text')).toBe('[]\n1.5\n');
});

test('a long result is read only where it is asked for', () => {
  expect(resultOf('1 to 2000000000').items.at(1_999_999_999).preview).toBe('2000000000');
  expect(resultOf('[1 to 2000000000]').items.at(0).preview).toMatch(/^\[\[1,2,3,.{100,}…$/);
});

test('JSON keeps every digit, and has elements as convert does', () => {
  expect(written('12345678901234567890.5, 1e0 div 0, true()', 'json')).toBe(
    '[\n  12345678901234567890.5,\n  "INF",\n  true\n]\n',
  );
  expect(JSON.parse(written('map { "ids": //@id, 1: [[]] }', 'json'))).toEqual({
    ids: ['a', 'b'],
    1: [[]],
  });
  expect(written('//none', 'json')).toBe('[]\n');
  for (const to of ['json', 'csv'])
    expect(written('//item', to)).toBe(convert(SHOP, { to, records: 'item' }));
});

test('CSV has a column for each key and a row for each array, and text stays text', () => {
  expect(parse(written('//item/map { "name": name }, map { "n": (-1, 2) }', 'csv'))).toEqual([
    ['name', 'n'],
    ["'=cmd()", ''],
    ['x<y', ''],
    ['', "'-1|2"],
  ]);
  expect(written('reverse(//item) ! [@id, -1.5]', 'csv')).toBe('b,-1.5\na,-1.5\n');
  expect(parse(written('(//item)[2], //item', 'csv')).map(([id]) => id)).toEqual([
    'id',
    'b',
    'a',
    'b',
  ]);
});

test('XML is one well-formed document, whatever the result', () => {
  expect(namesIn(written('(//name)[1]', 'xml'))).toEqual(['{urn:s}name']);
  expect(namesIn(written('//none', 'xml'))).toEqual(['results']);
  expect(namesIn(written('(//name)[2], //@p:k, "<&", map { "<": [1] }', 'xml')).join(' ')).toBe(
    'results {urn:s}name attribute value map entry array member value',
  );
  const prolog = '<?xml version="1.0"?><!DOCTYPE a><!--c--><a/>';
  expect(namesIn(written('/', 'xml', prolog))).toEqual(['results', 'a']);
  expect(() => written('string(/)', 'xml', '<?xml version="1.1"?><a>&#1;</a>')).toThrow(
    ConversionError,
  );
});

describe('a standalone element', () => {
  test('is as written, with the namespaces that it uses', () => {
    expect(standalone('//item', SHOP).split('\n')).toEqual([
      `<item xmlns="urn:s" xmlns:p="urn:p" id='a' p:k="1"><name>=cmd()</name></item>`,
      '<item xmlns="urn:s" id="b"><name><![CDATA[x<y]]></name></item>',
    ]);
  });

  test.each([
    ['a prefix in a value', '<a xmlns:p="u"><b t="p:x"/></a>', '<b xmlns:p="u" t="p:x"/>'],
    ['its own declaration', '<a xmlns="u"><b xmlns=""/></a>', '<b xmlns=""/>'],
    ['an odd URI', '<a xmlns="u&amp;&quot;"><b/></a>', '<b xmlns="u&amp;&quot;"/>'],
    [
      'entities',
      '<!DOCTYPE a [<!ENTITY e "&#38;lt;x">]><a><b k="&e;">&e;</b></a>',
      '<b k="&lt;x">&lt;x</b>',
    ],
    [
      'markup in an entity',
      '<!DOCTYPE a [<!ENTITY e "<p:c/>">]><a xmlns:p="u"><b>&e;</b></a>',
      '<b xmlns:p="u"><p:c/></b>',
    ],
    [
      'a default',
      '<!DOCTYPE a [<!ATTLIST b p:k CDATA "1">]><a xmlns:p="u"><b/></a>',
      '<b xmlns:p="u" p:k="1"/>',
    ],
    ['faults', '<a><b k=1>x & y<c>z</d></b></a>', '<b k="1">x &amp; y<c>z</c></b>'],
  ])('copes with %s', (_, xml, expected) => {
    expect(standalone('/*/*', xml)).toBe(expected);
    expect(namesIn(expected).length).toBeGreaterThan(0);
  });

  test('may be longer than a chunk', () => {
    const content = `${'<c>é</c>'.repeat(100_000)}<p:d/>`;
    expect(standalone('/a/b', `<a xmlns:p="u"><b>${content}</b></a>`)).toBe(
      `<b xmlns:p="u">${content}</b>`,
    );
  });
});
