import { describe, expect, test } from 'vitest';
import { format } from '../../../src/core';
import { finish } from '../../../src/core/job';
import type { FormatOptions } from '../../../src/core/format/format';
import { differsOnlyInLayout } from '../../../src/core/format/verifier';
import { formatBytes, formatted, sourceOf } from '../../support/parse';

const XHTML = 'http://www.w3.org/1999/xhtml';
const ODF_TEXT = 'urn:oasis:names:tc:opendocument:xmlns:text:1.0';
const SIGNATURE = 'http://www.w3.org/2000/09/xmldsig#';

describe('running text', () => {
  test.each([
    ['<svg><g>', '<text><tspan>Light</tspan><tspan>house</tspan></text>', '</g></svg>'],
    ['<r xmlns:s="http://www.w3.org/2000/svg">', '<s:text><s:a><s:g/></s:a></s:text>', '</r>'],
    ['<feed>', `<div xmlns="${XHTML}"><q>un</q><var>do</var></div>`, '</feed>'],
    ['<html><body>', '<pre><code>x</code></pre>', '</body></html>'],
    ['<html><body>', '<a><img/></a>', '</body></html>'],
    [`<r xmlns:t="${ODF_TEXT}">`, '<t:p><t:span>one</t:span></t:p>', '</r>'],
    ['<book xmlns="http://docbook.org/ns/docbook">', '<para><tag>x</tag></para>', '</book>'],
    [
      '<!DOCTYPE book PUBLIC "-//OASIS//DTD DocBook XML V4.5//EN" "x.dtd"><book>',
      '<entry><option>-x</option><replaceable>N</replaceable></entry>',
      '</book>',
    ],
    ['<notes>', '<p><b>Un</b><i>do</i></p>', '</notes>'],
  ])('in %s, %s stays on a line of its own', (before, kept, after) => {
    const lines = formatted(before + kept + after).split('\n');
    expect(lines.map((line) => line.trim())).toContain(kept);
  });

  test('data that has the same names is indented', () => {
    expect(formatted('<row><b>1</b><i>2</i></row>')).toBe(
      '<row>\n  <b>1</b>\n  <i>2</i>\n</row>\n',
    );
    expect(formatted('<r><text><x/></text></r>')).toContain('<text>\n    <x/>');
  });

  test('phrases on lines of their own are indented, but not joined', () => {
    const xml = '<html>\n<div>\n<b>Wet</b>\n<i>paint</i>\n</div>\n</html>';
    expect(formatted(xml)).toContain('\n    <b>Wet</b>\n    <i>paint</i>\n');
    expect(formatted(xml, { minify: true })).toContain('<html><div>\n<b>Wet</b>\n<i>paint</i>');
  });

  test("a paragraph's text gets no note", () => {
    const list = `<list>${'<item/>'.repeat(30)}</list>`;
    expect(formatBytes(`<r><para>Steps${list}</para></r>`).notes).toEqual([]);
    expect(formatBytes(`<r><step>Do as follows:${list}</step></r>`).notes).toEqual([]);
    expect(formatBytes(`<r>x${list}</r>`).notes).toMatchObject([{ code: 'not-indented' }]);
  });
});

describe('the lines of a tag', () => {
  test.each<[string, FormatOptions, string]>([
    ['<a>\n<b\n    x="1" />\n</a>', { indent: 4 }, '<a>\n    <b\n        x="1" />\n</a>\n'],
    [
      '<a>\n      <b x="1"\n         y="2\n  3"\n      >t</b>\n</a>',
      {},
      '<a>\n  <b x="1"\n     y="2\n  3"\n  >t</b>\n</a>\n',
    ],
    ['<a><b x="1"\n      y="2"/></a>', {}, '<a>\n  <b x="1"\n     y="2"/>\n</a>\n'],
    ['<a>\r\n\t<b\r\n\r\n\t\tx="1"/></a>', {}, '<a>\r\n  <b\r\n\r\n      x="1"/>\r\n</a>\r\n'],
    ['<a>\n<b\n\tx="1"/>\n</a>', { indent: 'tab' }, '<a>\n\t<b\n\t\tx="1"/>\n</a>\n'],
    ['\ufeff<a\n    x="1"/>', {}, '\ufeff<a\n    x="1"/>\n'],
  ])('move with it in %j', (xml, options, expected) => {
    expect(formatted(xml, options)).toBe(expected);
    expect(formatted(expected, options)).toBe(expected);
    expect(finish(differsOnlyInLayout(sourceOf(xml), sourceOf(expected), {}))).toBe(true);
  });

  test('may not move within a value', () => {
    const [before, after] = ['<a x="\'" y="1\n 2"/>', '<a x="\'" y="1\n   2"/>'];
    expect(finish(differsOnlyInLayout(sourceOf(before), sourceOf(after), {}))).toBe(false);
  });

  test('move with any text as the indent', () => {
    expect(format('<a>\n<b\n x="1"/></a>', { indent: '\t ' })).toBe(
      '<a>\n\t <b\n\t  x="1"/>\n</a>\n',
    );
  });
});

