import { expect, test } from 'vitest';
import type { ByteSplice } from '../../../src/core/change/change-set';
import { applyInPlace, type TextTool } from '../../../src/core/edit/text-tools';
import { finish } from '../../../src/core/job';
import { readerOf } from '../../support/parse';
import { editorOf } from './support';

function edited(xml: Buffer, edits: ByteSplice[]) {
  const editor = editorOf(xml);
  if (edits.length > 0) editor.history.apply('Test', edits);
  return editor.bytes();
}

/** The selection is between « and », or else it is everything. */
function applied(tool: TextTool | TextTool['type'], marked: string) {
  const [before, selected = '', rest] = marked.split(/[«»]/);
  const xml = Buffer.from(before + selected + (rest ?? ''));
  const from = rest === undefined ? 0 : Buffer.byteLength(before);
  const to = rest === undefined ? xml.length : from + Buffer.byteLength(selected);
  const chosen = (typeof tool === 'string' ? { type: tool, locale: 'en' } : tool) as TextTool;
  return edited(xml, finish(applyInPlace(readerOf(xml), { from, to }, chosen))).toString();
}

test.each<[Parameters<typeof applied>[0], string, string]>([
  ['upper', '<a>«fish &amp; chips»</a>', '<a>FISH &amp; CHIPS</a>'],
  ['upper', '<a>&a«mp;x&#xe9;&nb»sp;</a>', '<a>&amp;X&#xe9;&nbsp;</a>'],
  [
    'upper',
    '<?xml version="1.0"?><!DOCTYPE a [<!ENTITY e "v">]><a k="v"><!--c--><?p d?>ß&e;<![CDATA[<b>]]></a>',
    '<?xml version="1.0"?><!DOCTYPE a [<!ENTITY e "v">]><a k="v"><!--c--><?p d?>SS&e;<![CDATA[<B>]]></a>',
  ],
  ['upper', '<a «k="x&lt;y"»/>', '<a k="X&lt;Y"/>'],
  ['upper', '<a>«<!--note-->»</a>', '<a><!--NOTE--></a>'],
  ['upper', '<«a»>x</a>', '<a>x</a>'],
  ['lower', '<A>X\r\nY\n&Eacute;\r<![CDATA[Z]]></A>', '<A>x\r\ny\n&Eacute;\r<![CDATA[z]]></A>'],
  [
    'title',
    "<a>don&apos;t it's caf&#233;s a&nbsp;b</a>",
    "<a>Don&apos;t It's Caf&#233;s A&nbsp;B</a>",
  ],
  ['nfkc', '<a k="＂" xmlns="ﬁ">＜＆ > ﬁ</a>', '<a k="&quot;" xmlns="ﬁ">&lt;&amp; > fi</a>'],
  ['nfc', '<a>\u0338e\u0301</a>', '<a>\u0338é</a>'],
  ['nfd', '<a>≮</a>', '<a>&lt;\u0338</a>'],
  ['escape', '<a>«<b>\r\n\n\r</b>»</a>', '<a>&lt;b&gt;\r\n\n\r&lt;/b&gt;</a>'],
  [{ type: 'escape', attribute: true }, '<a>«x\r\ny»</a>', '<a>x&#10;y</a>'],
  ['unescape', '<a>«&lt;b/&gt;\r\n\n»</a>', '<a><b/>\r\n\n</a>'],
  ['unescape', '<a>\r\n«x&#10;y»</a>', '<a>\r\nx\r\ny</a>'],
])('%j on %j', (tool, marked, expected) => {
  expect(applied(tool, marked)).toBe(expected);
});

test('very many changes give the same bytes', () => {
  const list = (text: string) => `<i>${text}</i>\r\n`.repeat(11_000);
  expect(applied('upper', `<r>a«${list('é&amp;b')}»b</r>`)).toBe(`<r>a${list('É&amp;B')}b</r>`);
});

test('normalising never writes the end of a section', () => {
  expect(() => applied('nfkc', '<a><![CDATA[］］>x]]></a>')).toThrow('"]]>"');
  expect(() => applied('nfkc', '<a><!--a－－b--></a>')).toThrow('"--"');
});

test('invalid bytes are kept, or the tool is refused', () => {
  const xml = Buffer.from('<a>caf\xe9s</a>', 'latin1');
  const run = (tool: TextTool) => finish(applyInPlace(readerOf(xml), { from: 3, to: 8 }, tool));
  expect(edited(xml, run({ type: 'upper' })).toString('latin1')).toBe('<a>CAF\xe9S</a>');
  expect(() => run({ type: 'escape' })).toThrow('not valid');
});
