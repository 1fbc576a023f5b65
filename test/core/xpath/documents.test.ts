import { describe, expect, test } from 'vitest';
import { IndexedDocument, query } from '../../../src/core';

const run = (expression, variables = {}, xml = '<a/>') =>
  query(xml, expression, { xpath: '3.1', variables });

function errorOf(expression, variables = {}) {
  try {
    run(expression, variables);
  } catch ({ code, message }) {
    return `${code} ${message}`;
  }
}

describe('parse-xml', () => {
  test('gives a document that can be queried', () => {
    const xml = '<a>&lt;o id="7">&lt;n>1&lt;/n>&lt;n>2&lt;/n>&lt;/o></a>';
    expect(run('parse-xml(/a)/o/concat(@id, ":", sum(n))', {}, xml)).toBe('7:3');
  });

  test('says where the text is not well-formed', () => {
    expect(errorOf('parse-xml($x)', { x: '<a>\n <b></a>' })).toMatch(
      /^FODC0006 .* line 2, column 2: <b> is never closed/,
    );
  });

  test.each([
    '',
    ' ',
    'text',
    '{"a": 1}',
    '%PDF-1.4',
    'a b="c"&gt;',
    '&lt;a&gt;b&lt;/a&gt;',
    ' <a/> <b>x</b>\n<a/> ',
    '<a/>😀&amp;<!--c--><?p q?>é',
    '<p:a xmlns:p="u"><p:b/></p:a><p:a xmlns:p="v"/>',
    '<a>1</a><b>2</b>tail<a><a/></a>',
    '\uFEFFa<a/>',
  ])('the fragment %j has the nodes that it would have in an element', (x) => {
    const nodes = (path) =>
      run(
        `array { ${path}/descendant::node() ! (path() => replace('^/Q.+?w.1.', ''), serialize(.)) } => serialize(map { "method": "json" })`,
        { x },
      );
    expect(nodes('parse-xml-fragment($x)')).toBe(nodes('parse-xml("<w>" || $x || "</w>")/w'));
    expect(run('serialize(parse-xml-fragment($x))', { x })).toBe(x);
    const [match] = new IndexedDocument('<a/>').select('parse-xml-fragment($x)', {
      variables: { x },
    });
    expect(match.source).toBe(x);
  });

  test('a fragment cannot close the element that it is checked in', () => {
    for (const x of ['</fragment><fragment>', '</fragment><!--'])
      expect(errorOf('parse-xml-fragment($x)', { x })).toMatch(/^FODC0006/);
  });
});

describe('serialize', () => {
  const serialized = (what, options, xml) => run(`serialize(${what}, map { ${options} })`, {}, xml);

  test('an element has its namespaces, defaults and entities', () => {
    const xml = `<!DOCTYPE r [<!ENTITY e "<i>é</i>"><!ATTLIST b d CDATA "1&#10;">]>
      <r xmlns="u" xmlns:p="v"><b p:k='"'>&e;<![CDATA[<]]><c xmlns=""/></b></r>`;
    expect(serialized('//b', '', xml)).toBe(
      '<b xmlns="u" xmlns:p="v" p:k="&quot;" d="1&#10;"><i>é</i>&lt;<c xmlns=""/></b>',
    );
  });

  test('indenting leaves text alone', () => {
    const xml = '<r><p>a <b><i/></b></p><s> </s><k xml:space="preserve"><i/></k><l> <i/></l></r>';
    expect(serialized('/', '"indent": true()', xml)).toBe(
      '<r>\n  <p>a <b><i/></b></p>\n  <s> </s>\n  <k xml:space="preserve"><i/></k>\n  <l>\n    <i/>\n  </l>\n</r>',
    );
  });

  test.each([
    ['1, "<", [2, 3]', '', '1 &lt; 2 3'],
    ['1, "<"', '"method": "text", "item-separator": "|"', '1|<'],
    ['"é"', '"encoding": "US-ASCII"', '&#xE9;'],
    [
      'map { "a": [1, (), []] }',
      '"method": "json", "indent": true()',
      '{\n  "a": [\n    1,\n    null,\n    []\n  ]\n}',
    ],
    [
      '[(1, 2e0), "a""b"], count#1, xs:date("2026-01-02")',
      '"method": "adaptive"',
      '[(1,2.0e0),"a""b"]\nfn:count#1\nxs:date("2026-01-02")',
    ],
    [
      'parse-xml("<p><br/><i/><script>1 &lt; 2</script></p>")',
      '"method": "html"',
      '<p><br><i></i><script>1 < 2</script></p>',
    ],
  ])('%s with %s', (what, options, expected) => {
    expect(serialized(`(${what})`, options)).toBe(expected);
  });
});

