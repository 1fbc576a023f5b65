// Files whose many faults have one cause: each gets one error that names it.
import { describe, expect, test } from 'vitest';
import { finish } from '../../../src/core/job';
import { repair } from '../../../src/core/api/rewrite';
import { checkInput } from '../../../src/node/jobs/check-input';
import { openInput } from '../../../src/node/resources/input';
import { mutated, realisticDocument } from '../../support/documents';
import { oracleErrors } from '../../support/oracle';
import { errorsOf, readerOf, repaired, scan, tokensOf } from '../../support/parse';
import { seeded } from '../../support/random';

const lines = (...all: string[]) => all.map((line) => `${line}\n`).join('');
const crlf = (text: string) => text.replaceAll('\n', '\r\n');
const DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>';
const MENU = lines(
  DECLARATION,
  '<menu day="1">',
  '  <dish path="C:\\new">Crème 🍮</dish>',
  '</menu>',
);

function quotedPrintable(text: string, encoding: BufferEncoding = 'utf8') {
  const hex = (byte: string) => `=${byte.charCodeAt(0).toString(16).toUpperCase()}`;
  const escaped = Buffer.from(text, encoding)
    .toString('latin1')
    .replace(/[=\x80-\xff]/g, hex);
  return escaped.replace(/(?=.{76}).{72}.{0,2}?(?<!=|=.)/g, '$&=\n');
}
const base64 = (text: string) => Buffer.from(text).toString('base64').replace(/.{76}/g, '$&\n');
const mail = (...parts: string[]) =>
  lines(
    'From: a@example.org',
    'Subject: Menu',
    'Content-Type: multipart/mixed;',
    ' boundary="=_b"',
    '',
  ) +
  parts.map((part) => `--=_b\n${part}\n`).join('') +
  '--=_b--\n';
const LETTER = 'Content-Type: text/plain\n\nSee <the> attachment.';
const ATTACHED = `Content-Type: application/octet-stream; name="menu.xml"\nContent-Transfer-Encoding: base64\n\n${base64(MENU)}`;
const NOTICE =
  '<br />\n<b>Warning</b>:  a -- b &amp; c in <b>/srv/a.php</b> on line <b>3</b><br />';
const COMMENTED_NOTICE = `<!-- ${NOTICE.replace('--', '- -')} -->`;
const conflict = (ours: string, theirs: string, base?: string) =>
  [
    '<<<<<<< HEAD',
    ours,
    ...(base ? ['||||||| base', base] : []),
    '=======',
    theirs,
    '>>>>>>> topic',
  ].join('\n');
const OFX_BODY =
  '<OFX><LIST><TRN><NAME>A & B <x\n<MEMO>\n<INTU.BID>7</INTU.BID><AMT>1 </TRN></LIST></OFX>';

