import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, sample, test, type Xylem } from './app';
import { caretTo } from './editing';

const STOCK = `<stock>
  <item id="007"><name>Pear</name><price>10</price></item>
  <item id="008"><name>=1+1</name><price>9.5</price></item>
  <item id="009"><name>Apple</name><price>100</price></item>
</stock>`;

const column = (app: Xylem, number: number) =>
  app.grid.locator(`[aria-selected][aria-colindex="${number + 1}"]`);
const chosen = (app: Xylem) => app.grid.getByRole('gridcell', { selected: true });

async function openTable(app: Xylem, name: string, text: string) {
  await app.open(app.write(name, text));
  await app.press('ControlOrMeta+3');
  await expect(app.grid).toBeFocused();
}

test('shares the selection with the tree, and copies a range as cells', async ({ app }) => {
  await openTable(app, 'stock.xml', STOCK);
  await expect(app.grid.getByRole('columnheader')).toHaveText(['#', /id/, 'name', 'price']);
  await app.press('ArrowDown', 'ArrowRight');
  await expect(app.selected).toHaveText(/name\s+Pear/);
  await app.press('Shift+ArrowDown', 'Shift+End');
  await expect(chosen(app)).toHaveText(['Pear', '10', '=1+1', '9.5']);
  await app.press('ControlOrMeta+C');
  await expect.poll(() => app.clipboard()).toBe("Pear\t10\n'=1+1\t9.5");
  await app.press('ControlOrMeta+A', 'ControlOrMeta+C');
  await expect.poll(() => app.clipboard()).toMatch(/^@?id\tname\tprice\n007\t/);

  await app.tree.getByText('Apple', { exact: true }).click();
  await expect(chosen(app)).toHaveText(['Apple']);
});

test('sorts and filters, and exports the rows as they are shown', async ({ app }) => {
  await openTable(app, 'sorted.xml', STOCK);
  const price = app.grid.getByRole('columnheader', { name: 'price' });
  await price.click();
  await expect(column(app, 3)).toHaveText(['9.5', '10', '100']);
  await price.click();
  await expect(price).toHaveAttribute('aria-sort', 'descending');
  await app.page.getByLabel('Filter price').fill('>=10');
  await expect(column(app, 2)).toHaveText(['Apple', 'Pear']);

  await app.press('ControlOrMeta+E');
  await expect(app.region('Preview')).toContainText('009,Apple,100');
  const preview = await app.region('Preview').textContent();
  const path = join(app.folder, 'stock.csv');
  await app.exportTo(path);
  await expect(app.messages).toContainText('2 records');
  expect(readFileSync(path, 'utf8')).toBe(preview);

  await app.page.getByLabel('Filter all columns').fill('quince');
  await app.button('Clear them').click();
  await expect(column(app, 1)).toHaveCount(3);
});

test('says which cells of a huge record were not read', async ({ app }) => {
  const record = (size: number) => `<r><a>first</a>${'<b>x</b>'.repeat(size)}<c>last</c></r>`;
  await openTable(app, 'huge.xml', `<all>${record(1)}${record(5000)}</all>`);
  await expect(column(app, 3)).toHaveText(['last', 'unread']);
});

test('shows any element as a table', async ({ app }) => {
  await app.open(sample('orders.xml'));
  await app.find.fill('//item');
  await app.press('Enter');
  await expect(app.selected).toContainText('TEA-014');
  await app.button('Show as Table').click();
  await expect(app.page.getByTitle('/orders/order/items/item')).toBeVisible();
  await expect(chosen(app)).toHaveText(['TEA-014']);
});

test('draws a screenful of a long and wide table, with columns that appear late', async ({
  app,
}) => {
  const wide = Array.from({ length: 400 }, (_, at) => `<c${at}>v${at}</c${at}>`).join('');
  const rows = Array.from({ length: 20_000 }, (_, at) => `<row n="${at}"/>\n`).join('');
  await openTable(app, 'wide.xml', `<t>${rows}<row n="last">${wide}</row></t>`);
  await expect(app.grid).toHaveAttribute('aria-colcount', '402');
  await app.press('ControlOrMeta+End');
  await expect(chosen(app)).toHaveText(['v399']);
  await expect(chosen(app)).toBeInViewport();
  await expect(app.selected).toContainText('c399');
  expect(await app.grid.getByRole('gridcell').count()).toBeLessThan(1500);
});

