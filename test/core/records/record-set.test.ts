import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { finish } from '../../../src/core/job';
import { findRecords } from '../../../src/core/records/record-set';
import { readerOf } from '../../support/parse';
import { convert, ndjsonOf } from '../../support/records';

const sample = (name: string) => readFileSync(`samples/${name}.xml`, 'utf8');
const dependency = (id: string) =>
  `<dependency><groupId>org.example</groupId><artifactId>${id}</artifactId></dependency>`;
const POM = `<project><modules><module>a</module><module>b</module><module>c</module></modules>
  <dependencies>${dependency('x')}${dependency('y')}</dependencies><name>n</name></project>`;

describe("a document's own records, by stream and by index alike", () => {
  it.each([
    [sample('orders'), '/orders/order'],
    [sample('broken-feed'), '/rss/channel/item'],
    [sample('soap-response'), '/soap:Envelope/soap:Body/TrackParcelResponse/Parcel/Events/Event'],
    [POM, '/project/dependencies/dependency'],
    ['<urlset><url><loc>a</loc></url><url><loc>b</loc></url></urlset>', '/urlset/url'],
    ['<urlset><url><loc>a</loc></url></urlset>', '/urlset/url'],
    ['<users><user id="1"/></users>', '/users/user'],
    [
      '<users><user><n>A</n><tel>030 1234567</tel><tel>030 7654321</tel></user></users>',
      '/users/user',
    ],
    [
      '<rss><channel><title>News</title><item><id>1</id><c>a</c><c>b</c></item></channel></rss>',
      '/rss/channel/item',
    ],
    ['<texts><t>Hello <b>x</b> and <b>y</b></t></texts>', '/texts/t'],
    [
      '<rss><channel><title>t</title><item>first</item><item>second</item></channel></rss>',
      '/rss/channel/item',
    ],
    ['<list><title>A long title for a list</title><i>a</i><i>b</i></list>', '/list/i'],
    ['<order id="1"><note/></order>', '/order'],
    ['<a><order id="1"><notes><note xmlns="urn:n"/></notes></order></a>', '/a/order'],
    ['<!DOCTYPE a [<!ATTLIST a k CDATA "v">]><a><b/></a>', '/a'],
    ['<users/>', '/users/*'],
    ['<a xsi:type="t" xmlns:xsi="urn:x"><users>\n</users></a>', '/a/users/*'],
    ['<config><host>a</host></config>', '/config'],
    ['<config><host>a</host><port>1</port></config>', '/config'],
    ['<p>text <b><i>x</i></b></p>', '/p'],
    ['<event n="1"/>\n<event n="2"/>', '/event'],
  ])('%#', (xml, path) => {
    const indexed = finish(findRecords(readerOf(xml)));
    expect(indexed.path).toBe(path);
    expect(convert(xml, { to: 'csv' }).records).toMatchObject({ path, count: indexed.rows.length });
  });

  it('are none without an element', () => {
    expect(finish(findRecords(readerOf(''))).rows).toHaveLength(0);
  });
});

it.each(['<users/>', '<users>\n</users>', '<a><urlset xmlns="urn:s">\n  </urlset></a>'])(
  'the empty list %j gives no rows',
  (xml) => {
    expect([convert(xml, { to: 'csv' }).text, convert(xml, { to: 'ndjson' }).text]).toEqual([
      '',
      '',
    ]);
  },
);

it('keeps the data of an element around an empty one', () => {
  expect(ndjsonOf('<order id="1"><note/></order>')).toEqual([{ '@id': '1', note: '' }]);
});

it.each([
  ['<b><in n="1"/><in n="2"/><in n="3"/><out>4</out><out/></b>', [{ name: 'out', count: 2 }]],
  ['<b><in n="1"/><in n="2"/><out n="3"/></b>', [{ name: 'out', count: 1 }]],
  ['<b><title>t</title><owner id="1"/><in n="1"/><in n="2"/></b>', []],
])('names what may be records too in %s', (xml, leftOut) => {
  expect(convert(xml, { to: 'csv' }).records?.leftOut).toEqual(leftOut);
});

it.each([
  ['<module>b', '/project/modules/module', 3],
  ['<modules>', '/project/modules/module', 3],
  ['<project>', '/project/dependencies/dependency', 2],
  ['<groupId>', '/project/dependencies/dependency/groupId', 2],
  ['<name>', '/project/name', 1],
])('"Show as table" on %s gives %s', (text, path, count) => {
  const reader = readerOf(POM);
  const records = finish(findRecords(reader, reader.index.rowAt(POM.indexOf(text))));
  expect([records.path, records.rows.length]).toEqual([path, count]);
});

describe('records named by a path', () => {
  const XML = `<r xmlns:p="urn:p"><g><i n="1"><i n="2"/></i><p:k n="3"/></g><i n="4"/></r>`;
  it.each([
    ['i', '14'],
    ['//i', '14'],
    ['g/i', '1'],
    ['i/i', '2'],
    ['/r/i', '4'],
    ['/r/g/*', '13'],
    ['p:k', '3'],
    ['*:k', '3'],
    ['k', '3'],
    ['(//i)', '124'],
    ['//*[@n > 1 and @n < 4]', '23'],
  ])('%s', (records, numbers) => {
    expect(
      ndjsonOf(XML, { records })
        .map((record) => record['@n'])
        .join(''),
    ).toBe(numbers);
  });

  it.each([
    ['//i[', 'at character'],
    ['count(//i)', 'records must be elements'],
    ['//i/@n', 'records must be elements'],
    ['//i[@n = 9]', 'gives no records'],
  ])('are not given by %s', (records, message) => {
    expect(() => ndjsonOf(XML, { records })).toThrow(message);
  });

  it.each(['i', '(//i)'])('may stand in an entity: %s', (records) => {
    const xml = '<!DOCTYPE r [<!ENTITY e "<i>1</i>">]><r>&e;<i>2</i></r>';
    expect(ndjsonOf(xml, { records })).toEqual([{ '#text': '1' }, { '#text': '2' }]);
  });

  it('must exist', () => {
    expect(() => ndjsonOf(POM, { records: 'dependancy' })).toThrow('Did you mean "dependency"?');
    expect(() => ndjsonOf(POM, { records: '/module' })).toThrow('/project/dependencies/dependency');
    expect(() => ndjsonOf('<users/>', { records: 'member' })).toThrow('It has no records.');
  });
});
