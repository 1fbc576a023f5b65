import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, test, type Xylem } from './app';

const BLOCKS = 300;
const PER_BLOCK = 10_000;

/** Each block of records has one needle. It is gzip, so that it takes a while to read. */
function haystack(app: Xylem, name: string, start = '') {
  const hay = '<i><j>hay</j><k>more</k></i>\n'.repeat(PER_BLOCK - 1);
  const block = gzipSync(`<i><j>needle</j></i>\n${hay}`);
  const blocks = Array(BLOCKS).fill(block);
  return app.write(
    name,
    Buffer.concat([gzipSync(`<list>\n${start}`), ...blocks, gzipSync('</list>')]),
  );
}

async function openAndPause(app: Xylem, path: string) {
  await app.startOpening(path);
  await app.tree.waitFor();
  await app.button('Pause reading').click();
}

const LONG = { timeout: 60_000 };
const tally = (app: Xylem) => app.page.getByRole('note', { name: 'Matches' });

test('find shows what has been read, says that more is coming, and goes on', async ({ app }) => {
  await openAndPause(app, haystack(app, 'find.xml.gz'));
  await app.find.fill('needle');
  await expect(tally(app)).toHaveText(/^\d+\+ results$/);
  await expect(app.page.getByText('More is coming')).toBeVisible();
  await app.find.press('Enter');
  await expect(app.statusBar).toContainText('Ln 2, Col 7');
  await app.button('Resume reading').click();
  await expect(tally(app)).toHaveText(`1 of ${BLOCKS}`, LONG);
  await expect(app.page.getByText('More is coming')).toHaveCount(0);
});

test('an XPath ends with the tree that recovery chose, not the one read so far', async ({
  app,
}) => {
  await openAndPause(app, haystack(app, 'unclosed.xml.gz', '<i>\n'));
  await app.find.fill('count(/list/i)');
  await expect(app.region('Value')).toContainText(/^1\s*For the part read so far/);
  await app.button('Resume reading').click();
  await expect(app.region('Value')).toContainText(String(BLOCKS * PER_BLOCK + 1), LONG);
  await expect(app.region('Value')).not.toContainText('so far');
});

test('the table shows the records read so far, and goes on', async ({ app }) => {
  await openAndPause(app, haystack(app, 'table.xml.gz'));
  await app.press('ControlOrMeta+3');
  await expect(app.grid).toContainText('needle');
  await expect(app.page.getByText(/rows so far/)).toBeVisible();
  await app.button('Resume reading').click();
  await expect(app.page.getByText('3,000,000 rows · 2 columns')).toBeVisible(LONG);
  await expect(app.page.getByText(/so far|More is coming/)).toHaveCount(0);
});

test('a filter that is typed while the file is read applies to all records', async ({ app }) => {
  const filler = gzipSync('<!--hay-->\n'.repeat(3 * PER_BLOCK));
  const records = Array.from({ length: BLOCKS }, (_, at) => [
    gzipSync(`<i n="${at}"/><i n="x"/>`),
    filler,
  ]);
  const parts = [gzipSync('<list>'), ...records.flat(), gzipSync('</list>')];
  await openAndPause(app, app.write('filter.xml.gz', Buffer.concat(parts)));
  await app.press('ControlOrMeta+3');
  await app.page.getByRole('searchbox', { name: 'Filter all columns' }).fill('99');
  await expect(app.page.getByText('filters apply once the file has been read')).toBeVisible();
  await app.button('Resume reading').click();
  await expect(app.page.getByText(`3 of ${2 * BLOCKS} rows`)).toBeVisible(LONG);
  await expect(app.grid).toContainText('299');
});

test('a search that is stopped while the file is read stays stopped', async ({ app }) => {
  await openAndPause(app, haystack(app, 'stopped.xml.gz'));
  await app.find.fill('needle');
  await expect(tally(app)).toHaveText(/\+ results$/);
  await app.find.press('Escape');
  await app.button('Resume reading').click();
  await expect(app.verdict).toHaveText('Well-formed', LONG);
  await expect(app.page.getByText('Stopped before the end.')).toBeVisible();
  await expect(tally(app)).toHaveText(/\+ results$/);
});

/** Presses Open, and lets the file chooser answer only after `type`, so that no row is there yet. */
async function typeAhead(app: Xylem, path: string | undefined, type: () => Promise<void>) {
  await app.inMain(({ dialog }, path) => {
    const answer = { canceled: !path, filePaths: path ? [path] : [] };
    dialog.showOpenDialog = () =>
      new Promise((resolve) => Object.assign(globalThis, { choose: () => resolve(answer) }));
  }, path);
  await app.press('ControlOrMeta+O');
  await type();
  await app.inMain(() => (globalThis as unknown as { choose(): void }).choose());
}

const LINES = `<list>\n${Array.from({ length: 500 }, (_, at) => `<i n="${at + 2}"/>\n`).join('')}</list>`;

test('Go to Line and typing in the source, before the first rows, are not lost', async ({
  app,
}) => {
  const path = app.write('typed-ahead.xml', LINES);
  await typeAhead(app, path, async () => {
    await app.press('Control+G', '3', '0', '9', 'Backspace', '0', 'Enter', 'End');
    await app.page.keyboard.type('<!-- Soon -->');
    await app.press('ControlOrMeta+S');
  });
  await expect
    .poll(() => readFileSync(path, 'utf8'))
    .toBe(LINES.replace('"300"/>', '"300"/><!-- Soon -->'));
});

test('keys for the tree and for find, before the first rows, go to the new tab', async ({
  app,
}) => {
  await app.open(app.write('former.xml', '<former>42</former>'));
  await typeAhead(app, app.write('found-ahead.xml', LINES), async () => {
    await app.press('ArrowDown', 'ArrowDown', 'ControlOrMeta+F');
    await app.page.keyboard.type('42');
  });
  await expect(app.selected).toHaveText('i n="3"');
  await app.page.keyboard.type('0');
  await expect(app.find).toHaveValue('420');
  await expect(tally(app)).toHaveText('1 result');
});

test('keys that were meant for a cancelled file chooser change nothing', async ({ app }) => {
  await app.open(app.write('untouched.xml', '<a/>'));
  await app.source.click();
  await typeAhead(app, undefined, () => app.page.keyboard.type('name'));
  await expect(async () => {
    await app.press('ControlOrMeta+F');
    await expect(app.find).toBeFocused({ timeout: 500 });
  }).toPass();
  await expect(app.source).toHaveText('<a/>');
});
