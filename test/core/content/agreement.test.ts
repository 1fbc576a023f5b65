// Every reader must see the same elements, attributes and text, in broken documents too.

import { parseDocument, XmlElement, type XmlParent } from '../../../src/core';
import { formatBytes } from '../../../src/core/format/format-bytes';
import { describe, expect, test } from 'vitest';
import type { DocumentReader } from '../../../src/core/content/document-reader';
import type { ContentContext, ContentVisitor } from '../../../src/core/content/events';
import { expandEntities } from '../../../src/core/content/expanded-document';
import { RowWalker } from '../../../src/core/content/index-source';
import { declaredPrefix } from '../../../src/core/content/names';
import { StreamedContent } from '../../../src/core/content/tape-source';
import { finish } from '../../../src/core/job';
import { summarize } from '../../../src/core/records/summary';
import { escapeRegex } from '../../../src/core/text/regex';
import { Outline } from '../../../src/core/view/outline';
import { ProblemList } from '../../../src/core/view/problem-list';
import { find } from '../../../src/core/view/search';
import { TokenList } from '../../../src/core/view/token-list';
import { describeNode } from '../../../src/node/session/documents/details';
import { mutated, oddDocument, realisticDocument } from '../../support/documents';
import { readerOf, sourceOf, type Xml } from '../../support/parse';
import { FAULTS, plant } from '../../support/planted-faults';
import { type Random, seeded } from '../../support/random';
import { csvOf, ndjsonOf } from '../../support/records';
import { nodesOf, textOf } from '../xpath/support';

interface Element {
  name: string;
  uri: string;
  attributes: [name: string, value: string][];
  content: Child[];
}
type Child = Element | { text: string } | { comment: string } | { target: string; data: string };

const newElement = (name = '', uri = ''): Element => ({ name, uri, attributes: [], content: [] });
const isElement = (child: Child) => 'name' in child;
const isBlank = (text: string) => /^[ \t\r\n]*$/.test(text);
const elementsIn = (parent: Element): Element[] =>
  parent.content.filter(isElement).flatMap((child) => [child, ...elementsIn(child)]);
const textIn = (child: Child): string =>
  'text' in child ? child.text : isElement(child) ? child.content.map(textIn).join('') : '';

function addText({ content }: Element, text: string) {
  const last = content.at(-1);
  if (last && 'text' in last) last.text += text;
  else if (text !== '') content.push({ text });
}

/** Readers differ, by design, in how much of the white space around the root they give. */
function trimmed(document: Element): Element {
  const content = document.content
    .map((child) => ('text' in child ? { text: child.text.replace(/[ \t\r\n]+/g, '') } : child))
    .filter((child) => !('text' in child) || child.text !== '');
  return { ...document, content };
}

class TreeBuilder implements ContentVisitor {
  private readonly open = [newElement()];
  private context!: ContentContext;

  get document() {
    return trimmed(this.open[0].content[0] as Element);
  }

  begin: ContentVisitor['begin'] = (context) => (this.context = context);
  start: ContentVisitor['start'] = ({ text, prefix }) => {
    const element = newElement(text, this.context.namespaces.uriOf(prefix));
    this.open.at(-1)!.content.push(element);
    this.open.push(element);
  };
  attribute: ContentVisitor['attribute'] = (name, value) => {
    value.decode();
    if (name.declares === undefined) this.open.at(-1)!.attributes.push([name.text, `${value}`]);
  };
  text: ContentVisitor['text'] = (value) => {
    value.decode();
    addText(this.open.at(-1)!, `${value}`);
  };
  comment: ContentVisitor['comment'] = (value) =>
    this.open.at(-1)!.content.push({ comment: `${value}` });
  instruction: ContentVisitor['instruction'] = (target, value) =>
    this.open.at(-1)!.content.push({ target, data: `${value}` });
  end = () => this.open.pop();
}