/** A code, a file, and what repair makes of it. Without the last, repair leaves it alone. */
const CASES: [code: string, about: string, broken: string, mended?: string][] = [
  ['json-string', 'in quotes', `${JSON.stringify(MENU)}\n`, `${MENU}\n`],
  ['json-string', 'without them', JSON.stringify(crlf(MENU)).slice(1, -1), crlf(MENU)],
  [
    'json-string',
    'with \\u escapes',
    '"\\u003ca\\u003e\\u00e9\\ud83c\\udf6e\\u003c/a\\u003e"',
    '<a>é🍮</a>',
  ],
  ['json-string', 'from PHP', '<a><b>1<\\/b><\\/a>', '<a><b>1</b></a>'],
  ['json-string', 'escaped twice', JSON.stringify(JSON.stringify(MENU).slice(1, -1)), MENU],
  [
    'json-string',
    'with single quotes',
    "<?xml version='1.0'?>\\n<a/>",
    "<?xml version='1.0'?>\n<a/>",
  ],
  ['json-string', 'from .NET', JSON.stringify(MENU.replace('UTF-8', 'utf-16')), MENU],
  ['json-string', 'from Python', `b'<a b="1">\\n\\xc3\\xbc\\'</a>'`, `<a b="1">\nü'</a>`],
  [
    'json-string',
    'from a log',
    `${DECLARATION}\\n<a b="1">\\n</a>`,
    `${DECLARATION}\n<a b="1">\n</a>`,
  ],
  [
    'mime-message',
    'after a preamble',
    'This is a multi-part message in MIME format.\n--b\nContent-Type: text/xml\n\n<a/>\n--b--\n',
    '<a/>\n',
  ],
  [
    'mime-message',
    'pasted into a letter',
    `Received: by mx\n\nHello,\n${DECLARATION}<a/>\nAnn\n`,
    `${DECLARATION}<!-- Hello, -->\n<a/>\n<!-- Ann -->\n`,
  ],
  [
    'text-outside-root',
    'PHP, after the declaration',
    `${DECLARATION}\n${NOTICE}\n<a/>`,
    `${DECLARATION}\n${COMMENTED_NOTICE}\n<a/>`,
  ],
  [
    'text-outside-root',
    'Perl',
    `No value at <STDIN> line 3.\n${DECLARATION}<rss/>`,
    `${DECLARATION}\n<!-- No value at <STDIN> line 3. --><rss/>`,
  ],
  ['quoted-printable', 'UTF-8', quotedPrintable(MENU), MENU],
  ['quoted-printable', 'without a declaration', '<a b=3D"1">x=\ny</a>=20', '<a b="1">xy</a> '],
  [
    'quoted-printable',
    'broken in a tag',
    `<a>${'x'.repeat(68)}<ti=\ntle/></a>`,
    `<a>${'x'.repeat(68)}<title/></a>`,
  ],
  [
    'quoted-printable',
    'Latin-1',
    quotedPrintable('<?xml version="1.0" encoding="ISO-8859-1"?><a>é</a>', 'latin1'),
    `${DECLARATION}<a>é</a>`,
  ],
  ['quoted-printable', 'damaged', '<a b=3D"1">=C3 =ZZ</a>'],
  ['mime-message', 'an e-mail with an attachment', mail(LETTER, ATTACHED), MENU],
  ['mime-message', 'the same with CR LF', crlf(mail(LETTER, ATTACHED)), MENU],
  [
    'mime-message',
    'an e-mail whose body it is',
    `Received: by mx\nContent-Transfer-Encoding: quoted-printable\n\n${quotedPrintable(MENU)}`,
    MENU,
  ],
  [
    'mime-message',
    'from curl -i',
    `HTTP/1.1 100 Continue\r\n\r\nHTTP/2 200\r\ndate: today\r\n\r\n${MENU}`,
    MENU,
  ],
  ['mime-message', 'two documents', mail(ATTACHED, ATTACHED)],
  [
    'mime-message',
    'a picture that would be lost',
    mail(ATTACHED, 'Content-Type: image/png\n\n\x01\x02<&'),
  ],
  ['mime-message', 'no XML', mail(LETTER)],
  [
    'text-outside-root',
    'PHP, twice',
    `${NOTICE}\n${NOTICE}\n${DECLARATION}\n<a/>`,
    `${DECLARATION}\n<!-- ${`${NOTICE}\n${NOTICE}`.replaceAll('--', '- -')} -->\n<a/>`,
  ],
  ['text-outside-root', 'PHP, no declaration', `${NOTICE}\n<a/>`, `${COMMENTED_NOTICE}\n<a/>`],
  ['text-outside-root', 'PHP, afterwards', `<a/>\n${NOTICE}\n`, `<a/>\n${COMMENTED_NOTICE}\n`],
  ['text-outside-root', 'PHP alone', NOTICE],
  [
    'text-outside-root',
    'a stack trace',
    `Traceback:\n in <module>\n${DECLARATION}<rss/>`,
    `${DECLARATION}\n<!-- Traceback:\n in <module> --><rss/>`,
  ],
  [
    'text-outside-root',
    'a framework',
    `<div><h4>An error</h4></div>\n${DECLARATION}<rss/>`,
    `${DECLARATION}\n<!-- <div><h4>An error</h4></div> --><rss/>`,
  ],
  [
    'leftover-tail',
    'from within text',
    '<l><a>1</a></l>\nx</a><a/></l>\n',
    '<l><a>1</a></l>\n<!-- x</a><a/></l> -->\n',
  ],
  ['leftover-tail', 'from within a tag', '<l/>d="2"/>\n</l>', '<l/><!-- d="2"/>\n</l> -->'],
  [
    'leftover-tail',
    'from within a record',
    '<l></l>\n <b/></a></l>',
    '<l></l>\n <!-- <b/></a></l> -->',
  ],
  ['leftover-tail', 'a few bytes', '<list></list>st>', '<list></list><!-- st> -->'],
  ['zero-padding', 'after the root', `<a/>\n${'\0'.repeat(700)}`, '<a/>\n'],
  ['zero-padding', 'in text', '<a><b>te\0\0\0', '<a><b>te</b></a>'],
  ['zero-padding', 'in an end tag', '<a><b>1</b></\0\0\0', '<a><b>1</b></a>'],
  ['zero-padding', 'in a comment', '<a><!-- b\0\0\0', '<a><!-- b --></a>'],
  [
    'browser-marks',
    'Internet Explorer',
    lines(`  ${DECLARATION} `, '- <a>', '- <b>', '  <c>x & y</c> - <i>z</i>', '  </b>', '  </a>'),
    lines(`${DECLARATION} `, '<a>', '<b>', '  <c>x &amp; y</c> - <i>z</i>', '  </b>', '  </a>'),
  ],
  ['browser-marks', 'Firefox', '−\n<a>\n−\n<b>\nlong\n</b>\n</a>', '<a>\n<b>\nlong\n</b>\n</a>'],
  [
    'browser-marks',
    'on one line',
    '-<a>-<b><c><![CDATA[>-<d><e>]]></c></b></a>',
    '<a><b><c><![CDATA[>-<d><e>]]></c></b></a>',
  ],
  [
    'ofx-sgml',
    'with a header',
    `OFXHEADER:100\n\n${OFX_BODY}`,
    '<!-- OFXHEADER:100 -->\n\n<OFX><LIST><TRN><NAME>A &amp; B &lt;x</NAME>\n<MEMO></MEMO>\n<INTU.BID>7</INTU.BID><AMT>1</AMT> </TRN></LIST></OFX>',
  ],
  [
    'ofx-sgml',
    'without one',
    '<OFX><S><A>1\n<B>2\n</S></OFX>',
    '<OFX><S><A>1</A>\n<B>2</B>\n</S></OFX>',
  ],
  ...Object.entries({
    diff3: `<l>\n${conflict('<a v="1">', '<a v="2">', '<a>')}\n</a>\n</l>`,
    'in a tag': `<l>\n<a\n${conflict(' v="1"', ' v="2"')}\n w="3"/>\n</l>`,
    'in a value': `<l v="a\n${conflict('b', 'c')}\n"/>`,
    'the whole file': conflict(MENU, MENU),
    'after the root': `<l/>\n${conflict('', '<!-- x -->')}`,
    'at the end tag of the root': `<l>\n${conflict('<a/></l>', '<b/></l>')}`,
    'half resolved': '<a>\n<<<<<<< HEAD\n</a>',
    'CR LF': crlf(`<l>\n${conflict('<a/>', '<b/>')}\n</l>`),
  }).map(([about, text]): [string, string, string] => ['merge-conflict', about, text]),
  ...[
    '<%@ page contentType="text/xml" %>\n<a><c:out/></a>',
    '<a b="<%= c %>"/>',
    '<a <% if b %>c="1"<% end %>/>',
    '<a>{% if b < 3 %}<c/>{% endif %}</a>',
    '<a {% if b %}c="1"{% endif %}/>',
    `{% load x %}${DECLARATION}<a/>`,
    `${DECLARATION}\n{{- range .Items }}\n<a/>\n{{- end }}`,
    '<a>\n{% if b %}<c d="1">{% else %}<c>{% endif %}\n</c>\n</a>',
    '<a b={{c}}/>',
    '<a b="{{ t("c") }}"/>',
    '<a b="{{ c && d }}"/>',
    '<a><{{name}}>1</{{name}}></a>',
    '<a><?= $b ?></a>',
    '<a b="<?php echo $c ?>"/>',
    `<?php header("x"); ?>\n${DECLARATION}<a/>`,
    '<a><#list b as c><d/></#list></a>',
    '<a>#if($b && $c)<d/>#end</a>',
    '@model Feed\n<a/>',
    `---\nlayout: null\n---\n${DECLARATION}<a/>`,
  ].map((text): [string, string, string] => ['template', text, text]),
];

