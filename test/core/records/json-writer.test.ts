import { describe, expect, it } from 'vitest';
import { mutated, oddDocument, realisticDocument } from '../../support/documents';
import { seeded } from '../../support/random';
import {
  awkwardRecords,
  convert,
  isElement,
  jsonOf,
  ndjsonOf,
  type Tree,
  treeByOracle,
} from '../../support/records';

/** Builds the element again, by the documented mapping alone. */
function treeFrom(name: string, value: string | object): Tree {
  if (typeof value === 'string') return { name, attributes: {}, content: value ? [value] : [] };
  const entries = Object.entries(value);
  const attributes = entries
    .filter(([key]) => key.startsWith('@') && !key.startsWith('@xmlns'))
    .map(([key, text]) => [key.slice(1), text]);
  const members = entries.filter(([key]) => !key.startsWith('@') && key !== '#order');
  const queues = new Map(members.map(([key, member]) => [key, [member].flat().reverse()]));
  const order: string[] =
    new Map(entries).get('#order') ?? [...queues].flatMap(([key, queue]) => queue.map(() => key));
  const content = order.map((key) => {
    const member = queues.get(key)!.pop();
    return key === '#text' ? member : treeFrom(key, member);
  });
  expect([...queues.values()].flat()).toEqual([]);
  return { name, attributes: Object.fromEntries(attributes), content };
}

function roundTrip(xml: string, minify = false) {
  const [[name, value]] = Object.entries<object>(jsonOf(xml, { minify }));
  return treeFrom(name, value);
}

/** Drops only what may be layout: blank text where there is no other, and none is to be preserved. */
function withoutBlanks(tree: Tree, preserves = false): Tree {
  preserves ||= tree.attributes['xml:space'] === 'preserve';
  const keeps = preserves || tree.content.some((node) => !isElement(node) && node.trim() !== '');
  const content = tree.content
    .filter((node) => keeps || isElement(node))
    .map((node) => (isElement(node) ? withoutBlanks(node, preserves) : node));
  return { ...tree, content };
}

describe('the mapping', () => {
  it.each([
    ['<a>007</a>', { a: '007' }],
    ['<a/>', { a: '' }],
    ['<a k="1">true</a>', { a: { '@k': '1', '#text': 'true' } }],
    ['<a><b>1</b><b/><c>null</c></a>', { a: { b: ['1', ''], c: 'null' } }],
    ['<a><b>1</b><c/><b>2</b></a>', { a: { b: ['1', '2'], c: '', '#order': ['b', 'c', 'b'] } }],
    [
      '<p>Wet <b>red</b> paint</p>',
      { p: { '#text': ['Wet ', ' paint'], b: 'red', '#order': ['#text', 'b', '#text'] } },
    ],
    ['<a>x<!-- c --><![CDATA[<&amp;>]]><?p?>y</a>', { a: 'x<&amp;>y' }],
    ['<p:a xmlns:p="urn:p"/>', { 'p:a': { '@xmlns:p': 'urn:p' } }],
    ['<!DOCTYPE a SYSTEM "none.dtd"><a>&unknown;</a>', { a: '&unknown;' }],
    ['<?xml version="1.1"?><a>1\u00852&#1;</a>', { a: '1\n2\u0001' }],
  ])('%s', (xml, expected) => expect(jsonOf(xml)).toEqual(expected));

  it.each([
    ['<a>\n <b/>\n <c/>\n</a>', { b: '', c: '' }],
    ['<a> <b/> <c/> </a>', { b: '', c: '' }],
    ['<a><b/> <c/></a>', { b: '', '#text': ' ', c: '' }],
    ['<a> x </a>', ' x '],
    ['<a>\n</a>', '\n'],
    ['<a xml:space="preserve">\n<b/></a>', { '@xml:space': 'preserve', '#text': '\n', b: '' }],
    ['<a><l>\n</l><l>\n<i/></l></a>', { l: [{}, { i: '' }] }],
    ['<a><l>\n<i/>\n</l><l>x<i/></l></a>', { l: [{ i: '' }, { '#text': 'x', i: '' }] }],
  ])('tells layout from content in %j', (xml, a) => expect(jsonOf(xml)).toEqual({ a }));

  it('gives a path one form in every record, even if only the last calls for it', () => {
    const xml = '<l><r><t>a</t><n>1</n></r><r><t>b</t><t>c</t><n u="kg">2</n></r></l>';
    expect(ndjsonOf(xml)).toEqual([
      { t: ['a'], n: { '#text': '1' } },
      { t: ['b', 'c'], n: { '@u': 'kg', '#text': '2' } },
    ]);
  });

  it('names records whose names differ', () => {
    expect(jsonOf('<l><a>1</a><b>2</b></l>', { records: '/l/*' })).toEqual([
      { '#name': 'a', '#text': '1' },
      { '#name': 'b', '#text': '2' },
    ]);
  });

  it('indents as JSON.stringify does', () => {
    const { text } = convert('<a k="v"><b><c/><c/></b><b/><d>1</d></a>', { to: 'json' });
    expect(text).toBe(`${JSON.stringify(JSON.parse(text), null, 2)}\n`);
  });

  it('escapes what a terminal would obey', () => {
    const { text } = convert('<a>&#x9b;&#x202e;&#x7f;&#x61c;&#x2028;–</a>', {
      to: 'json',
      minify: true,
    });
    expect(text).toBe('{"a":"\\u009b\\u202e\\u007f\\u061c\\u2028–"}\n');
  });
});

