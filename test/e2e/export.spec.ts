import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from './app';

const DOCUMENT = `<?xml version="1.0" encoding="UTF-8"?><a><b x='1'>é 木</b><c/></a>`;

test('previews and exports with the chosen indentation', async ({ app }) => {
  const original = app.write('compact.xml', DOCUMENT);
  await app.open(original);
  await app.button('Export…').click();
  await app.page.getByLabel('Spaces per level').fill('3');
  const expected = `<?xml version="1.0" encoding="UTF-8"?>\n<a>\n   <b x='1'>é 木</b>\n   <c/>\n</a>\n`;
  await expect.poll(() => app.region('Preview').textContent()).toBe(expected);

  const path = join(app.folder, 'indented.xml');
  await app.exportTo(path);
  await expect(app.messages).toContainText('Exported indented.xml');
  expect(readFileSync(path, 'utf8')).toBe(expected);
  expect(readFileSync(original, 'utf8')).toBe(DOCUMENT);
});

test('exports in another encoding, with other line ends', async ({ app }) => {
  await app.open(app.write('unicode.xml', DOCUMENT));
  await app.press('ControlOrMeta+E');
  await app.page.getByRole('radio', { name: 'Tab' }).check();
  await app.page.getByRole('radio', { name: 'CRLF' }).check();
  await app.page.getByLabel('Encoding').selectOption('ISO-8859-1');
  const path = join(app.folder, 'latin.xml');
  await app.exportTo(path);
  await expect(app.messages).toContainText('Exported latin.xml');
  expect(readFileSync(path, 'latin1')).toMatch(
    /^<\?xml [^>]*"ISO-8859-1"\?>\r\n<a>\r\n\t<b x='1'>é &#/,
  );
  expect(execFileSync('xmllint', ['--xpath', 'string(//b)', path]).toString().trim()).toBe('é 木');
});

test('exporting onto the open file shows the new one', async ({ app }) => {
  const path = app.write('in-place.xml', '<a>\n\n\n<b/></a>');
  await app.open(path);
  await app.press('ControlOrMeta+E');
  await app.page.getByRole('radio', { name: 'Minify' }).check();
  await app.exportTo(path);
  await expect(app.source.locator('.cm-line').first()).toHaveText('<a><b/></a>');
  await expect(app.page.getByRole('alert')).toHaveCount(0);
});

test('pasted text is exported as UTF-8, with a declaration only if it had one', async ({ app }) => {
  const cases = [
    ['<é/>', '<é/>\n'],
    ['<?xml version="1.0" encoding="UTF-16"?><é/>', '<?xml version="1.0" encoding="UTF-8"?><é/>\n'],
  ];
  for (const [at, [pasted, expected]] of cases.entries()) {
    await app.inMain(({ clipboard }, text) => clipboard.writeText(text), pasted);
    await app.button('Paste XML').click();
    await app.chooseInMenu('export');
    await app.page.getByRole('radio', { name: 'Minify' }).check();
    const path = join(app.folder, `pasted-${at}.xml`);
    await app.exportTo(path);
    await expect(app.messages).toContainText(`Exported pasted-${at}.xml`);
    expect(readFileSync(path, 'utf8').replace('?>\n', '?>')).toBe(expected);
    await app.reset();
  }
});

test('a failed export names its cause and writes nothing', async ({ app }) => {
  await app.open(app.write('names.xml', '<木/>'));
  await app.press('ControlOrMeta+E');
  await app.exportTo(join(app.folder, 'no-folder', 'out.xml'));
  await expect(app.messages).toContainText(/Cannot write .*out\.xml/);

  const path = join(app.folder, 'unwritable.xml');
  await app.chooseInMenu('export');
  await app.page.getByLabel('Encoding').selectOption('ISO-8859-1');
  await app.exportTo(path);
  await expect(app.messages).toContainText('U+6728');
  expect(existsSync(path)).toBe(false);
});
