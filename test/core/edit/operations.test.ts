import { describe, expect, test } from 'vitest';
import { embeddedXml } from '../../../src/core/edit/embedded';
import { mappingBetween } from '../../../src/core/change/piece-table';
import { reformat } from '../../../src/core/edit/reformat';
import {
  takesReference,
  removeAttribute,
  rename,
  setAttribute,
  setText,
} from '../../../src/core/edit/value-edits';
import { repair } from '../../../src/core/edit/repair';
import { isSigned } from '../../../src/core/edit/signature';
import { sortChildren } from '../../../src/core/edit/sort-children';
import { subtreeDocument } from '../../../src/core/edit/subtree';
import {
  deleteNode,
  duplicateNode,
  insertElement,
  moveNode,
} from '../../../src/core/edit/tree-edits';
import { finish } from '../../../src/core/job';
import { oddDocument, realisticDocument } from '../../support/documents';
import { canonicalByOracle } from '../../support/oracle';
import { applySplices, formatBytes, readerOf, sourceOf } from '../../support/parse';
import { seeded } from '../../support/random';
import { after, allOf, editorOf } from './support';

describe('values', () => {
  const attribute = (xml: string, name: string, value: string) =>
    after(xml, '<a', (reader, { row }) => setAttribute(reader, row, name, value));
  const text = (xml: string, start: string, value: string) =>
    after(xml, start, (reader, node) => setText(reader, node, value));

  test('an attribute keeps its place and quotes, and is escaped', () => {
    expect(attribute(`<a é = 'x' b="y"/>`, 'é', `<"it's">&\n`)).toBe(
      `<a é = '&lt;"it&apos;s"&gt;&amp;&#10;' b="y"/>`,
    );
    expect(attribute(`<a b='1'/>`, 'c', '&quot;')).toBe(`<a b='1' c='&amp;quot;'/>`);
    expect(attribute('<a/>', 'c', '')).toBe('<a c=""/>');
    expect(attribute('<a b="&#65;"/>', 'b', 'A')).toBe('<a b="&#65;"/>');
    expect(
      after('<a\n  b="1"\n  c="2"/>', '<a', (reader, { row }) => removeAttribute(reader, row, 'b')),
    ).toBe('<a\n  c="2"/>');
    expect(() => attribute('<a/>', 'p:c', '')).toThrow('not declared');
    expect(() => attribute('<a/>', 'c', '\0')).toThrow('XML cannot hold');
  });

  test('what XML 1.1 would read as a line end is written as a reference', () => {
    const head = '<?xml version="1.1"?>';
    expect(attribute(`${head}<a/>`, 'b', '\x85')).toBe(`${head}<a b="&#133;"/>`);
    expect(text(`${head}<a/>`, '<a', 'x\u2028')).toBe(`${head}<a>x&#8232;</a>`);
    expect(text(`${head}<a><![CDATA[x]]></a>`, '<a', 'x\x85y')).toBe(
      `${head}<a><![CDATA[x]]>&#133;<![CDATA[y]]></a>`,
    );
    expect(text('<a/>', '<a', '\x85')).toBe('<a>\x85</a>');
  });

  test('text keeps CDATA and line ends', () => {
    expect(text('<r>\r\n<a>x</a></r>', '<a', 'a<\n]]>')).toBe('<r>\r\n<a>a&lt;\r\n]]&gt;</a></r>');
    expect(text('<a><![CDATA[x]]></a>', '<a', '<b>')).toBe('<a><![CDATA[<b>]]></a>');
    expect(text('<a b="1"/>', '<a', 'x')).toBe('<a b="1">x</a>');
    expect(text('<a>one<b/>two</a>', 'two', '&')).toBe('<a>one<b/>&amp;</a>');
    expect(text('<a><!--x--></a>', '<!', '<y>')).toBe('<a><!--<y>--></a>');
    expect(() => text('<a><!--x--></a>', '<!', 'a--b')).toThrow('"--"');
    expect(() => text('<a><b/></a>', '<a', 'x')).toThrow('more than text');
  });
});