describe.each(CASES)('%s: %j', (code, _about, broken, mended) => {
  test('gets one error, from a strict reader too', () => {
    expect(errorsOf(broken).map((error) => error.code)).toEqual([code]);
    expect(errorsOf(broken, { strict: true })[0].code).toBe(code);
    expect(errorsOf(`\ufeff${broken}`).map((error) => error.code)).toEqual([code]);
  });

  test('is repaired only where the result is certain', () => {
    const { text, remaining } = repaired(broken);
    expect(text).toBe(mended ?? broken);
    expect(remaining.errorCount).toBe(mended ? 0 : 1);
    if (mended) expect(oracleErrors(text)).toEqual([]);
  });

  test('reads the same wherever chunks split, damaged further or not', () => {
    for (let seed = 0; seed < 6; seed++) {
      const xml = seed === 0 ? broken : mutated(seeded(seed), broken);
      for (const strict of [false, true]) {
        const whole = scan(xml, { strict });
        expect(scan(xml, { strict }, [1 + (seed % 3)])).toEqual(whole);
        expect(scan(xml, { strict, withoutKernel: true })).toEqual(whole);
      }
    }
  });
});

test.each([
  '<a>\\n <b c="=3D">{{ d }} {% e %} =\n</b>\n- <f><g/></f></a>',
  `<a><!--\n${conflict('b', 'c')}\n--><![CDATA[\n${conflict('<% b %>', 'c')}\n]]></a>`,
  '<?php echo 1 ?><a/>',
  '<br />\n<!-- Warning -->',
  '<b>Warning</b>',
  '<OFX><A>1<B>2</B></A></OFX>',
])('a well-formed file is none of them: %j', (xml) => {
  expect(errorsOf(xml)).toEqual([]);
});

