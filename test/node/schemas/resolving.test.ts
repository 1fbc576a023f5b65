import { afterEach, describe, expect, test, vi } from 'vitest';
import { namedSchemas } from '../../../src/node/schemas/named-schemas';
import { MAX_VALIDATED_BYTES } from '../../../src/node/schemas/options';
import { parseXml } from '../../../src/node/schemas/parsed-xml';
import { Validator } from '../../../src/node/schemas/validate';
import { folderWith } from '../support';
import { order, ORDERS, placesIn, rng, validate, validateWith, wordsIn, xsd, XSI } from './support';

const orders = (attributes = '') => `<orders ${attributes}>${order('a')}</orders>`;
const catalog = (entries: string) =>
  `<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">${entries}</catalog>`;
const REMOTE = 'https://schemas.invalid/v1';

afterEach(() => vi.unstubAllEnvs());

describe('the schema that a document names', () => {
  test.each([
    ['orders.dtd', `<!DOCTYPE orders SYSTEM "my schémas/orders.dtd">${orders()}`],
    ['the internal DTD', `<!DOCTYPE orders [${ORDERS['orders.dtd']}]>${orders()}`],
    ['orders.xsd', orders(`${XSI} xsi:noNamespaceSchemaLocation="my schémas/orders.xsd"`)],
    [
      'orders.xsd',
      `<!DOCTYPE orders [<!ENTITY e "e">]><?xml-model href="my%20schémas/orders.xsd"?>${orders()}`,
    ],
    ['orders.rng', `<?xml-model href='my schémas/orders.rng' type="application/xml"?>${orders()}`],
    [
      'orders.dtd',
      `<?xml-model href="my schémas/orders.dtd"?><?xml-model href="no.rng" group="g"?>${orders()}`,
    ],
  ])('%s is applied', async (name, document) => {
    const files = Object.fromEntries(
      Object.entries(ORDERS).map(([file, text]) => [`my schémas/${file}`, text]),
    );
    const good = await validate({ ...files, 'doc.xml': document });
    expect(good).toMatchObject({ verdict: 'valid', applied: [{ name }] });
    const bad = await validate({ ...files, 'doc.xml': document.replace(' code="a"', '') });
    expect(bad).toMatchObject({ verdict: 'invalid', findings: { errorCount: 1 } });
  });

  test.each([
    ['in one attribute', 'urn:a a.xsd\n  urn:b b.xsd', ''],
    ['on an inner element', 'urn:a a.xsd', 'xsi:schemaLocation="urn:b b.xsd"'],
  ])('several namespaces %s make one schema', async (_, outer, inner) => {
    const validation = await validate({
      'a.xsd': xsd(
        '<xs:element name="a"><xs:complexType><xs:sequence><xs:any/></xs:sequence></xs:complexType></xs:element>',
        'targetNamespace="urn:a"',
      ),
      'b.xsd': xsd('<xs:element name="b" type="xs:int"/>', 'targetNamespace="urn:b"'),
      'doc.xml': `<a xmlns="urn:a" ${XSI} xsi:schemaLocation="${outer}"><b xmlns="urn:b" ${inner}>x</b></a>`,
    });
    expect(validation.summary).toBe('not valid against a.xsd (XSD) and b.xsd (XSD)');
    expect(wordsIn(validation)).toContain('<b> cannot be "x"');
  });

  test('a DOCTYPE that only brings entities is not taken for the schema', async () => {
    const prolog =
      '<?xml-model href="orders.rng"?><!DOCTYPE orders [<!ENTITY % all SYSTEM "names.ent">%all;]>';
    const files = {
      ...ORDERS,
      'names.ent': '<!ENTITY who "Ada">',
      'doc.xml': prolog + orders().replace('Zoë', '&who;'),
    };
    expect((await validate(files)).summary).toBe('valid against orders.rng (RELAX NG)');
  });

  test('a namespace name that is not a proper URI breaks no DTD', async () => {
    const document =
      '<!DOCTYPE a [<!ELEMENT a EMPTY><!ATTLIST a xmlns CDATA #IMPLIED>]><a xmlns="my names"/>';
    expect((await validate({ 'doc.xml': document })).verdict).toBe('valid');
  });

  test('is listed without validating, with the file beside it for a remote address', () => {
    const { path } = folderWith(ORDERS);
    const text = `<!DOCTYPE orders SYSTEM "orders.dtd">\n${orders(`${XSI} xsi:schemaLocation="urn:a ${REMOTE}/orders.xsd?x=1 urn:b b.xsd"`)}`;
    const named = namedSchemas(parseXml(Buffer.from(text)).reader, path('doc.xml'));
    expect(named).toMatchObject([
      { namedBy: 'DOCTYPE', path: path('orders.dtd'), span: { line: 1, column: 26 } },
      { namespace: 'urn:a', refused: 'it is a remote address', beside: path('orders.xsd') },
      { namespace: 'urn:b', refused: 'there is no such file', span: { line: 2 } },
    ]);
    expect(named[2].beside).toBeUndefined();
  });

  test('the file beside it is used only when asked for', async () => {
    const files = {
      ...ORDERS,
      'doc.xml': `<!DOCTYPE orders SYSTEM "${REMOTE}/orders.dtd">${orders()}`,
    };
    const unasked = await validate(files);
    expect(unasked.verdict).toBe('schema-not-read');
    expect(wordsIn(unasked)).toContain('--use-files-beside');
    expect((await validate(files, { useFilesBeside: true })).verdict).toBe('valid');
  });

  test('each folder has its own files beside it', async () => {
    const part = (type: string) => xsd(`<xs:element name="a" type="xs:${type}"/>`);
    const { path } = folderWith({
      'main.xsd': xsd(`<xs:include schemaLocation="${REMOTE}/part.xsd"/>`),
      'words/part.xsd': part('string'),
      'words/doc.xml': '<a>x</a>',
      'numbers/part.xsd': part('int'),
      'numbers/doc.xml': '<a>x</a>',
    });
    const validator = new Validator({ schemas: [path('main.xsd')], useFilesBeside: true });
    const isValid = async (folder: string) =>
      (await validateWith(validator, { path: path(`${folder}/doc.xml`) })).valid;
    expect([await isValid('words'), await isValid('numbers')]).toEqual([true, false]);
  });
});

