import { expect, test } from 'vitest';
import { fromFile, validate } from '../../src/node';
import { declared, latin1, saved } from '../core/encoding/support';
import { folderWith } from './support';

test('takes files, text and bytes', async () => {
  const { path } = folderWith({
    'a.dtd': '<!ELEMENT a EMPTY>',
    'a.xml': '<!DOCTYPE a SYSTEM "a.dtd"><a/>',
  });
  const schemas = [path('a.dtd')];
  expect((await validate(fromFile(path('a.xml')))).verdict).toBe('valid');
  expect((await validate('<a>x</a>', { schemas })).verdict).toBe('invalid');
  expect((await validate(Buffer.from('<a/>'), { schemas })).verdict).toBe('valid');
});

test.each([
  ['text', declared('UTF-16', 'é & b')],
  ['UTF-16', saved(`\ufeff${declared('UTF-16', 'é & b')}`, 'UTF-16LE')],
  ['ISO-8859-1', latin1(declared('ISO-8859-1', 'é & b'))],
])('says why %s is not well-formed, and nothing else', async (_, source) => {
  expect(await validate(source)).toMatchObject({
    verdict: 'not-well-formed',
    findings: { diagnostics: [{ code: 'bare-ampersand', line: 2, column: 6 }] },
  });
});

test('says why a DTD that a catalog leads to is not well-formed', async () => {
  const { path } = folderWith({
    'a.dtd': '<!ELEMENT a (b,>',
    'catalog.xml': `<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">
      <system systemId="urn:a" uri="a.dtd"/></catalog>`,
  });
  const catalogs = [path('catalog.xml')];
  expect(await validate('<!DOCTYPE a SYSTEM "urn:a"><a/>', { catalogs })).toMatchObject({
    verdict: 'not-well-formed',
    findings: { errorCount: 1 },
  });
});

test("validations that overlap leave the caller's console as it was", async () => {
  const { error } = console;
  const document = '<!DOCTYPE a [<!ELEMENT a EMPTY>]><a/>';
  await Promise.all([validate(document), validate(document)]);
  expect(console.error).toBe(error);
});
