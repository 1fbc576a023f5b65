import { expect, test } from 'vitest';
import type { ParseOptions } from '../../../src/core/scan/options';
import { findingsOf, readerOf } from '../../support/parse';

const DOCUMENT = '<!DOCTYPE a SYSTEM "main.dtd"><a>&e;</a>';
const MAIN = '<!ENTITY % part SYSTEM "part.ent">%part;<!ATTLIST a k CDATA "v">';

const from = (files: Record<string, string>): ParseOptions => ({
  loadExternal: ({ systemId }) =>
    systemId in files ? { text: files[systemId], location: systemId } : { refused: 'it is gone' },
});
const withPart = (part: string) => from({ 'main.dtd': MAIN, 'part.ent': part });
const dtdOf = (options: ParseOptions, xml = DOCUMENT) => readerOf(xml, options).index.dtd;
const codesOf = (options: ParseOptions) =>
  findingsOf(DOCUMENT, options).diagnostics.map(({ code }) => code);

test('the same DTD is parsed once, and declares the same for each document', () => {
  const [first, second] = [1, 2].map(() => dtdOf(withPart('<!ENTITY e "one">')));
  expect(second).toEqual(first);
  expect(second.attributes.get('a')).toBe(first.attributes.get('a'));
});

test('a change in any of its files is seen', () => {
  dtdOf(withPart('<!ENTITY e "one">'));
  expect(dtdOf(withPart('<!ENTITY e "two">')).entities.get('e')?.text).toBe('two');
  expect(codesOf(from({ 'main.dtd': MAIN }))).toContain('dtd-not-read');
  expect(codesOf({})).toContain('dtd-not-read');
});

test('an internal subset and a lower limit still count', () => {
  const options = withPart('<!ENTITY e "one">');
  dtdOf(options);
  const own = dtdOf(options, DOCUMENT.replace('">', '" [<!ENTITY e "own">]>'));
  expect(own.entities.get('e')?.text).toBe('own');
  expect(codesOf({ ...options, limits: { maxEntityExpansion: 10 } })).toEqual(['limit-exceeded']);
});

test('an external entity that one document was allowed to read stays unread for the next', () => {
  const options = from({ 'main.dtd': '<!ENTITY e SYSTEM "secret">', secret: 'words' });
  for (let round = 0; round < 2; round++) {
    expect(dtdOf({ ...options, externalEntities: true }).entities.get('e')?.text).toBe('words');
    expect(dtdOf(options).entities.get('e')?.text).toBeUndefined();
  }
});