test.each([
  '',
  '<?xml version="1.0" standalone="yes"?>',
  `<!DOCTYPE other PUBLIC "-//X//EN" "${REMOTE}/[x].dtd">`,
  '<!DOCTYPE orders [<!ELEMENT orders EMPTY><!-- ]> --><!ATTLIST order status CDATA "a>b">]>',
])('a chosen DTD replaces the prolog %j', async (prolog) => {
  const check = (body: string) =>
    validate({ ...ORDERS, 'doc.xml': `${prolog}\n${body}` }, { schemas: ['orders.dtd'] });
  expect((await check(orders().replace('<order ', '\n<order '))).verdict).toBe('valid');
  expect(placesIn(await check(orders('x="1"')))).toEqual(['2:9 unexpected-attribute']);
});

test('includes and imports are followed, in circles too, and xml.xsd is built in', async () => {
  const files = {
    'a.xsd': xsd(
      `<xs:import namespace="urn:b" schemaLocation="${REMOTE}/other.xsd"/>
      <xs:include schemaLocation="sub folder/part.xsd"/>
      <xs:import namespace="http://www.w3.org/XML/1998/namespace" schemaLocation="${REMOTE}/xml.xsd"/>
      <xs:element name="a"><xs:complexType><xs:attribute ref="xml:lang"/><xs:attribute ref="b:n"/></xs:complexType></xs:element>`,
      'targetNamespace="urn:a" xmlns:b="urn:b"',
    ),
    'sub folder/part.xsd': xsd('<xs:import namespace="urn:b" schemaLocation="b.xsd"/>'),
    'sub folder/b.xsd': xsd(
      '<xs:import namespace="urn:a" schemaLocation="../a.xsd"/><xs:attribute name="n" type="xs:int"/>',
      'targetNamespace="urn:b"',
    ),
    'doc.xml': '<a xmlns="urn:a" xmlns:b="urn:b" xml:lang="en" b:n="x"/>',
  };
  expect(placesIn(await validate(files, { schemas: ['a.xsd'] }))).toEqual(['1:48 invalid-value']);
});

