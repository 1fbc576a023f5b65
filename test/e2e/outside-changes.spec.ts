import { once } from 'node:events';
import { appendFileSync, readFileSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, Xylem } from './app';
import {
  answer,
  caretTo,
  expectOnDisk,
  question,
  saveAndExpect,
  type,
  willSaveTo,
} from './editing';

/** Too large to be copied into memory. */
const LARGE = `<r>\n${'<i>0123456789</i>\n'.repeat(1_000_000)}</r>\n`;
const banner = (app: Xylem) => app.page.getByRole('alert');
const setDate = (path: string, seconds = 1.6e9) => utimesSync(path, seconds, seconds);

async function typeInto(app: Xylem, path: string, text: string) {
  await app.open(path);
  await caretTo(app, '1:4');
  await type(app, text);
  await expect(app.page).toHaveTitle(/●/);
}

test('a touch is no conflict, and a rewrite of the same size and date is one', async ({ app }) => {
  const path = app.write('dated.xml', '<a>one</a>');
  setDate(path);
  await app.open(path);
  writeFileSync(path, '<a>two</a>');
  setDate(path);
  await expect(app.tree).toContainText('two');
  await typeInto(app, path, 'my ');
  setDate(path, 1.7e9);
  await saveAndExpect(app, path, '<a>my two</a>');
  setDate(path);
  await type(app, 'own ');
  await expect(app.tree).toContainText('my own');
  writeFileSync(path, '<a>my six</a>');
  setDate(path);
  await app.press('ControlOrMeta+S');
  await expect(question(app)).toContainText('changed by another program');
  await answer(app, 'Cancel');
  await expectOnDisk(path, '<a>my six</a>');
});

test('without room for a copy, the user is warned, and no edit is lost', async ({ folder }) => {
  const path = join(folder, 'large.xml');
  const mine = join(folder, 'mine.xml');
  writeFileSync(path, LARGE);
  const app = await Xylem.launch(folder);
  await app.inMain(
    (_, absent) => {
      process.env.TMPDIR = process.env.TEMP = absent;
    },
    join(folder, 'absent'),
  );
  await app.open(path);
  await caretTo(app, '1:4');
  await type(app, 'x');
  await expect(question(app)).toContainText('no room');
  await answer(app, 'Edit anyway');
  await expect(banner(app)).toContainText('no room');

  writeFileSync(path, LARGE.replaceAll('0123', 'abcd'));
  await expect(banner(app)).toContainText('cannot be saved');
  await app.press('ControlOrMeta+S');
  await answer(app, 'List my edits');
  await expect(app.source).toContainText('<edit offset="3" bytesRemoved="0"><![CDATA[x]]>');
  await app.tabs.first().click();

  writeFileSync(path, LARGE);
  appendFileSync(path, '<!-- more -->');
  await expect(banner(app)).toContainText('Another program has changed');
  await willSaveTo(app, mine);
  await app.button('Save mine as…').click();
  await expect(app.tabs.first()).toHaveAccessibleName('mine.xml');
  expect(readFileSync(mine, 'utf8') === LARGE.replace('<r>', '<r>x')).toBe(true);
  await app.reset();
  expect(app.pageErrors).toEqual([]);
  await app.electron.close();
});

test('closing the tab of a deleted file asks first', async ({ app }) => {
  const path = app.write('gone.xml', '<a>only here</a>');
  await app.open(path);
  rmSync(path);
  await app.press('ControlOrMeta+W');
  await expect(question(app)).toContainText('deleted or moved');
  await answer(app, 'Cancel');
  await app.inMain(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].close());
  await answer(app, 'Cancel');
  await app.press('ControlOrMeta+W');
  await answer(app, 'Save');
  await expect(app.tabs).toHaveCount(0);
  await expectOnDisk(path, '<a>only here</a>');
});

test('Save As onto an open file leaves one tab, and asks about its edits', async ({ app }) => {
  const [clean, edited] = [app.write('clean.xml', '<c></c>'), app.write('edited.xml', '<e></e>')];
  await app.open(clean);
  await typeInto(app, edited, 'theirs');
  await typeInto(app, app.write('source.xml', '<s></s>'), 'mine');
  await willSaveTo(app, clean);
  await app.press('ControlOrMeta+Shift+S');
  await expect(app.tabs).toHaveText(['edited.xml', 'clean.xml']);
  await expectOnDisk(clean, '<s>mine</s>');

  await willSaveTo(app, edited);
  await app.press('ControlOrMeta+Shift+S');
  await answer(app, 'Cancel');
  await expectOnDisk(edited, '<e></e>');
  await app.press('ControlOrMeta+Shift+S');
  await answer(app, 'Replace');
  await expect(app.tabs).toHaveText(['edited.xml']);
  await expectOnDisk(edited, '<s>mine</s>');
});

