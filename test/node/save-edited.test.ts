import { chmodSync, lstatSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { gunzipSync, gzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { EditHistory } from '../../src/core/change/history';
import { finish } from '../../src/core/job';
import { stampOf } from '../../src/node/resources/file-stamp';
import { attachInput } from '../../src/node/resources/input';
import { saveConcern } from '../../src/node/save/save-concern';
import { saveEdited } from '../../src/node/save/writer';
import { Spool } from '../../src/node/resources/spool';
import { allOf } from '../core/edit/support';
import { folderWith, onWindows } from './support';

/** Opens a file, and replaces each `old` in its text. */
function edit(content: Uint8Array | string, old: string, insert: string, name = 'a.xml') {
  const folder = folderWith({ [name]: content });
  const original = folder.open(name);
  Array.from(original.chunks());
  const added = new Spool();
  const history = new EditHistory(original.source.size, added);
  const text = allOf(original.source).toString('latin1');
  const places = [...text.matchAll(new RegExp(old, 'g'))];
  history.apply(
    'Edit',
    places.map(({ index }) => ({ from: index, to: index + old.length, insert })),
  );
  const path = folder.path(name);
  const file = { path, stamp: stampOf(path), layers: original.resource.layers };
  const edits = { table: history.table, added: added.descriptor, faults: [], file };
  return { folder, original, path, input: attachInput({ ...original.descriptor, edits }) };
}

test.each([
  ['UTF-8', [0xff, 0xc3]],
  ['UTF-16LE', [0x00, 0xd8]],
  ['UTF-16BE', [0xdc, 0x00]],
  ['Shift_JIS', [0x87, 0x90, 0xed, 0x40, 0xfd]],
  ['EUC-JP', [0xa1]],
  ['GB18030', [0xff]],
  ['windows-1253', [0xaa]],
])('%s keeps every byte outside the edits, odd ones too', (encoding, odd) => {
  const encode = (text: string) => iconv.encode(text, encoding);
  const content = (word: string) =>
    Buffer.concat([
      encode(`<?xml version="1.0" encoding="${encoding}"?>\r\n<r>\n`),
      ...Array.from({ length: 40 }, (_, at) => [
        encode(`<i>${'αβγ δεζ '.repeat(at * 60 + 9)}`),
        Buffer.from(odd),
        encode(` ${word}${at % 2 ? '' : 'ω'}</i>\r`),
      ]).flat(),
      encode('</r>'),
    ]);
  for (const pack of [(bytes: Buffer) => bytes, gzipSync]) {
    const { folder, path, input } = edit(pack(content('OLD')), ' OLD', ' λ!');
    expect(finish(saveConcern(input))).toBeUndefined();
    finish(saveEdited(input, path));
    const saved = folder.bytes('a.xml');
    expect((pack === gzipSync ? gunzipSync(saved) : saved).equals(content('λ!'))).toBe(true);
  }
});

test('what an encoding cannot hold, or a label that is no longer true, is said beforehand', () => {
  const latin = '<?xml version="1.0" encoding="ISO-8859-1"?>\n<r>OLD</r>';
  const { input, path, folder } = edit(latin, 'OLD', 'é🌳');
  expect(finish(saveConcern(input))).toMatchObject({
    kind: 'unencodable',
    line: 2,
    references: [{ insert: '&#x1F333;' }],
  });
  expect(() => finish(saveEdited(input, path))).toThrow('has no');
  expect([folder.text('a.xml'), folder.list()]).toEqual([latin, ['a.xml']]);
  expect(finish(saveConcern(edit(latin, 'ISO-8859-1', 'UTF-8').input))).toMatchObject({
    kind: 'mislabelled',
    isKnown: true,
  });
  const jis = '<?xml version="1.0" encoding="ISO-2022-JP"?><r>OLD\x1b$@$"\x1b(B</r>';
  const switched = edit(jis, 'OLD', 'new');
  expect(finish(saveConcern(switched.input))).toBeUndefined();
  finish(saveEdited(switched.input, switched.path));
  expect(switched.folder.text('a.xml')).toBe(jis.replace('OLD', 'new'));
  const broken = Buffer.from('\uFEFF<r>\uD800 OLD</r>', 'utf16le');
  expect(finish(saveConcern(edit(broken, 'OLD', '\uFFFD').input))).toMatchObject({
    kind: 'inexact',
    isInvalid: true,
  });
});

test.skipIf(onWindows)('links, permissions and compression are kept, under a new name too', () => {
  const { input, folder, path } = edit(gzipSync('<r>OLD</r>'), 'OLD', 'new', 'a.gnucash');
  chmodSync(path, 0o640);
  symlinkSync('b.gnucash', folder.path('link.gnucash'));
  finish(saveEdited(input, folder.path('link.gnucash')));
  expect(lstatSync(folder.path('link.gnucash')).isSymbolicLink()).toBe(true);
  expect(statSync(folder.path('b.gnucash')).mode & 0o777).toBe(0o640);
  expect(gunzipSync(folder.bytes('b.gnucash')).toString()).toBe('<r>new</r>');
});

test('an outside change is never overwritten, and a private copy keeps the edits', async () => {
  const { input, original, folder, path } = edit('<r>OLD</r>', 'OLD', 'mine');
  await original.exposed!.keepPrivateCopy();
  writeFileSync(path, '<x/>');
  expect(() => finish(saveEdited(input, path))).toThrow('another program');
  finish(saveEdited(input, folder.path('b.xml')));
  expect([folder.text('a.xml'), folder.text('b.xml')]).toEqual(['<x/>', '<r>mine</r>']);
});