function byXPath(reader: DocumentReader, contextRow = 0): Element {
  const options = { contextRow };
  const element = newElement(
    textOf(reader, 'name()', options),
    textOf(reader, 'namespace-uri()', options),
  );
  const attributes = nodesOf(reader, '@*', options);
  for (let at = 0; at < attributes.length; at++)
    element.attributes.push([attributes.name(at), attributes.value(at)]);
  const children = nodesOf(reader, 'node()', options);
  for (let at = 0; at < children.length; at++) {
    const kind = children.kind(at);
    if (kind === 'element') element.content.push(byXPath(reader, children.at(at).row));
    else if (kind === 'text') addText(element, children.value(at));
    else if (kind === 'comment') element.content.push({ comment: children.value(at) });
    else element.content.push({ target: children.name(at), data: children.value(at) });
  }
  return contextRow === 0 ? trimmed(element) : element;
}

/** The tree's lines, as Details describes each. */
function byWindow(reader: DocumentReader): Element {
  const { index } = reader;
  const outline = new Outline(index);
  const model = { version: 0, index, reader, outline, problems: new ProblemList() };
  const fill = (element: Element, row: number) => {
    const children = outline.childrenOf(row);
    for (let at = 0; at < children.length; at++) {
      const node = children.at(at);
      const { kind, name, attributes, namespaces, text, childCount } = describeNode(model, node)!;
      if (kind === 'text') addText(element, text!.text);
      if (kind === 'comment') element.content.push({ comment: text!.text });
      if (kind === 'processingInstruction')
        element.content.push({ target: name, data: text!.text });
      if (kind !== 'element') continue;
      const prefix = name.slice(0, Math.max(0, name.indexOf(':')));
      const child = newElement(name, namespaces.find((one) => one.prefix === prefix)?.uri);
      for (const one of attributes)
        if (declaredPrefix(one.name) === undefined) child.attributes.push([one.name, one.value]);
      if (childCount === 0) addText(child, text!.text);
      element.content.push(fill(child, node.row));
    }
    return element;
  };
  return trimmed(fill(newElement(), 0));
}

function byDom(parent: XmlParent, element = newElement()): Element {
  for (const node of parent.children()) {
    if (node.type === 'element') {
      const child = newElement(node.name, node.namespace);
      for (const { name, value } of node.attributes)
        if (declaredPrefix(name) === undefined) child.attributes.push([name, value]);
      element.content.push(byDom(node, child));
    } else if (node.type === 'entityReference') {
      const content = node.content();
      if (content) {
        // Its prefixes have a meaning only in the place of the reference.
        const holder = new XmlElement('_', {}, [content]);
        node.replaceWith(holder);
        byDom(holder, element);
      } else addText(element, node.text);
    } else if (node.type === 'text' || node.type === 'cdata') addText(element, node.text);
    else if (node.type === 'comment') element.content.push({ comment: node.text });
    else if (node.type === 'processingInstruction')
      element.content.push({ target: node.target, data: node.text });
  }
  return element;
}

/** Formatting keeps the elements, and indents each by its depth in the index. */
function expectIndentedByTree(xml: Xml, original: DocumentReader) {
  const mark = '\t \t \t  \t';
  const { bytes, findings } = formatBytes(Buffer.from(xml), { indent: mark });
  if (findings.stoppedEarly) return;
  const rowsOf = ({ index }: DocumentReader) =>
    Array.from({ length: index.rowCount }, (_, row) => row).filter((row) => index.isElement(row));
  const output = readerOf(Buffer.from(bytes));
  const depthOf = (reader: DocumentReader, row: number): number =>
    row > 0 ? depthOf(reader, reader.index.parent(row)) + 1 : -1;
  const [before, after] = [rowsOf(original), rowsOf(output)];
  expect(
    after.map((row) => output.index.name(row)),
    'formatter',
  ).toEqual(before.map((row) => original.index.name(row)));
  // Recovery goes by indentation, so a badly broken document may have another tree afterwards.
  if (after.some((row, at) => depthOf(output, row) !== depthOf(original, before[at]))) return;
  const text = Buffer.from(bytes).toString('latin1');
  for (const [at, row] of after.entries()) {
    const start = output.index.start(row);
    let levels = 0;
    while (text.endsWith(mark, start - levels * mark.length)) levels++;
    if (levels > 0) expect(levels, `formatter, element ${at}`).toBe(depthOf(output, row));
  }
}

