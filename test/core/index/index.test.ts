import { expect, test } from 'vitest';
import { ChildList, type TreeNode } from '../../../src/core/index/child-list';
import type { DocumentReader } from '../../../src/core/content/document-reader';
import { LINE_MARK_BYTES } from '../../../src/core/index/segment';
import { TokenList } from '../../../src/core/view/token-list';
import { oddDocument, realisticDocument } from '../../support/documents';
import { growingIndex, readerOf, tokensOf } from '../../support/parse';
import { seeded } from '../../support/random';

const node = (row: number): TreeNode => ({ row, part: 'node' });

function childrenOf(reader: DocumentReader, row: number) {
  const list = new ChildList(reader.index, row);
  return Array.from({ length: list.length }, (_, position) => list.at(position));
}

test('rows agree with the pull parser on structure, attributes and text', () => {
  for (let seed = 0; seed < 150; seed++) {
    const xml = (seed % 3 ? oddDocument : realisticDocument)(seeded(seed)).replaceAll('&m;', '&e;');
    const reader = readerOf(xml);
    const { index } = reader;
    const open = [{ row: 0, text: '' }];
    for (const token of tokensOf(xml)) {
      if (token.type === 'elementStart') {
        const row = index.rowAt(token.offset);
        expect([index.name(row), index.start(row), index.parent(row)]).toEqual([
          token.name,
          token.offset,
          open.at(-1)!.row,
        ]);
        expect(reader.startTag(row).attributes.map(({ name, value }) => ({ name, value }))).toEqual(
          token.attributes.toJSON(),
        );
        open.push({ row, text: '' });
      } else if (token.type === 'elementEnd') {
        const { row, text } = open.pop()!;
        expect(reader.text(node(row), 1e6)).toEqual({ text, clipped: false });
        if (!token.isEmpty)
          expect([reader.contentEnd(row), index.end(row)]).toEqual([token.offset, token.endOffset]);
        open.at(-1)!.text += text;
      } else if (token.type === 'text' || token.type === 'cdata') open.at(-1)!.text += token.text;
    }
  }
});

test('a tree lists the text of mixed content, but not blank text or the text of a leaf', () => {
  const reader = readerOf('<r>\n <p>one <b>two</b> <!--c--> three</p>\n</r>');
  expect(childrenOf(reader, 1)).toEqual([node(2)]);
  expect(childrenOf(reader, 3)).toEqual([]);
  const parts = childrenOf(reader, 2);
  expect(parts.map((part) => reader.text(part, 99).text)).toEqual(['one ', 'two', 'c', ' three']);
  expect(parts.map((part) => reader.nodeAt(reader.spanOf(part).from))).toEqual(parts);
});

test('any of many children is reached directly, while the index still grows', () => {
  const record = '<c><d/></c>';
  const { index, growTo } = growingIndex(`<r>${record.repeat(80_001)}</r>`);
  const children = new ChildList(index, 1);
  for (let batch = 1; batch <= 4; batch++) {
    growTo('<r>'.length + 20_000 * batch * record.length - '</c>'.length);
    expect(children.length).toBe(20_000 * batch);
    expect([index.isOpen(1), index.isOpen(2), index.isOpen(index.count - 2)]).toEqual([
      true,
      false,
      true,
    ]);
  }
  expect(children.at(54_321)).toEqual(node(2 + 2 * 54_321));
  expect(children.positionOf(node(2 + 2 * 79_999))).toBe(79_999);
  expect(index.parent(2 + 2 * 54_321)).toBe(1);
});

