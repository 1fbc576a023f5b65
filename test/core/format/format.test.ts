import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { finish } from '../../../src/core/job';
import { type FormatOptions, formatPreview } from '../../../src/core/format/format';
import { firstContentDifference } from '../../../src/core/format/same-content';
import { oddDocument, realisticDocument } from '../../support/documents';
import { canonicalByOracle } from '../../support/oracle';
import { formatBytes, formatted, sourceOf } from '../../support/parse';
import { seeded } from '../../support/random';
import { casesOf } from '../../support/suites';

const difference = (before: string, after: string, options: FormatOptions = {}) =>
  finish(firstContentDifference(sourceOf(before), sourceOf(after), options));

test.each(casesOf('format'))('$file: $about', ({ path, keeps, lines }) => {
  const output = formatted(readFileSync(path));
  for (const kept of keeps) expect(output).toContain(kept);
  for (const line of lines) expect(output.split(/\r?\n/)).toContain(line);
});

test.each<[string, FormatOptions, string]>([
  ['<a> <b/> <c/> </a>', {}, '<a>\n  <b/>\n  <c/>\n</a>\n'],
  ['<a><b/> <c/></a>', {}, '<a><b/> <c/></a>\n'],
  ['<a><b><c/></b></a>', { indent: 'tab' }, '<a>\n\t<b>\n\t\t<c/>\n\t</b>\n</a>\n'],
  ['<a><b></b></a>', { indent: 0 }, '<a>\n<b></b>\n</a>\n'],
  [
    '<a><p:b xmlns:p="u"><c/></p:b></a>',
    { preserve: ['b'] },
    '<a>\n  <p:b xmlns:p="u"><c/></p:b>\n</a>\n',
  ],
  [
    "<a><b x='1' xml:space='preserve'>\n<c/></b></a>",
    {},
    "<a>\n  <b x='1' xml:space='preserve'>\n<c/></b>\n</a>\n",
  ],
  [
    '<!DOCTYPE a [<!ATTLIST a xml:space CDATA "preserve">]><a><b/></a>',
    {},
    '<!DOCTYPE a [<!ATTLIST a xml:space CDATA "preserve">]>\n<a><b/></a>\n',
  ],
  ['<a><b><!--c--></b></a>', {}, '<a>\n  <b><!--c--></b>\n</a>\n'],
  ['<a>\r<b/></a>', {}, '<a>\r  <b/>\r</a>\r'],
  ['<a><b>1\n2</b></a>', { eol: 'crlf' }, '<a>\r\n  <b>1\r\n2</b>\r\n</a>\r\n'],
  [
    '<?p?>\n<a x="1  2"\n   y="3"\n>\n  <b />\n</a>',
    { minify: true },
    '<?p?><a x="1  2" y="3"><b /></a>\n',
  ],
  ['<a><b>&</b><c></a>', {}, '<a>\n  <b>&</b>\n  <c>\n</a>\n'],
  ['{"a": 1}', {}, '{"a": 1}'],
])('%j with %j', (xml, options, expected) => {
  expect(formatted(xml, options)).toBe(expected);
});

test('stray text that keeps a large element whole is pointed out', () => {
  const { notes } = formatBytes(`<list>${'\n<item/>'.repeat(30)}\n  oops<item/></list>`);
  expect(notes).toMatchObject([{ code: 'not-indented', line: 32, column: 3 }]);
  expect(formatBytes(`<p>${'word <b/>'.repeat(30)}</p>`).notes).toEqual([]);
});

test('an element is kept whole for text that comes many batches after its start', () => {
  const kept = `<kept>${'<b><c/></b>'.repeat(5000)}text</kept>`;
  const output = formatted(`<a>${'<b><c/></b>'.repeat(3001)}${kept}<b><c/></b></a>`);
  const laidOut = '\n  <b>\n    <c/>\n  </b>';
  expect(output === `<a>${laidOut.repeat(3001)}\n  ${kept}${laidOut}\n</a>\n`).toBe(true);
});