/** The tree has no line for white space between elements. */
function withoutBlanks(element: Element): Element {
  const content = element.content
    .filter((child) => !('text' in child && isBlank(child.text)))
    .map((child) => (isElement(child) ? withoutBlanks(child) : child));
  return { ...element, content };
}

function expectFound(reader: DocumentReader, document: Element, random: Random) {
  const elements = elementsIn(document);
  const values = {
    attributes: elements.flatMap(({ attributes }) => attributes.map(([, value]) => value)),
    text: elements.flatMap(({ content }) =>
      content.flatMap((child) => (isElement(child) ? [] : Object.values(child).slice(-1))),
    ),
  };
  for (const scope of ['attributes', 'text'] as const) {
    const wanted = [...new Set(values[scope])].filter((value) => !isBlank(value));
    // The least ordinary values, and one more.
    const odd = wanted.filter((value) => /[<>&\]]/.test(value)).slice(0, 4);
    for (const value of wanted.length > 0 ? [...odd, random.pick(wanted)] : []) {
      const pattern = `(?<![^])${escapeRegex(value)}(?![^])`;
      const kinds: string[] = [];
      const query = { pattern, mode: 'regex', within: [scope] } as const;
      finish(find(reader, query, ({ kind, name }) => kinds.push(`${kind} ${name}`)));
      const occurrences = values[scope].filter((one) => one === value).length;
      // Find also looks at declarations, at what is outside the root, and not at defaults.
      const isExact = !/^(urn|http):|^dflt$/.test(value) && !/^[- <>ab?]*$/.test(value);
      if (isExact) expect(kinds.length, `find ${value}`).toBeGreaterThanOrEqual(occurrences);
      if (isExact && document.content.length === 1) expect(kinds).toHaveLength(occurrences);
    }
  }
}

function expectAgreement(xml: Xml, random = seeded(1)) {
  const original = readerOf(xml);
  const { reader } = finish(expandEntities(original));
  const expected = byXPath(reader);
  const elements = elementsIn(expected);

  const stream = new StreamedContent(sourceOf(xml));
  expect(finish(stream.visit(() => new TreeBuilder())).document, 'tape').toEqual(expected);
  const forgetful = new StreamedContent(sourceOf(xml), {}, { maxKept: 0, reachBytes: 200 });
  expect(finish(forgetful.visit(() => new TreeBuilder())).document, 'tape, reading ahead').toEqual(
    expected,
  );
  const walked = new TreeBuilder();
  finish(new RowWalker(original, walked).walk(0));
  expect(walked.document, 'index').toEqual(expected);

  const dom = parseDocument(Buffer.from(xml), { encoding: 'UTF-8' });
  expect(Buffer.from(dom.toBytes()).equals(Buffer.from(xml)), 'bytes of the DOM').toBe(true);
  expect(trimmed(byDom(dom)), 'DOM').toEqual(expected);
  expectIndentedByTree(xml, original);

  expect(withoutBlanks(byWindow(reader)), 'tree and Details').toEqual(withoutBlanks(expected));
  const tokens = new TokenList(reader);
  const listed = tokens.slice(0, tokens.length);
  expect(listed, 'Tokens').toHaveLength(tokens.length);
  expect(
    listed.filter(({ type }) => type === 'elementStart').map(({ name }) => name),
    'Tokens',
  ).toEqual(elements.map(({ name }) => name));

  const { summary } = finish(summarize(sourceOf(xml)));
  expect([summary.elements, summary.attributes], 'stats').toEqual([
    elements.length,
    elements.flatMap(({ attributes }) => attributes).length,
  ]);
  expectFound(original, expected, random);

  const roots = expected.content.filter(isElement);
  if (roots.length > 0) expect(textOf(original, 'string(/*)')).toBe(textIn(roots[0]));
  const records = roots.flatMap(({ content }) => content.filter(isElement));
  if (records.length === 0) return;
  // The first path is followed on the tape, and the second, being XPath, in the index.
  const streamed = ndjsonOf(xml, { records: '/*/*' });
  expect(streamed, 'records').toHaveLength(records.length);
  expect(streamed, 'records').toEqual(ndjsonOf(xml, { records: '/*/*[true()]' }));
}