describe('a signed document', () => {
  const signed = (uri: string) =>
    `<r xmlns:d="${uri}"><d:Signature><d:SignedInfo/></d:Signature></r>`;

  test('gets a warning if it changes', () => {
    const { notes, bytes } = formatBytes(signed(SIGNATURE));
    expect(notes).toMatchObject([{ code: 'signed-document', severity: 'warning', column: 62 }]);
    expect(formatBytes(bytes).notes).toEqual([]);
    expect(formatBytes(signed('urn:other')).notes).toEqual([]);
  });

  test('is reported to a program', () => {
    const codes: string[] = [];
    format(signed(SIGNATURE), { onDiagnostic: ({ code }) => codes.push(code) });
    expect(codes).toEqual(['signed-document']);
  });
});

describe('keeping the style', () => {
  test.each([
    ['blank lines', '<?xml version="1.0"?>\n\n<a>\n\n    <b/>\n\n    <c/>\n\n</a>\n'],
    ['indented blank lines', '<a>\r\n\t<b/>\r\n\t\r\n\t<c/> <!--c-->\r\n\t\r\n</a>\r\n'],
    ['comments that end a line', '<a> <!--1-->\n\t<b/>   <!--2--><!--3-->\n\t<!--4-->\n</a>\n'],
    ['a comment in the first column', '<a>\n   <b/>\n<!--   <c/>-->\n</a>\n'],
    ['no line end at the end', '\ufeff<a>\r\n  <b/>\r\n\r\n  <c/>\r\n</a>'],
    ['a property list', '<plist>\n<dict>\n\t<key>k</key>\n\t<true/>\n</dict>\n</plist>\n'],
    ['an empty property list', '<plist>\n<array/>\n</plist>\n'],
    ['attribute lines', '<a\n    x="1">\n\n    <b\n        y="2" />\n</a>\n'],
    ['text indented otherwise', '<a>\n\t<p>x\n\t  <b/>\n\t  <b/>\n\t  <b/></p>\n</a>\n'],
  ])('leaves %s', (_, xml) => {
    expect(format(xml, { keepStyle: true })).toBe(xml);
  });

  test.each<[string, FormatOptions, string]>([
    ['<a><b/><!--c--><d/></a>', {}, '<a>\n  <b/>\n  <!--c-->\n  <d/>\n</a>\n'],
    ['<a>\n<!--c-->\n<b/>\n \n\n\n<d/></a>', {}, '<a>\n  <!--c-->\n  <b/>\n\n  <d/>\n</a>\n'],
    [
      '<a>\n\t<b/>\n\t<b/>\n <c><d/></c></a>\n',
      {},
      '<a>\n\t<b/>\n\t<b/>\n\t<c>\n\t\t<d/>\n\t</c>\n</a>\n',
    ],
    ['<a>\n\t<b/> <!--c-->\n</a>\n', { indent: 1 }, '<a>\n <b/> <!--c-->\n</a>\n'],
    ['<a>\n\n\t<b/> <!--c-->\n</a>', { minify: true }, '<a><b/><!--c--></a>\n'],
  ])('tidies %j with %j', (xml, options, expected) => {
    expect(formatted(xml, { ...options, keepStyle: true })).toBe(expected);
  });

  test('holds across batches and chunks', () => {
    const xml = `<a>\n${'   <b\n     x="1"/>  <!-- c -->\n\n   <c/>\n'.repeat(30_000)}</a>\n`;
    expect(formatted(xml, { keepStyle: true }) === xml).toBe(true);
  });
});
