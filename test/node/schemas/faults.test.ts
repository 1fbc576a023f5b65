import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import { beforeAll, describe, expect, test } from 'vitest';
import { spliced } from '../../../src/node/schemas/virtual-files';
import { Validator } from '../../../src/node/schemas/validate';
import {
  CONTENT,
  errorsIn,
  marked,
  order,
  ORDERS,
  placesIn,
  rng,
  validate,
  validateWith,
  wordsIn,
  xsd,
} from './support';

const FAULTS = [
  [
    'a misspelt element',
    '<order code="x">‸<custmer/><quantity>1</quantity></order>',
    'unexpected-element',
    'did you mean <customer>?',
  ],
  [
    'a misspelt record',
    `‸<ordr code="x">${CONTENT}</ordr>`,
    'unexpected-element',
    'did you mean <order>?',
  ],
  [
    'an unknown element',
    `<order code="x">${CONTENT}‸<gift><bow/></gift></order>`,
    'unexpected-element',
    'expected <note>',
  ],
  [
    'an element within text',
    '<order code="x"><customer>‸<note/></customer><quantity>1</quantity></order>',
    'unexpected-element',
    'the end of <customer>',
  ],
  [
    'a missing last child',
    '‸<order code="x"><customer/></order>',
    'missing-element',
    'expected <quantity>',
  ],
  [
    'a missing first child',
    '<order code="x">‸<quantity>1</quantity></order>',
    'missing-element',
    'expected <customer>',
  ],
  [
    'swapped children',
    '<order code="x">‸<quantity>1</quantity><customer/></order>',
    'missing-element',
    'expected <customer>',
  ],
  [
    'a repeated child',
    '<order code="x"><customer/>‸<customer/><quantity>1</quantity></order>',
    'unexpected-element',
    'expected <quantity>',
  ],
  [
    'a misspelling of the next child',
    `<order code="x">‸<custmer/>${CONTENT}</order>`,
    'unexpected-element',
    'did you mean <customer>?',
  ],
  ['a child outside its parent', '‸<note/>', 'unexpected-element', 'expected <order>'],
  [
    'stray text',
    `<order code="x">${CONTENT}  ‸stray </order>`,
    'unexpected-text',
    'directly in <order>',
  ],
  [
    'a missing attribute',
    `‸<order>${CONTENT}</order>`,
    'missing-attribute',
    'lacks the attribute code',
  ],
  [
    'a misspelt attribute',
    `<order ‸cde="x">${CONTENT}</order>`,
    'unexpected-attribute',
    'did you mean code?',
  ],
  [
    'a misspelt value',
    `<order code="x"\n  ‸status="opn">${CONTENT}</order>`,
    'invalid-value',
    '"open" or "closed"\ndid you mean "open"?',
  ],
  ['a repeated ID', `<order ‸code="a">${CONTENT}</order>`, 'duplicate-key', 'the ID "a"'],
];