describe('catalogs', () => {
  const files = {
    'doc.xml': `<!DOCTYPE orders PUBLIC "-//Shop//DTD  Orders//EN" "${REMOTE}/main.dtd">${orders()}`,
    'lib/main.dtd': '<!ENTITY % all SYSTEM "../parts/orders.dtd">%all;',
    'parts/orders.dtd': ORDERS['orders.dtd'],
    'etc/more.xml': catalog(
      '<nextCatalog catalog="../catalog.xml"/><public publicId="-//Shop//DTD Orders//EN" uri="../lib/main.dtd"/>',
    ),
  };

  test.each([
    `<system systemId="${REMOTE}/main.dtd" uri="lib/main.dtd"/>`,
    `<uri name="${REMOTE}/main.dtd" uri="lib/main.dtd"/>`,
    '<group xml:base="lib/"><public publicId="-//Shop//DTD Orders//EN" uri="main.dtd"/></group>',
    `<rewriteSystem systemIdStartString="https://" rewritePrefix="no/"/><rewriteSystem systemIdStartString="${REMOTE}/" rewritePrefix="lib/"/>`,
    '<systemSuffix systemIdSuffix="/main.dtd" uri="lib/main.dtd"/>',
    '<delegatePublic publicIdStartString="-//Shop//" catalog="etc/more.xml"/>',
    '<nextCatalog catalog="absent.xml"/><nextCatalog catalog="etc/more.xml"/>',
  ])('resolve through %s', async (entries) => {
    const validation = await validate(
      { ...files, 'catalog.xml': catalog(entries) },
      { catalogs: ['catalog.xml'] },
    );
    expect(validation.summary).toBe('valid against main.dtd (DTD)');
  });

  test('a circle of catalogs ends, and prefer="system" is heeded', async () => {
    const entries = `<nextCatalog catalog="catalog.xml"/>
      <group prefer="system"><public publicId="-//Shop//DTD Orders//EN" uri="lib/main.dtd"/></group>`;
    const validation = await validate(
      { ...files, 'catalog.xml': catalog(entries) },
      { catalogs: ['catalog.xml'] },
    );
    expect(validation.verdict).toBe('schema-not-read');
  });

  test('XML_CATALOG_FILES is read', async () => {
    const { path } = folderWith(files);
    vi.stubEnv('XML_CATALOG_FILES', `${path('absent.xml')} ${path('etc/more.xml')}`);
    expect((await validateWith(new Validator(), { path: path('doc.xml') })).verdict).toBe('valid');
  });

  test('a chosen catalog that cannot be used is an error', () => {
    expect(() => validate(files, { catalogs: ['doc.xml'] })).toThrow('not an OASIS XML catalog');
  });
});