describe('JSON', () => {
  const SAMPLE = { a: [1.5, -2e-9, true, null, {}, []], 'k"\\/': 'é\n😀\u007f', '': { b: '' } };

  test.each([
    'serialize(parse-json($x), map { "method": "json" })',
    'xml-to-json(json-to-xml($x))',
    'xml-to-json(json-to-xml($x, map { "escape": true() }), map { "indent": true() })',
  ])('%s keeps the value', (expression) => {
    expect(JSON.parse(run(expression, { x: JSON.stringify(SAMPLE, null, 1) }))).toEqual(SAMPLE);
  });

  test('an error names its place', () => {
    expect(errorOf('parse-json($x)', { x: '{\n "a": 1,\n}' })).toBe(
      'FOJS0001 the text is not JSON at line 3, column 1: expected a key in double quotes, but found "}"',
    );
  });

  test('of a repeated key, use-first drops the whole value', () => {
    const x = '{"a":1,"a":{"b":[2],"c":3},"d":{"a":4}}';
    const expression = 'xml-to-json(json-to-xml($x, map { "duplicates": "use-first" }))';
    expect(run(expression, { x })).toBe('{"a":1,"d":{"a":4}}');
  });

  const fromXml = (content) =>
    `xml-to-json(parse-xml('<w xmlns="http://www.w3.org/2005/xpath-functions">${content}</w>')/*/*)`;

  test.each([
    ['<number> +007 </number>', '7'],
    ['<number>1e6</number>', '1.0E6'],
    ['<boolean> 0 </boolean>', 'false'],
    ['<array> <!--c--> <null><?p?></null> </array>', '[null]'],
    ['<string escaped="1">\\u0041"\\\\&#10;</string>', '"\\u0041\\"\\\\\\n"'],
    ['<map><string key="\\n">a<!--c-->b</string></map>', '{"\\\\n":"ab"}'],
  ])('xml-to-json writes %s as %s', (content, expected) => {
    expect(run(fromXml(content))).toBe(expected);
  });

  test.each([
    ['<object/>', 'FOJS0006'],
    ['<null xmlns=""/>', 'FOJS0006'],
    ['<null>x</null>', 'FOJS0006'],
    ['<array>x</array>', 'FOJS0006'],
    ['<string><null/></string>', 'FOJS0006'],
    ['<string colour="red"/>', 'FOJS0006'],
    ['<number>INF</number>', 'FOJS0006'],
    ['<boolean>yes</boolean>', 'FOJS0006'],
    ['<map><null/></map>', 'FOJS0006'],
    ['<map><null key="A"/><null key="\\u0041" escaped-key="true"/></map>', 'FOJS0006'],
    ['<string escaped="true">\\x</string>', 'FOJS0007'],
  ])('xml-to-json refuses %s with %s', (content, code) => {
    expect(errorOf(fromXml(content))).toMatch(code);
  });

  test('depth does not overflow the stack', () => {
    const nested = (depth) => '['.repeat(depth) + ']'.repeat(depth);
    const x = nested(30_000);
    expect(run('serialize(parse-json($x), map { "method": "json" })', { x })).toBe(x);
    expect(run('serialize(parse-json($x), map { "method": "adaptive" })', { x })).toBe(x);
    expect(run('xml-to-json(parse-xml(serialize(json-to-xml($x))))', { x })).toBe(x);
    expect(errorOf('json-to-xml($x)', { x: nested(100_001) })).toMatch(/^XPDY0130 .*100,000/);
  });
});
