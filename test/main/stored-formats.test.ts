// The files in fixtures/format-1 were written by the first release. Never write them anew.
import { cpSync, readdirSync, readFileSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { finish } from '../../src/core/job';
import { fateOfFile, leadsToWhole } from '../../src/node/session/recovery/restore';
import { RecoveryStore } from '../../src/node/session/recovery/recovery-store';
import { SettingsStore } from '../../src/main/store';
import { windowFileIn } from '../../src/main/window-file';
import { folderWith } from '../node/support';
import { sourceOf } from '../support/parse';

function profile() {
  const folder = folderWith();
  cpSync(join(import.meta.dirname, 'fixtures/format-1'), folder.root, { recursive: true });
  // The process that wrote a record has ended, but another may have its number here.
  for (const name of readdirSync(folder.path('recovered'))) {
    const path = folder.path(`recovered/${name}`);
    writeFileSync(path, readFileSync(path, 'utf8').replace(/"pid":\d+/, `"pid":${process.pid}`));
  }
  const records = new RecoveryStore(folder.root).abandoned();
  const named = (name: string) => records.find((record) => record.name === name)!;
  return { folder, records, named };
}

test('settings.json opens whole, and a later write keeps all of it', () => {
  const { folder } = profile();
  const stored = JSON.parse(folder.text('settings.json'));
  const store = new SettingsStore(folder.root);
  expect(store.notices).toEqual([]);
  expect(store.settings).toMatchObject(stored.settings);
  expect(store.schemaOf(stored.schemas[0].document)).toEqual(stored.schemas[0].choice);
  store.setSettings(store.settings);
  expect(JSON.parse(folder.text('settings.json'))).toMatchObject(stored);
});

test('window.json opens whole', () => {
  const { folder } = profile();
  const stored = JSON.parse(folder.text('window.json'));
  expect(windowFileIn(folder.root).read()).toMatchObject(stored);
});

test('each kind of recovery record opens whole', () => {
  const { records, named } = profile();
  expect(records).toHaveLength(4);
  expect(named('Pasted 1').whole).toEqual(Buffer.from('<note>pasted</note>'));
  expect(named('order.xml').whole).toEqual(Buffer.from('<order>ripe pears</order>\n'));
  expect(named('latin.xml').edits).toEqual([{ from: 48, to: 48, insert: Buffer.from('thé, ') }]);
  expect(named('large.xml')).toMatchObject({
    base: { path: '/tmp/documents/large.xml', size: 4500009, mtimeMs: 1.7e12 },
    edits: [{ from: 7, to: 7, insert: Buffer.from('first ') }],
    whole: undefined,
  });
});

test('a record without a digest is matched to its file by its whole text, or else by the date', () => {
  const { folder, named } = profile();
  const order = named('order.xml');
  const path = folder.path('order.xml');
  const record = { ...order, base: { ...order.base!, path } };
  writeFileSync(path, '<order>pears</order>\n');
  expect(finish(fateOfFile(record))).toBe('same');
  expect(leadsToWhole(sourceOf('<order>pears</order>\n'), record)).toBe(true);
  expect(leadsToWhole(sourceOf('<order>plums</order>\n'), record)).toBe(false);
  expect(finish(fateOfFile({ ...record, whole: undefined }))).toBe('changed');
  utimesSync(path, 1.7e9, 1.7e9);
  expect(finish(fateOfFile({ ...record, whole: undefined }))).toBe('same');
});
