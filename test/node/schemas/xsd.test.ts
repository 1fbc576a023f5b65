import { describe, expect, test } from 'vitest';
import { marked, placesIn, validate, wordsIn, xsd, XSI } from './support';

const against = (schema: string, document: string) =>
  validate({ schema, 'doc.xml': document }, { schemas: ['schema'] });
const element = (name: string, type = 'int', more = '') =>
  `<xs:element name="${name}" type="xs:${type}" ${more}/>`;
const root = (content: string, rest = '') =>
  `<xs:element name="r"><xs:complexType><xs:sequence>${content}</xs:sequence></xs:complexType>${rest}</xs:element>`;

describe.each(['', 'urn:r'])('a gap in a sequence, in the namespace %j', (namespace) => {
  const schema = xsd(
    root(
      element('title', 'int', 'minOccurs="0"') + [...'abcd'].map((one) => element(one)).join(''),
    ),
    namespace && `targetNamespace="${namespace}" elementFormDefault="qualified"`,
  );

  test.each([
    ['‸<b>1</b>‸<c>x</c>‸<d>y</d>', 'missing invalid invalid', 'expected <a> first'],
    ['‸<d>1</d>', 'missing', 'expected <a> first'],
    ['‸<b>1</b><title>1</title><a>1</a><c>1</c><d>1</d>', 'missing', 'expected <a> first'],
    ['‸<b>1</b>‸<d>1</d>', 'missing missing', 'expected <c> first'],
    ['<a>1</a>‸<d>1</d>‸<b>x</b><c>1</c>', 'missing invalid', 'expected <b> first'],
    ['‸<zzz/><b>1</b>‸<c>x</c><d>1</d>', 'unexpected invalid', 'expected <title> or <a>'],
    [
      '<a>1</a>‸<title/><b>1</b>‸<a/><c>1</c>‸<d/>',
      'unexpected unexpected invalid',
      'expected <b>',
    ],
  ])('hides nothing after it: %s', async (content, kinds, words) => {
    const { text, places } = marked(`<r xmlns="${namespace}">${content}</r>`);
    const validation = await against(schema, text);
    expect(placesIn(validation).map((place) => place.split('-')[0])).toEqual(
      kinds.split(' ').map((kind, at) => `${places[at]} ${kind}`),
    );
    expect(wordsIn(validation)).toContain(words);
  });
});

test('a missing key field is one fault in each record', async () => {
  const schema = xsd(
    root(
      `<xs:element name="n" maxOccurs="unbounded"><xs:complexType><xs:sequence>
      ${element('id', 'string')}${element('v')}</xs:sequence></xs:complexType></xs:element>`,
      '<xs:key name="ids"><xs:selector xpath="n"/><xs:field xpath="id"/></xs:key>',
    ),
  );
  const { text, places } = marked('<r><n>‸<v>1</v></n><n>‸<v>2</v></n></r>');
  expect(placesIn(await against(schema, text))).toEqual(
    places.map((at) => `${at} missing-element`),
  );
});

describe('white space around a value', () => {
  const holding = (type: string) =>
    xsd(`<xs:element name="v"><xs:complexType><xs:simpleContent><xs:extension base="xs:${type}">
      <xs:attribute name="k" type="xs:${type}"/></xs:extension></xs:simpleContent></xs:complexType></xs:element>`);

  test.each([
    ['date', '2020-01-02'],
    ['dateTime', '2020-01-02T03:04:05Z'],
    ['time', '03:04:05'],
    ['duration', '-P1D'],
    ['gYear', '2020'],
    ['gMonthDay', '--01-02'],
    ['float', 'INF'],
  ])('is no part of a %s', async (type, value) => {
    const validation = await against(holding(type), `<v k=" ${value} ">\n  ${value}\n</v>`);
    expect(wordsIn(validation)).toBe('');
    expect(validation.valid).toBe(true);
  });

  test('excuses no bad date', async () => {
    expect(wordsIn(await against(holding('date'), '<v> 2020-13-02&amp; </v>'))).toContain(
      'cannot be "2020-13-02&"',
    );
  });

  const year = `<xs:simpleType><xs:restriction base="xs:string">
    <xs:pattern value="\\d{4}"/></xs:restriction></xs:simpleType>`;

  test.each([
    ['a string', year],
    [
      'a union with a string',
      `<xs:simpleType><xs:union memberTypes="xs:boolean">${year}</xs:union></xs:simpleType>`,
    ],
  ])('counts in %s', async (_, type) => {
    const schema = xsd(`<xs:element name="v">${type}</xs:element>`);
    expect((await against(schema, '<v>2020</v>')).valid).toBe(true);
    expect((await against(schema, '<v> 2020 </v>')).valid).toBe(false);
  });
});

test.each([
  ['urn:r', 'xsi:schemaLocation="urn:r r.xsd"', undefined],
  ['', 'xsi:noNamespaceSchemaLocation="r.xsd"', undefined],
  ['urn:r', 'xsi:schemaLocation="urn:other r.xsd"', 'xsi:schemaLocation="urn:r r.xsd"'],
  ['urn:r', 'xsi:noNamespaceSchemaLocation="r.xsd"', 'xsi:schemaLocation="urn:r r.xsd"'],
  ['', 'xsi:schemaLocation="r.xsd"', 'xsi:noNamespaceSchemaLocation="r.xsd"'],
])('a schema for %j is applied through %s', async (namespace, hint, advice) => {
  const { valid, findings } = await validate({
    'r.xsd': xsd(element('r'), namespace && `targetNamespace="${namespace}"`),
    'doc.xml': `<r xmlns="${namespace}" ${XSI} ${hint}>1</r>`,
  });
  expect(valid).toBe(true);
  expect(findings.diagnostics).toMatchObject(
    advice ? [{ severity: 'warning', help: expect.stringContaining(advice) }] : [],
  );
});

test.each([
  ['parts of it', 'z'],
  ['copies', 'y'],
])('two files imported for one namespace may be %s', async (_, second) => {
  const imports = ['one', 'two'].map(
    (name) => `<xs:import namespace="urn:b" schemaLocation="${name}.xsd"/>`,
  );
  const files = {
    schema: xsd(
      imports.join('') + root(`<xs:element ref="b:y"/><xs:element ref="b:${second}"/>`),
      'xmlns:b="urn:b"',
    ),
    'one.xsd': xsd(element('y'), 'targetNamespace="urn:b"'),
    'two.xsd': xsd(element(second), 'targetNamespace="urn:b"'),
    'doc.xml': `<r xmlns:b="urn:b"><b:y>1</b:y><b:${second}>2</b:${second}></r>`,
  };
  expect((await validate(files, { schemas: ['schema'] })).verdict).toBe('valid');
});

test('a padded date hides no other fault', async () => {
  const schema = xsd(
    root(`<xs:element name="n" maxOccurs="unbounded"><xs:complexType>
      <xs:attribute name="id" type="xs:ID"/><xs:attribute name="on" type="xs:date"/>
    </xs:complexType></xs:element>`),
  );
  const { text, places } = marked('<r><n id="a" on=" 2020-01-02 "/><n ‸id="a"/></r>');
  expect(placesIn(await against(schema, text))).toEqual([`${places[0]} duplicate-key`]);
});
