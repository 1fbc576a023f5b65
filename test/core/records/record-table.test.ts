import { parse } from 'csv-parse/sync';
import { describe, expect, it } from 'vitest';
import { finish } from '../../../src/core/job';
import { copyCells } from '../../../src/core/records/copy-cells';
import { findRecords } from '../../../src/core/records/record-set';
import { RecordTable } from '../../../src/core/records/record-table';
import { layOutTable } from '../../../src/core/records/table-layout';
import { arrangeTable, type ViewRequest } from '../../../src/core/records/table-view';
import { mutated, oddDocument, realisticDocument } from '../../support/documents';
import { readerOf, type Xml } from '../../support/parse';
import { seeded } from '../../support/random';
import { awkwardRecords, convert, csvOf, jsonOf } from '../../support/records';

function tableOf(xml: Xml, request?: ViewRequest, firstRecords?: number) {
  const reader = readerOf(xml);
  const records = finish(findRecords(reader));
  const layout = structuredClone(finish(layOutTable(reader, records, firstRecords)));
  const view = request && finish(arrangeTable(reader, layout, request));
  const table = new RecordTable(reader, layout, view);
  const cells = table.slice(0, table.length, Infinity).map((row) => row.cells);
  return { reader, layout, view, table, cells, names: table.columns.map(({ name }) => name) };
}

const listOf = (...values: string[]) =>
  `<l>${values.map((value) => `<r>${value}</r>`).join('')}</l>`;

describe('reading from the index', () => {
  it('gives what streaming gives', () => {
    const random = seeded(5);
    for (let turn = 0; turn < 180; turn++) {
      const made = [awkwardRecords, oddDocument, realisticDocument][turn % 3](random);
      const { reader, layout, names, cells } = tableOf(made);
      const { path: records, rows } = layout.records;
      if (rows.length === 0) {
        expect(reader.text({ row: 0, part: 'node' }, made.length).text.trim(), made).toBe('');
        continue;
      }
      const streamed = csvOf(made, { records, raw: true });
      // A record that stands in an entity has no row.
      if (made.includes('&m;') && records.endsWith('/b')) continue;
      expect([names, ...cells], made).toEqual(streamed);
      expect(jsonOf(made, { from: { reader, rows } }), made).toEqual(jsonOf(made, { records }));
      const subtree = reader.index.rowAt(Buffer.from(made).lastIndexOf('</'));
      expect(jsonOf(made, { from: { reader, subtree } }), made).toEqual(jsonOf(made));
    }
  });

  it('gives a full table and valid output for a broken document', () => {
    const random = seeded(6);
    for (let turn = 0; turn < 200; turn++) {
      const xml = mutated(random, turn % 2 ? oddDocument(random) : realisticDocument(random));
      const { reader, layout, names, cells } = tableOf(xml);
      const from = { reader, rows: layout.records.rows };
      expect(jsonOf(xml, { from })).toHaveLength(cells.length);
      if (cells.length > 0) expect(csvOf(xml, { from, raw: true })).toEqual([names, ...cells]);
    }
  });

  it('reads any mix of text and CDATA sections', () => {
    const xml = listOf(
      'a <![CDATA[<&]]> &amp; <![CDATA[]]]]><![CDATA[>]]>',
      ' <![CDATA[]]>\n<b/>\n',
      '<![CDATA[x]]><![CDATA[open',
    );
    const { names, cells } = tableOf(xml);
    expect(cells[0][0]).toBe('a <& & ]]>');
    expect([names, ...cells]).toEqual(csvOf(xml));
  });

  it('reads text that is longer than its window', () => {
    const long = `${'é&amp;'.repeat(100_000)}<![CDATA[<]]>`;
    const xml = listOf(`<a>${long}</a><b>late</b>`, '<a>x</a>');
    const { reader, layout, table } = tableOf(xml);
    const from = { reader, rows: layout.records.rows };
    expect(convert(xml, { to: 'csv', from }).text).toBe(convert(xml, { to: 'csv' }).text);
    expect(table.slice(0, 9, 4)).toMatchObject([
      { cells: ['é&é&…', 'late'], partial: false },
      { cells: ['x', ''], partial: false },
    ]);
  });

  it('reads the last column of a very wide record', () => {
    const fields = Array.from({ length: 3000 }, (_, at) => `<c${at}>value ${at}</c${at}>`).join('');
    expect(tableOf(listOf(fields, fields)).cells[1].at(-1)).toBe('value 2999');
  });

  it('reads only the start of a record with very many elements', () => {
    const { table } = tableOf(listOf(`${'<a>x</a>'.repeat(9000)}<b>late</b>`, '<a>x</a>'));
    expect(table.slice(0, 1, 4)).toMatchObject([{ cells: ['x|x|…', ''], partial: true }]);
  });
});

it('can be laid out from the first records, before a late column is known', () => {
  const xml = listOf('<a>1</a>', '<a>2</a><a>3</a><b>4</b>');
  expect(tableOf(xml, undefined, 1)).toMatchObject({
    layout: { complete: false },
    cells: [['1'], ['2']],
  });
  expect(tableOf(xml)).toMatchObject({ layout: { complete: true }, names: ['a', 'b'] });
});