describe('the tree', () => {
  const list = (...lines: string[]) =>
    ['<r>', ...lines.map((line) => `\t${line}`), '</r>'].join('\r\n');
  const xml = list('<a n="10" >é</a >', '<!--c-->', '<b n="9.5"/>');

  test.each<[string, string, Parameters<typeof after>[2], string]>([
    [
      'rename',
      '<a',
      (reader, { row }) => rename(reader, row, 'é'),
      list('<é n="10" >é</é >', '<!--c-->', '<b n="9.5"/>'),
    ],
    ['delete', '<!', deleteNode, list('<a n="10" >é</a >', '<b n="9.5"/>')],
    [
      'duplicate',
      '<b',
      duplicateNode,
      list('<a n="10" >é</a >', '<!--c-->', '<b n="9.5"/>', '<b n="9.5"/>'),
    ],
    [
      'move down',
      '<a',
      (reader, node) => moveNode(reader, node, 1),
      list('<!--c-->', '<a n="10" >é</a >', '<b n="9.5"/>'),
    ],
    [
      'move up',
      '<b',
      (reader, node) => moveNode(reader, node, -1),
      list('<a n="10" >é</a >', '<b n="9.5"/>', '<!--c-->'),
    ],
    ['move past the end', '<b', (reader, node) => moveNode(reader, node, 1), xml],
    [
      'insert before',
      '<a',
      (reader, node) => insertElement(reader, node, 'x', 'before'),
      list('<x/>', '<a n="10" >é</a >', '<!--c-->', '<b n="9.5"/>'),
    ],
    [
      'insert last',
      '<r',
      (reader, node) => insertElement(reader, node, 'x', 'inside'),
      list('<a n="10" >é</a >', '<!--c-->', '<b n="9.5"/>', '<x/>'),
    ],
    [
      'insert first',
      '<b',
      (reader, node) => insertElement(reader, node, 'x', 'inside'),
      list('<a n="10" >é</a >', '<!--c-->', '<b n="9.5">', '\t<x/>', '</b>'),
    ],
    [
      'sort by number',
      '<r',
      (reader, { row }) => sortChildren(reader, row, { attribute: 'n' }),
      list('<b n="9.5"/>', '<!--c-->', '<a n="10" >é</a >'),
    ],
    [
      'sort by name',
      '<r',
      (reader, { row }) => sortChildren(reader, row, { descending: true }),
      list('<b n="9.5"/>', '<!--c-->', '<a n="10" >é</a >'),
    ],
  ])('%s keeps the layout', (_name, start, operate, expected) => {
    expect(after(xml, start, operate)).toBe(expected);
  });

  test('sorting tells apart identifiers that are too long for a double', () => {
    const [low, high] = ['<a n="90071992547409920"/>', '<a n="90071992547409921"/>'];
    const sorted = after(`<r>${high}${low}</r>`, '<r', (reader, { row }) =>
      sortChildren(reader, row, { attribute: 'n' }),
    );
    expect(sorted).toBe(`<r>${low}${high}</r>`);
  });

  test('white space next to text is left alone', () => {
    expect(after('<p>a\n <b/>\n c</p>', '<b', deleteNode)).toBe('<p>a\n \n c</p>');
  });

  test('what would break the document is refused', () => {
    expect(() => after(xml, '<r', deleteNode)).toThrow('needs its root');
    expect(() => after(xml, '<r', duplicateNode)).toThrow('only one root');
    expect(() => after(xml, '<a', (reader, { row }) => rename(reader, row, '1 a'))).toThrow(
      'not a valid name',
    );
  });
});

describe('formatting in place', () => {
  function reformatted(xml: string, minify: boolean, selected?: string) {
    const editor = editorOf(xml);
    const from = Buffer.from(xml).indexOf(selected ?? '');
    const selection =
      selected === undefined ? undefined : { from, to: from + Buffer.byteLength(selected) };
    const { layer } = finish(reformat(readerOf(xml), editor.added, { minify, selection }));
    editor.history.apply('Format', layer);
    return { text: editor.bytes().toString(), changes: layer.mapping.kept.length };
  }

  test('the edits give what the formatter writes', () => {
    for (let seed = 0; seed < 60; seed++) {
      const xml = (seed % 2 ? oddDocument : realisticDocument)(seeded(seed));
      const minified = formatBytes(xml, { minify: true }).bytes.toString();
      expect(reformatted(xml, true).text).toBe(minified);
      const indented = reformatted(minified, false).text;
      expect(reformatted(indented, true).text).toBe(
        formatBytes(indented, { minify: true }).bytes.toString(),
      );
      expect(reformatted(indented, false).changes).toBe(0);
    }
  });

  test('in a large document the edits are few, and the caret keeps its node', () => {
    const xml = `<r>${'<a/>'.repeat(90_000)}<here/>${'<a/>'.repeat(90_000)}</r>`;
    const caret = xml.indexOf('<here');
    const { history, added, bytes } = editorOf(xml);
    const before = history.table;
    const { layer } = finish(reformat(readerOf(xml), added, { minify: false, caret }));
    history.apply('Format', layer);
    expect(layer.mapping.kept.length).toBeLessThan(110_000);
    expect(bytes().equals(formatBytes(xml).bytes)).toBe(true);
    expect(mappingBetween(before, history.table).follow(caret)).toBe(bytes().indexOf('<here'));
  });

  test.each([
    [
      '<r>\n\t<a/>\n\t<a/>\n<b\n\tx="1"/> <!--c-->\n\n<c/>\n<z/></r>',
      '<b\n\tx="1"/> <!--c-->\n\n<c/>',
      '<r>\n\t<a/>\n\t<a/>\n\t<b\n\t\tx="1"/> <!--c-->\n\n\t<c/>\n<z/></r>',
    ],
    [
      '<plist>\n<dict>\n\t<array><true/></array>\n</dict>\n</plist>',
      '<array><true/></array>',
      '<plist>\n<dict>\n\t<array>\n\t\t<true/>\n\t</array>\n</dict>\n</plist>',
    ],
    [
      '<html>\n <div><p><q>x</q></p></div>\n</html>',
      '<div><p><q>x</q></p></div>',
      '<html>\n <div>\n  <p><q>x</q></p>\n </div>\n</html>',
    ],
  ])('a selection in %j follows the whole document', (xml, selected, expected) => {
    expect(reformatted(xml, false, selected).text).toBe(expected);
  });

  test('a selection is indented for its depth, and nothing else changes', () => {
    const xml = '<r xmlns:p="u">\r\n\t<a><p:b><c/></p:b></a><a><d/></a>\r\n\t<z><y/></z></r>';
    expect(reformatted(xml, false, 'a><p:b><c/></p:b></a><a><d').text).toBe(
      '<r xmlns:p="u">\r\n\t<a>\r\n\t\t<p:b>\r\n\t\t\t<c/>\r\n\t\t</p:b>\r\n\t</a>\r\n\t<a>\r\n\t\t<d/>\r\n\t</a>\r\n\t<z><y/></z></r>',
    );
    expect(reformatted('<r>\n <a>\n  <b/>\n </a>\n</r>', true, ' <a>\n  <b/>\n </a>\n').text).toBe(
      '<r>\n <a><b/></a>\n</r>',
    );
    expect(() => reformatted('<p>x<a><b/></a></p>', false, '<a><b/></a>')).toThrow('inside <p>');
  });
});

