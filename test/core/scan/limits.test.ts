import { expect, test } from 'vitest';
import { PullParser } from '../../../src/core';
import { pathOf } from '../../../src/core/xpath/path-of';
import { findingsOf, formatted, readerOf, repaired, tokensOf } from '../../support/parse';

const nested = (depth: number) => '<a>'.repeat(depth) + '</a>'.repeat(depth);
const tower = (levels: number, width: number, sign = '&') =>
  Array.from(
    { length: levels },
    (_, level) => `<!ENTITY e${level + 1} "${`${sign}e${level};`.repeat(width)}">`,
  ).join('');

test.each([
  ['--max-depth', nested(100_001), {}],
  ['--max-depth', nested(11), { maxDepth: 10 }],
  ['--max-name-length', `<${'a'.repeat(50_001)}/>`, {}],
  ['--max-name-length', '<a><b abcd="1"/></a>', { maxNameLength: 3 }],
  ['--max-entity-expansion', `<!DOCTYPE a [<!ENTITY e0 "ha">${tower(30, 10)}]><a>&e30;</a>`, {}],
  ['--max-entity-expansion', `<!DOCTYPE a [<!ENTITY e0 "">${tower(30, 10)}]><a b="&e30;"/>`, {}],
  [
    '--max-entity-expansion',
    `<!DOCTYPE a [<!ENTITY e0 "ha">${tower(30, 10)}<!ATTLIST a b CDATA "&e30;">]><a/>`,
    {},
  ],
  [
    '--max-entity-expansion',
    `<!DOCTYPE a [<!ENTITY e "${'x'.repeat(100_000)}">]><a>${'&e;'.repeat(1000)}</a>`,
    {},
  ],
  ...['<a>&bad;</a>', '<a b="&bad;"/>'].flatMap((root) =>
    ['&unknown;', '</stray>'].flatMap((problem) =>
      ['', 'SYSTEM "unread.dtd"'].map((id) => [
        '--max-entity-expansion',
        `<!DOCTYPE a ${id} [<!ENTITY e0 "ha">${tower(12, 10)}<!ENTITY bad "${problem}&e12;">]>${root}`,
        {},
      ]),
    ),
  ),
  ['nested more than 64', `<!DOCTYPE a [<!ENTITY e0 "ha">${tower(5000, 1)}]><a>&e5000;</a>`, {}],
])('past a limit, one error names it: %s', (name, xml, limits) => {
  const { diagnostics, stoppedEarly } = findingsOf(xml, { limits });
  const faults = diagnostics.filter(({ severity }) => severity !== 'note');
  expect(faults.map(({ code }) => code)).toEqual(['limit-exceeded']);
  expect(faults[0].message + faults[0].help).toContain(name);
  expect(stoppedEarly).toBe(true);
});

// Work that grew faster than the input would take minutes or years on each of these.
test.each([
  ['an end tag', `<a></a ${'x="1"'.repeat(60)} y z>`, 'unclosed-tag'],
  ['the declaration', `<?xml version${' ='.repeat(200_000)}?><a/>`, 'malformed-declaration'],
  ['its end', `<?xml version="1.0"${'\f'.repeat(400_000)}!?><a/>`, 'malformed-declaration'],
  ['a start tag', `<a ${'x="1"/'.repeat(30_000)}<b/>`, 'unclosed-tag'],
  [
    'the DOCTYPE',
    `<!DOCTYPE a [${`<?${'a'.repeat(200)} `.repeat(10_000)}]><a/>`,
    'malformed-doctype',
  ],
  [
    'an entity',
    `<!DOCTYPE a [<!ENTITY e "${'<?a '.repeat(300_000)}">]><a>&e;</a>`,
    'invalid-entity',
  ],
])('a slip that is repeated in %s is read in one pass', (_, xml, code) => {
  const parser = PullParser.from(xml, { recover: true });
  expect([...parser].at(-1)!.type).toBe('documentEnd');
  expect(parser.findings().countsByCode).toHaveProperty(code);
});

test('a limit can be raised', () => {
  expect(findingsOf(nested(300_000), { limits: { maxDepth: 300_000 } }).errorCount).toBe(0);
});

test('diagnostics past the limit are counted', () => {
  const findings = findingsOf(`<a>${'& '.repeat(50)}</a>`, { limits: { maxDiagnostics: 3 } });
  expect(findings).toMatchObject({ errorCount: 50, countsByCode: { 'bare-ampersand': 50 } });
  expect(findings.diagnostics.map(({ column }) => column)).toEqual([4, 6, 8]);
});

test('nothing recurses on depth', () => {
  const depth = 50_000;
  const deep = nested(depth);
  expect(tokensOf(deep)).toHaveLength(2 * depth + 2);
  expect(formatted(deep, { minify: true })).toBe(`${deep}\n`);
  expect(pathOf(readerOf(deep), { row: depth, part: 'node' })).toBe('/a'.repeat(depth));
  expect(repaired('<a>'.repeat(depth)).text).toBe(deep);
  const model = `<!DOCTYPE a [<!ELEMENT a ${'('.repeat(depth)}b${')'.repeat(depth)}>]><a/>`;
  expect(findingsOf(model).errorCount).toBe(0);
});

test('more names than the kernel can cache are still checked', () => {
  const tags = Array.from({ length: 6000 }, (_, n) => `<e${n} a${n}="1" b="2"></e${n}>`).join('');
  const { diagnostics } = findingsOf(`<r>${tags}${tags}<e5999 a5999="1" a5999="1"/></r>`);
  expect(diagnostics.map(({ code }) => code)).toEqual(['duplicate-attribute']);
});