test('tabs and edits outlast the end of a Windows session, and a touch', async ({ folder }) => {
  const [small, large, gone, read] = ['small', 'large', 'gone', 'read'].map((name) => {
    writeFileSync(join(folder, `${name}.xml`), name === 'large' ? LARGE : `<a>${name}</a>`);
    return join(folder, `${name}.xml`);
  });
  const first = await Xylem.launch(folder);
  await first.open(read);
  await first.open(gone);
  rmSync(gone);
  await typeInto(first, large, 'x');
  await typeInto(first, small, 'my ');
  await expect(first.tree).toContainText('my small');
  const ended = once(first.electron.process(), 'exit');
  await first
    .inMain(({ BrowserWindow }) => {
      BrowserWindow.getAllWindows()[0].emit('session-end');
      process.kill(process.pid, 'SIGKILL');
    })
    .catch(() => undefined);
  await ended;
  setDate(small);
  setDate(large);

  const app = await Xylem.launch(folder);
  await answer(app, 'Restore');
  await expect(app.tabs.and(app.page.getByLabel('unsaved'))).toHaveCount(3);
  await expect(app.tabs).toHaveText(['read.xml', 'large.xml', 'small.xml', 'gone.xml']);
  await app.tabs.nth(2).click();
  await saveAndExpect(app, small, '<a>my small</a>');
  await app.tabs.nth(1).click();
  await app.press('ControlOrMeta+S');
  await expect(app.page).not.toHaveTitle(/●/);
  expect(readFileSync(large, 'utf8') === LARGE.replace('<r>', '<r>x')).toBe(true);
  await app.reset();
  await app.electron.close();
});

test('a verdict follows the schema’s files, and is withheld while edits are checked', async ({
  app,
}) => {
  const schema = (body: string) =>
    `<schema xmlns="http://www.w3.org/2001/XMLSchema">${body}</schema>`;
  const part = (type: string) =>
    app.write('part.xsd', schema(`<element name="a" type="${type}"/>`));
  part('string');
  app.write('main.xsd', schema('<include schemaLocation="part.xsd"/>'));
  const hint =
    'xmlns:i="http://www.w3.org/2001/XMLSchema-instance" i:noNamespaceSchemaLocation="main.xsd"';
  await app.open(app.write('follows.xml', `<a ${hint}>\ntext</a>`));
  await expect(app.verdict).toContainText('· valid against');
  rmSync(part('integer'));
  await expect(app.verdict).toContainText('not validated');
  part('integer');
  await expect(app.verdict).toContainText('not valid against');
  part('string');
  await expect(app.verdict).toContainText('· valid against');

  await caretTo(app, '2:1');
  await app.page.evaluate(() => {
    const seen: string[] = Object.assign(window, { seen: [] }).seen;
    const text = (selector: string) => document.querySelector(selector)?.textContent ?? '';
    const noteFrame = () => {
      if (text('.cm-content').includes('<text')) seen.push(text('[role=status]'));
      if (!seen.at(-1)?.includes('error')) requestAnimationFrame(noteFrame);
    };
    noteFrame();
  });
  await type(app, '<');
  await expect(app.verdict).toContainText('error');
  await expect.poll(() => app.page.evaluate('seen.at(-1)')).toContain('error');
  const seen = await app.page.evaluate<string[]>('seen');
  expect(seen.filter((text) => text.includes('Well-formed'))).toEqual([]);

  app.write('a.dtd', '<!ELEMENT a ANY><!ENTITY e "first">');
  await app.open(app.write('typed.xml', '<!DOCTYPE a SYSTEM "a.dtd"><a>&e;</a>'));
  await expect(app.verdict).toContainText('· valid against');
  app.write('a.dtd', '<!ELEMENT a EMPTY><!ENTITY e "second">');
  await expect(app.verdict).toContainText('not valid against');
  await expect(app.tree).toContainText('second');
});

test('shutdown waits for a typed value, and large files get back what still fits', async ({
  folder,
}) => {
  const [grown, rewritten] = [join(folder, 'grown.xml'), join(folder, 'rewritten.xml')];
  const first = await Xylem.launch(folder);
  for (const path of [grown, rewritten]) {
    writeFileSync(path, LARGE);
    await typeInto(first, path, 'x');
  }
  await first.open(first.write('field.xml', '<a k="old"/>'));
  await first.page.getByLabel('Value of k').fill('new');
  // Requests arrive in order, so main has heard of the typing after this one.
  await first.page.evaluate("window.xylem.request('edit.version', { id: 1 })");
  const isHeldUp = () =>
    first.inMain(({ BrowserWindow }) => {
      let isPrevented = false;
      const event = { preventDefault: () => (isPrevented = true) };
      BrowserWindow.getAllWindows()[0].emit('query-session-end', event);
      return isPrevented;
    });
  expect(await isHeldUp()).toBe(true);
  await expect(first.source).toHaveText('<a k="new"/>');
  await expect.poll(isHeldUp).toBe(false);
  const killed = first.electron.process();
  killed.kill('SIGKILL');
  await once(killed, 'exit');
  appendFileSync(grown, '<!-- more -->');
  writeFileSync(rewritten, '<b/>');

  const app = await Xylem.launch(folder);
  await answer(app, 'Restore');
  await expect(app.messages).toContainText('grown.xml has grown');
  await app.tabs.filter({ hasText: 'field.xml' }).click();
  await expect(app.source).toHaveText('<a k="new"/>');
  await app.tabs.filter({ hasText: 'Edits to rewritten.xml' }).click();
  await expect(app.source).toContainText('<![CDATA[x]]>');
  await app.tabs.filter({ hasText: 'grown.xml' }).click();
  await app.press('ControlOrMeta+S');
  await expect(app.page).not.toHaveTitle(/●/);
  expect(readFileSync(grown, 'utf8') === `${LARGE.replace('<r>', '<r>x')}<!-- more -->`).toBe(true);
  await app.reset();
  await app.electron.close();
});
