import { expect, test } from 'vitest';
import type { ContentContext, ContentVisitor } from '../../../src/core/content/events';
import { RowWalker } from '../../../src/core/content/index-source';
import { StreamedContent } from '../../../src/core/content/tape-source';
import type { Value } from '../../../src/core/content/text';
import { finish } from '../../../src/core/job';
import { readerOf, sourceOf } from '../../support/parse';
import { textOf } from '../xpath/support';

/** Lists each event with the source that it is said to come from. */
function recorder(xml: string) {
  const events: string[] = [];
  let context: ContentContext;
  const add = (kind: string, value: Value) =>
    events.push(`${kind} ${value} from ${xml.slice(value.offset, value.endOffset)}`);
  const visitor: ContentVisitor = {
    begin: (given) => (context = given),
    start: (name) =>
      events.push(`{${context.namespaces.uriOf(name.prefix) ?? ''}}${name.localName}`),
    attribute: (name, value) => add(name.attributeStep, value),
    text: (value) => add('text', value),
    comment: (value) => add('comment', value),
    instruction: (target, value) => add(target, value),
    end: (role) => events.push(`end ${role}`),
  };
  return { ...visitor, events };
}

function fromBothSources(xml: string) {
  const { events } = finish(new StreamedContent(sourceOf(xml)).visit(() => recorder(xml)));
  const walked = recorder(xml);
  finish(new RowWalker(readerOf(xml), walked).walk(0));
  expect(walked.events).toEqual(events);
  return events.slice(1, -1);
}

test('events carry namespaces, defaults and the places of their values', () => {
  const dtd = '<!DOCTYPE p:r [<!ENTITY m "<b>in</b>"><!ATTLIST b d CDATA "x">]>';
  const xml = `${dtd}<p:r k="a&amp;b" xmlns:p="urn:p">t&#65;<![CDATA[<c>]]>&m;<!--c--><?go now?></p:r>`;
  expect(fromBothSources(xml)).toEqual([
    '{urn:p}r',
    '@k a&b from a&amp;b',
    '@xmlns:p urn:p from urn:p',
    'text tA from t&#65;',
    'text <c> from <c>',
    '{}b',
    '@d x from &m;',
    'text in from &m;',
    'end text',
    'comment c from <!--c-->',
    'go now from <?go now?>',
    'end mixed',
  ]);
});

test('an element that is walked alone has the namespaces of its ancestors', () => {
  const xml = '<r xmlns="urn:r"><a xmlns="urn:a"><b/></a><c/></r>';
  const visitor = recorder(xml);
  finish(new RowWalker(readerOf(xml), visitor).walkEach([3, 4]));
  expect(visitor.events).toEqual(['{urn:a}b', 'end none', '{urn:r}c', 'end none']);
});

test('past the limit, only the ends that take long to discover are kept', () => {
  const xml = `<r>\n${' <a>\n  <b>x\n  <c/>\n </a>\n'.repeat(500)}</r>`;
  const content = new StreamedContent(sourceOf(xml), {}, { maxKept: 10, reachBytes: 100 });
  const { events } = finish(content.visit(() => recorder(xml)));
  expect(content.meantEnds.ends.size).toBe(0);
  expect(events.slice(1, -1)).toEqual(fromBothSources(xml));
  expect(events.filter((event) => event === 'end text')).toHaveLength(500);
});

test('writing out entities moves the end of no unclosed element', () => {
  // Only in the longer text is <b> seen to hold elements, which would keep this one open.
  const dtd = '<!DOCTYPE r [<!ENTITY m "<i/>">]>';
  const xml = `${dtd}<r><b>&m;</b><b>x<c/><c/></r>`;
  expect(fromBothSources(xml).slice(-6, -4)).toEqual(['end text', '{}c']);
  expect(textOf(xml, 'count(/r/*)')).toBe('4');
});

test('a CDATA section that is never closed, outside the root, is text', () => {
  const xml = '<!--c--><![CDATA[x<r/>';
  expect(textOf(xml, '/text()')).toBe('<![CDATA[x');
  expect(fromBothSources(xml)[1]).toBe('text <![CDATA[x from <![CDATA[x');
});
