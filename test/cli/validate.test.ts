import { expect, test } from 'vitest';
import { order, ORDERS, rng } from '../node/schemas/support';
import { cliWith, jsonLines } from './support';

const DOCTYPE = '<!DOCTYPE orders SYSTEM "orders.dtd">\n';
const FILES = {
  ...ORDERS,
  'good.xml': `${DOCTYPE}<orders>${order('a')}</orders>`,
  'bad.xml': `${DOCTYPE}<orders/>`,
  'bare.xml': `<orders>${order('a')}</orders>`,
  'broken.xml': `${DOCTYPE}<orders>`,
};

test.each([
  ['--validate good.xml', 0, 'good.xml: well-formed, valid against orders.dtd (DTD)'],
  ['--validate bad.xml', 1, 'bad.xml: not valid against orders.dtd (DTD): 1 error'],
  ['bad.xml', 0, 'bad.xml: well-formed'],
  ['--validate broken.xml', 1, 'broken.xml: not validated: it is not well-formed: 1 error'],
  ['--validate bare.xml', 2, 'bare.xml: well-formed, but not validated: it names no schema'],
  [
    'bare.xml --schema gone.xsd',
    2,
    'bare.xml: well-formed, but not validated: gone.xsd was not read',
  ],
  [
    '--schema orders.rng --schema orders.xsd bare.xml',
    0,
    'bare.xml: well-formed, valid against orders.rng (RELAX NG) and orders.xsd (XSD)',
  ],
])('check %s exits %i', (line, status, summary) => {
  const result = cliWith(FILES).xylem(`check ${line}`);
  expect(result).toMatchObject({ status, stderr: '' });
  expect(result.stdout.trimEnd().split('\n').at(-1)).toBe(summary);
});

test('--json keeps well-formed and valid apart, and names the schema', () => {
  const { stdout } = cliWith(FILES).xylem(
    'check --json --validate good.xml bad.xml broken.xml bare.xml',
  );
  expect(jsonLines(stdout)).toMatchObject([
    { wellFormed: true, valid: true, errorCount: 0, schemas: [{ name: 'orders.dtd' }] },
    {
      wellFormed: true,
      valid: false,
      diagnostics: [{ code: 'missing-element', line: 2, column: 1 }],
    },
    { wellFormed: false, valid: null, verdict: 'not-well-formed' },
    { wellFormed: true, valid: null, verdict: 'no-schema', schemas: [] },
  ]);
});

test('standard input is validated', () => {
  const { stdout } = cliWith(FILES).xylem('check --json --schema orders.xsd -', '<orders/>');
  expect(jsonLines(stdout)).toMatchObject([{ valid: false, errorCount: 1 }]);
});

test('a catalog serves the parser without validation, and a missing one is an error', () => {
  const { xylem } = cliWith({
    'doc.xml': '<!DOCTYPE a SYSTEM "https://schemas.invalid/a.dtd"><a>&name;</a>',
    'names.dtd': '<!ENTITY name "Ada">',
    'catalog.xml': `<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">
      <system systemId="https://schemas.invalid/a.dtd" uri="names.dtd"/></catalog>`,
  });
  expect(xylem('check doc.xml').stdout).toContain('unresolved-entity');
  expect(xylem('check --catalog catalog.xml doc.xml').stdout).toBe('doc.xml: well-formed\n');
  expect(xylem('query --catalog catalog.xml string(a) doc.xml').stdout).toBe('Ada\n');
  expect(xylem('convert --catalog catalog.xml --to csv doc.xml').stdout).toBe('#text\nAda\n');
  for (const command of ['format', 'stats', 'tokens', 'repair'])
    expect(xylem(`${command} --catalog catalog.xml doc.xml`).stderr).not.toContain('unresolved');
  expect(xylem('check --catalog gone.xml doc.xml')).toMatchObject({
    status: 2,
    stderr: 'xylem: Cannot use the catalog gone.xml: there is no such file.\n',
  });
});

test('libxml2 itself writes nothing to the terminal', () => {
  const { xylem } = cliWith({
    'doc.xml': '<a to="nowhere"/>',
    'a.rng': rng(
      '<start><element name="a"><attribute name="to"><data type="IDREF"/></attribute></element></start>',
    ),
  });
  const result = xylem('check --schema a.rng doc.xml');
  expect(result).toMatchObject({ status: 1, stderr: '' });
  expect(result.stdout).toContain('doc.xml:1:4: error[unknown-key]');
});
