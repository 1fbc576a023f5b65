import { expect, test } from 'vitest';
import * as xylem from '../../../../src/core';
import { oracleErrors } from '../../../support/oracle';

const {
  DtdDeclaration,
  parseDocument,
  XmlCdata,
  XmlComment,
  XmlDeclaration,
  XmlDoctype,
  XmlDocument,
  XmlElement,
  XmlEntityReference,
  XmlInstruction,
  XmlText,
} = xylem;

test('a whole document can be made from nothing', () => {
  const odd = `<&>"'%\r`;
  const doctype = new XmlDoctype('r');
  doctype.append(
    new DtdDeclaration('<!ATTLIST r d CDATA "1">'),
    DtdDeclaration.entity('e', odd),
    new XmlComment('c'),
  );
  const content = [
    odd,
    new XmlCdata(']]>'),
    new XmlInstruction('p', 'd'),
    new XmlEntityReference('e'),
  ];
  const xml = new XmlDocument([
    new XmlDeclaration({ standalone: true }),
    doctype,
    new XmlElement('r', { a: odd }, content),
  ]).toString();
  expect(oracleErrors(xml)).toEqual([]);
  const { root, declaration } = parseDocument(xml);
  expect([
    root!.text,
    root!.attributes.get('a'),
    root!.attributes.get('d'),
    declaration!.standalone,
  ]).toEqual([`${odd}]]>${odd}`, odd, '1', true]);
});

test('the declarations of a parsed DOCTYPE can be listed, removed and added to', () => {
  const document = parseDocument(
    '<!DOCTYPE é SYSTEM "[x]" [\n <!ENTITY % p "<!--]>-->"> %p; <?t?><!ELEMENT é ANY>\n] ><é/>',
  );
  const doctype = document.doctype!;
  expect(doctype.declarations().map(({ kind, name }) => `${kind} ${name}`)).toEqual([
    'parameterEntity p',
    'reference p',
    'element é',
  ]);
  expect(
    [...doctype.children()].find((node) => node.type === 'processingInstruction')!.target,
  ).toBe('t');
  doctype.declarations()[2].replaceWith(new DtdDeclaration('<!NOTATION n SYSTEM "n">'));
  expect(document.toString()).toBe(
    '<!DOCTYPE é SYSTEM "[x]" [\n <!ENTITY % p "<!--]>-->"> %p; <?t?><!NOTATION n SYSTEM "n">\n] ><é/>',
  );
  const bare = parseDocument(`<!DOCTYPE a SYSTEM 'a.dtd'><a/>`);
  bare.doctype!.append(DtdDeclaration.entity('e', 'x'));
  expect(bare.toString()).toBe('<!DOCTYPE a SYSTEM "a.dtd" [<!ENTITY e "x">]><a/>');
});

test.each<[RegExp, (document: xylem.XmlDocument, root: xylem.XmlElement) => unknown]>([
  [/name of an element/, () => new XmlElement('1a')],
  [/name of an element/, (_, root) => (root.name = 'a b')],
  [/name of an attribute/, (_, root) => root.setAttribute('a:b:c', '')],
  [/U\+0000/, (_, root) => root.setAttribute('a', '\0')],
  [/U\+D800/, (_, root) => (root.text = '\ud800')],
  [/U\+0001/, (_, root) => root.append(root.first!, '\x01')],
  [/"--"/, () => new XmlComment('a--b')],
  [/"\?>"/, () => new XmlInstruction('p', '?>')],
  [/XmlDeclaration/, () => new XmlInstruction('XML')],
  [/cannot stand in a DOCTYPE/, () => new DtdDeclaration('<!ELEMENT a (b,c|d)>')],
  [/exactly one/, () => new DtdDeclaration('<!ELEMENT a ANY>]><a/>')],
  [/cannot stand in a DOCTYPE/, () => new XmlDoctype('a', { publicId: 'only' })],
  [/inside itself/, (_, root) => root.element()!.append(root)],
  [/one root/, (document) => document.append(new XmlElement('b'))],
  [/before the XML declaration/, (document) => document.prepend(new XmlComment())],
  [/before the XML declaration/, (document) => document.reverse()],
  [/before the root/, (document) => document.append(new XmlDoctype('a'))],
  [/cannot hold this text/, (document) => document.append('x')],
  [/Only white space/, (document) => ((document.last as xylem.XmlText).text = 'x')],
  [/cannot hold this doctype/, (_, root) => root.append(new XmlDoctype('a'))],
  [/no parent/, () => new XmlText('a').after('b')],
])('%s is refused, and nothing changes', (message, change) => {
  const xml = '<?xml version="1.0"?><a><b/><c/></a>\n';
  const document = parseDocument(xml);
  expect(() => change(document, document.root!)).toThrow(
    expect.objectContaining({ name: 'DomError', message: expect.stringMatching(message) }),
  );
  expect(document.toString()).toBe(xml);
});

test('a broken document gives its partial tree and its diagnostics', () => {
  const { root, findings } = parseDocument('<a>\n<b k=1>x & y</b></c><d>');
  expect([...root!.children()].map(({ type }) => type)).toEqual([
    'text',
    'element',
    'stray',
    'element',
  ]);
  expect([root!.element('b')!.text, root!.element('b')!.attributes.get('k')]).toEqual([
    'x & y',
    '1',
  ]);
  expect(findings.diagnostics[0]).toMatchObject({ severity: 'error', line: 2 });
});

test('a namespace is that of the place where the element stands now', () => {
  const root = parseDocument('<r xmlns="urn:1"><a xmlns="urn:2"/><b/></r>').root!;
  const [a, b] = root.elements();
  a.append(b);
  expect(b.namespace).toBe('urn:2');
  a.removeAttribute('xmlns');
  expect(b.namespace).toBe('urn:1');
});

test('an entity with markup stays a reference, and gives its content on request', () => {
  const root = parseDocument('<!DOCTYPE a [<!ENTITY m "<i>x</i>y">]><a>&m;</a>').root!;
  const reference = root.first as xylem.XmlEntityReference;
  expect([reference.name, root.text]).toEqual(['m', 'xy']);
  reference.replaceWith(reference.content()!);
  expect(root.toString()).toBe('<a><i>x</i>y</a>');
});

test('an unclosed element does not hold its siblings, and is closed only when it must be', () => {
  const xml = '<list>\n  <item>a\n  <item>b</item>\n  <item>c</item>\n</list>';
  const document = parseDocument(xml);
  const items = [...document.root!.elements()];
  expect(items.map(({ text }) => text)).toEqual(['a', 'b', 'c']);
  expect(document.toString()).toBe(xml);
  items[0].after(new XmlComment('new'));
  expect(document.toString()).toBe(xml.replace('>a', '>a</item><!--new-->'));
});

test('an attribute is changed in place among wide characters, and removed with its duplicates', () => {
  const { root } = parseDocument(`<é ü='🌳' k="1"\n k="2" z = 'ß'/>`);
  root!.setAttribute('z', "'");
  root!.removeAttribute('k');
  root!.setAttribute('n', 'x');
  expect(root!.toString()).toBe(`<é ü='🌳' z = '&apos;' n='x'/>`);
});