it('leads from a node to its cell, and back', () => {
  const xml = '<l><h/><r id="1"><a>x</a></r><r id="2"><b><c k="v">y</c></b></r></l>';
  const { reader, table, names } = tableOf(xml, { sort: { column: 0, descending: true } });
  const node = (text: string) => reader.nodeAt(xml.indexOf(text));
  expect(['<c', '<a', '<h', '<l'].map((text) => table.positionOf(node(text)))).toEqual([
    0, 1, -1, -1,
  ]);
  expect(names[table.columnOf(node('<b'))]).toBe('b/c');
  expect(names[table.columnOf(node('<c'), 'k')]).toBe('b/c/@k');
  expect(table.nodeAt(0, names.indexOf('b/c/@k'))).toEqual({ row: node('<c').row, attribute: 'k' });
  expect(table.nodeAt(0, names.indexOf('id'))).toEqual({
    row: node('<r id="2"').row,
    attribute: 'id',
  });
  expect(table.nodeAt(0, names.indexOf('a'))).toEqual({ row: node('<r id="2"').row });
});

describe('sorting', () => {
  const sorted = (values: string[], descending = false) =>
    tableOf(listOf(...values), { sort: { column: 0, descending } }).cells.flat();

  it('has numbers first and empty cells last', () => {
    const values = ['10', '', 'item10', '9.5', 'Zoo', '-20', 'élan', 'item2', '1e2'];
    expect(sorted(values)).toEqual([
      '-20',
      '9.5',
      '10',
      '1e2',
      'élan',
      'item2',
      'item10',
      'Zoo',
      '',
    ]);
    expect(sorted(values, true)).toEqual([
      '1e2',
      '10',
      '9.5',
      '-20',
      'Zoo',
      'item10',
      'item2',
      'élan',
      '',
    ]);
  });

  it('orders hexadecimal codes by value, and nothing else that way', () => {
    const codes = ['ff', '4e00', '4e01', '4E0A', '4e10', '5516', '5e00', '20b9f', ''];
    expect(sorted(codes.toReversed())).toEqual(codes);
    expect(sorted(['1e3', '999', '2e1'])).toEqual(['2e1', '999', '1e3']);
    expect(sorted(['b2', 'a10', 'a2'])).toEqual(['a2', 'a10', 'b2']);
  });

  it('tells long identifiers apart', () => {
    const ids = ['90071992547409931', '90071992547409930'];
    expect(sorted(ids)).toEqual(ids.toReversed());
  });

  it('is stable', () => {
    const random = seeded(7);
    const values = Array.from(
      { length: 1001 },
      () => '0'.repeat(random.below(4)) + random.below(50),
    );
    expect(sorted(values)).toEqual(values.toSorted((left, right) => +left - +right));
  });
});

describe('filtering', () => {
  const xml = listOf('<a>9</a><b>Café</b>', '<a>2</a><a>10.0</a>', '<a>x|y</a><b>2025-03</b>');
  it.each([
    [0, '>9', [1]],
    [0, '<= 9', [0, 1]],
    [0, '=10', [1]],
    [0, '!=2', [0, 2]],
    [0, '=X|y', [2]],
    [1, 'CAFÉ', [0]],
    [1, '=', [1]],
    [1, '!=', [0, 2]],
    [1, '<2025-04', [2]],
    [undefined, '2', [1, 2]],
  ])('column %s by %j', (column, text, records) => {
    expect([...tableOf(xml, { filters: [{ column, text }] }).view!]).toEqual(records);
  });

  it('looks at every value of a very long list', () => {
    const xml = listOf(`<v>${'x'.repeat(1_100_000)}</v><v>a|b</v>`, '<v>a</v><v>b</v>');
    expect([...tableOf(xml, { filters: [{ text: '=a|b' }] }).view!]).toEqual([0]);
  });

  it('is refused past the limit', () => {
    const { reader, layout } = tableOf(xml);
    const records = { path: '', rows: new Uint32Array(1_000_001) };
    expect(() => finish(arrangeTable(reader, { ...layout, records }, {}))).toThrow(
      '1,000,000 rows',
    );
  });
});

it('copies cells as a spreadsheet pastes them, in the order shown', () => {
  const xml = listOf('<n>2</n><t>=1+1</t>', '<n>-1</n><t>"a"\tb\nc</t>', '<n>3</n>');
  const { reader, layout, view } = tableOf(xml, { sort: { column: 0 } });
  const text = finish(copyCells(reader, layout, { first: 0, count: 2, header: true, view }));
  expect(parse(text, { delimiter: '\t' })).toEqual([
    ['n', 't'],
    ['-1', '"a"\tb\nc'],
    ['2', "'=1+1"],
  ]);
  expect(finish(copyCells(reader, layout, { first: 2, count: 5, columns: [0] }))).toBe('3');
});