test('a name is preserved however many others came before it', () => {
  const others = Array.from({ length: 5000 }, (_, number) => `<n${number}>x</n${number}>`).join('');
  const output = formatted(`<a>${others}<pre><b/></pre><p><b/></p></a>`, { preserve: ['pre'] });
  expect(output.slice(output.indexOf('<pre>'))).toBe(
    '<pre><b/></pre>\n  <p>\n    <b/>\n  </p>\n</a>\n',
  );
});

test('the preview is the start of the output', () => {
  const xml = `<a>${'<b>é</b>'.repeat(300_000)}</a>`;
  expect(formatPreview(sourceOf(xml), {}, 22)).toBe('<a>\n  <b>é</b>\n  <b>');
});

/**
 * Drops the white space that no reader takes for content: all of it outside the root, and the
 * blank runs directly inside an element that has child nodes and no other text.
 */
function withoutLayout(canonical: string) {
  const open = [{ parts: [] as string[], kept: [] as string[], hasText: false }];
  for (const [part] of canonical.matchAll(/<!--[^]*?-->|<\?[^]*?\?>|<(?:[^>"]|"[^"]*")*>|[^<]+/g)) {
    if (/^<[^/!?]/.test(part))
      open.push({ parts: [], kept: [], hasText: part.includes('xml:space="preserve"') });
    const element = open.at(-1)!;
    element.kept.push(part);
    if (/[^ \t\n]/.test(part)) element.parts.push(part);
    element.hasText ||= /^[^<]*[^ \t\n<]/.test(part);
    if (!part.startsWith('</')) continue;
    open.pop();
    open.at(-1)!.kept.push(element.kept.join(''));
    open
      .at(-1)!
      .parts.push(
        (element.hasText || element.parts.length === 2 ? element.kept : element.parts).join(''),
      );
  }
  return open[0].parts.join('');
}

test('formatting keeps content, by libxml2, and is idempotent', () => {
  for (let seed = 0; seed < 600; seed++) {
    const random = seeded(seed);
    const xml = (seed % 4 ? oddDocument : realisticDocument)(random);
    const options = random.pick<FormatOptions>([
      {},
      { indent: 4 },
      { indent: 'tab', eol: 'crlf' },
      { minify: true },
      { eol: 'lf' },
    ]);
    const once = formatted(xml, options);
    expect(withoutLayout(canonicalByOracle(once)!), xml).toBe(
      withoutLayout(canonicalByOracle(xml)!),
    );
    expect(formatted(once, options), xml).toBe(once);
    expect(difference(xml, once, options), xml).toBeUndefined();
  }
});

describe('the comparison before a file is put in place', () => {
  test.each([
    ['<a><b>1</b></a>', '<a><b>2</b></a>', 6],
    ['<a><b>1</b></a>', '<a><b>1 </b></a>', 6],
    ['<a><b> </b></a>', '<a><b></b></a>', 6],
    ['<p><b/> <i/></p>', '<p><b/><i/></p>', 7],
    ['<p><b><i/></b>x</p>', '<p><b>\n<i/></b>x</p>', 6],
    ['<a k="1 2"/>', '<a k="12"/>', 0],
    ['<a><!--c--></a>', '<a></a>', 3],
    ['<a>&lt;</a>', '<a>&#60;</a>', 3],
    ['<a><b/></a>', '<a><b/>', 7],
  ])('tells %j from %j', (before, after, offset) => {
    expect(difference(before, after)).toBe(offset);
  });

  test('passes over line ends and references in long text', () => {
    const text = 'é line\n'.repeat(40_000);
    const changed = text.replaceAll('é', '&#xE9;').replaceAll('\n', '\r\n');
    expect(difference(`<a>${text}</a>`, `<a>${changed}</a>`)).toBeUndefined();
    expect(difference(`<a>${text}</a>`, `<a>${changed}.</a>`)).toBeDefined();
  });

  test('still guards the words of a broken document', () => {
    expect(difference('<a><b>one & two</a>', '<a>\n<b>one & two\n</a>')).toBeUndefined();
    expect(difference('<a><b>one & two</a>', '<a><b>one & to</a>')).toBeDefined();
  });
});
