import {
  appendFileSync,
  readdirSync,
  readFileSync,
  rmSync,
  mkdirSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, sample, test, Xylem } from './app';

test('opens pasted text, a sample, a dropped file and a recent file', async ({ app }) => {
  await app.inMain(({ clipboard }) =>
    clipboard.writeText('<?xml version="1.0" encoding="UTF-16"?><é/>'),
  );
  await app.button('Paste XML').click();
  await expect(app.selected).toHaveText('é');
  await expect(app.verdict).toHaveText('Well-formed');
  await app.reset();

  await app.region('Samples').getByText('soap-response.xml').click();
  await expect(app.tree).toContainText('Out for delivery');

  const data = {
    items: [],
    files: [app.write('dropped.xml', '<dropped/>')],
    dragOperationsMask: 1,
  };
  const devtools = await app.page.context().newCDPSession(app.page);
  for (const type of ['dragEnter', 'dragOver', 'drop'] as const) {
    await devtools.send('Input.dispatchDragEvent', { type, x: 500, y: 200, data });
  }
  await expect(app.tabs).toHaveText(['soap-response.xml', 'dropped.xml']);
  await app.chooseInMenu('nextTab');
  await expect(app.tree).toContainText('Out for delivery');
  await app.reset();

  await app.region('Recent files').getByText('dropped.xml').click();
  await expect(app.selected).toHaveText('dropped');
});

test('names the cause of bad input, and stays usable', async ({ app }) => {
  await app.open(join(app.folder, 'absent.xml'));
  await expect(app.page.getByRole('alert')).toContainText('no such file');
  await app.open(join(app.folder, 'tmp'));
  await expect(app.page.getByRole('alert')).toContainText('folder');
  await app.open(app.write('empty.xml', ''));
  await expect(app.problems).toContainText('Empty file');
  await app.open(app.write('picture.xml', Buffer.from('89504e470d0a1a0a0000000d49484452', 'hex')));
  await expect(app.problems).toContainText('PNG');
  await app.open(
    app.write('cut.xml.gz', gzipSync(readFileSync(sample('orders.xml'))).subarray(0, 400)),
  );
  await expect(app.page.getByRole('alert')).toContainText('cut.xml.gz');
  await app.open(sample('orders.xml'));
  await expect(app.verdict).toHaveText('Well-formed');
});

test('reopens with another encoding, as MicroXML, and with external entities', async ({ app }) => {
  await app.open(app.write('legacy.xml', Buffer.from('<a>\xe4\xe0</a>', 'latin1')));
  await expect(app.verdict).toHaveText('1 error');
  await app.chooseInMenu('reopen');
  await app.page.getByLabel('Encoding').selectOption('windows-1251');
  await app.button('Reopen').click();
  await expect(app.selected).toContainText('да');
  await expect(app.statusBar).toContainText('windows-1251');

  app.write('part.txt', 'from the part');
  await app.open(
    app.write('whole.xml', '<!DOCTYPE a [<!ENTITY part SYSTEM "part.txt">]><a>&part;</a>'),
  );
  await expect(app.verdict).toHaveText('Well-formed, 1 warning');
  await expect(app.tree).not.toContainText('from the part');
  await app.press('F8');
  await app.button('Read external entities').click();
  await expect(app.tree).toContainText('from the part');

  await app.chooseInMenu('microxml');
  await expect(app.problems).toContainText('Not MicroXML');
});

test('notices a file that changes or vanishes', async ({ app }) => {
  const path = app.write('moving.xml', '<a><b>before</b></a>');
  await app.open(path);
  writeFileSync(path, '<a><c>after</c></a>');
  await expect(app.tree).toContainText('after');

  appendFileSync(path, '<!--more-->');
  await expect(app.tree).toContainText('more');
  await expect(app.verdict).toHaveText('Well-formed');
  rmSync(path);
  await expect(app.page.getByRole('alert')).toContainText('deleted or moved');
  await app.press('ControlOrMeta+R');
  await app.chooseInMenu('microxml');
  await expect(app.messages).toContainText('no longer on disk');
  await app.tree.getByText('after').click();
  await expect(app.region('Text')).toContainText('after');
});

test('starts with a file argument and a damaged store, and keeps new limits', async ({
  folder,
}) => {
  const profile = join(folder, 'profile');
  mkdirSync(profile);
  writeFileSync(join(profile, 'settings.json'), '{"version": 1, "sett');
  const app = await Xylem.launch(folder, [sample('orders.xml')]);
  await expect(app.tabs).toHaveText(['orders.xml']);
  await expect(app.messages).toContainText('could not be read');
  const aside = readdirSync(profile).find((name) => name.startsWith('settings.json.unreadable'))!;
  expect(readFileSync(join(profile, aside), 'utf8')).toBe('{"version": 1, "sett');

  const setDepth = async (depth: string) => {
    await app.chooseInMenu('settings');
    await app.page.getByLabel('Depth of nesting').fill(depth);
    await app.page.getByRole('dialog').getByRole('button', { name: 'Save' }).click();
  };
  await setDepth('2');
  await app.open(app.write('deep.xml', '<a><b><c><d/></c></b></a>'));
  await expect(app.problems).toContainText('Limit exceeded');
  await setDepth('50');
  await expect(app.verdict).toHaveText('Well-formed');
  await app.electron.close();

  expect(JSON.parse(readFileSync(join(profile, 'settings.json'), 'utf8'))).toMatchObject({
    version: 1,
    settings: { limits: { maxDepth: 50 } },
    recent: [join(folder, 'deep.xml'), sample('orders.xml')],
  });
});
