import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, Xylem } from './app';

const SHOP = `<shop>
<order id="A" date="2026-05-01"><customer>Ann</customer><line qty="2" price="0.10"/></order>
<order id="B" date="2026-07-01"><customer>Bo, Jr</customer><line qty="1" price="0.20"/></order>
<order id="C" date="2026-08-01"><customer>Cy</customer><line qty="3" price="1.05"/></order>
</shop>`;

const type = (app: Xylem, text: string) => app.page.keyboard.type(text);
const optionsOf = (app: Xylem, name: string) =>
  app.page.getByRole('listbox', { name }).getByRole('option');
const value = (app: Xylem) => app.region('Value').locator('pre');
const height = async (app: Xylem) => (await app.find.boundingBox())!.height;

async function openShop(app: Xylem) {
  const path = app.write('shop.xml', SHOP);
  await app.open(path);
  await app.press('ControlOrMeta+F');
  return path;
}

async function exported(app: Xylem, format: string) {
  const path = join(app.folder, `results-${Date.now()}.${format}`);
  await app.willSaveAs(path);
  await app.page.getByLabel('Format of the results').selectOption(format);
  await app.button('Export results').click();
  await expect.poll(() => existsSync(path)).toBe(true);
  return readFileSync(path, 'utf8');
}

test('completes names and functions from the keyboard', async ({ app }) => {
  await openShop(app);
  const completions = optionsOf(app, 'Completions');
  await type(app, '//or');
  await expect(completions.first()).toContainText('order');
  await app.press('Tab');
  await type(app, '/');
  await expect(completions).toContainText(['customer', 'line', '@id', '@date']);
  await type(app, 'upp');
  await expect(completions).toContainText(['upper-case(xs:string?) as xs:string']);
  await app.press('ArrowDown');
  await expect(app.find).toHaveAttribute('aria-activedescendant', 'find-option-0');
  await app.press('Enter');
  await expect(app.page.getByRole('note', { name: 'Signature' })).toContainText('upper-case(');
  await type(app, 'cus');
  await app.press('Tab', ')', 'Enter');
  await expect(app.find).toHaveValue('//order/upper-case(customer)');
  await expect(app.results).toHaveText([/xs:string\s+ANN/, /BO, JR/, /CY/]);
});

test('grows with its lines, and marks an error on a later one', async ({ app }) => {
  await openShop(app);
  const oneLine = await height(app);
  await type(app, 'for $o in //order');
  await app.press('Shift+Enter');
  await type(app, 'return nosuch($o)');
  expect(await height(app)).toBeGreaterThan(1.5 * oneLine);
  await expect(app.page.getByRole('alert')).toContainText(/XPST0017.*Line 2/s);
  const mark = app.page.locator('search mark');
  await expect(mark).toContainText('nosuch');
  expect((await mark.boundingBox())!.y).toBeGreaterThan((await app.find.boundingBox())!.y + 15);

  await app.inMain(({ clipboard }) => clipboard.writeText('let $a := 0.1\r\nreturn $a + 0.2'));
  await app.press('ControlOrMeta+A', 'ControlOrMeta+V');
  await expect(app.find).toHaveValue('let $a := 0.1\nreturn $a + 0.2');
  await expect(app.region('Value')).toHaveText(/^0\.3\s+xs:decimal/);
});

test('says which version ran, and offers the other', async ({ app }) => {
  await openShop(app);
  await app.find.fill("//order[@date > '2026-06-01']");
  await expect(app.region('Panel').getByText('XPath 1.0', { exact: true })).toBeVisible();
  await app.button('Use XPath 3.1').click();
  await expect(app.results).toHaveCount(2);
  await expect(app.page.getByRole('radio', { name: '3.1' })).toBeChecked();
  await app.page.getByRole('radio', { name: '1.0' }).check();
  await expect(app.results).toHaveCount(0);
});

