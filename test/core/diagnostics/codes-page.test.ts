import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { CODES } from '../../../src/core/diagnostics/codes';
import { renderDiagnostic } from '../../../src/core/diagnostics/report';
import { finish } from '../../../src/core/job';
import { checkInput } from '../../../src/node/jobs/check-input';
import { openInput } from '../../../src/node/resources/input';
import { formatBytes, sourceOf } from '../../support/parse';

const PAGE = '../../../docs/diagnostics.md';
const latin1 = (text: string) => Buffer.from(text, 'latin1');

/** A document for each code, and the options that it needs. */
const EXAMPLES: Record<string, string | Uint8Array | [string, object]> = {
  'empty-document': '',
  'not-xml': '{"orders": []}',
  'html-document': '<!DOCTYPE html>\n<html><p>Moved<br></html>',
  'missing-root': '<!-- to do -->',
  'multiple-roots': '<reading/>\n<reading/>',
  'text-outside-root': 'Warning: cache is stale\n<feed/>',
  truncated: '<tides>\n  <high at="16:',
  'zero-padding': `<tides>\n  <high>16:40</high>\n${'\0'.repeat(12)}`,
  'leftover-tail': '<songs>\n  <song>Gulls</song>\n</songs>\nFerry</song>\n</songs>',
  'json-string': JSON.stringify('<crate id="7">\n  <pear/>\n</crate>'),
  'quoted-printable': '<room floor=3D"2">Blick =C3=BCber den Fluss</room>',
  'mime-message': '--part\nContent-Type: text/xml\n\n<sailing/>\n--part--\n',
  'browser-marks': '- <pump>\n  <id>14</id>\n  </pump>',
  'ofx-sgml': 'OFXHEADER:100\n\n<OFX>\n<TRNAMT>-12.40\n</OFX>',
  template: '<port><%= @port %></port>',
  'merge-conflict': '<app>\n<<<<<<< HEAD\n  <v>2</v>\n=======\n  <v>3</v>\n>>>>>>> next\n</app>',
  'bytes-after-gzip': Buffer.concat([gzipSync('<feed/>'), Buffer.from('\r\n')]),
  'encoding-mismatch': '<?xml version="1.0" encoding="UTF-16"?><clip/>',
  'undeclared-encoding': latin1('<dish>Cr\xe8me br\xfbl\xe9e</dish>'),
  'unknown-encoding': '<?xml version="1.0" encoding="runic"?><stone/>',
  'invalid-bytes': Buffer.concat([
    Buffer.from('<p>Zürich, Genève, Köln, '),
    latin1('Malm\xf6</p>'),
  ]),
  'forbidden-character': '<log>\x1b[31mfailed</log>',
  'invisible-character': '<lamp\u00a0room="hall"/>',
  'misplaced-declaration': '\n<?xml version="1.0"?><feed/>',
  'malformed-declaration': '<?xml encoding="UTF-8" version="1.0"?><feed/>',
  'unclosed-element':
    '<orchard>\n  <tree row="1"/>\n  <tree row="2">\n  <tree row="3"/>\n</orchard>',
  'mismatched-end-tag': '<title>Tides</Title>',
  'stray-end-tag': '<p>Wet paint</b></p>',
  'overlapping-elements': '<p><b><i>Wet</b></i></p>',
  'unclosed-tag': '<list>\n  <item id="1"\n</list>',
  'malformed-tag': '<point x="1", y="2"/>',
  'invalid-name': '<1st>Ann</1st>',
  'bare-less-than': '<rule>age < 18</rule>',
  'duplicate-attribute': '<img alt="pier" alt="dune"/>',
  'missing-attribute-value': '<option selected/>',
  'missing-equals': '<lamp room"hall"/>',
  'missing-space': '<point x="1"y="2"/>',
  'unquoted-attribute': '<retry times=2/>',
  'unclosed-quote': '<lamp room="hall watts="40"/>',
  'curly-quotes': '<lamp room=“porch”/>',
  'quote-in-value': '<pipe name="the "long" one"/>',
  'undeclared-prefix': '<use xlink:href="#tile"/>',
  'invalid-namespace': '<map xmlns:m=""/>',
  'bare-ampersand': '<note>salt & pepper</note>',
  'missing-semicolon': '<note>salt &amp pepper</note>',
  'undefined-entity': '<p>9&nbsp;am</p>',
  'invalid-character-reference': '<log>&#x1B;</log>',
  'invalid-entity': '<!DOCTYPE p [<!ENTITY b "<b>">]>\n<p>&b;</p>',
  'recursive-entity': '<!DOCTYPE p [<!ENTITY me "&me;">]>\n<p>&me;</p>',
  'unresolved-entity': '<!DOCTYPE p SYSTEM "https://example.org/p.dtd">\n<p>&brand;</p>',
  'external-entity-skipped': '<!DOCTYPE p [<!ENTITY one SYSTEM "one.xml">]>\n<p>&one;</p>',
  'double-hyphen-in-comment': '<run><!-- mixer --verbose --></run>',
  'unclosed-comment': '<run>\n  <!-- slow\n  <speed>3</speed>\n</run>',
  'malformed-comment': '<run><!- slow --></run>',
  'unclosed-cdata': '<code><![CDATA[a < b</code>',
  'malformed-cdata': '<code><![cdata[a < b]]></code>',
  'stray-cdata-end': '<code>a[b[0]]>1</code>',
  'malformed-instruction': '<?xml-stylesheet href="a.css">\n<feed/>',
  'malformed-doctype': '<!DOCTYPE p [<!ELEMENT p (a, b | c)>]>\n<p/>',
  'misplaced-doctype': '<p/>\n<!DOCTYPE p>',
  'dtd-not-read': '<!DOCTYPE p SYSTEM "https://example.org/p.dtd">\n<p/>',
  'not-microxml': ['<p>&#233;</p>', { microxml: true }],
  'limit-exceeded': ['<a><b><c/></b></a>', { limits: { maxDepth: 2 } }],
  'not-indented': `<list>${'<a/>'.repeat(4)}x${'<a/>'.repeat(16)}</list>`,
  'signed-document':
    '<Signature xmlns="http://www.w3.org/2000/09/xmldsig#"><SignedInfo/></Signature>',
};

