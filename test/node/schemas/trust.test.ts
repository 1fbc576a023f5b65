import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { rng, validate, wordsIn, xsd, XSI } from './support';

const TEXT_ONLY = {
  'a.dtd': '<!ELEMENT a EMPTY>',
  'a.xsd': xsd('<xs:element name="a" type="xs:int"/>'),
  'a.rng': rng('<start><element name="a"><data type="int"/></element></start>'),
};

test('no reference to a DTD, schema, entity, stylesheet or catalog causes a request', async () => {
  let connections = 0;
  const server = createServer((_, response) => response.end()).on(
    'connection',
    () => connections++,
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/x`;

  const files = {
    ...TEXT_ONLY,
    'import.xsd': xsd(`<xs:import namespace="${url}" schemaLocation="${url}"/>`),
    'include.xsd': xsd(`<xs:include schemaLocation="${url}"/>`),
    'redefine.xsd': xsd(`<xs:redefine schemaLocation="${url}"/>`),
    'built.dtd': `<!ENTITY % url "${url}"><!ENTITY % id 'SYSTEM "%url;"'><!ENTITY % p %id;>%p;`,
    'include.rng': rng(`<include href="${url}"/>`),
    'based.rng': rng(`<start xml:base="${url}/"><externalRef href="a.rng"/></start>`),
    'doctype.xsd': `<!DOCTYPE xs:schema SYSTEM "${url}" [<!ENTITY % p SYSTEM "${url}">%p;]>${TEXT_ONLY['a.xsd']}`,
    'catalog.xml': `<!DOCTYPE catalog SYSTEM "${url}"><catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">
      <system systemId="mapped.dtd" uri="${url}"/><nextCatalog catalog="${url}"/></catalog>`,
  };
  const model = (href: string) => `<?xml-model href="${href}"?><a>1</a>`;
  const cases = [
    ...[
      `<!DOCTYPE a SYSTEM "${url}"><a/>`,
      '<!DOCTYPE a SYSTEM "mapped.dtd"><a/>',
      '<!DOCTYPE a SYSTEM "built.dtd"><a/>',
      `<!DOCTYPE a [<!ENTITY % p SYSTEM "${url}">%p;]><a/>`,
      `<a ${XSI} xsi:schemaLocation="urn:a ${url}"/>`,
      `<a ${XSI} xsi:noNamespaceSchemaLocation="${url}"/>`,
      ...[url, 'import.xsd', 'include.xsd', 'redefine.xsd', 'include.rng', 'based.rng'].map(model),
    ].map((document) => [document, 'schema-not-read']),
    [`<!DOCTYPE a [<!ELEMENT a ANY><!ENTITY e SYSTEM "${url}">]><a>&e;</a>`, 'incomplete'],
    [`<?xml-stylesheet type="text/xsl" href="${url}"?>${model('a.xsd')}`, 'valid'],
    [model('doctype.xsd'), 'valid'],
  ];
  for (const [document, verdict] of cases) {
    const options = { externalEntities: true, catalogs: ['catalog.xml'] };
    const validation = await validate({ ...files, 'doc.xml': document }, options);
    expect(validation.verdict, document).toBe(verdict);
  }
  // The listener does count, and anything sent earlier has arrived before this.
  await fetch(url);
  expect(connections).toBe(1);
});

test.each(Object.keys(TEXT_ONLY))(
  'with %s, an external entity is read only when asked',
  async (name) => {
    const files = {
      ...TEXT_ONLY,
      'private.txt': 'private words',
      'doc.xml': '<!DOCTYPE a [<!ENTITY e SYSTEM "private.txt">]><a>&e;</a>',
    };
    const unasked = await validate(files, { schemas: [name] });
    expect(unasked).toMatchObject({ verdict: 'incomplete', valid: null });
    expect(wordsIn(unasked)).toContain('--external-entities');
    expect(JSON.stringify(unasked)).not.toContain('private words');
    const asked = await validate(files, { schemas: [name], externalEntities: true });
    expect(asked.verdict).toBe('invalid');
    expect(wordsIn(asked)).toMatch(/"private words"|must be empty/);
  },
);

test('an external entity in an included schema is read only when asked', async () => {
  const files = {
    'private.txt': 'private words',
    'main.rng': rng('<start><externalRef href="part.rng"/></start>'),
    'part.rng': `<!DOCTYPE grammar [<!ENTITY e SYSTEM "private.txt">]>${rng('<start><element name="a"><value>&e;</value></element></start>')}`,
    'doc.xml': '<a>other</a>',
  };
  const unasked = await validate(files, { schemas: ['main.rng'] });
  expect(unasked.verdict).toBe('incomplete');
  expect(JSON.stringify(unasked)).not.toContain('private words');
});
