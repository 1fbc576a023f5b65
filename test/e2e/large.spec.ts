import { existsSync, readdirSync, readlinkSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import type { Locator } from '@playwright/test';
import { expect, sample, test, type Xylem } from './app';

/** More rows than fit in the tallest element that Chromium allows. */
const CHILDREN = 2_000_000;

const rows = (count: number, end: string) =>
  `<list>${end}${Array.from({ length: count }, (_, at) => `<i n="${at + 1}"/>${end}`).join('')}</list>`;

async function dragScrollbar(app: Xylem, pane: Locator, share: number) {
  const track = (await pane.locator('.scrollbar').boundingBox())!;
  await pane.locator('.thumb').hover();
  await app.page.mouse.down();
  await app.page.mouse.move(track.x + 5, track.y + track.height * share, { steps: 4 });
  await app.page.mouse.up();
}

/** A small file that takes long to read: gzip members follow one another. */
function slowFile(app: Xylem, name: string, members: number) {
  const body = gzipSync('<i><j>text</j></i>\n'.repeat(500_000));
  return app.write(
    name,
    Buffer.concat([gzipSync('<list>'), ...Array(members).fill(body), gzipSync('</list>')]),
  );
}

test('reaches any of millions of children by keys, wheel, scrollbar and number', async ({
  app,
}) => {
  await app.open(app.write('wide.xml', rows(CHILDREN, '\n')));
  await app.press('End');
  await expect(app.selected).toHaveText(`i n="${CHILDREN}"`);
  await expect(app.source.getByText(`"${CHILDREN}"`)).toBeInViewport();

  await app.goTo('goToChild', '1,234,567');
  await expect(app.selected).toHaveText('i n="1234567"');
  await expect(app.statusBar).toContainText('Ln 1,234,568, Col 1');
  await expect(app.page.locator('.line-numbers .in-span')).toHaveText('1234568');

  const top = app.tree.getByRole('treeitem').first();
  const before = Number(await top.getAttribute('aria-posinset'));
  await app.tree.hover();
  await app.page.mouse.wheel(0, 22 * 100);
  await expect(top).toHaveAttribute('aria-posinset', String(before + 100));

  await dragScrollbar(app, app.region('Tree'), 1);
  await expect(app.tree.getByText(`"${CHILDREN}"`)).toBeInViewport();
  await dragScrollbar(app, app.region('Tree'), 0);
  await expect(top).toContainText('list');

  await dragScrollbar(app, app.page.locator('.source'), 1);
  await expect(app.source.getByText('list')).toBeInViewport();
  await expect(app.page.locator('.line-numbers').getByText(String(CHILDREN + 2))).toBeInViewport();
});

test('the source scrolls on across its windows, with true line numbers', async ({ app }) => {
  await app.open(app.write('lines.xml', rows(100_000, '\r\n')));
  await app.page.locator('.source').hover();
  const topLine = () =>
    app.page.locator('.source').evaluate((pane) => {
      const { x, y } = pane.getBoundingClientRect();
      const textAt = (left: number) => document.elementFromPoint(x + left, y + 14)!.textContent;
      return { label: Number(textAt(20)), number: Number(/^<i n="(\d+)"/.exec(textAt(300))?.[1]) };
    });

  // The height of lines not yet drawn is an estimate, so a long turn lands only near its aim.
  for (let line = 0; line < 18_000;) {
    await app.page.mouse.wheel(0, 900 * 19);
    await expect(async () => {
      const { label, number } = await topLine();
      expect(Math.abs(number - line - 900)).toBeLessThan(100);
      expect(label).toBe(number + 1);
      line = number;
    }).toPass({ intervals: [20], timeout: 10_000 });
  }
});

test('a long turn upwards stops at the edge of the window, and does not run on', async ({
  app,
}) => {
  await app.open(app.write('upwards.xml', rows(100_000, '\n')));
  await app.goTo('goToLine', '50001');
  await expect(app.source.getByText('"50000"')).toBeInViewport();
  await app.page.locator('.source').hover();
  await app.page.mouse.wheel(0, -200_000);
  await expect(app.source.getByText('"50000"')).toHaveCount(0);
  await expect
    .poll(() => app.page.locator('.cm-scroller').evaluate((pane) => pane.scrollTop))
    .toBeGreaterThan(1000);
  await expect(app.source).toContainText(/"4[6-8]\d{3}"/);
});

test('a jump colours all lines drawn, and its place is kept behind another tab', async ({
  app,
}) => {
  const uncoloured = app.source.locator('.cm-line:not(:has(.xml-name))');
  await app.open(app.write('first.xml', rows(100_000, '\n')));
  await app.goTo('goToLine', '20001');
  await expect(app.source.getByText('"20000"')).toBeInViewport();
  await expect(app.source.locator('.cm-line').first()).not.toBeInViewport();
  await expect(uncoloured).toHaveCount(0);

  await app.goTo('goToLine', '49901');
  await expect(app.source.getByText('"49900"')).toBeInViewport();
  await app.page.locator('.source').hover();
  await app.page.mouse.wheel(0, 100 * 19);
  await expect(app.source.getByText('"50000"')).toBeInViewport();
  // CodeMirror keeps the caret's line, however far away.
  await expect(uncoloured.filter({ hasNotText: '"49900"' })).toHaveCount(0);

  await app.goTo('goToLine', '50001');
  await expect(app.selected).toHaveText('i n="50000"');
  await app.open(sample('orders.xml'));
  await app.tabs.first().click();
  await expect(app.selected).toHaveText('i n="50000"');
  await expect(app.source.getByText('"50000"')).toBeInViewport();
  await app.press('ControlOrMeta+R');
  await expect(app.selected).toHaveText('i n="50000"');
  await expect(app.source.getByText('"50000"')).toBeInViewport();
});

test('goes to a column or an offset in a file that is one line', async ({ app }) => {
  const text = rows(500_000, '');
  await app.open(app.write('one-line.xml', text));
  await app.goTo('goToLine', `1:${text.indexOf('<i n="400000"') + 1}`);
  await expect(app.selected).toHaveText('i n="400000"');
  await expect(app.source.getByText('"400000"')).toBeInViewport();
  await app.goTo('goToLine', `@${text.indexOf('"77777"')}`);
  await expect(app.selected).toHaveText('i n="77777"');
  await expect(app.source.getByText('"77777"')).toBeInViewport();
});

test('colours the middle of a long CDATA section as CDATA', async ({ app }) => {
  await app.open(app.write('cdata.xml', `<a><![CDATA[${'<b c="d"> '.repeat(500_000)}]]></a>`));
  await app.goTo('goToLine', '@2500000');
  await expect(app.statusBar).toContainText('Col 2,500,001');
  await expect(app.source.locator('.xml-name')).toHaveCount(0);
  await expect(app.source.locator('.xml-cdata').first()).toContainText('<b c="d">');
});

test('groups many problems by cause, and counts those past the limit', async ({ app }) => {
  await app.open(app.write('faults.xml', `<a>\n<b c=d/>\n${'<b>x & y</b>\n'.repeat(30_000)}</a>`));
  await expect(app.verdict).toHaveText('30,001 errors');
  const group = app.problems.getByRole('treeitem').filter({ hasText: 'Unescaped "&"' });
  await expect(group).toContainText('30,000');
  await group.click();
  await app.press('ArrowRight', 'End');
  await expect(app.statusBar).toContainText('Ln 10,001, Col 6');
});

test('pauses, resumes and cancels a reading, and closing frees its files', async ({ app }) => {
  await app.startOpening(slowFile(app, 'endless.xml.gz', 200));
  await app.button('Pause reading').click();
  await app.tree.getByRole('treeitem').nth(3).click();
  await expect(app.region('XPath')).toContainText('/list/i[3]');
  await app.goTo('goToLine', '99,000,000');
  await app.button('Resume reading').click();
  await app.button('Cancel reading').click();
  await expect(app.page.getByRole('alert')).toContainText('Reading was cancelled');
  await expect(app.verdict).toHaveText('Not read to the end');
  await expect(app.statusBar).toContainText('Ln 3, Col 1');
  await app.tree.press('End');
  await expect(app.selected).toHaveAttribute('aria-posinset', /\d{4,}/);

  test.skip(process.platform !== 'linux', 'Open files are listed through /proc.');
  const pid = await app.inMain(() => process.pid);
  const heldFiles = () =>
    readdirSync(`/proc/${pid}/fd`)
      .filter((fd) => existsSync(`/proc/${pid}/fd/${fd}`))
      .map((fd) => readlinkSync(`/proc/${pid}/fd/${fd}`))
      .filter((path) => path.startsWith(app.folder) && /endless|\/tmp\/xylem[^/]*$/.test(path));
  expect(heldFiles()).toHaveLength(2);
  await app.reset();
  await expect.poll(heldFiles).toEqual([]);
});

test('Select All takes in what has not been read yet', async ({ app }) => {
  await app.startOpening(slowFile(app, 'unread.xml.gz', 20));
  await app.button('Pause reading').click();
  await app.source.click();
  await app.press('ControlOrMeta+A', 'x');
  await expect(app.messages).toContainText('once the file has been read');
  await app.button('Resume reading').click();
  await expect(app.source).toHaveText('x', { timeout: 60_000 });
  await expect(app.verdict).toContainText('error');
});

test('a line that has not been read yet is gone to once it has', async ({ app }) => {
  await app.startOpening(slowFile(app, 'ahead.xml.gz', 40));
  await app.button('Pause reading').click();
  await expect(app.region('XPath')).toContainText('/list');
  await app.goTo('goToLine', '19,000,000');
  await expect(app.messages).toContainText('once that part of the file has been read');
  await expect(app.statusBar).toContainText('Ln 1, Col 1');
  await app.button('Resume reading').click();
  await expect(app.statusBar).toContainText('Ln 19,000,000, Col 1', { timeout: 60_000 });
  await expect(app.page.locator('.line-numbers').getByText('19000000')).toBeInViewport();
});

test('a cancelled export leaves nothing behind', async ({ app, folder }) => {
  await app.startOpening(slowFile(app, 'unfinished.xml.gz', 200));
  await app.button('Cancel reading').click();
  await app.chooseInMenu('export');
  const dialog = app.page.getByRole('dialog');
  await dialog.getByRole('radio', { name: 'CSV' }).check();
  await expect(dialog).toContainText('not read to its end');
  await expect(dialog.getByRole('button', { name: 'Export…' })).toBeDisabled();
  await dialog.getByRole('radio', { name: 'XML' }).check();
  await app.exportTo(join(folder, 'out.xml'));
  await app.button('Pause export').click();
  await app.button('Cancel export').click();
  await expect(app.messages).toContainText('Export cancelled');
  expect(readdirSync(folder)).toEqual([]);
});

test('a worker that dies costs one tab', async ({ app }) => {
  await app.open(sample('orders.xml'));
  await app.inMain(() => {
    const { prototype } = process.getBuiltinModule('node:worker_threads').Worker;
    const { postMessage } = prototype;
    prototype.postMessage = function (message) {
      prototype.postMessage = postMessage;
      this.once('message', () => this.terminate()).postMessage(message);
    };
  });
  await app.open(slowFile(app, 'doomed.xml.gz', 200));
  await expect(app.page.getByRole('alert')).toContainText('stopped unexpectedly');
  await app.tabs.first().click();
  await app.tree.getByText('A-1020').click();
  await expect(app.region('Attributes')).toContainText('A-1020');
});
