import { expect, sample, test } from './app';

test('walks the tree by keyboard, and reads attributes, text and path', async ({ app }) => {
  await app.open(sample('orders.xml'));
  await expect(app.verdict).toHaveText('Well-formed');
  await expect(app.selected).toContainText('orders');
  await expect(app.tree).toBeFocused();

  await app.press('ArrowDown', 'ArrowDown');
  await expect(app.selected).toContainText('id="A-1017"');
  await expect(app.selected).toHaveAttribute('aria-expanded', 'false');
  await expect(app.region('Attributes').getByRole('definition')).toHaveText([
    'A-1017',
    'shipped',
    '2025-03-03',
  ]);
  await expect(app.region('Namespaces in scope')).toContainText('urn:example:shipping:1');

  await app.press('ArrowRight', 'ArrowRight');
  await expect(app.selected).toHaveAttribute('aria-level', '3');
  await expect(app.region('Text')).toContainText('Café Löwenzahn');
  await app.press('ControlOrMeta+Shift+C');
  await expect.poll(() => app.clipboard()).toMatch(/^\/orders\/order\[2\]\/customer(\[1\])?$/);

  await app.press('ArrowLeft', 'ArrowLeft', 'End');
  await expect(app.selected).toContainText('A-1027');
  await expect(app.selected).toHaveAttribute('aria-posinset', '12');
});

test("a row's arrow folds it, and moves the selection only if that is hidden", async ({ app }) => {
  const records = Array.from({ length: 70 }, (_, at) => `<r n="${at}"><a>a${at}</a><b/></r>`);
  await app.open(app.write('records.xml', `<all>\n${records.join('\n')}\n</all>`));
  const row = (text: string) => app.tree.getByRole('treeitem').filter({ hasText: text }).first();
  const fold = async (text: string, isExpanded: boolean) => {
    await row(text).locator('.twisty').click();
    await expect(row(text)).toHaveAttribute('aria-expanded', `${isExpanded}`);
  };
  await row('n="3"').click();
  for (const isExpanded of [true, false]) {
    await fold('n="1"', isExpanded);
    await expect(app.selected).toContainText('n="3"');
  }
  await fold('n="5"', true);
  await expect(app.selected).toContainText('n="3"');
  await expect(app.statusBar).toContainText('Ln 5, Col 1');

  await row('a a5').click();
  await expect(app.statusBar).toContainText('Ln 7, Col 10');
  await fold('n="5"', false);
  await expect(app.selected).toContainText('n="5"');
  await expect(app.statusBar).toContainText('Ln 7, Col 1');
  await expect(app.statusBar).not.toContainText('Col 10');
});

test('shows decoded values, and markup only as text', async ({ app }) => {
  const markup = '&lt;img src="x"&gt;';
  await app.open(app.write('markup.xml', `<a title='${markup} &#x1F333;'>${markup}</a>`));
  await expect(app.region('Attributes').getByRole('definition')).toHaveText('<img src="x"> 🌳');
  await expect(app.selected).toContainText('<img src="x">');
  await expect(app.page.locator('img[src=x]')).toHaveCount(0);
});

test('source, tree and tokens share one selection', async ({ app }) => {
  await app.open(app.write('shared.xml', '<a>\r\n  <b>🌳🌳<c id="7"/></b>\r\n</a>\r\n'));
  await app.source.getByText('id', { exact: true }).click();
  await expect(app.selected).toHaveText('c id="7"');
  await app.press('Home', ...Array(5).fill('ArrowRight'));
  await expect(app.statusBar).toContainText('Ln 2, Col 8');
  await expect(app.page.getByTitle('Byte offset 18.')).toBeVisible();

  await app.press('ControlOrMeta+5');
  const tokens = app.page.getByRole('listbox', { name: 'Tokens' });
  await expect(tokens.getByRole('option', { selected: true })).toContainText('<c id="7"/>');
  await tokens
    .getByRole('option')
    .filter({ hasText: /elementStart\s*<b/ })
    .click();
  await expect(tokens.getByRole('option', { selected: true })).toContainText('2:3');
  await expect(app.selected).toContainText('b');
  await app.press('ControlOrMeta+2', 'ControlOrMeta+A', 'ControlOrMeta+C');
  await expect.poll(() => app.clipboard()).toBe('<a>\r\n  <b>🌳🌳<c id="7"/></b>\r\n</a>\r\n');
});

test('F8 and a click lead to each fault, with its help', async ({ app }) => {
  await app.open(sample('broken-feed.xml'));
  await expect(app.verdict).toHaveText('5 errors');
  await expect(app.source.locator('.fault')).not.toHaveCount(0);

  await app.press('F8');
  await expect(app.statusBar).toContainText('Ln 8, Col 29');
  await expect(app.selected).toContainText('Pruning apples');
  await expect(app.page.getByRole('complementary')).toContainText('&amp;');
  await app.press('F8');
  await expect(app.statusBar).toContainText('Ln 9, Col 47');
  await app.press('Shift+F8', 'Shift+F8');
  await expect(app.statusBar).toContainText('Ln 20,');

  await app.problems.getByText('15:').click();
  await expect(app.selected).toContainText('enclosure');
});

test('escapes and unescapes as one types', async ({ app }) => {
  await app.press('ControlOrMeta+Shift+T');
  const [input, result] = ['Input', 'Result'].map((name) =>
    app.page.getByRole('textbox', { name }),
  );
  await input.fill('salt & <pepper>');
  await expect(result).toHaveValue('salt &amp; &lt;pepper&gt;');
  await app.button('Copy').click();
  await expect.poll(() => app.clipboard()).toBe('salt &amp; &lt;pepper&gt;');

  await input.fill('bell \u0007');
  await expect(app.page.getByRole('alert')).toContainText('U+0007');

  await app.page.getByRole('radio', { name: 'Unescape' }).check();
  await input.fill('1 &lt; 2 &#x1F333;');
  await expect(result).toHaveValue('1 < 2 🌳');
  await app.button('Close panel').click();
});