describe.each(Object.entries(ORDERS))('against %s', (schema, source) => {
  // Starting libxml2 takes longer than most of these tests, so they share one.
  let validator: Validator;
  beforeAll(() => {
    const folder = mkdtempSync(join(tmpdir(), 'xylem-test-'));
    writeFileSync(join(folder, schema), source);
    validator = new Validator({ schemas: [join(folder, schema)] });
    return () => rmSync(folder, { recursive: true });
  });
  const check = (document: string | Uint8Array) =>
    validateWith(validator, { bytes: Buffer.from(document), name: 'doc.xml' });
  const where = (places: string[]) => places.map((place) => place.split(' ')[0]);

  test('a good document is valid, and the schema is named', async () => {
    const validation = await check(`<orders>${order('a')}</orders>`);
    expect(validation).toMatchObject({
      verdict: 'valid',
      valid: true,
      applied: [{ name: schema }],
    });
    expect(validation.summary).toContain(`valid against ${schema}`);
    expect(validation.findings.diagnostics).toEqual([]);
  });

  test.each(FAULTS)('%s is one error, at its place', async (_, faulty, code, words) => {
    const { text, places } = marked(
      `<orders>${order('a')}<!--🌳-->${faulty}${order('b')}</orders>`,
    );
    const validation = await check(text);
    expect(validation.valid).toBe(false);
    expect(where(placesIn(validation))).toEqual(places);
    expect(errorsIn(validation)[0].code).toContain(code);
    expect(wordsIn(validation)).toContain(words);
  });

  test('no fault hides a later one', async () => {
    const all = FAULTS.map(([, faulty], at) => faulty.replace('"x"', `"x${at}"`));
    const { text, places } = marked(`<orders>${order('a')}\n${all.join('\n')}</orders>`);
    expect(where(placesIn(await check(text)))).toEqual(places);
  });

  test.each([
    ['past line 65,535', '\n'.repeat(10)],
    ['far along one line', ''],
  ])('a fault %s is placed', async (_, between) => {
    const records = Array.from({ length: 7000 }, (_, at) => order(`o${at}`)).join(between);
    const faulty = `<order code="x" ‸status="lost">${CONTENT}</order>`;
    const { text, places } = marked(`<orders>${records}${between}${faulty}</orders>`);
    expect(placesIn(await check(text))).toEqual([`${places[0]} invalid-value`]);
  });

  test('hundreds of errors are all counted', async () => {
    const validation = await check(`<orders>${`<order>${CONTENT}</order>`.repeat(500)}</orders>`);
    expect(validation.findings.errorCount).toBe(500);
  });

  test('elements from entities neither shift a place nor lack one', async () => {
    const { text, places } = marked(`<!DOCTYPE orders [
      <!ENTITY one '${order('a')}'> <!ENTITY two '&one;${order('b')}'>
      <!ENTITY bad '<order>${CONTENT}</order>'>
      ]><orders>&two; ${order('c')} ‸&bad; ‸<order>${CONTENT}</order></orders>`);
    expect(placesIn(await check(text))).toEqual(places.map((at) => `${at} missing-attribute`));
  });

  test('the fix for a misspelt name makes the document valid', async () => {
    const text = `<orders><order cde="a"><custmer>é</custmer><quantity>1</quantity></order></orders>`;
    const splices = errorsIn(await check(text)).flatMap(({ fix }) => fix!.splices);
    expect((await check(spliced(Buffer.from(text), splices))).verdict).toBe('valid');
  });

  test.each(['UTF-16', 'Shift_JIS', 'GB18030'])('both may be in %s and gzipped', async (label) => {
    const stored = (text: string) =>
      gzipSync(iconv.encode(`<?xml version="1.0" encoding="${label}"?>\n${text}`, label));
    const content = '<customer>日本</customer><quantity>1</quantity>';
    const { text, places } = marked(
      `\n<orders><order code="a" status="開">${content}</order><order code="b" ‸status="閉">${content}</order></orders>`,
    );
    const files = {
      'doc.xml': stored(text.slice(1)),
      'schema.gz': stored(source.replace('open', '開')),
    };
    const validation = await validate(files, { schemas: ['schema.gz'] });
    expect(placesIn(validation)).toEqual([`${places[0]} invalid-value`]);
    expect(wordsIn(validation)).toContain('cannot be "閉"; expected "開"');
  });
});

describe.each([
  [
    'XSD',
    xsd(
      `<xs:element name="box"><xs:complexType><xs:sequence><xs:element name="size"><xs:simpleType>
      <xs:restriction base="xs:int"><xs:maxInclusive value="9"/></xs:restriction>
    </xs:simpleType></xs:element></xs:sequence></xs:complexType></xs:element>`,
      'targetNamespace="urn:box" elementFormDefault="qualified"',
    ),
  ],
  [
    'RELAX NG',
    rng(
      `<start><element name="box"><element name="size">
      <data type="int"><param name="maxInclusive">9</param></data>
    </element></element></start>`,
      'ns="urn:box"',
    ),
  ],
])('namespaces and types in %s', (_, schema) => {
  const words = async (document: string) =>
    wordsIn(await validate({ schema, 'doc.xml': document }, { schemas: ['schema'] }));

  test("messages use the document's prefixes", async () => {
    const said = await words('<b:box xmlns:b="urn:box"/>');
    expect(said).toContain('<b:box> is incomplete; expected <b:size>');
    expect(said).not.toContain('urn:box');
  });

  test('a missing namespace is one error that names it', async () => {
    expect(await words('<box><size>1</size></box>')).toBe(
      '<box> is in no namespace, but schema expects it in the namespace "urn:box"\ngive it xmlns="urn:box"',
    );
  });

  test('a value is shown with its limit', async () => {
    expect(await words('<box xmlns="urn:box"><size>12</size></box>')).toMatch(
      /^<size> cannot be "12"; expected .*at most 9\n[^\n]*$/,
    );
  });
});