function section(code: keyof typeof CODES) {
  const example = EXAMPLES[code];
  const [xml, options] = Array.isArray(example) ? example : [example, {}];
  const input = openInput({ bytes: Buffer.from(xml), name: 'a.xml' });
  const { diagnostics } = finish(checkInput(input, options));
  const diagnostic = [...diagnostics, ...formatBytes(xml).notes].find((one) => one.code === code);
  expect(diagnostic, code).toBeDefined();
  expect(diagnostics.filter((one) => one.severity === 'error' && one !== diagnostic)).toEqual([]);
  const { fix } = diagnostic!;
  const report = renderDiagnostic(diagnostic!, {
    fileName: 'a.xml',
    source: xml.length > 0 ? input.source : sourceOf(''),
  });
  const remedy = fix ? `\nFix${fix.guess ? ' (a guess)' : ''}: \`${fix.title}\`\n` : '';
  return `## ${code}\n\n\`\`\`text\n${report.trimEnd().replace(/ +$/gm, '')}\n\`\`\`\n${remedy}`;
}

test('docs/diagnostics.md shows what each code really prints (vitest -u rewrites it)', async () => {
  const page = readFileSync(new URL(PAGE, import.meta.url), 'utf8');
  const introduction = page.slice(0, page.indexOf('## empty-document'));
  const codes = Object.keys(CODES).filter((code) => code in EXAMPLES) as (keyof typeof CODES)[];
  await expect(introduction + codes.map(section).join('\n')).toMatchFileSnapshot(PAGE);
});

test('every other code is on the page about schemas', () => {
  const others = Object.keys(CODES).filter((code) => !(code in EXAMPLES));
  const isListed = (code: string) =>
    readFileSync(new URL('../../../docs/schemas.md', import.meta.url), 'utf8').includes(code);
  expect(others.filter((code) => !isListed(code))).toEqual([]);
});