describe('nothing is lost', () => {
  it('from awkward names and values', () => {
    const random = seeded(1);
    for (let turn = 0; turn < 300; turn++) {
      const xml = awkwardRecords(random);
      expect(roundTrip(xml, turn % 2 === 0), xml).toEqual(treeByOracle(xml));
    }
  });

  it('but layout, from every corner of the syntax', () => {
    const random = seeded(2);
    for (let turn = 0; turn < 400; turn++) {
      const xml = turn % 4 ? oddDocument(random) : realisticDocument(random);
      expect(withoutBlanks(roundTrip(xml)), xml).toEqual(withoutBlanks(treeByOracle(xml)));
    }
  });

  it('from scattered children too large to hold in memory', () => {
    const part = (at: number) => `<a>${at}${'é"'.repeat(at % 900)}</a><b>${at}</b>`;
    const parts = Array.from({ length: 3000 }, (_, at) => part(at)).join('');
    const xml = `<r><s>${parts}</s>x<s>${parts}</s><t>${'🌳&amp;'.repeat(100_000)}</t></r>`;
    expect(roundTrip(xml)).toEqual(treeByOracle(xml));
  });

  it('past the limit on paths', () => {
    const names = Array.from({ length: 50_100 }, (_, at) => `<n${at}/>`).join('');
    const xml = `<r>${names}<x k="1">a<y>b</y>c</x><z/><x/></r>`;
    expect(JSON.stringify(roundTrip(xml))).toBe(JSON.stringify(treeByOracle(xml)));
  });

  it('at great depth', () => {
    const depth = 20_000;
    let value = jsonOf(`${'<a>x'.repeat(depth)}${'</a>'.repeat(depth)}`, { minify: true });
    let found = 0;
    for (; value.a; found++) value = [value.a].flat()[0];
    expect(found).toBe(depth);
  });
});

it('writes valid JSON whatever is wrong with the document', () => {
  const random = seeded(3);
  for (let turn = 0; turn < 300; turn++) {
    const xml = mutated(random, turn % 2 ? oddDocument(random) : realisticDocument(random));
    const { text, written } = convert(xml, { to: 'json' });
    if (written) expect(JSON.parse(text)).toBeTypeOf('object');
    else expect(text).toBe('');
  }
});