test('a key reference that leads nowhere is placed on its attribute, on one long line', async () => {
  const schema = xsd(`<xs:element name="r"><xs:complexType><xs:sequence>
    <xs:element name="n" maxOccurs="unbounded"><xs:complexType>
      <xs:attribute name="id" type="xs:int"/><xs:attribute name="to" type="xs:int"/>
    </xs:complexType></xs:element></xs:sequence></xs:complexType>
    <xs:key name="ids"><xs:selector xpath="n"/><xs:field xpath="@id"/></xs:key>
    <xs:keyref name="links" refer="ids"><xs:selector xpath="n"/><xs:field xpath="@to"/></xs:keyref>
    </xs:element>`);
  const nodes = Array.from({ length: 66_000 }, (_, id) => `<n id="${id}"/>`).join('');
  const { text, places } = marked(`<r>${nodes}<n id="-1" ‸to="-7"/><n ‸id="5"/></r>`);
  const validation = await validate({ schema, 'doc.xml': text }, { schemas: ['schema'] });
  expect(placesIn(validation)).toEqual([`${places[0]} unknown-key`, `${places[1]} duplicate-key`]);
});

test('RELAX NG faults are found through includes, overrides, lists, wildcards and interleave', async () => {
  const { text, places } = marked(`<r xmlns:x="urn:x">
    <b>1 2</b><x:any at="1"><deep/></x:any><a>new</a>
    ‸<a>old</a> ‸<b>1 x</b> ‸<c/> <e ‸n="0"/> <e n="1"/></r>`);
  const validation = await validate(
    {
      'doc.xml': text,
      'main.rng': rng(`<include href="parts/base.rng">
        <define name="a"><element name="a"><value>new</value></element></define></include>
        <define name="items" combine="interleave"><zeroOrMore><externalRef href="parts/e.rng"/></zeroOrMore></define>`),
      'parts/base.rng': rng(`<start><element name="r"><ref name="items"/></element></start>
        <define name="a"><element name="a"><value>old</value></element></define>
        <define name="items"><zeroOrMore><choice><ref name="a"/>
          <element name="b"><list><oneOrMore><data type="int"/></oneOrMore></list></element>
          <element><nsName ns="urn:x"/><ref name="any"/></element>
        </choice></zeroOrMore></define>
        <define name="any"><zeroOrMore><choice><attribute><anyName/></attribute>
          <element><anyName/><ref name="any"/></element></choice></zeroOrMore></define>`),
      'parts/e.rng': rng(`<start><element name="e"><attribute name="n">
        <data type="int"><except><value type="int">00</value></except></data></attribute></element></start>`),
    },
    { schemas: ['main.rng'] },
  );
  expect(placesIn(validation).map((place) => place.split(' ')[0])).toEqual(places);
});

test("faults in a DTD's own declarations and references are placed", async () => {
  const { text, places } =
    marked(`<!DOCTYPE a SYSTEM "‸a.dtd" [<!ELEMENT b ANY> ‸<!ELEMENT b EMPTY>]>
    <a ‸to="nowhere">‸&lost;</a>`);
  const dtd = '<!ELEMENT a ANY>\n<!ATTLIST a x ID #IMPLIED y ID #IMPLIED to IDREF #IMPLIED>';
  const validation = await validate({ 'doc.xml': text, 'a.dtd': dtd });
  const codes = ['invalid-dtd', 'invalid-dtd', 'unknown-key', 'not-valid'];
  expect(placesIn(validation)).toEqual(places.map((at, one) => `${at} ${codes[one]}`));
  expect(wordsIn(validation)).toContain('in a.dtd, line 2');
});
