import { closeSync, openSync, utimesSync, writeSync } from 'node:fs';
import { expect, test } from 'vitest';
import { IN_MEMORY_BYTES } from '../../../src/node/resources/file-resource';
import { insert, sessionWith } from './session';

const TEXT = `<r>${'x'.repeat(IN_MEMORY_BYTES)}</r>`;
const DATE = new Date(2020, 0, 1);

function overwriteKeepingDate(path: string) {
  const fd = openSync(path, 'r+');
  writeSync(fd, 'y', 10);
  closeSync(fd);
  utimesSync(path, DATE, DATE);
}

async function openLarge() {
  const session = sessionWith({ 'a.xml': TEXT });
  const path = session.folder.path('a.xml');
  utimesSync(path, DATE, DATE);
  return { ...session, path, document: await session.open('a.xml') };
}

test('a large file can be edited before its checksums are taken, and is then protected', async () => {
  const { document, path, save, folder } = await openLarge();
  expect(document.reading.known!.checksums).toBeUndefined();
  insert(document, 3, '<b/>');
  await document.draft!.original.idle;
  expect(document.draft!.original.state).toBe('safe');
  overwriteKeepingDate(path);
  expect(await save(document)).toEqual({ outcome: 'conflict' });
  expect(await save(document, { overwrite: true })).toEqual({ outcome: 'saved' });
  expect(folder.text('a.xml') === TEXT.replace('<r>', '<r><b/>')).toBe(true);
});

test.each(['before', 'after'])(
  'a rewrite that keeps size and date is noticed %s the checksums are taken',
  async (when) => {
    const { document, path } = await openLarge();
    const known = document.reading.known!;
    if (when === 'after') await known.work;
    overwriteKeepingDate(path);
    expect(await known.compare()).toBe('changed');
  },
);
