import { expect, sample, test, type Xylem } from './app';

const tally = (app: Xylem) => app.page.getByRole('note', { name: 'Matches' });
const tick = (app: Xylem, name: string) => app.page.getByRole('checkbox', { name, exact: true });

test('finds text, marks it in the source and steps through it', async ({ app }) => {
  const text = '<r>\n<cafe n="Café"/>\n<a>CAFE</a>\n<a>cafe\u0301</a>\n</r>';
  await app.open(app.write('cafes.xml', text));
  await app.press('ControlOrMeta+F');
  await app.page.keyboard.type('café');
  await app.press('Enter');
  await expect(tally(app)).toHaveText('1 of 2');
  await expect(app.source.locator('.match')).toHaveText(['Café', 'cafe\u0301']);
  await app.press('Enter');
  await expect(app.statusBar).toContainText('Ln 4, Col 4');
  await app.press('F3');
  await expect(tally(app)).toHaveText('1 of 2');

  await tick(app, 'Accents').check();
  await expect(tally(app)).toHaveText('4 results');
  await tick(app, 'Names').uncheck();
  await tick(app, 'Attribute values').uncheck();
  await expect(app.results.locator('mark')).toHaveText(['CAFE', 'cafe\u0301']);
  await tick(app, 'Case').uncheck();
  await expect(tally(app)).toHaveText('1 result');
  await app.results.click();
  await expect(app.selected).toContainText('cafe\u0301');

  await app.find.press('Escape');
  await expect(app.source.locator('.match')).toHaveCount(0);
});

test('evaluates XPath, and explains errors and empty results', async ({ app }) => {
  await app.open(sample('orders.xml'));
  await app.find.fill('//order[@id="A-1017"]/customer');
  await expect(app.results).toHaveText([/17:5\s+customer.*Café Löwenzahn/]);
  await tick(app, 'Strict namespaces').check();
  await expect(tally(app)).toHaveText('No results');
  await tick(app, 'Strict namespaces').uncheck();

  await app.find.fill('sum(//order[1]//@quantity)');
  await expect(app.region('Value').locator('pre')).toHaveText('16');
  await app.button('Copy results').click();
  await expect.poll(() => app.clipboard()).toBe('16');

  await app.find.fill('//order/custmer');
  await expect(app.region('Panel').getByRole('note')).toContainText('customer');
  await app.find.fill('//order[nosuch(1)]');
  await expect(app.page.getByRole('alert').locator('mark')).toContainText('nosuch');
  await expect(app.find).toHaveAttribute('aria-invalid', 'true');
});

test('lists a screenful of many results, and counts them all', async ({ app }) => {
  await app.open(app.write('many.xml', `<r>\n${'<a>hit</a>\n'.repeat(120_000)}</r>`));
  await app.find.fill('hit');
  await expect(tally(app)).toHaveText('120,000 results');
  await expect(app.region('Panel')).toContainText('The first 100,000 are listed');
  expect(await app.results.count()).toBeLessThan(40);
  await app.press('ArrowDown', 'End');
  await expect(tally(app)).toHaveText('100,000 of 120,000');
  await expect(app.statusBar).toContainText('Ln 100,001, Col 4');
});

test('a runaway regular expression can be stopped', async ({ app }) => {
  await app.open(app.write('runaway.xml', `<r>${'a'.repeat(60)}!</r>`));
  await app.page.getByLabel('Kind of search').selectOption('Regex');
  await app.find.fill('(a+)+$');
  await expect(app.region('Panel')).toContainText('Searching…');
  await app.button('Stop').click();
  await expect(app.region('Panel')).toContainText('Stopped before the end');
  await app.find.fill('a{2}!');
  await expect(app.results.locator('mark')).toHaveText(['aa!']);
  await app.find.fill('a(');
  await expect(app.page.getByRole('alert')).toBeVisible();
});

test('the structure summary leads to the nodes on a path', async ({ app }) => {
  const text = '<r xmlns:p="urn:p">\n<a k="1">x</a>\n<a k="2"><p:b>y</p:b></a>\n</r>';
  await app.open(app.write('shape.xml', text));
  await app.press('ControlOrMeta+4');
  await expect(app.region('Overview')).toContainText(
    '4 elements on 3 paths · 2 attributes · depth 3',
  );
  await expect(app.region('Overview')).toContainText('urn:p');
  const paths = app.page.getByRole('listbox', { name: 'Paths' }).getByRole('option');
  await expect(paths).toHaveText(['r 1', 'a 2 x', '@k 2 1 · 2', 'p:b 1 y']);
  await app.press('End');
  await expect(app.selected).toContainText('p:b');
  await paths.nth(2).getByTitle('List these nodes').click();
  await expect(app.find).toHaveValue('/r/a/@k');
  await expect(app.results).toHaveCount(2);
});
