import { expect, test } from 'vitest';
import { IndexedDocument, query, XPathError } from '../../../src/core';
import { prepareXPath } from '../../../src/core/xpath/evaluate';

const XML = '<a>\n<b n="1">x</b>\n<b n="2">y</b></a>';
const document = new IndexedDocument(XML);

test.each([
  ['exists(//b)', true],
  ['"a" || "b"', 'ab'],
  ['xs:date("2026-01-02")', '2026-01-02'],
  ['0.1 + 0.2', 0.3],
  ['-1e0 div 0', -Infinity],
  ['9007199254740991', 9007199254740991],
  ['9007199254740993', '9007199254740993'],
  ['0.10000000000000000001', '0.10000000000000000001'],
  ['()', []],
  ['//b[1]', ['x']],
  ['1, //b, [2]', ['1', 'x', 'y', '[2]']],
  ['map { "n": //@n }', '{"n":["1","2"]}'],
])('query gives %s as %j', (expression, value) => {
  expect(query(XML, expression, { xpath: '3.1' })).toEqual(value);
});

test('evaluate gives JavaScript values', () => {
  const [big, map, node] = document.evaluate(
    '9007199254740993, map { 1: [(), (true(), 0.5)], "1": "x" }, //b[2]',
  );
  expect(big).toBe(9007199254740993n);
  expect([...map]).toEqual([
    [1, [null, [true, 0.5]]],
    ['1', 'x'],
  ]);
  expect(node).toMatchObject({ path: '/a/b[2]', source: '<b n="2">y</b>' });
  expect(() => document.evaluate('abs#1')).toThrow(XPathError);
});

test('select keeps the order and the repeats of a sequence, and refuses values', () => {
  const places = document.select('reverse(//b), //b[2]').map(({ path, span }) => [path, span.line]);
  expect(places).toEqual([
    ['/a/b[2]', 3],
    ['/a/b[1]', 2],
    ['/a/b[2]', 3],
  ]);
  expect(() => document.select('//b, 1')).toThrow('this gives a value, not nodes');
});

test('an error has its code, and a version that does not exist is refused', () => {
  expect(() => query(XML, 'xs:integer("x")')).toThrow(
    expect.objectContaining({ code: 'FORG0001' }),
  );
  expect(() => query(XML, '1 to 2000000000')).toThrow(
    expect.objectContaining({ code: 'XPDY0130' }),
  );
  expect(new XPathError('m', { from: 1, to: 2 }, 'h')).toMatchObject({ from: 1, to: 2, help: 'h' });
  for (const xpath of ['2.0', 3.1])
    expect(() => query(XML, '1', { xpath })).toThrow('"1.0" or "3.1"');
});

test('an expression is compiled once, and run with other variables, prefixes and documents', () => {
  expect(prepareXPath('1 to 3')).toBe(prepareXPath('1 to 3'));
  for (const expression of ['//b[@n = $n]', '//b[@n = ($n, 9)]']) {
    expect(document.query(expression, { variables: { n: 1 } })).toEqual(['x']);
    expect(document.query(expression, { variables: { n: 2 } })).toEqual(['y']);
    expect(query('<b n="2">z</b>', expression, { variables: { n: 2 } })).toEqual(['z']);
  }
  const exists = (p) => query('<a xmlns="u"/>', 'exists(/p:a)', { namespaces: { p } });
  expect([exists('u'), exists('v')]).toEqual([true, false]);
});
