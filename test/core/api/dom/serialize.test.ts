import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import {
  check,
  format,
  parseDocument,
  parseFragment,
  XmlElement,
  type XmlNode,
} from '../../../../src/core';
import { mutated, oddDocument, realisticDocument } from '../../../support/documents';
import { bytesOf, EVERYTHING, tokensOf } from '../../../support/parse';
import { seeded } from '../../../support/random';

const rootOf = (xml: string) => parseDocument(xml).root!;
const hex = (bytes: Uint8Array) => Buffer.from(bytes).toString('hex');

test('any document, however broken, comes out byte for byte, and so does its clone', () => {
  for (let seed = 0; seed < 600; seed++) {
    const random = seeded(seed);
    const sound = seed % 2 ? oddDocument(random) : realisticDocument(random);
    const bytes = bytesOf(seed % 5 ? mutated(random, sound) : sound);
    const document = parseDocument(bytes, { encoding: 'UTF-8' });
    expect(hex(document.toBytes()), `seed ${seed}`).toBe(hex(bytes));
    expect(hex(document.clone().toBytes())).toBe(hex(bytes));
  }
});

test('names, values and positions are those of the pull parser', () => {
  for (let seed = 0; seed < 100; seed++) {
    const xml = seed % 2 ? oddDocument(seeded(seed)) : realisticDocument(seeded(seed));
    const document = parseDocument(xml);
    if (document.findings.errorCount > 0) continue;
    if ([...document.walk()].some(({ type }) => type === 'entityReference')) continue;
    const tokens = tokensOf(xml, { ...EVERYTHING, skipProlog: true });
    const starts = tokens.filter((token) => token.type === 'elementStart');
    expect(
      [...document.descendants()].map((one) => [
        one.name,
        one.namespace,
        one.attributes.toJSON(),
        one.span!.line,
        one.span!.column,
      ]),
    ).toEqual(
      starts.map((one) => [one.name, one.namespace, one.attributes.toJSON(), one.line, one.column]),
    );
    expect(document.text).toBe(
      tokens
        .map((token) => (token.type === 'text' || token.type === 'cdata' ? token.text : ''))
        .join(''),
    );
  }
});

test('after random edits, the output is well-formed and reads back as the same tree', () => {
  const outline = (root: XmlElement) => [
    root.text,
    ...[...root.descendants()].map(
      (one) => `${one.name} ${JSON.stringify(one.attributes)} ${one.text}`,
    ),
  ];
  const source = `<!DOCTYPE r [<!ENTITY e "E">]><r>]]<a/>><b x='&e;' >\r<c/>\n]<d></d>]>&e;</b><![CDATA[<]]><f\n/></r>`;
  for (let seed = 0; seed < 400; seed++) {
    const random = seeded(seed);
    const document = parseDocument(source);
    const root = document.root!;
    for (let step = 0; step < 4; step++) {
      const element = random.pick([root, ...root.descendants()]);
      const text = random.pick([']]', '>', '\r', '\n', `"'&<`, '\t']);
      random.pick([
        () => element.append(text),
        () => element.prepend(text),
        () => element.setAttribute(random.pick(['x', 'y']), text),
        () => element.removeAttribute('x'),
        () => (element.name = 'renamed'),
        () => element.reverse(),
        () => element.element()?.remove(),
        () => document.doctype?.takeFirst(),
        () => document.doctype?.remove(),
      ])();
    }
    const again = parseDocument(document.toString());
    expect(again.findings.diagnostics, `seed ${seed}`).toEqual([]);
    expect(outline(again.root!), `seed ${seed}`).toEqual(outline(root));
  }
});

test('a change to a tag leaves the rest of it alone', () => {
  const root = rootOf(`<a  x = 'A&#66;'\n   y="2" ><b /></a >`);
  root.setAttribute('y', '"');
  root.setAttribute('z', '3');
  root.element()!.append('t');
  expect(root.toString()).toBe(`<a  x = 'A&#66;'\n   y="&quot;"\n   z="3" ><b>t</b></a >`);
  root.name = 'c';
  expect([root.removeAttribute('y'), root.removeAttribute('y')]).toEqual([true, false]);
  expect(root.toString()).toBe(`<c  x = 'A&#66;'\n   z="3" ><b>t</b></c>`);
});

test('new text gets the line ends of the document', () => {
  const root = rootOf('<a>\r\n</a>');
  root.append('x\ny');
  expect(root.toString()).toBe('<a>\r\nx\r\ny</a>');
});

