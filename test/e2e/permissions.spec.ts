import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, linkSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { temporaryPathFor } from '../../src/node/save/temporary-names';
import { expect, test } from './app';
import { caretTo, expectOnDisk, saveAndExpect, type } from './editing';

test.skip(process.platform !== 'linux', 'getfacl and getfattr are for Linux');

const sh = (script: string, path: string) =>
  execFileSync('sh', ['-c', script, 'sh', path], { encoding: 'utf8' });
const metadata = (path: string) => sh('getfacl -pn "$1"; getfattr --absolute-names -d "$1"', path);

test('a save keeps the ACL and attributes, even of a file deleted meanwhile', async ({ app }) => {
  const path = app.write('private.xml', '<a></a>');
  sh('chmod 600 "$1"; setfacl -m u:1234:rw,g::--- "$1"; setfattr -n user.a -v b "$1"', path);
  const before = metadata(path);
  await app.open(path);
  await caretTo(app, '1:4');
  await type(app, 'one');
  await saveAndExpect(app, path, '<a>one</a>');
  expect(metadata(path)).toBe(before);
  await type(app, ' two');
  rmSync(path);
  await expect(app.page.getByRole('alert')).toContainText('deleted');
  await app.press('ControlOrMeta+S');
  await expect.poll(() => existsSync(path)).toBe(true);
  await expectOnDisk(path, '<a>one two</a>');
  expect(metadata(path)).toBe(before);
});

test('hard links stay linked, and undo reaches back past the save', async ({ app }) => {
  const path = app.write('linked.xml', '<a>old</a>');
  linkSync(path, `${path}.link`);
  await app.open(path);
  await caretTo(app, '1:4');
  await type(app, 'new');
  await saveAndExpect(app, `${path}.link`, '<a>newold</a>');
  await app.press('ControlOrMeta+Z');
  await saveAndExpect(app, `${path}.link`, '<a>old</a>');
});

test('opening a file removes what a killed save left beside it', async ({ app, folder }) => {
  const path = join(folder, 'killed.xml');
  writeFileSync(path, '<a/>');
  const ended = spawnSync(process.execPath, ['--version']).pid;
  const leftover = temporaryPathFor(path).replace(`-${process.pid}-`, `-${ended}-`);
  writeFileSync(leftover, '<a');
  await app.open(path);
  await expect.poll(() => existsSync(leftover)).toBe(false);
});
