// A file that Xylem has open, among other programs.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, openSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { readBytes } from '../../src/core/text/byte-source';
import { finish } from '../../src/core/job';
import { exportDocument } from '../../src/node/save/export';
import { isSameStamp, stampOf } from '../../src/node/resources/file-stamp';
import { IN_MEMORY_BYTES } from '../../src/node/resources/file-resource';
import { repairInput } from '../../src/node/jobs/repair-input';
import { saveChanges } from '../../src/node/save/writer';
import { EXCLUSIVE, folderWith, onWindows } from './support';

it.each([10, IN_MEMORY_BYTES])('others can save a file of %i bytes that a tab has open', (size) => {
  const { open, path, text } = folderWith({ 'a.xml': `<a>${'x'.repeat(size)}</a>`, new: '<b/>' });
  const input = open('a.xml', { shared: true });
  finish(input.load());
  if (onWindows) closeSync(openSync(path('a.xml'), EXCLUSIVE));
  expect(input.diskState()).toBe('same');
  renameSync(path('new'), path('a.xml'));
  expect(text('a.xml')).toBe('<b/>');
  if (onWindows && size > 10) expect(input.diskState()).toBe('shrunk');
  else {
    expect(input.diskState()).toBe('replaced');
    expect(Buffer.from(readBytes(input.source, 0, 4)).toString()).toBe('<a>x');
  }
});

it('a tab can still read a file that was deleted', () => {
  const { open, path } = folderWith({ 'a.xml': '<a/>' });
  const input = open('a.xml', { shared: true });
  rmSync(path('a.xml'));
  finish(input.load());
  expect(input.diskState()).toBe('vanished');
  expect(Buffer.from(readBytes(input.source, 0, 4)).toString()).toBe('<a/>');
});

it('an open file has the stamp of its path', () => {
  const { open, path } = folderWith({ 'a.xml': '<a/>' });
  const { store } = open('a.xml').descriptor;
  expect('file' in store && isSameStamp(store.file.stats, stampOf(path('a.xml')))).toBe(true);
});

it.each(['format', 'repair'])('%s does not bring back a file deleted meanwhile', (command) => {
  const { open, path, list } = folderWith({ 'a.xml': '<a><b>&</b></a>' });
  const [input, target] = [open('a.xml'), { path: path('a.xml') }];
  const { changes } = finish(repairInput(input));
  rmSync(target.path);
  const write = () =>
    command === 'format'
      ? finish(exportDocument(input, target))
      : finish(saveChanges(input, changes, target));
  expect(write).toThrow(/deleted meanwhile/);
  expect(list()).toEqual([]);
});

it('a file deleted while it is written stays deleted', () => {
  const { open, path, list } = folderWith({ 'a.xml': `<a>${'<b/>'.repeat(300_000)}</a>` });
  const job = exportDocument(open('a.xml'), { path: path('a.xml') });
  while (list().length < 2) job.next();
  rmSync(path('a.xml'));
  expect(() => finish(job)).toThrow(/deleted meanwhile/);
  expect(list().filter((name) => name !== 'a.xml')).toEqual([]);
});

it('a change made while the save waits for the file is not overwritten', async () => {
  const { open, path, text } = folderWith({ 'a.xml': '<a><b/></a>' });
  const input = open('a.xml');
  if (onWindows) {
    const script = `const fd = fs.openSync(process.argv[1], 'a'); console.log();
      setTimeout(() => fs.writeSync(fd, '<!---->'), 2000)`;
    await once(spawn(process.execPath, ['-e', script, path('a.xml')]).stdout, 'data');
  } else writeFileSync(path('a.xml'), '<!---->', { flag: 'a' });
  expect(() => finish(exportDocument(input, { path: path('a.xml') }))).toThrow(
    /changed by another/,
  );
  expect(text('a.xml')).toBe('<a><b/></a><!---->');
});
