import { expect, test } from 'vitest';
import { convert, query } from '../../../src/core';
import { CHUNK_BYTES } from '../../../src/core/text/byte-source';
import { readerOf } from '../../support/parse';

const textOf = (xml: string, row: number) =>
  readerOf(xml).text({ row, part: 'node' }, Infinity).text;

test.each([
  ['if a < b then', 'if a < b then'],
  ['x <y', 'x <y'],
  ['1 <', '1 <'],
  ['a <![CDATA[<b> &amp;]]> < c &amp; d', 'a <b> &amp; < c & d'],
  ['one</gone> < two', 'one < two'],
  ['a <![cdata[b]]> < c', 'a b < c'],
])('the text %j is read whole by every reader of the index', (written, text) => {
  const xml = `<r><t>${written}</t><t>2</t></r>`;
  const options = { recover: true };
  expect(textOf(xml, 2)).toBe(text);
  expect(textOf(xml, 1)).toBe(`${text}2`);
  expect(query(xml, 'string(/r)', options)).toBe(`${text}2`);
  expect(query(xml, 'string(/r/t)', options)).toBe(text);
  const records = convert(xml, { ...options, to: 'ndjson', records: '/r/t[true()]' });
  expect(JSON.parse(records.split('\n')[0])).toEqual({ '#text': text });
});

test('long text reads the same wherever it is cut into pieces', () => {
  const tail = '&amp;é\r\n<![CDATA[a]]]>雨&#x41; < ';
  for (let lead = CHUNK_BYTES - 50; lead <= CHUNK_BYTES; lead++) {
    const start = 'x'.repeat(lead);
    expect(textOf(`<r>${start}${tail}${tail}</r>`, 1).slice(lead)).toBe('&é\na]雨A < '.repeat(2));
  }
});

test.each([
  ['count(..)', 0],
  ['name(..)', ''],
  ['boolean(../..)', false],
  ['count(parent::*) + 1', 1],
])('the document has no parent: %s', (expression, value) => {
  expect(query('<r/>', expression)).toBe(value);
});
