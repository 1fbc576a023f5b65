import { spawnSync } from 'node:child_process';
import { readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, type Locator } from '@playwright/test';
import { sandboxFlags } from '../../scripts/lib/display.js';
import { ROOT } from '../../scripts/lib/paths.js';
import { sample, test, Xylem } from './app';

const zoomOf = (app: Xylem) =>
  app.inMain(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].webContents.getZoomLevel());

test('the palette finds a command and runs it; shortcuts and About show', async ({ app }) => {
  const dialog = app.page.getByRole('dialog');
  await app.open(sample('orders.xml'));
  await app.press('ControlOrMeta+Shift+P');
  await dialog.getByRole('combobox').fill('zzz');
  await expect(dialog).toContainText('No command');
  await dialog.getByRole('combobox').fill('go to');
  await app.press('ArrowDown', 'ArrowUp', 'Enter');
  await expect(dialog).toHaveAccessibleName(/Go to line/i);
  await app.press('Escape', 'ControlOrMeta+/');
  await expect(dialog).toContainText(/Next Problem\s*F8/);
  await app.press('Escape', 'ControlOrMeta+Shift+P');
  await dialog.getByRole('option', { name: 'About Xylem' }).click();
  await expect(dialog).toContainText(/Version \d+\.\d+\.\d+ · Electron \d+/);
});

test('Escape, or a click elsewhere, cancels Go to Line', async ({ app }) => {
  const dialog = app.page.getByRole('dialog');
  const askForLine = async () => {
    await app.press('Control+G');
    await expect(dialog.getByRole('textbox')).toBeFocused();
    await app.page.keyboard.type('30');
  };
  const expectCancelled = async (focused: Locator) => {
    await expect(dialog).toHaveCount(0);
    await expect(focused).toBeFocused();
    await expect(app.statusBar).toContainText('Ln 1, Col 1');
  };
  await app.open(sample('orders.xml'));
  await expect(app.tree).toBeFocused();
  await askForLine();
  await app.press('Escape');
  await expectCancelled(app.tree);

  await app.press('ControlOrMeta+2');
  await expect(app.source).toBeFocused();
  await askForLine();
  await app.region('Details').getByRole('heading', { name: 'Details' }).click();
  await expectCancelled(app.source);

  await askForLine();
  await app.find.click();
  await expectCancelled(app.find);
});

test('tabs, problems and text fields have menus of their own', async ({ app }) => {
  await app.open(app.write('clicked.xml', '<a>\n<b>x & y</b>\n</a>'));
  await app.open(sample('orders.xml'));
  expect(await app.contextMenuOf(app.find)).toEqual(['cut', 'copy', 'paste']);
  expect(await app.contextMenuOf(app.tabs.first())).toEqual([
    'save',
    'saveAs',
    'reload',
    'reopen',
    'close',
  ]);
  await expect(app.tabs.first()).toHaveAttribute('aria-selected', 'true');

  expect(await app.contextMenuOf(app.problems.getByText('2:6'))).toContain('fix');
  await app.chooseInContextMenu('fix');
  await expect(app.source).toContainText('x &amp; y');
});

test('a second launch, and the open-file event, open in the running window', async ({ app }) => {
  app.write('second.xml', '<second/>');
  const args = [
    ...sandboxFlags(),
    `--user-data-dir=${join(app.folder, 'profile')}`,
    ROOT,
    'second.xml',
  ];
  const env = { ...process.env, TMPDIR: join(app.folder, 'tmp') };
  expect(
    spawnSync(process.env.XYLEM_ELECTRON!, args, { cwd: app.folder, env, timeout: 30_000 }).status,
  ).toBe(0);
  await expect(app.tree).toContainText('second');

  await app.inMain(
    ({ app }, path) => app.emit('open-file', { preventDefault() {} }, path),
    app.write('third.xml', '<third/>'),
  );
  await expect(app.tabs).toHaveText([/second.xml/, /third.xml/]);
  expect(app.electron.windows()).toHaveLength(1);
});

test('size, zoom, panes, theme and tabs come back at the next start', async ({ folder }) => {
  const files = ['one', 'two', 'gone', 'three'].map((name) => join(folder, `${name}.xml`));
  for (const file of files) writeFileSync(file, '<a><b/></a>');
  const first = await Xylem.launch(folder, files);
  await first.tabs.filter({ hasText: 'two.xml' }).click();
  await first.inMain(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].setSize(1010, 710));
  await first.press('ControlOrMeta+I', 'ControlOrMeta+5', 'ControlOrMeta+=', 'ControlOrMeta+,');
  await first.page.getByRole('dialog').getByText('Dark').click();
  await first.page.getByRole('dialog').getByRole('button', { name: 'Save' }).click();
  await expect.poll(() => zoomOf(first)).toBe(0.5);
  await expect.poll(() => first.inMain(({ nativeTheme }) => nativeTheme.themeSource)).toBe('dark');
  await first.electron.close();
  rmSync(files[2]);

  const next = await Xylem.launch(folder);
  await expect(next.tabs).toHaveText([/one.xml/, /two.xml/, /three.xml/]);
  await expect(next.tabs.nth(1)).toHaveAttribute('aria-selected', 'true');
  await expect(next.page.getByRole('tab', { name: 'Tokens' })).toHaveAttribute(
    'aria-selected',
    'true',
  );
  await expect(next.region('Details')).toHaveCount(0);
  await expect.poll(() => zoomOf(next)).toBe(0.5);
  const window = await next.inMain(({ BrowserWindow, nativeTheme }) => [
    ...BrowserWindow.getAllWindows()[0].getSize(),
    nativeTheme.themeSource,
  ]);
  expect(window).toEqual([1010, 710, 'dark']);
  await next.electron.close();

  writeFileSync(join(folder, 'profile/window.json'), '{"version": 1, "tabs": 7');
  const damaged = await Xylem.launch(folder);
  await expect(damaged.tabs).toHaveCount(0);
  await damaged.electron.close();
  expect(
    readdirSync(join(folder, 'profile')).filter((name) =>
      name.startsWith('window.json.unreadable'),
    ),
  ).toHaveLength(1);
});