test.each([
  ['unquoted-attribute', '<a b="1" c=\\"2\\"/>'],
  ['unquoted-attribute', '<a b=\\"C:\\dir\\"/>'],
  ['unquoted-attribute', '<a kind=3D/>'],
  ['unquoted-attribute', '<a b=${c}/>'],
  ['unquoted-attribute', '<a b="{{c}}" d=1/>'],
  ['bare-ampersand', '<a>C:\\new & old</a>'],
  ['bare-ampersand', '<a>{{cite|Salt & Pepper}}</a>'],
  ['bare-ampersand', '<a b="?c={{d}}&{{e}}"/>'],
  ['bare-less-than', '<a b="${c < d}"/>'],
  ['bare-less-than', '<a>5 <% of it</a>'],
  ['bare-less-than', '<a>P<<<<<<< 1</a>'],
  ['unclosed-element', '<l>\n  <a b="{{c}}">\n</l>'],
  ['stray-end-tag', '<l><a/></l><a/></l>'],
  ['multiple-roots', `<p>error</p>${DECLARATION}<p>b</p>`],
  ['misplaced-declaration', `<div>error${DECLARATION}<svg/></div>`],
  ['text-outside-root', 'Note: draft\n<a/>'],
  ['forbidden-character', '<a>\0\0</a>'],
])('an ordinary fault stays one: %s in %j', (code, xml) => {
  expect(errorsOf(xml).map((error) => error.code)).toEqual([code]);
});