test('a subtree takes along the namespaces, entities and defaults that it needs', () => {
  const xml = `<!DOCTYPE r [<!ENTITY inner '"&#38;#60;&#37;'><!ENTITY e "<i>&inner;q:x</i>"><!ENTITY unused "u">
    <!ATTLIST b k CDATA "a&amp;b">]><r xmlns="d:d" xmlns:p="p:p" xmlns:q="q:q" xmlns:no="no"><a t="p:T"><b>&e;</b></a></r>`;
  const reader = readerOf(xml);
  const text = allOf(finish(subtreeDocument(reader, reader.nodeAt(xml.indexOf('<a')).row)));
  expect(canonicalByOracle(text)).toBe(
    '<a xmlns="d:d" xmlns:p="p:p" xmlns:q="q:q" t="p:T"><b k="a&amp;b"><i>"&lt;%q:x</i></b></a>',
  );
  expect(text.toString()).not.toContain('unused');
});

test('XML is found inside a value, and prose is not taken for it', () => {
  const found = (value: string) => embeddedXml(value) && Buffer.from(embeddedXml(value)!.bytes);
  const wide = Buffer.from('\ufeff<a>é</a>', 'utf16le');
  expect(found('\n <a b="1">é</a> ')?.toString()).toBe('<a b="1">é</a>');
  expect(found('&lt;a/&gt;')?.toString()).toBe('<a/>');
  expect(
    found(
      Buffer.from('<?xml version="1.0"?><a/>').toString('base64').replace(/.{8}/g, '$&\n'),
    )?.toString(),
  ).toBe('<?xml version="1.0"?><a/>');
  expect(found(wide.toString('base64'))).toEqual(wide);
  for (const prose of ['', 'a < b', '<3 you', 'PEACE and quiet', 'iVBORw0KGgo='])
    expect(found(prose)).toBeUndefined();
});

test('a signature is known by its namespace', () => {
  const signed = (uri: string) =>
    isSigned(readerOf(`<r xmlns:s="${uri}"><s:Signature><s:SignedInfo/></s:Signature></r>`));
  expect([signed('http://www.w3.org/2000/09/xmldsig#'), signed('other')]).toEqual([true, false]);
});

test('a reference may stand in text and values only', () => {
  const xml = '<aN bN="Y"><!--N-->Y<![CDATA[N]]>Y<c/>Y</aN>';
  const reader = readerOf(xml);
  for (const { 0: mark, index } of xml.matchAll(/[YN]/g))
    expect(takesReference(reader, index), `${index}`).toBe(mark === 'Y');
});

test('one cause is fixed alone, past the limit on diagnostics, with examples', () => {
  const xml = `<r a=1>\n${'<i>salt & pepper</i>\n'.repeat(50)}</r>`;
  const options = { limits: { maxDiagnostics: 5 } };
  const cause = finish(repair(sourceOf(xml), options)).applied.find(({ count }) => count === 50)!;
  expect(cause.examples[0]).toMatchObject({ line: 2, guess: false });
  const {
    parts: [{ lead, inserted }],
    trail,
  } = cause.examples[0].changes[0];
  expect(lead + inserted + trail).toBe('<i>salt &amp; pepper</i>');
  const { changes, remaining } = finish(repair(sourceOf(xml), options, { only: cause.code }));
  expect(applySplices(xml, [...changes]).toString()).toBe(xml.replaceAll('&', '&amp;'));
  expect(remaining.errorCount).toBe(1);
});

test('an example marks where it cuts a long line', () => {
  const [before, behind] = ['a'.repeat(40), 'é'.repeat(40)];
  const [cause] = finish(repair(sourceOf(`<r>${before} & ${behind}</r>`), {})).applied;
  const [{ parts, trail }] = cause.examples[0].changes;
  expect(parts[0].lead).toMatch(/^…a+ &?$/);
  expect(trail).toMatch(/^ é+…$/);
});
