import { expect, test } from './app';

test('changes case, normalises and inspects the selection or typed text', async ({ app }) => {
  const choose = (name: string) => app.page.getByRole('radio', { name, exact: true }).check();
  const [input, result] = ['Input', 'Result'].map((name) =>
    app.page.getByRole('textbox', { name, exact: true }),
  );
  await app.open(app.write('hidden.xml', '<a>e\u0301\u200b</a>'));
  await expect(app.region('Text')).toBeVisible();
  await app.press('ControlOrMeta+Shift+T');
  await input.fill('istanbul Straße');
  await choose('Case');
  await app.page.getByLabel('Language').selectOption('Turkish');
  await expect(result).toHaveValue('İSTANBUL STRASSE');
  await choose('Fold');
  await expect(result).toHaveValue('istanbul strasse');

  await app.button('Use selection').click();
  await choose('Normalise');
  await expect(result).toHaveValue('é\u200b');
  await choose('Inspect');
  const characters = app.page.getByRole('table', { name: 'Characters' });
  await expect(characters.getByRole('row').last()).toHaveText(
    /U\+200B\s*ZERO WIDTH SPACE\s+invisible.*E2 80 8B\s*&#x200B;/,
  );
  await expect(characters).toContainText('not NFC');

  await app.source.click();
  await app.press('ControlOrMeta+A');
  await app.button('Use selection').click();
  await expect(input).toHaveValue('<a>e\u0301\u200b</a>');
  await choose('Escape');
});