function expectForEach(count: number, make: (random: Random) => Xml) {
  for (let seed = 0; seed < count; seed++) {
    const random = seeded(seed);
    const xml = make(random);
    try {
      expectAgreement(xml, random);
    } catch (error) {
      (error as Error).message += `\nSeed ${seed}: ${JSON.stringify(Buffer.from(xml).toString())}`;
      throw error;
    }
  }
}

test('an unclosed record does not swallow those that follow', () => {
  const xml = '<list>\n  <item id="1">a\n  <item id="2">b</item>\n  <item id="3">c</item>\n</list>';
  expect(textOf(xml, 'count(/list/item)')).toBe('3');
  expect(finish(summarize(sourceOf(xml))).summary.records).toEqual({
    path: '/list/item',
    count: 3,
  });
  expect(csvOf(xml).slice(1)).toEqual([
    ['1', 'a'],
    ['2', 'b'],
    ['3', 'c'],
  ]);
});

test.each([
  '<r><a k="1" k="2" j="3"/><a k=4 k=5 j/></r>',
  '<r><a>te</x>xt &amp; more</a></r>',
  '<r><a>x<![cdata[ <b> &amp; ]]>y</a><b><!- slip --></b></r>',
  '<r><a>1 < 2 &a<![CDATA[;]]></a></r>',
  '<r>\n <a>one<a>\n <b>two</b>\n</r>',
  '<r>\n <a>\n  <b>one\n  <c/>\n <a>\n  <b>two\n  <c/>\n <d/>\n</r>',
  '<!DOCTYPE r [<!ATTLIST a t NMTOKENS #IMPLIED xmlns CDATA "urn:x">]><r><a t=" x  &#32; y "/></r>',
  '<!DOCTYPE r [<!ENTITY i "<i>&#13;&u;</i>"><!ENTITY o "a&i;"><!ENTITY bad "<b>x">]><r>&o;&bad;</r>',
  '<!DOCTYPE r SYSTEM "absent.dtd" [<!ENTITY i "<i>&u;</i>">]><r><a>&u;&i;</a></r>',
  '<?xml version="1.1"?><r><a k="x\u0085y">p\u2028q</a></r>',
])('all readers agree on %j', (xml) => expectAgreement(xml));

describe('all readers agree on documents', () => {
  const ROUNDS = Number(process.env.AGREEMENT_ROUNDS ?? 1);
  test('like real ones', () => expectForEach(10 * ROUNDS, realisticDocument));
  test('from every corner of the syntax', () => expectForEach(30 * ROUNDS, oddDocument));
  test('with a common mistake', () => {
    const kinds = Object.keys(FAULTS);
    let turn = 0;
    expectForEach(
      kinds.length * ROUNDS,
      (random) => plant(kinds[turn++ % kinds.length], random, realisticDocument).text,
    );
  });
  test('that have lost many end tags', () =>
    expectForEach(25 * ROUNDS, (random) =>
      random
        .pick([realisticDocument, oddDocument])(random)
        .replace(/<\/[^>]*>/g, (tag) => (random.chance(0.15) ? '' : tag)),
    ));
  test('that are damaged at random', () =>
    expectForEach(100 * ROUNDS, (random) => mutated(random, oddDocument(random))));
});
