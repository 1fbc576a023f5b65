import { describe, expect, test } from 'vitest';
import { memorySource } from '../../../src/core/text/byte-source';
import { repair } from '../../../src/core/edit/repair';
import { finish } from '../../../src/core/job';
import { checkInput } from '../../../src/node/jobs/check-input';
import { openInput } from '../../../src/node/resources/input';
import { parseOptionsFor } from '../../../src/node/resources/parse-options';
import { applySplices, errorsOf, findingsOf, repaired, tokensOf } from '../../support/parse';
import { casesOf } from '../../support/suites';

test.each(casesOf('error'))(
  '$file: $about',
  ({ path, count, line, alsoLine, column, mentions }) => {
    const input = openInput({ path });
    const { errorCount, diagnostics } = finish(checkInput(input));
    const [first] = diagnostics;
    expect(errorCount).toBe(count);
    expect([line, alsoLine]).toContain(first.line);
    if (column !== null) expect(first.column).toBe(column);
    expect(mentions.some((word) => `${first.message} ${first.help}`.includes(word))).toBe(true);

    const { remaining } = finish(repair(input.source, parseOptionsFor(input)));
    expect(remaining.errorCount).toBe(first.code === 'html-document' ? 1 : 0);
    input.close();
  },
);

describe('one fault, one error, and the repair that a person would make', () => {
  const list = (...lines: string[]) => ['<list>', ...lines, '</list>'].join('\n');
  test.each([
    [
      'unclosed-element',
      list('  <a>', '    <b/>', '  <a>', '    <b/>', '  </a>'),
      list('  <a>', '    <b/>', '  </a>', '  <a>', '    <b/>', '  </a>'),
    ],
    [
      'unclosed-element',
      list('  <name>Ann', '  <age>3</age>'),
      list('  <name>Ann</name>', '  <age>3</age>'),
    ],
    ['unclosed-element', '<d>\n  <d>\n    <p/>\n</d>', '<d>\n  <d>\n    <p/>\n  </d>\n</d>'],
    [
      'unclosed-element',
      '<l><r><a>1</a><r><a>2</a></r></l>',
      '<l><r><a>1</a></r><r><a>2</a></r></l>',
    ],
    ['unclosed-element', '<l><a>1<a><b/></l>', '<l><a>1</a><b/></l>'],
    [
      'unclosed-element',
      '<l>\r\n\t<a>\r\n\t\t<b/>\r\n</l>',
      '<l>\r\n\t<a>\r\n\t\t<b/>\r\n\t</a>\r\n</l>',
    ],
    ['unclosed-comment', '<r><é>a<!-- b <i/> c</é></r>', '<r><é>a<!-- b <i/> c --></é></r>'],
    ['unclosed-element', '<p>one<br>two</p>', '<p>one<br/>two</p>'],
    [
      'stray-end-tag',
      list('  <a/>', '    <b/>', '  </c>'),
      list('  <a/>', '  <c>', '    <b/>', '  </c>'),
    ],
    ['stray-end-tag', '<l></a>1</a></l>', '<l><a>1</a></l>'],
    ['stray-end-tag', '<a/><b/></l>', '<l><a/><b/></l>'],
    ['stray-end-tag', '<l><a/></l><a/></l>', '<l><a/><a/></l>'],
    [
      'mismatched-end-tag',
      '<l><name>1</name><nmae>2</name></l>',
      '<l><name>1</name><name>2</name></l>',
    ],
    ['unclosed-tag', '<l><titleSea air</title></l>', '<l><title>Sea air</title></l>'],
    ['invalid-name', '<l><first name>Ann</first name></l>', '<l><first_name>Ann</first_name></l>'],
    ['bare-less-than', '<p>mail <ann@example.org> now</p>', '<p>mail &lt;ann@example.org> now</p>'],
    ['unquoted-attribute', '<a u=x?a=1&b=2 v="1"/>', '<a u="x?a=1&amp;b=2" v="1"/>'],
    ['unquoted-attribute', '<a u=\\"x\\" v="y"/>', '<a u="x" v="y"/>'],
    ['invisible-character', '<a u="1"\u00a0v="2"/>', '<a u="1" v="2"/>'],
    ['invisible-character', '<a></a\u00a0>', '<a></a >'],
    ['invisible-character', '\ufeff\ufeff<a/>', '\ufeff<a/>'],
    ['malformed-tag', '<a u="1",v="2"/>', '<a u="1" v="2"/>'],
    ['duplicate-attribute', '<a u="1" u="2"/>', '<a u="1" u-2="2"/>'],
    ['duplicate-attribute', '<a u="1" u="1"/>', '<a u="1"/>'],
    ['invalid-character-reference', '<a>&#55356;&#57139;</a>', '<a>&#x1F333;</a>'],
    [
      'text-outside-root',
      'use --x<?xml version="1.0"?><a/>',
      '<?xml version="1.0"?><!-- use - -x --><a/>',
    ],
    [
      'multiple-roots',
      '<?xml version="1.0"?><a/>\n<?xml version="1.0"?><a/>\n<a/>\n',
      '<?xml version="1.0"?><root><a/>\n<a/>\n<a/></root>\n',
    ],
    ['truncated', '<a>\n  <b>te', '<a>\n  <b>te</b>\n</a>'],
    ['truncated', '<a>\n  <b/>\n  <b c="1', '<a>\n  <b/>\n</a>'],
    [
      'unclosed-cdata',
      '<a><t><![CDATA[x</t><d><![CDATA[y]]></d></a>',
      '<a><t><![CDATA[x]]></t><d><![CDATA[y]]></d></a>',
    ],
    ['malformed-instruction', '<?p x>\n<a><?p y?></a>', '<?p x?>\n<a><?p y?></a>'],
    ['bare-less-than', '<a>back <<<<<<< 1</a>', `<a>back ${'&lt;'.repeat(7)} 1</a>`],
    ['truncated', '<a><![CDATA[<b>', '<a><![CDATA[<b>]]></a>'],
    [
      'malformed-doctype',
      '<!DOCTYPE a [\n<!ENTITY e "x">\n<a>&e;</a>',
      '<!DOCTYPE a [\n<!ENTITY e "x">]>\n<a>&e;</a>',
    ],
    ['malformed-doctype', '<!doctype a><a/>', '<!DOCTYPE a><a/>'],
  ])('%s: %j', (code, broken, mended) => {
    expect(errorsOf(broken).map((error) => error.code)).toEqual([code]);
    expect(repaired(broken).text).toBe(mended);
  });
});

