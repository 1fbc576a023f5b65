import { spawnSync } from 'node:child_process';
import { chmodSync, lstatSync, statSync, symlinkSync } from 'node:fs';
import { expect, it } from 'vitest';
import { SafeFile } from '../../src/node/save/safe-file';
import { temporaryPathFor } from '../../src/node/save/temporary-names';
import { folderWith, isRoot, onWindows } from './support';

function save(path: string) {
  const file = new SafeFile(path);
  file.write(Buffer.from('new'));
  file.commit();
}

it('leaves the target alone until the commit, and nothing behind on a discard', () => {
  const folder = folderWith({ a: 'old' });
  const file = new SafeFile(folder.path('a'));
  file.write(Buffer.from('new'));
  expect(folder.text('a')).toBe('old');
  file.discard();
  expect(folder.list()).toEqual(['a']);
});

it.skipIf(onWindows)('keeps permissions and symbolic links, dangling ones too', () => {
  const folder = folderWith({ a: 'old' });
  chmodSync(folder.path('a'), 0o664);
  symlinkSync('a', folder.path('link'));
  symlinkSync('b', folder.path('dangling'));
  save(folder.path('link'));
  save(folder.path('dangling'));
  expect([folder.text('a'), folder.text('b')]).toEqual(['new', 'new']);
  expect(statSync(folder.path('a')).mode & 0o777).toBe(0o664);
  expect(lstatSync(folder.path('link')).isSymbolicLink()).toBe(true);
  expect(folder.list()).toEqual(['a', 'b', 'dangling', 'link']);
});

it('removes a leftover only if its process ran on this machine and has ended', () => {
  const ended = spawnSync(process.execPath, ['--version']).pid;
  const running = temporaryPathFor('a');
  const leftover = running.replace(`-${process.pid}-`, `-${ended}-`);
  const kept = [running, leftover.replace('xylem-', 'xylem-elsewhere'), `.a.${ended}-x.tmp`];
  const folder = folderWith(Object.fromEntries([leftover, ...kept].map((name) => [name, 'half'])));
  save(folder.path('a'));
  expect(folder.list()).toEqual([...kept, 'a'].sort());
});

it('takes a name of the greatest length', () => {
  const folder = folderWith();
  const name = 'n'.repeat(onWindows ? 150 : 255);
  save(folder.path(name));
  expect(folder.text(name)).toBe('new');
});

it('names the cause of a failure', () => {
  const folder = folderWith();
  expect(() => save(folder.path('none/a'))).toThrow(/its folder does not exist/);
  expect(() => save(folder.root)).toThrow(/it is a folder/);
});

it.skipIf(isRoot)('respects a read-only file', () => {
  const folder = folderWith({ a: 'old' });
  chmodSync(folder.path('a'), 0o444);
  expect(() => save(folder.path('a'))).toThrow(/permission is denied/);
  expect(folder.text('a')).toBe('old');
});