test('exports the document, an element or the records as JSON', async ({ app }) => {
  await app.open(app.write('json.xml', STOCK));
  await app.tree.getByRole('treeitem').filter({ hasText: '008' }).click();
  await expect(app.region('XPath')).toContainText('item[2]');
  const exported = async (name: string, ...choices: string[]) => {
    await app.chooseInMenu('export');
    for (const name of choices) await app.page.getByRole('radio', { name, exact: true }).check();
    await expect(app.region('Preview')).toContainText('"008"');
    await app.exportTo(join(app.folder, name));
    await expect(app.messages).toContainText(`Exported ${name}`);
    return readFileSync(join(app.folder, name), 'utf8');
  };
  expect(JSON.parse(await exported('all.json', 'JSON')).stock.item).toHaveLength(3);
  expect(JSON.parse(await exported('one.json', 'JSON', 'Selection')).item.price).toBe('9.5');
  const lines = (await exported('rows.ndjson', 'NDJSON')).trimEnd().split('\n');
  const toast = app.messages.getByText('Exported rows.ndjson: 3 records');
  await expect(toast).toBeVisible();
  await expect(toast).toBeHidden();
  expect(lines.map((line) => JSON.parse(line).name)).toEqual(['Pear', '=1+1', 'Apple']);
});

test('keeps its sort and filters when the file is read again', async ({ app }) => {
  await openTable(app, 'live.xml', STOCK);
  await app.grid.getByRole('columnheader', { name: 'name' }).click();
  await app.page.getByLabel('Filter price').fill('>=10');
  await expect(column(app, 2)).toHaveText(['Apple', 'Pear']);
  app.write('live.xml', STOCK.replace('Apple', 'Quince').replace('Pear', 'Yuzu'));
  await expect(column(app, 2)).toHaveText(['Quince', 'Yuzu']);
  await expect(app.page.getByLabel('Filter price')).toHaveValue('>=10');
});

test('exports the chosen records, sorted and filtered, after an edit or a reload', async ({
  app,
}) => {
  const notes = '<notes><note by="Ann"/><note by="Bob"/><note by="Bea"/><note by="Cy"/></notes>';
  const text = STOCK.replace('</stock>', `${notes}\n</stock>`);
  const path = app.write('edited.xml', text);
  const exported = async (name: string, format: string) => {
    await app.chooseInMenu('export');
    await app.page.getByRole('radio', { name: format, exact: true }).check();
    await app.exportTo(join(app.folder, name));
    await expect(app.messages).toContainText(`Exported ${name}`);
    return readFileSync(join(app.folder, name), 'utf8').replaceAll('\r', '');
  };
  await app.open(path);
  await caretTo(app, '5:10');
  await expect(app.selected).toContainText('Ann');
  await app.chooseInMenu('showAsTable');
  await app.grid.getByRole('columnheader', { name: /by/ }).click();
  await app.page.getByLabel('Filter all columns').fill('b');
  await expect(column(app, 1)).toHaveText(['Bea', 'Bob']);
  const json = await exported('filtered.json', 'JSON');
  expect(JSON.parse(json)).toEqual([{ '@by': 'Bea' }, { '@by': 'Bob' }]);

  // The record that the table was asked for goes, while the table is out of sight.
  await app.press('ControlOrMeta+2');
  await app.tree.getByRole('treeitem').filter({ hasText: 'Ann' }).click();
  await app.chooseInMenu('delete');
  await expect(app.source).not.toContainText('Ann');
  expect(await exported('edited.csv', 'CSV')).toMatch(/^@?by\nBea\nBob\n$/);

  await app.press('ControlOrMeta+S');
  await expect(app.page).not.toHaveTitle(/●/);
  app.write('edited.xml', text.replace('Ann', 'Abe'));
  await expect(app.source).toContainText('Abe');
  expect(await exported('reloaded.csv', 'CSV')).toMatch(/^@?by\nAbe\nBea\nBob\n$/);
});
