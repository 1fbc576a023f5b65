import fc from 'fast-check';
import { SaxesParser } from 'saxes';
import { describe, expect, it } from 'vitest';
import { escapeXml } from '../../../src/core/format/escape';
import { resolveHtmlEntity } from '../../../src/core/format/html-entities';
import { unescapeXml } from '../../../src/core/format/unescape';

const PIECES = [...'&<>"\'\r\n\t a]é🌙', ']]>', '&amp;', '<![CDATA[', '\r\n'];
const texts = fc.string({ unit: fc.constantFrom(...PIECES) });

function textOf(result) {
  expect(result.ok).toBe(true);
  return result.text;
}

function readBack(xml: string) {
  let text = '';
  const parser = new SaxesParser();
  parser.on('opentag', (tag) => (text += tag.attributes.b ?? ''));
  parser.on('text', (part) => (text += part));
  parser.on('cdata', (part) => (text += part));
  parser.write(xml).close();
  return text;
}

describe('escapeXml', () => {
  it('escapes the five, and CR', () => {
    expect(textOf(escapeXml('&<>"\'\r\n\té'))).toBe('&amp;&lt;&gt;&quot;&apos;&#13;\n\té');
    expect(textOf(escapeXml('\n\t🌙', { attribute: true, ascii: true }))).toBe(
      '&#10;&#9;&#x1F319;',
    );
    expect(textOf(escapeXml('a]]>b', { cdata: true }))).toBe('<![CDATA[a]]]]><![CDATA[>b]]>');
  });

  it('reads back exactly, through another parser and through unescapeXml', () => {
    const modes = fc.constantFrom({}, { attribute: true }, { cdata: true });
    fc.assert(
      fc.property(texts, modes, fc.boolean(), (text, mode, ascii) => {
        const escaped = textOf(escapeXml(text, { ...mode, ascii }));
        expect(readBack('attribute' in mode ? `<a b="${escaped}"/>` : `<a>${escaped}</a>`)).toBe(
          text,
        );
        expect(textOf(unescapeXml(escaped))).toBe(text);
        if (ascii) expect(escaped).toMatch(/^\p{ASCII}*$/u);
      }),
      { seed: 1, numRuns: 500 },
    );
  });

  it.each([
    ['\x1b', 'U+001B ESCAPE'],
    ['\uFFFE', 'U+FFFE'],
    ['\uD83C', 'U+D83C'],
  ])('names a character that XML cannot hold', (character, name) => {
    const message = expect.stringContaining(name);
    expect(escapeXml(`a\r\n🌙${character}`)).toEqual({
      ok: false,
      message,
      index: 5,
      line: 2,
      column: 2,
    });
  });
});

describe('unescapeXml', () => {
  it('replaces once, and leaves a lone "&"', () => {
    expect(textOf(unescapeXml('&amp;lt; &#0233;&#xe9; R&D & co;'))).toBe('&lt; éé R&D & co;');
  });

  it("knows HTML's names on request", () => {
    const options = { resolveEntity: resolveHtmlEntity };
    expect(textOf(unescapeXml('&nbsp;&eacute;', options))).toBe('\u00A0é');
    expect(unescapeXml('&notanentity;', options).ok).toBe(false);
  });

  it.each([
    '&nbsp;',
    '&constructor;',
    '&#0;',
    '&#xD800;',
    '&#x110000;',
    '&#xZ;',
    '&#;',
    '<![CDATA[a',
  ])('refuses %s', (text) =>
    expect(unescapeXml(`ab${text}`)).toMatchObject({ ok: false, column: 3 }),
  );
});