test.each(['\n', '\r\n', '\r'])('lines ending in %j map to offsets and back', (lineEnd) => {
  const lines = [
    '\ufeff<r>',
    ...Array.from({ length: 1200 }, (_, n) => `<a>${'é🌳'.repeat(n % 9)}</a>`),
    'x'.repeat(30_000),
    '</r>',
  ];
  // The second is no XML, so its lines are counted without the scanner.
  for (const first of [lines[0], '\ufeff{"r']) {
    const all = [first, ...lines.slice(1)];
    const index = readerOf(all.join(lineEnd)).lines;
    expect([index.lineCount, index.lineEnds]).toEqual([
      all.length,
      { '\n': 'LF', '\r\n': 'CRLF', '\r': 'CR' }[lineEnd],
    ]);
    let offset = Buffer.byteLength(first + lineEnd);
    for (let line = 2; line <= all.length; line++) {
      const text = all[line - 1];
      const end = offset + Buffer.byteLength(text);
      // Counting starts at a mark, so every line near one is tried, and a sample of the others.
      const isNearMark = (offset + 200) % LINE_MARK_BYTES < 400;
      if (isNearMark || line % 10 === 0 || line > all.length - 3) {
        expect([index.offsetOf(line), index.offsetOf(line, 1e9)]).toEqual([offset, end]);
        expect(index.locate(end)).toEqual({ offset: end, line, column: [...text].length + 1 });
      }
      offset = end + lineEnd.length;
    }
    expect([index.offsetOf(1, 2), index.locate(4).column]).toEqual([4, 2]);
  }
});

test('the token list of a sound document agrees with the pull parser, from any place in it', () => {
  const xml = `<?xml version="1.0"?>\n<r>${'\n<a k="1"><b/>é<![CDATA[x]]><!--c--></a>'.repeat(2500)}</r>\n`;
  const list = new TokenList(readerOf(xml));
  const place = ({
    type,
    line,
    column,
    offset,
  }: {
    type: string;
    line: number;
    column: number;
    offset: number;
  }) => `${type} ${line}:${column} ${offset}`;
  const expected = tokensOf(xml);
  expect(list.length).toBe(expected.length);
  for (const first of [0, 2040, 9000, expected.length - 300]) {
    expect(list.slice(first, 400).map(place)).toEqual(
      expected.slice(first, first + 400).map(place),
    );
  }
  expect(list.positionAt(expected[9003].offset)).toBe(9003);
});

test('a broken file still has a tree', () => {
  const reader = readerOf('<r>\n  <a k=1 j="2>x</b>\n  <c>\n  <d/>');
  const { index } = reader;
  expect([1, 2, 3, 4].map((row) => `${index.name(row)} in ${index.parent(row)}`)).toEqual([
    'r in 0',
    'a in 1',
    'c in 1',
    'd in 3',
  ]);
  expect(reader.startTag(2).attributes).toMatchObject([
    { name: 'k', value: '1' },
    { name: 'j', value: '2' },
  ]);
});

test('what follows an unclosed element is shown as its siblings, also after it was published', () => {
  const record = (n: number) =>
    `\n  <rec>\n    <name>N${n}${n % 700 === 5 ? '' : '</name>'}\n    <age/>${n % 300 === 7 ? '' : '\n  </rec>'}`;
  const xml = `<all>${Array.from({ length: 3000 }, (_, n) => record(n)).join('')}\n</all>`;
  const { index, growTo } = growingIndex(xml);
  const records = new ChildList(index, 1);
  growTo(xml.length - 6);
  expect(records.length).toBe(8);
  growTo(Infinity);
  expect(records.length).toBe(3000);
  const reader = readerOf(xml);
  for (let n = 0; n < 3000; n++) {
    const { row } = records.at(n);
    expect([index.parent(row), index.parent(row + 2), childrenOf(reader, row).length]).toEqual([
      1,
      row,
      2,
    ]);
    expect(reader.text(node(row + 1), 9).text).toBe(`N${n}`);
  }
});

test('a parent is found in few steps', () => {
  const records = (count: number) => '<i><b/></i>'.repeat(count);
  const group = (count: number) => `<g>${records(count)}<e/></g>`;
  const xml = `<!--c--><r>${records(3000)}${[900, 40, 1500].map(group).join('')}${records(900)}</r>`;
  const { index } = readerOf(xml);
  const parents = [-1];
  for (let row = 1, open = [0]; row < index.rowCount; open.push(row++)) {
    while (index.subtreeEnd(open.at(-1)!) <= row) open.pop();
    parents.push(open.at(-1)!);
  }
  let steps = 0;
  const subtreeEnd = index.subtreeEnd.bind(index);
  index.subtreeEnd = (row) => (steps++, subtreeEnd(row));
  const rows = parents.map((_, at) => (at * 7919) % parents.length);
  expect(rows.map((row) => index.parent(row))).toEqual(rows.map((row) => parents[row]));
  expect(steps / rows.length).toBeLessThan(3);
});