test('reads, selects, copies and exports results of any type', async ({ app }) => {
  const path = await openShop(app);
  await app.find.fill('(reverse(//customer), map { "a": [1, 2] }, 1.50)');
  await app.page.getByLabel('Kind of search').selectOption('XPath');
  await expect(app.results).toHaveCount(5);
  await app.find.press('Enter');
  await expect(app.statusBar).toContainText('Ln 4');
  await app.press('ArrowDown', 'End', 'ArrowUp');
  await expect.poll(async () => JSON.parse(await value(app).innerText())).toEqual({ a: [1, 2] });

  await app.find.fill('//order/string(customer)');
  await expect(app.results).toHaveCount(3);
  await app.results.first().click();
  await app.press('Shift+ArrowDown', 'ControlOrMeta+C');
  await expect.poll(() => app.clipboard()).toBe('Ann\nBo, Jr\n');
  await app.results.nth(2).click({ modifiers: ['ControlOrMeta'] });
  await app.results.nth(0).click({ modifiers: ['ControlOrMeta'] });
  expect(JSON.parse(await exported(app, 'json'))).toEqual(['Bo, Jr', 'Cy']);
  await app.results.first().click();
  await app.press('ControlOrMeta+A');
  await expect(app.results.and(app.page.locator('[aria-selected=true]'))).toHaveCount(3);
  expect(await exported(app, 'text')).toBe('Ann\nBo, Jr\nCy\n');
  expect(await exported(app, 'csv')).toBe('Ann\n"Bo, Jr"\nCy\n');
  expect(await exported(app, 'xml')).toMatch(/>Ann<.*>Bo, Jr<.*>Cy</s);

  await app.willSaveAs(path);
  await app.button('Export results').click();
  await expect(app.messages).toContainText('would replace their own document');
  expect(readFileSync(path, 'utf8')).toBe(SHOP);
});

test('an export has the results that are not listed, and a long value is read whole', async ({
  app,
}) => {
  await openShop(app);
  await app.find.fill('(1 to 120000)');
  await expect(app.region('Panel')).toContainText('The first 100,000 are listed');
  const numbers = Array.from({ length: 120_000 }, (_, at) => at + 1);
  expect((await exported(app, 'text')) === `${numbers.join('\n')}\n`).toBe(true);
  await app.find.fill('string-join(1 to 9000, " ")');
  await expect(value(app)).toHaveText(numbers.slice(0, 9000).join(' '));
});

test('a runaway query is stopped, or ends with an error', async ({ app }) => {
  await openShop(app);
  const panel = app.region('Panel');
  await app.find.fill('count((1 to 10000000000)[. mod 7 = 0])');
  await expect(app.page.getByRole('radiogroup', { name: 'XPath version' })).toBeVisible();
  await expect(panel).toContainText('Searching…');
  await app.press('Escape');
  await expect(panel).toContainText('Stopped before the end');

  await app.find.fill(`matches("${'a'.repeat(60)}!", "^(a+)+\\1$")`);
  await expect(panel).toContainText(/Searching…|false/);
  await app.find.fill('let $f := function($f) { 1 + $f($f) } return $f($f)');
  await expect(app.page.getByRole('alert')).toContainText('XPDY0130');
  await app.find.fill('count(//order)');
  await expect(value(app)).toHaveText('3');
});

test('reads other local files, from the folder of the document', async ({ app }) => {
  app.write('rates.xml', '<rates><rate>7</rate><rate>19</rate></rates>');
  await openShop(app);
  await app.find.fill('doc("rates.xml")//rate');
  await app.results.nth(1).click();
  await expect(value(app)).toHaveText('<rate>19</rate>');
});

test('the history outlives a restart, and can be cleared', async ({ folder }) => {
  const first = await Xylem.launch(folder);
  await openShop(first);
  for (const query of ['count(//order)', 'for $o in //order\nreturn 1']) {
    await first.find.fill(query);
    await first.press('Enter');
  }
  await expect(first.results).toHaveCount(3);
  await first.electron.close();

  const app = await Xylem.launch(folder);
  await app.find.fill('draft');
  await app.press('ArrowUp');
  await expect(app.find).toHaveValue('for $o in //order\nreturn 1');
  await app.press('ArrowUp');
  await expect(value(app)).toHaveText('3');
  await app.press('ArrowDown', 'ArrowDown');
  await expect(app.find).toHaveValue('draft');
  await app.press('Alt+ArrowDown');
  await expect(optionsOf(app, 'History')).toContainText(['for $o', 'count(', 'Clear']);
  await app.press('ArrowUp', 'Enter');
  await expect
    .poll(() => readFileSync(join(folder, 'profile/history.json'), 'utf8'))
    .not.toContain('order');
  await app.electron.close();
});