test('what is added to a truncated document is not swallowed by it', () => {
  const document = parseDocument('<a><b>x');
  document.root!.append(new XmlElement('c'));
  expect(document.toString()).toBe('<a><b>x</b><c/></a>');
});

test('a node that moves to another document takes the content of its entities along', () => {
  const from = rootOf(
    '<!DOCTYPE a [<!ENTITY t "T"><!ENTITY m "<i>&t;</i>">]><a><b k="&t;">&t;&m;</b></a>',
  );
  expect(from.toString()).toBe('<a><b k="&t;">&t;&m;</b></a>');
  const to = rootOf('<z/>');
  to.append(from.first!);
  expect(to.toString()).toBe('<z><b k="T">T<i>T</i></b></z>');
});

test('a fragment may use prefixes and entities from outside, and keeps invalid bytes', () => {
  const { dtd } = parseDocument('<!DOCTYPE a [<!ENTITY t "T">]><a/>');
  const fragment = parseFragment('<p:b>&t;</p:b> <p:a/>', { dtd, namespaces: { p: 'urn:p' } });
  fragment.sortElements((left, right) => left.name.localeCompare(right.name));
  expect([
    fragment.findings.errorCount,
    fragment.element()!.namespace,
    fragment.text,
    fragment.toString(),
  ]).toEqual([0, 'urn:p', ' T', '<p:a/> <p:b>&t;</p:b>']);
  const invalid = parseFragment(Buffer.from('<a>\xff</a><b/>', 'latin1'));
  invalid.reverse();
  expect(Buffer.from(invalid.toBytes()).toString('latin1')).toBe('<b/><a>\xff</a>');
});

test('an indent follows the rules of the formatter', () => {
  for (let seed = 0; seed < 20; seed++) {
    const xml = realisticDocument(seeded(seed));
    expect(parseDocument(xml).toString({ indent: '   ' })).toBe(format(xml, { indent: 3 }));
  }
  const root = rootOf('<a><b><p>x\n <i/></p></b></a>');
  expect(root.toString({ indent: ' \t' })).toBe(
    '<a>\n \t<b>\n \t \t<p>x\n <i/></p>\n \t</b>\n</a>',
  );
  expect(parseFragment('<b>Wet</b> <i>paint</i>').toString({ indent: 2 })).toBe(
    '<b>Wet</b> <i>paint</i>',
  );
  expect(parseFragment('<a><b/></a><c/>').toString({ indent: 1 })).toBe('<a>\n <b/>\n</a>\n<c/>');
});

test.each(['Shift_JIS', 'UTF-16', 'KOI8-R'])(
  'a document in %s is written back in it',
  (encoding) => {
    const xml = (text: string) =>
      iconv.encode(`<?xml version="1.0" encoding="${encoding}"?>\r\n<a>${text}</a>`, encoding);
    const document = parseDocument(xml('Жук'));
    expect(hex(document.toBytes())).toBe(hex(xml('Жук')));
    document.root!.append('🌳');
    expect(hex(document.toBytes())).toBe(
      hex(xml(encoding === 'UTF-16' ? 'Жук🌳' : 'Жук&#x1F333;')),
    );
    expect(check(document.toBytes({ encoding: 'UTF-8' })).diagnostics).toEqual([]);
  },
);

test('an unchanged document keeps bytes that its encoding would not give back', () => {
  const bytes = Buffer.from(
    '<?xml version="1.0" encoding="Shift_JIS"?><a>\x87\x90\x81\xe0 \xff</a>',
    'latin1',
  );
  expect(hex(parseDocument(bytes).toBytes())).toBe(hex(bytes));
});

test('a tree with 100,000 new children is built, reordered and written', () => {
  const root = new XmlElement('r');
  for (let count = 0; count < 100_000; count++) root.prepend(new XmlElement('i', {}, [`${count}`]));
  root.reverse();
  expect(root.toString()).toMatch(/^<r><i>0<\/i>.*<i>99999<\/i><\/r>$/);
});

test('nothing recurses on depth', () => {
  const depth = 90_000;
  const xml = `${'<a>'.repeat(depth)}x${'</a>'.repeat(depth)}`;
  const root = rootOf(xml);
  const deepest = [...root.walk()].at(-2) as XmlNode as XmlElement;
  expect([
    root.clone().toString() === xml,
    root.text,
    deepest.namespace,
    deepest.span!.column,
  ]).toEqual([true, 'x', '', 3 * depth - 2]);
  expect(() => deepest.append(root)).toThrow(/inside itself/);
});
