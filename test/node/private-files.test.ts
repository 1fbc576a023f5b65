// A document may name any local file. Nothing of one may come out unless the user asks.
import { describe, expect, test } from 'vitest';
import { check, convert, PullParser } from '../../src/core';
import { fromFile } from '../../src/node/resources/file-source';
import { validate, xsd, XSI } from './schemas/support';
import { folderWith } from './support';

const PRIVATE = [
  'hunter2',
  '"hunter2"',
  '%hunter2;',
  '%hunter2 is a note',
  '<?php hunter2 ?>',
  '<!-- hunter2 -->',
  '<?xml version="1.0" hunter2="1"?><a/>',
  '<?xml version="1.0" encoding="hunter2"?><a/>',
  '<hunter2><b></hunter2>',
  '<a>&hunter2;</a>',
];
const DTDS = [
  '<!ENTITY t "%f;">',
  '<!ENTITY t %f;>',
  '<!ENTITY % p "%f;"><!ENTITY t "a %p; b">',
  '<!ENTITY % p "&#37;f;"><!ENTITY t "%p;">',
  '<!ENTITY t "%f;"><!ATTLIST r a CDATA "&t;">',
  '<!ATTLIST r a CDATA %f;>',
  '<!ATTLIST r %f; CDATA "x">',
  '<!ATTLIST r a (%f;) #REQUIRED>',
  `<!ENTITY % p "<!ENTITY &#37; q SYSTEM 'none/%f;'>">%p;%q;`,
  '<![%f;[ ]]>',
  '%f;',
  '%f;<!ENTITY % m SYSTEM "none">%m;<!ENTITY % g SYSTEM "private"><!ENTITY u "%g;"><!ATTLIST r a CDATA "&u;">',
];
const SCHEMA = xsd(`<xs:element name="r"><xs:complexType mixed="true">
  <xs:attribute name="a" type="xs:int"/></xs:complexType></xs:element>`);

const filesFor = (dtd, secret, root = '<r>&t;</r>') => ({
  private: secret,
  'a.xsd': SCHEMA,
  'a.dtd': `<!ELEMENT r ANY><!ENTITY % f SYSTEM "private">${dtd}`,
  'doc.xml': `<!DOCTYPE r SYSTEM "a.dtd">${root}`,
});

async function allOutput(files) {
  const source = fromFile(folderWith(files).path('doc.xml'));
  const outputs: unknown[] = [check(source), await validate(files)];
  outputs.push(await validate(files, { schemas: ['a.xsd'] }));
  try {
    outputs.push([...PullParser.from(source)], convert(source, { to: 'json' }));
  } catch (error) {
    outputs.push(String(error));
  }
  return JSON.stringify(outputs);
}

describe('nothing of a private file comes out', () => {
  test.each(DTDS)('through %s', async (dtd) => {
    for (const secret of PRIVATE)
      for (const root of ['<r>&t;</r>', '<r/>'])
        expect(await allOutput(filesFor(dtd, secret, root)), secret).not.toContain('hunter2');
  });

  test.each([
    '<!DOCTYPE r SYSTEM "private"><r/>',
    '<!DOCTYPE r [<!ENTITY % f SYSTEM "private">%f;]><r/>',
    `<r ${XSI} xsi:noNamespaceSchemaLocation="private"/>`,
    '<?xml-model href="private"?><r/>',
    '<?xml-model href="including.xsd"?><r/>',
  ])('through %s', async (document) => {
    for (const secret of PRIVATE) {
      const including = xsd('<xs:include schemaLocation="private"/>');
      const files = { ...filesFor('', secret), 'doc.xml': document, 'including.xsd': including };
      expect(await allOutput(files), secret).not.toContain('hunter2');
    }
  });
});

test('the user is told what was left out, and can ask for it', () => {
  const files = filesFor('<!ENTITY t "%f;"><!ENTITY u "later">', 'hunter2', '<r a="&t;">&u;</r>');
  const source = fromFile(folderWith(files).path('doc.xml'));
  const json = (options) => JSON.parse(convert(source, { to: 'json', ...options }));
  expect(json({ externalEntities: true })).toEqual({ r: { '@a': 'hunter2', '#text': 'later' } });
  // The DTD that was just read with leave is not remembered for a reading without it.
  expect(json({})).toEqual({ r: { '@a': '&t;', '#text': 'later' } });
  const warning = {
    code: 'external-entity-skipped',
    message: expect.stringContaining('"private"'),
    help: expect.stringContaining('--external-entities'),
  };
  expect(check(source).diagnostics).toMatchObject([warning, warning]);
});

test('modules are read, and a fault in one is quoted', async () => {
  const module = '<!-- parts --><!ENTITY % name "oak"><!ENTITY t "%name;">';
  expect((await validate(filesFor('%f;', module))).verdict).toBe('valid');
  const source = fromFile(
    folderWith(filesFor('%f;', `${module}<!ELEMENT b oops>`)).path('doc.xml'),
  );
  expect(check(source).diagnostics[0].message).toContain('"oops"');
});

test.each(['', '<!-- Add your own entities here. -->', '%t; %t;'])(
  'the module %j, which declares nothing itself, can be validated with',
  async (module) => {
    const dtd = `<!ENTITY % t "<!ENTITY t 'oak'>">%t;<![INCLUDE[\n%f;\n]]>`;
    expect((await validate(filesFor(dtd, module))).verdict).toBe('valid');
  },
);