test.each(['\n  ', '\n', ''])(
  'two records without end tags are two faults, laid out with %j',
  (gap) => {
    const record = (end: string) =>
      `${gap}<r>${gap.replace('  ', '    ')}<a>1</a>${end && gap + end}`;
    const list = (...ends: string[]) => `<l>${ends.map(record).join('')}${gap.trim()}</l>`;
    const broken = list('', '</r>', '', '</r>');
    expect(errorsOf(broken).map(({ message }) => message)).toEqual([
      '<r> is never closed',
      '<r> is never closed',
    ]);
    expect(repaired(broken).text.replace(/\s/g, '')).toBe(`<l>${'<r><a>1</a></r>'.repeat(4)}</l>`);
  },
);

test.each([
  'http://www.w3.org/XML/1998/namespace',
  'http://www.w3.org/2000/xmlns/',
  'http://www.w3.org/2000/xmlns&#47;',
])('the default namespace cannot be %s, also in a tag that the kernel knows', (uri) => {
  const errors = errorsOf(`<r><a xmlns="urn:a"/><a xmlns="urn:b"/><a xmlns="${uri}"/></r>`);
  expect(errors).toMatchObject([{ code: 'invalid-namespace', column: 43 }]);
});

test.each([
  ['<a>1\v2</a>', 'replace it with a space', '<a>1 2</a>'],
  ['<a>1&#11;2</a>', 'replace it with a space', '<a>1 2</a>'],
  ['<a u="1",v="2"/>', 'replace it with a space', '<a u="1" v="2"/>'],
  ['<a>1\x012</a>', 'delete it', '<a>12</a>'],
  ['<a/><!DOCTYPE a>', 'turn it into a comment', '<a/><!-- <!DOCTYPE a> -->'],
  ['<xmlns:a/>', 'make it part of the name', '<xmlns-a/>'],
  ['<!doctype a><a/>', 'write <!DOCTYPE', '<!DOCTYPE a><a/>'],
])('the fix for %j does what its help says', (broken, help, mended) => {
  expect(errorsOf(broken)[0].help).toContain(help);
  expect(repaired(broken).text).toBe(mended);
});

test('a broken DOCTYPE does not hide a fault in the body', () => {
  const codes = errorsOf('<!DOCTYPE a [<!ELEMENT a (b,>\n<a>\n<b>&</b></a>').map(
    ({ code }) => code,
  );
  expect(codes).toEqual(['malformed-doctype', 'bare-ampersand']);
});

test('version 1.1 may refer to control characters, and 1.0 may not', () => {
  const document = (version: string) => `<?xml version='${version}'?><log>&#x1b;[0m</log>`;
  expect(tokensOf(document('1.1')).find((token) => token.type === 'text')).toMatchObject({
    text: '\x1b[0m',
  });
  expect(errorsOf(document('1.0'))).toHaveLength(1);
});

test('a DTD that is not read is a note, and each entity that it might declare a warning', () => {
  const { diagnostics, errorCount } = findingsOf('<!DOCTYPE a SYSTEM "a.dtd"><a b="&x;">&y;</a>');
  expect(diagnostics.map(({ severity }) => severity)).toEqual(['note', 'warning', 'warning']);
  expect(errorCount).toBe(0);
});

test('repair leaves bytes that no fix covers as they are', () => {
  const bytes = Buffer.from("\ufeff<a  b = '1'>\r\n&\r<c />\n</a >");
  const splices = [...finish(repair(memorySource(bytes))).changes];
  expect(applySplices(bytes, splices).toString()).toBe("\ufeff<a  b = '1'>\r\n&amp;\r<c />\n</a >");
});

test('MicroXML must be UTF-8', () => {
  const input = openInput({ bytes: Buffer.from('\ufeff<a/>', 'utf16le'), name: 'a.xml' });
  const { diagnostics } = finish(checkInput(input, { microxml: true }));
  expect(diagnostics.map(({ message }) => message)).toEqual([
    'MicroXML is always UTF-8, but this file is UTF-16LE',
  ]);
});

test('a section may hold the opening of another', () => {
  expect(errorsOf('<?p <?q ?><!DOCTYPE a [<!ENTITY e "></b>">]><a/>')).toEqual([]);
  expect(
    errorsOf('<?p <?q ?><a><d><![CDATA[</d><![CDATA[]]]></d><?p > <?q ?></a><?p <?q ?>'),
  ).toEqual([]);
});
