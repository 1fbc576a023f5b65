import { SaxesParser } from 'saxes';
import { describe, expect, test } from 'vitest';
import { setAttribute, setText } from '../../../src/core/edit/value-edits';
import { applySplices, readerOf } from '../../support/parse';
import { seeded } from '../../support/random';
import { after } from './support';

const ABSENT = '<!DOCTYPE a SYSTEM "absent.dtd">';
const KNOWN = `<!DOCTYPE a [<!ENTITY co "Acme Ltd"><!ENTITY none ""><!ENTITY b "<b>bold</b>">
<!ATTLIST a t NMTOKENS #IMPLIED>]>`;
const XML_11 = '<?xml version="1.1"?>';

const text = (head: string, content: string, value: string) =>
  after(`${head}<a>${content}</a>`, '<a>', (reader, node) => setText(reader, node, value)).slice(
    head.length + 3,
    -4,
  );
const attribute = (head: string, name: string, written: string, value: string) =>
  after(`${head}<a ${name}="${written}"/>`, '<a ', (reader, { row }) =>
    setAttribute(reader, row, name, value),
  ).slice(head.length + name.length + 5, -3);

describe('only what the user changed is written', () => {
  test.each([
    [
      ABSENT,
      'Guide &mdash; part&nbsp;1',
      'Guide &mdash; part&nbsp;1!',
      'Guide &mdash; part&nbsp;1!',
    ],
    [ABSENT, 'a &mdash; b', 'a &ndash; b', 'a &ndash; b'],
    [ABSENT, 'a &mdash; b', 'a &mdash b', 'a &amp;mdash b'],
    [ABSENT, '&mdash;one two', 'one two&mdash;&x;', 'one two&mdash;&amp;x;'],
    [KNOWN, 'by &co; in &#50;020', 'By Acme Ltd in 2021', 'By &co; in &#50;021'],
    [KNOWN, '&co;', 'A Acme Ltd', 'A &co;'],
    [KNOWN, '&co;, &co;', 'Acme Ltd, Acme Inc', '&co;, Acme Inc'],
    [KNOWN, 'Acme Ltd is &co;.', '(Acme Ltd is Acme Ltd)', '(Acme Ltd is &co;)'],
    [KNOWN, 'a&none;b &b;', 'x bold!', 'x&none; &b;!'],
    ['', 'a&#13;b&#13;\nc&#xD;&#xA;d', 'a\nb\nc\nd!', 'a&#13;b&#13;\nc&#xD;&#xA;d!'],
    ['', 'a&#13;\nb', 'ab', 'ab'],
    ['', 'a&#13;b', 'a\nb', 'a&#13;b'],
    ['', 'a\r\nb\nc\rd', '1a\nb\nx\nc\nd', '1a\r\nb\nx\rc\rd'],
    ['', 'a\rb\nc', 'a\n\nc', 'a\r\r\nc'],
    ['', '1 > 0 &apos;', "2 > 0 '", '2 > 0 &apos;'],
    ['', ']]x>', ']]>', ']]&gt;'],
    ['', '\n <![CDATA[x]]>\n', '\n <x>\n', '\n <![CDATA[<x>]]>\n'],
    ['', '<![CDATA[]]x>]]>', ']]>', '<![CDATA[]]]]><![CDATA[>]]>'],
    ['', '<![CDATA[]]>', '<', '<![CDATA[<]]>'],
    ['', 'a</stray>b', 'ab!', 'a</stray>b!'],
    [XML_11, 'a\x85b\u2028c', 'a\nb\nc!', 'a\x85b\u2028c!'],
  ])('text %#: %s %j', (head, content, value, expected) => {
    expect(text(head, content, value)).toBe(expected);
  });

  test.each([
    [ABSENT, 'k', 'a&nbsp;b', 'a&nbsp;b"', 'a&nbsp;b&quot;'],
    [
      KNOWN,
      'k',
      '&co;\r\n\tand&#10;&#13;more',
      'Acme Ltd  and\n\nmore!',
      '&co;\r\n\tand&#10;&#13;more!',
    ],
    [KNOWN, 't', '  a   b  c ', 'a b cd', '  a   b  cd '],
    [KNOWN, 't', 'a   b  c', 'ab c', 'ab  c'],
  ])('attribute %#', (head, name, written, value, expected) => {
    expect(attribute(head, name, written, value)).toBe(expected);
  });

  test('in a comment and an instruction', () => {
    const set = (xml: string, start: string, value: string) =>
      after(xml, start, (reader, node) => setText(reader, node, value));
    expect(set('<a>\n<!--a\r\nb--></a>', '<!', 'a\nb&')).toBe('<a>\n<!--a\r\nb&--></a>');
    expect(set('<a><?p\t\tx?></a>', '<?', 'xy')).toBe('<a><?p\t\txy?></a>');
    expect(set('<a><?p?></a>', '<?', 'x')).toBe('<a><?p x?></a>');
  });

  test('an invalid byte stays', () => {
    const xml = (end: string) => Buffer.from(`<a>caf\xe9${end}</a>`, 'latin1');
    const splices = setText(readerOf(xml('')), { row: 1, part: 'node' }, 'café!');
    expect(applySplices(xml(''), splices)).toEqual(xml('!'));
  });

  test('references outlast a change that is too large to search', () => {
    const [one, other] = ['x', 'y'].map((letter) => letter.repeat(3000));
    expect(text(KNOWN, `${one}&co;${one}`, `${other}Acme Ltd${other}`)).toBe(
      `${other}&co;${other}`,
    );
  });

  test('an entity that holds markup is not flattened', () => {
    expect(() => text(KNOWN, '&b;', 'bald')).toThrow('&b;, which holds markup');
  });
});

test('after any changes, another parser reads what was typed', () => {
  const written = [...'a]é🌳 \n\r\t', '\r\n', 'a>', '&amp;', '&#65;', '&#10;', '<![CDATA[<]]]>'];
  const typed = [...'ab]]>><&"\'\n\t🌲', ']]>', '&amp;'];
  for (let seed = 0; seed < 600; seed++) {
    const random = seeded(seed);
    const parts = Array.from({ length: random.below(10) }, () => random.pick(written));
    const xml = `<a k="${parts.filter((part) => part[0] !== '<').join('')}">${parts.join('')}</a>`;
    const reader = readerOf(xml);
    const changed = (value: string) => {
      const characters = Array.from(value);
      for (let left = 1 + random.below(3); left > 0; left--) {
        const insert = random.below(3) ? [random.pick(typed)] : [];
        characters.splice(random.below(characters.length + 1), random.below(3), ...insert);
      }
      return characters.join('');
    };
    const node = { row: 1, part: 'node' } as const;
    const wanted = {
      k: changed(reader.startTag(1).attributes[0].value),
      text: changed(reader.text(node, 1000).text),
    };
    const splices = [
      ...setAttribute(reader, 1, 'k', wanted.k),
      ...setText(reader, node, wanted.text),
    ];
    const read = { k: '', text: '' };
    const parser = new SaxesParser();
    parser.on('opentag', ({ attributes }) => (read.k = attributes.k));
    for (const event of ['text', 'cdata'] as const) parser.on(event, (part) => (read.text += part));
    parser.write(applySplices(Buffer.from(xml), splices).toString()).close();
    expect(read, JSON.stringify(xml)).toEqual(wanted);
  }
});
