import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from './app';
import { willSaveTo } from './editing';

const schema = (body: string) =>
  `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema">${body}</xs:schema>`;
const NUMBER = schema('<xs:element name="n" type="xs:integer"/>');
const naming = (address: string) =>
  `<n xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="${address}">7</n>`;

test('applies the schema that a document names, and shows its errors in every pane', async ({
  app,
}) => {
  await app.region('Samples').getByText('plants.xml').click();
  await expect(app.verdict).toHaveText(
    'Well-formed · not valid against plants.xsd (XSD): 3 errors',
  );
  await expect(app.source.locator('.fault').first()).toContainText('shady');
  await app.press('F8');
  await expect(app.problems.getByRole('treeitem', { selected: true })).toContainText('shady');
  await expect(app.selected).toContainText('p2');
  await expect(app.selected.getByRole('img', { name: 'error' })).toBeVisible();

  await app.button('Validate…').click();
  await app.page.getByRole('radio', { name: 'No schema' }).click();
  await expect(app.verdict).toHaveText('Well-formed');
  await expect(app.source.locator('.fault')).toHaveCount(0);
});

test('remembers the schema that was chosen for a file', async ({ app }) => {
  const [path, chosen] = [app.write('plain.xml', '<n>7</n>'), app.write('chosen.xsd', NUMBER)];
  await app.open(path);
  await app.press('F7');
  await app.willChoose(chosen);
  await app.button('Choose schema…').click();
  await expect(app.page.getByRole('radio', { name: 'A schema file' })).toBeChecked();
  await app.reset();
  await app.open(path);
  await expect(app.verdict).toHaveText('Well-formed · valid against chosen.xsd (XSD)');
  const stored = JSON.parse(readFileSync(join(app.folder, 'profile/settings.json'), 'utf8'));
  expect(stored.version).toBe(1);
  expect(stored.schemas[0]).toEqual({ document: path, choice: { use: 'file', path: chosen } });

  const copy = join(app.folder, 'plain-copy.xml');
  await willSaveTo(app, copy);
  await app.chooseInMenu('saveAs');
  await expect(app.tabs).toHaveText(['plain-copy.xml']);
  await app.reset();
  await app.open(copy);
  await expect(app.verdict).toHaveText('Well-formed · valid against chosen.xsd (XSD)');
});

test('for a remote address, offers the file beside the document', async ({ app }) => {
  app.write('near.xsd', NUMBER);
  await app.open(app.write('offered.xml', naming('https://schemas.invalid/near.xsd')));
  await expect(app.verdict).toHaveText('Well-formed · not validated: near.xsd was not read');
  await app.button('Use near.xsd beside the document').click();
  await expect(app.verdict).toHaveText('Well-formed · valid against near.xsd (XSD)');
});

test('a catalog leads from an address to a local file', async ({ app }) => {
  const address = 'https://schemas.invalid/far.xsd';
  app.write('mapped.xsd', NUMBER);
  const entry = `<system systemId="${address}" uri="mapped.xsd"/>`;
  const catalog = `<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">${entry}</catalog>`;
  await app.open(app.write('catalogued.xml', naming(address)));
  await expect(app.region('Schema not read')).toContainText('remote address');
  await app.press('F7');
  await app.willChoose(app.write('catalog.xml', catalog));
  await app.button('Choose catalog…').click();
  await expect(app.verdict).toContainText('· valid against mapped.xsd');
  await app.button('Remove').click();
  await expect(app.verdict).toContainText('not validated');
});

test('a document over the size limit is called not validated', async ({ app }) => {
  const text = `<!DOCTYPE n [<!ELEMENT n (#PCDATA)>]><n>${'large text\n'.repeat(9_100_000)}</n>`;
  await app.open(app.write('huge.xml', text));
  await expect(app.verdict).toHaveText(/^Well-formed · not validated.*(large|MB)/);
});

test('a schema that cannot be applied never gives "valid"', async ({ app }) => {
  const asserting = '<xs:complexType><xs:assert test="true()"/></xs:complexType>';
  app.write('broken.xsd', schema('<xs:element name="n" type="nothing"/>'));
  app.write('newer.xsd', schema(`<xs:element name="n">${asserting}</xs:element>`));
  const reasons = { missing: /was not read/, broken: /errors|broken/, newer: /XSD 1\.1/ };
  for (const [name, reason] of Object.entries(reasons)) {
    await app.open(app.write(`${name}-schema.xml`, naming(`${name}.xsd`)));
    await expect(app.verdict).toContainText('Well-formed · not validated');
    await expect(app.verdict).toContainText(reason);
  }
});
