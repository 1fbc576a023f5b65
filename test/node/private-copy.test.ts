import {
  closeSync,
  fstatSync,
  readdirSync,
  readFileSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { openPrivateCopy } from '../../src/node/resources/private-copy';
import { folderWith, onWindows } from './support';

async function contentOf(copying: Promise<number | undefined>) {
  const fd = (await copying)!;
  const content = readFileSync(fd);
  closeSync(fd);
  return content;
}

test.each([0, 1, 3_000_001])('a copy of %i bytes outlasts a change of the file', async (size) => {
  const bytes = Buffer.alloc(size, 'abcdefg');
  const path = folderWith({ 'a.xml': bytes }).path('a.xml');
  const copying = openPrivateCopy(path, size);
  await copying;
  writeFileSync(path, 'other');
  expect((await contentOf(copying)).equals(bytes)).toBe(true);
});

test('copying ends, at whatever moment the file shrinks', async () => {
  const bytes = Buffer.alloc(32_000_000, 'abcdefg');
  const path = folderWith({}).path('a.xml');
  for (const milliseconds of [0, 1, 2, 4, 8]) {
    writeFileSync(path, bytes);
    const copying = openPrivateCopy(path, bytes.length);
    for (const end = performance.now() + milliseconds; performance.now() < end;) await nextTurn();
    truncateSync(path, 700);
    expect((await contentOf(copying)).subarray(0, 700)).toEqual(bytes.subarray(0, 700));
  }
});

// Windows may list a deleted file until it is closed, which it is however the process ends.
test.skipIf(onWindows)(
  'a copy has no name while it is made, so a kill leaves nothing',
  async () => {
    const size = 32_000_000;
    const path = folderWith({ 'a.xml': Buffer.alloc(size, 'abcdefg') }).path('a.xml');
    const before = new Set(readdirSync(tmpdir()));
    const isOurs = (name: string) => !before.has(name) && name.startsWith(`xylem-${process.pid}-`);
    const copying = openPrivateCopy(path, size);
    const seen: string[] = [];
    while (!(await Promise.race([copying, nextTurn()])))
      seen.push(...readdirSync(tmpdir()).filter(isOurs));
    expect(seen).toEqual([]);
    const fd = (await copying)!;
    expect(fstatSync(fd)).toMatchObject({ nlink: 0, size });
    closeSync(fd);
  },
);
