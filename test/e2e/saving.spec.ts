import { once } from 'node:events';
import {
  chmodSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import iconv from 'iconv-lite';
import { expect, test, Xylem } from './app';
import { answer, caretTo, expectOnDisk, question, saveAndExpect, type } from './editing';

for (const [encoding, label, mark] of [
  ['UTF-16LE', 'UTF-16', '\ufeff'],
  ['Shift_JIS', 'Shift_JIS', ''],
]) {
  test(`${label} with CRLF is saved as it was read`, async ({ app }) => {
    const bytes = (middle: string) =>
      iconv.encode(
        `${mark}<?xml version="1.0" encoding="${label}"?>\r\n<森>\r\n  <木>松${middle}</木>\r\n</森>\r\n`,
        encoding,
      );
    const path = app.write(`${label}.xml`, bytes(''));
    await app.open(path);
    await caretTo(app, '3:7');
    await type(app, 'と\n杉');
    await saveAndExpect(app, path, bytes('と\r\n  杉'));
  });
}

test('a character that the encoding lacks is named before anything is written', async ({ app }) => {
  const text = (label: string, middle: string) =>
    `<?xml version="1.0" encoding="${label}"?>\n<a>é${middle}</a>`;
  const path = app.write('latin.xml', Buffer.from(text('ISO-8859-1', ''), 'latin1'));
  await app.open(path);
  await caretTo(app, '2:5');
  await type(app, '€');
  await app.press('ControlOrMeta+S');
  await expect(question(app)).toContainText('U+20AC');
  await expectOnDisk(path, Buffer.from(text('ISO-8859-1', ''), 'latin1'));
  await answer(app, 'Write references');
  await expectOnDisk(path, Buffer.from(text('ISO-8859-1', '&#x20AC;'), 'latin1'));
  await type(app, 'ω');
  await app.press('ControlOrMeta+S');
  await answer(app, 'Save as UTF-8');
  await expectOnDisk(path, text('UTF-8', '&#x20AC;ω'));
  await expect(app.statusBar).toContainText('UTF-8');
});

test('an outside change reloads in place, or else is never overwritten silently', async ({
  app,
}) => {
  const path = app.write('shared.xml', '<a>first</a>');
  await app.open(path);
  writeFileSync(path, '<a>second one</a>');
  await expect(app.tree).toContainText('second one');
  await expect(app.verdict).toHaveText('Well-formed');

  await caretTo(app, '1:4');
  await type(app, 'my ');
  await expect(app.tree).toContainText('my second');
  writeFileSync(path, '<b/>');
  await expect(app.page.getByRole('alert')).toContainText('Another program has changed');
  await type(app, 'own ');
  await app.press('ControlOrMeta+S');
  await answer(app, 'Cancel');
  await expectOnDisk(path, '<b/>');
  await app.press('ControlOrMeta+S');
  await answer(app, 'Overwrite');
  await expectOnDisk(path, '<a>my own second one</a>');
  await expect(app.page.getByRole('alert')).toHaveCount(0);

  await type(app, 'lost ');
  await app.press('ControlOrMeta+R');
  await answer(app, 'Discard and reload');
  await expect(app.source).toHaveText('<a>my own second one</a>');
});

test('a failed write leaves the original whole and the edits available', async ({ app }) => {
  const [home, away] = [join(app.folder, 'home'), join(app.folder, 'away')];
  mkdirSync(home);
  const path = app.write('home/whole.xml', '<a/>');
  await app.open(path);
  await caretTo(app, '1:3');
  await type(app, 'b');
  renameSync(home, away);
  await app.press('ControlOrMeta+S');
  await expect(app.messages).toContainText('its folder does not exist');
  renameSync(away, home);
  // Root may write anywhere, and Windows ignores a folder's mode.
  if (process.getuid?.()) {
    chmodSync(home, 0o555);
    await app.press('ControlOrMeta+S');
    await expect(app.messages).toContainText('denied');
    chmodSync(home, 0o755);
  }
  await expectOnDisk(path, '<a/>');
  expect(readdirSync(home)).toEqual(['whole.xml']);
  await expect(app.tabs).toHaveAccessibleName('whole.xml, unsaved');
  await app.press('ControlOrMeta+W');
  await answer(app, 'Save');
  await expect(app.tabs).toHaveCount(0);
  await expectOnDisk(path, '<ab/>');
});

test('edits survive a kill, and closing the window asks about them', async ({ folder }) => {
  const [kept, changed] = [join(folder, 'kept.xml'), join(folder, 'changed.xml')];
  const store = join(folder, 'profile', 'recovered');
  const first = await Xylem.launch(folder);
  for (const path of [kept, changed]) {
    writeFileSync(path, '<a></a>');
    await first.open(path);
    await caretTo(first, '1:4');
    await type(first, 'saved ');
    await saveAndExpect(first, path, '<a>saved </a>');
    await type(first, 'unsaved');
  }
  mkdirSync(store, { recursive: true });
  const records = () => readdirSync(store).filter((name) => name.endsWith('.edits'));
  const isWhole = (name: string) =>
    readFileSync(join(store, name), 'utf8').includes('saved unsaved');
  await expect.poll(() => records().filter(isWhole)).toHaveLength(2);
  const killed = first.electron.process();
  killed.kill('SIGKILL');
  await once(killed, 'exit');
  rmSync(changed);
  writeFileSync(join(store, 'damaged.edits'), '{"vers');

  const app = await Xylem.launch(folder);
  await expect(app.messages).toContainText('could not be read');
  await expect(question(app)).toContainText('kept.xml');
  await answer(app, 'Restore');
  await expect(app.tabs.and(app.page.getByLabel('unsaved'))).toHaveCount(2);
  await app.tabs.filter({ hasText: 'changed.xml' }).click();
  await expect(app.source).toHaveText('<a>saved unsaved</a>');
  await app.press('ControlOrMeta+W');
  await answer(app, 'Don’t save');
  await expectOnDisk(kept, '<a>saved </a>');

  const closeWindow = () => app.inMain(({ app }) => app.quit());
  await closeWindow();
  await answer(app, 'Cancel');
  await expect(app.source).toHaveText('<a>saved unsaved</a>');
  const ended = once(app.electron.process(), 'exit');
  await closeWindow();
  await answer(app, 'Save');
  await ended;
  await expectOnDisk(kept, '<a>saved unsaved</a>');
  expect(records()).toEqual([]);
  expect(app.pageErrors).toEqual([]);
});

test('closing the window asks about a value that is still being typed', async ({ folder }) => {
  const path = join(folder, 'typing.xml');
  writeFileSync(path, '<a k="old"/>');
  const app = await Xylem.launch(folder);
  await app.open(path);
  await app.page.getByLabel('Value of k').fill('new');
  // Requests arrive in order. Without one more, the debugger could overtake the news of the typing.
  await app.page.evaluate("window.xylem.request('edit.unsaved', { id: 1 })");
  const ended = once(app.electron.process(), 'exit');
  await app.inMain(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].close());
  await answer(app, 'Save');
  await expectOnDisk(path, '<a k="new"/>');
  // macOS keeps an app without windows running.
  if (process.platform === 'darwin') await app.inMain(({ app }) => app.quit());
  await ended;
});
