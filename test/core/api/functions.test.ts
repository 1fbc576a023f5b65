import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import {
  check,
  convert,
  escapeXml,
  format,
  IndexedDocument,
  query,
  repair,
  unescapeXml,
  XmlError,
  XPathError,
} from '../../../src/core';

const latin = (body: string) =>
  iconv.encode(`<?xml version="1.0" encoding="ISO-8859-1"?>\n${body}`, 'latin1');

test('bytes come back in their own encoding', () => {
  expect(Buffer.from(format(latin('<a><é/></a>'), { indent: '\t' }))).toEqual(
    latin('<a>\n\t<é/>\n</a>\n'),
  );
  expect(Buffer.from(repair(latin('<a>é & è</a>')).output)).toEqual(latin('<a>é &amp; è</a>'));
});

test.each([
  '<a>caf\xe9</a>',
  '<?xml version="1.0" encoding="UTF-8"?><a>caf\xe9</a>',
  '<?xml encoding=latin1?><a>caf\xe9</a>',
])('repair leaves a true label on %s', (xml) => {
  const { output } = repair(Buffer.from(xml, 'latin1'));
  expect([check(output).errorCount, query(output, 'string(a)')]).toEqual([0, 'café']);
});

test('a broken document is refused, unless recovery is asked for', () => {
  const xml = '<r><a>&</a></r>';
  for (const use of [() => format(xml), () => query(xml, '/'), () => convert(xml, { to: 'json' })])
    expect(use).toThrow(XmlError);
  expect(format(xml, { recover: true })).toBe('<r>\n  <a>&</a>\n</r>\n');
  expect(query(xml, '//a', { recover: true })).toEqual(['&']);
});

test('a match tells all about its node', () => {
  const document = new IndexedDocument('<r>\n<a k="1">x&amp;</a></r>');
  const [match] = document.select('//a[@k = $k]', { variables: { k: 1 } });
  expect([match.type, match.text, match.source, match.path, match.span]).toEqual([
    'element',
    'x&',
    '<a k="1">x&amp;</a>',
    '/r/a',
    { line: 2, column: 1, offset: 4, endOffset: 23 },
  ]);
  expect(() => document.select('count(//a)')).toThrow(XPathError);
});

test('records are chosen by name or by XPath', () => {
  const xml = '<r><a n="1"/><a n="2"/></r>';
  expect(convert(xml, { to: 'ndjson', records: 'a' }).trim().split('\n')).toHaveLength(2);
  expect(convert(xml, { to: 'csv', records: '//a[@n = 2]' }).split(/\r?\n/)[1]).toBe('2');
  expect(() => convert(xml, { to: 'csv', records: 'b' })).toThrow(/no element matches/);
});

test('escaping says where it fails', () => {
  expect(() => escapeXml('a\n\0')).toThrow(/^2:1: XML cannot hold U\+0000/);
  expect(() => unescapeXml('a&b;')).toThrow(/^1:2: &b;/);
});
