import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Mapping } from '../../../src/core/change/mapping';
import { finish } from '../../../src/core/job';
import { RecoveryStore } from '../../../src/node/session/recovery/recovery-store';
import { folderWith, holdOpen } from '../support';
import { sourceOf } from '../../support/parse';

function storeWithRecord() {
  const folder = folderWith();
  const store = new RecoveryStore(folder.root);
  const file = { path: '/a.xml', size: 8, mtimeMs: 1.5, sourceBytes: 8 };
  const map = Mapping.of([{ from: 3, to: 4, length: 3 }]);
  finish(store.keep('key', { name: 'a.xml', source: sourceOf('<r>é\n</r>'), base: { file, map } }));
  return { folder, store, path: folder.path('recovered/key.edits') };
}

test('edits come back, until they are forgotten', () => {
  const { store } = storeWithRecord();
  expect(store.abandoned()).toMatchObject([
    {
      name: 'a.xml',
      edits: [{ from: 3, to: 4, insert: Buffer.from('é\n') }],
      whole: Buffer.from('<r>é\n</r>'),
    },
  ]);
  store.forget('key');
  expect(store.abandoned()).toEqual([]);
});

test('the edits of a Xylem that still runs are left to it', async () => {
  const { store, path } = storeWithRecord();
  const pid = await holdOpen(process.execPath, 60_000);
  writeFileSync(path, readFileSync(path, 'utf8').replace(/"pid":\d+/, `"pid":${pid}`));
  expect([store.abandoned(), store.notices]).toEqual([[], []]);
});

test.each([
  (text: string) => text.slice(0, -2),
  (text: string) => text.replace('"version":1', '"version":99'),
  () => '',
])('a damaged or newer record is set aside', (damage) => {
  const { folder, store, path } = storeWithRecord();
  writeFileSync(path, damage(readFileSync(path, 'utf8')));
  expect(store.abandoned()).toEqual([]);
  expect(store.notices).toEqual([expect.stringContaining('unreadable-')]);
  expect(readdirSync(folder.path('recovered'))).toEqual([expect.stringContaining('unreadable-')]);
});