test('each conflict is an error, and so is a fault between them', () => {
  const both = conflict('<a>', '<a b="&">');
  const errors = errorsOf(`<l>\n${both}\n&</a>\n${both}\n</a></l>`);
  expect(errors.map(({ code, line }) => `${line} ${code}`)).toEqual([
    '2 merge-conflict',
    '7 bare-ampersand',
    '8 merge-conflict',
  ]);
});

test('decoding deletes no word, so repair lists only the lines that it drops', () => {
  const listed = (xml: string) =>
    repaired(xml).applied.flatMap(({ removals }) => removals.map(({ text }) => text));
  expect(listed(JSON.stringify(MENU))).toEqual([]);
  expect(listed(quotedPrintable(MENU))).toEqual([]);
  const header = 'Content-Transfer-Encoding: base64';
  expect(listed(`${header}\n\n${base64(MENU)}`)).toEqual([header]);
});

test('a wrapping comes off any document exactly, however long', () => {
  for (let seed = 1; seed <= 10; seed++) {
    const inner = realisticDocument(seeded(seed)).replace(/^[^]*?(?=<\w)/, '');
    const xml = `<all id="1">${`<p>${inner}</p>`.repeat(seed === 1 ? 100 : 1)}</all>`;
    if (oracleErrors(xml).length > 0) continue;
    for (const wrapped of [JSON.stringify(xml), quotedPrintable(xml)]) {
      expect(repaired(wrapped).text === xml).toBe(true);
      expect(scan(wrapped, {}, [1000]).findings).toEqual(scan(wrapped).findings);
    }
  }
});

test('what is not the document stays out of its tree, and OFX values end with their text', () => {
  const names = (xml: string) =>
    tokensOf(xml, { recover: true }).flatMap((token) =>
      token.type === 'elementStart' ? token.name : [],
    );
  expect(names(`${NOTICE}<l><a/></l>x</a><b/></l>`)).toEqual(['l', 'a']);
  const inMail = tokensOf(mail(LETTER, 'Content-Type: text/xml\n\n<l/>', LETTER), {
    recover: true,
  });
  expect(inMail.map(({ type }) => type)).toEqual([
    'documentStart',
    'elementStart',
    'elementEnd',
    'documentEnd',
  ]);
  const reader = readerOf('OFXHEADER:100\n<OFX><A>1\n<B>2\n</OFX>');
  expect([2, 3].map((row) => reader.text({ row, part: 'node' }, 9).text)).toEqual(['1', '2']);
});

test.each([
  'OFXHEADER:100\nCHARSET:1252\n\n<OFX><NAME>Caf\xe9 cr\xe8me\n</OFX>',
  `${NOTICE}\n<?xml version="1.0" encoding="ISO-8859-1"?>\n<a>Caf\xe9 cr\xe8me</a>`,
  'Content-Type: text/xml; charset=ISO-8859-1\n\n<a>Caf\xe9 cr\xe8me</a>',
])('a legacy encoding is no second error, and survives the repair: %j', (text) => {
  const errorCount = (bytes: Uint8Array) =>
    finish(checkInput(openInput({ bytes, name: 'a.xml' }))).errorCount;
  const bytes = Buffer.from(text, 'latin1');
  expect(errorCount(bytes)).toBe(1);
  const { output } = repair(bytes);
  expect(errorCount(output)).toBe(0);
  expect(Buffer.from(output).toString('latin1')).toContain('Caf\xe9 cr\xe8me');
});