describe('never valid', () => {
  const element = '<xs:element name="a"/>';
  const VC = 'xmlns:vc="http://www.w3.org/2007/XMLSchema-versioning"';
  const asserting = (attributes = '') =>
    `<xs:element name="a"><xs:complexType>\n<xs:assert test="1" ${attributes}/></xs:complexType></xs:element>`;

  test.each([
    ['schema-not-read', undefined, 'there is no such file'],
    [
      'schema-not-read',
      xsd(`<xs:include schemaLocation="gone.xsd"/>${element}`),
      '"gone.xsd", which schema needs',
    ],
    [
      'schema-not-read',
      xsd(`<xs:import namespace="urn:b" schemaLocation="${REMOTE}/b.xsd"/>${element}`),
      'remote',
    ],
    ['schema-not-read', rng('<include href="gone.rng"/>'), 'gone.rng'],
    ['schema-not-read', '<!ELEMENT a ANY><!ENTITY % m SYSTEM "gone.mod">%m;', 'gone.mod'],
    ['schema-broken', xsd('\n<xs:element name="a" type="nothing"/>'), 'schema, line 2'],
    ['schema-broken', xsd('\n\n<xs:element name="a">'), 'line 3'],
    ['schema-broken', rng('<start><ref name="nothing"/></start>'), 'nothing'],
    ['schema-broken', '<!ELEMENT a (b,>', 'line 1'],
    ['schema-broken', '<html/>', 'not a schema'],
    ['schema-broken', '', 'not a schema'],
    [
      'schema-unsupported',
      xsd(asserting()),
      'needs XSD 1.1, which is not supported: it uses xs:assert on line 2',
    ],
    ['schema-unsupported', xsd(element, `${VC} vc:minVersion="1.1"`), 'XSD 1.1'],
    ['schema-unsupported', xsd('<xs:element name="a" type="xs:dateTimeStamp"/>'), 'XSD 1.1'],
    ['schema-unsupported', '# a comment\nstart = element a { empty }', 'compact syntax'],
    ['schema-unsupported', '<schema xmlns="http://purl.oclc.org/dsdl/schematron"/>', 'Schematron'],
  ])('%s: %j', async (verdict, schema, words) => {
    const files = { 'doc.xml': '<a/>', ...(schema === undefined ? {} : { schema }) };
    const validation = await validate(files, { schemas: ['schema'] });
    expect(validation).toMatchObject({
      verdict,
      valid: null,
      applied: [],
      findings: { errorCount: 1 },
    });
    expect(wordsIn(validation)).toContain(words);
  });

  test('but a part that is marked as for XSD 1.1 alone is left out', async () => {
    const files = { 'doc.xml': '<a/>', schema: xsd(asserting('vc:minVersion="1.1"'), VC) };
    expect((await validate(files, { schemas: ['schema'] })).verdict).toBe('valid');
  });

  test.each([
    ['no-schema', '<a/>'],
    ['not-well-formed', '<a>'],
    [
      'schema-unsupported',
      `<?xml-model href="orders.rng"?><?xml-model href="${REMOTE}/x.sch"?>${orders()}`,
    ],
    ['incomplete', `<!DOCTYPE a [<!ELEMENT a ANY>]>${'<a>'.repeat(5000)}${'</a>'.repeat(5000)}`],
  ])('a document that earns %s', async (verdict, document) => {
    expect(await validate({ ...ORDERS, 'doc.xml': document })).toMatchObject({
      verdict,
      valid: null,
    });
  });

  test('a document over the size limit', async () => {
    const bytes = Buffer.alloc(MAX_VALIDATED_BYTES + 1, ' ');
    bytes.write('<!DOCTYPE a [<!ELEMENT a EMPTY>]><a/>');
    const validation = await validateWith(new Validator(), { bytes, name: 'large.xml' });
    expect(validation).toMatchObject({ verdict: 'too-large', valid: null });
    expect(validation.summary).toContain('100 MB');
  });
});

test('a catalog serves an address that the DTD builds from parameter entities', async () => {
  const files = {
    'doc.xml': '<!DOCTYPE r SYSTEM "main.dtd"><r/>',
    'main.dtd': `<!ENTITY % url "http://schemas.invalid/part.mod">
      <!ENTITY % id 'SYSTEM "%url;"'> <!ENTITY % part %id;> %part;`,
    'copy.mod': '<!ELEMENT r EMPTY>',
    'catalog.xml': `<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">
      <system systemId="http://schemas.invalid/part.mod" uri="copy.mod"/></catalog>`,
  };
  expect((await validate(files, { catalogs: ['catalog.xml'] })).verdict).toBe('valid');
  expect((await validate(files)).verdict).toBe('schema-not-read');
});

test('a DOCTYPE that is only a name is no schema', async () => {
  expect((await validate({ 'doc.xml': '<!DOCTYPE html><html/>' })).verdict).toBe('no-schema');
});
