import { expect, it } from 'vitest';
import { memorySource } from '../../../src/core/text/byte-source';
import { renderDiagnostic } from '../../../src/core/diagnostics/report';
import { harmlessJson } from '../../../src/core/diagnostics/terminal-text';

function spanOf(text: string, marked: string, line = 1) {
  const offset = Buffer.from(text).indexOf(marked);
  return { offset, endOffset: offset + Buffer.byteLength(marked), line, column: 1 };
}

function render(text: string, marked: string, extra = {}, fileName = 'a.xml') {
  const basics = {
    severity: 'error',
    code: 'bare-ampersand',
    message: 'm',
    help: 'h',
    related: [],
  } as const;
  const source = memorySource(Buffer.from(text));
  const diagnostic = { ...basics, ...spanOf(text, marked), ...extra };
  return renderDiagnostic(diagnostic, { fileName, source }).split('\n');
}

it('shows the fault and its related place, in file order', () => {
  const text = '  <tree row="2">\r\n</orchard>';
  const related = [{ ...spanOf(text, '</orchard>', 143), label: 'its parent ends here' }];
  expect(render(text, '<tree row="2">', { related, line: 4, column: 3 })).toEqual([
    'a.xml:4:3: error[bare-ampersand]: m',
    '  4 |   <tree row="2">',
    '    |   ^^^^^^^^^^^^^^',
    '143 | </orchard>',
    '    | ---------- its parent ends here',
    'help: h',
    '',
  ]);
});

it.each([
  ['\t&', 4],
  ['日本&', 4],
  ['e\u0301🌙&', 3],
  ['\uFEFFa&', 1],
])('aligns the caret after %j', (text, cells) => {
  expect(render(text, '&')[2]).toBe(`   | ${' '.repeat(cells)}^`);
});

it('clips a long line around the fault', () => {
  const [, line, caret] = render(`${'é'.repeat(5000)}&${'b'.repeat(5000)}`, '&');
  expect(line).toMatch(/^ 1 \| …é+&b+…$/);
  expect(line.length).toBeLessThan(120);
  expect(caret.indexOf('^')).toBe(line.indexOf('&'));
});

it('shows an invisible character that is the fault', () => {
  expect(render('<a\u200B>', '\u200B').slice(1, 3)).toEqual([
    ' 1 | <a<U+200B>>',
    '   |   ^^^^^^^^',
  ]);
});

it('never passes a control character on', () => {
  const hostile = '\x1b[2J\x07\u009b\u202e';
  const lines = render(`${hostile}&`, '&', { message: hostile, help: hostile }, `${hostile}\n`);
  expect(lines).toHaveLength(5);
  expect(lines.join('')).not.toMatch(/[\p{Cc}\u202e]/u);
  expect(harmlessJson(hostile)).toMatch(/^[ -~]+$/);
  expect(JSON.parse(harmlessJson(hostile))).toBe(hostile);
});
