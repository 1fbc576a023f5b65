import {
  appendFileSync,
  closeSync,
  openSync,
  readFileSync,
  statSync,
  utimesSync,
  writeSync,
} from 'node:fs';
import { gunzipSync, gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { ChangeSet } from '../../src/core/change/change-set';
import { finish } from '../../src/core/job';
import { exportDocument, isFormatted } from '../../src/node/save/export';
import { saveChanges } from '../../src/node/save/writer';
import { latin1, saved } from '../core/encoding/support';
import { folderWith } from './support';

const head = (label: string) => `<?xml version="1.0" encoding="${label}"?>`;
const flat = (label: string, text: string) => `${head(label)}\r\n<a><b>${text}</b></a>`;
const tidy = (label: string, text: string) =>
  `${head(label)}\r\n<a>\r\n  <b>${text}</b>\r\n</a>\r\n`;
const LARGE = `<a>${'<b>text</b>'.repeat(300_000)}</a>`;

function exported(content: Uint8Array | string, options = {}, name = 'out.xml') {
  const folder = folderWith({ 'in.xml': content });
  finish(exportDocument(folder.open('in.xml'), { path: folder.path(name) }, options));
  return folder.bytes(name);
}

describe('exportDocument', () => {
  it.each([
    ['UTF-8', '\uFEFF', 'utf8', '実'],
    ['UTF-16', '\uFEFF', 'UTF-16BE', '実🌙'],
    ['UTF-32LE', '', 'UTF-32LE', '実🌙'],
    ['Shift-JIS', '', 'Shift_JIS', 'ソ①'],
    ['latin1', '', 'latin1', 'é'],
  ])('keeps %s with its mark, label and line ends', (label, mark, encoding, text) => {
    const bytes = exported(saved(mark + flat(label, text), encoding));
    expect(bytes).toEqual(saved(mark + tidy(label, text), encoding));
  });

  it('converts, with declaration and mark to match', () => {
    const utf16 = exported(flat('UTF-8', 'é€'), { encoding: 'utf16' });
    expect(utf16).toEqual(saved(`\uFEFF${tidy('UTF-16', 'é€')}`, 'UTF-16LE'));
    expect(exported(utf16, { encoding: 'utf-8' }).toString()).toBe(tidy('UTF-8', 'é€'));
    const legacy = exported(utf16, { encoding: 'latin1' }).toString('latin1');
    expect(legacy.replace(/&#(x20AC|8364);/i, '€')).toBe(tidy('ISO-8859-1', 'é€'));
  });

  it('names a character that cannot be written, at its place in the input', () => {
    const folder = folderWith({ 'in.xml': '<a><b/><!--€--></a>' });
    const job = exportDocument(
      folder.open('in.xml'),
      { path: folder.path('out.xml') },
      { encoding: 'latin1' },
    );
    expect(() => finish(job)).toThrow(/U\+20AC.*a comment at line 1, column 12/);
    expect(folder.list()).toEqual(['in.xml']);
  });

  it('compresses in place and to a .gz name, and otherwise not', () => {
    const packed = gzipSync('<a><b/></a>');
    const expected = '<a>\n  <b/>\n</a>\n';
    expect(gunzipSync(exported(packed, {}, 'in.xml')).toString()).toBe(expected);
    expect(gunzipSync(exported('<a><b/></a>', {}, 'out.xml.gz')).toString()).toBe(expected);
    expect(exported(packed).toString()).toBe(expected);
  });

  it('does not touch a file that would come out the same', () => {
    const folder = folderWith({ 'a.xml': '<a/>\n' });
    utimesSync(folder.path('a.xml'), 1000, 1000);
    finish(exportDocument(folder.open('a.xml'), { path: folder.path('a.xml') }));
    expect(statSync(folder.path('a.xml')).mtimeMs).toBe(1_000_000);
    expect(folder.list()).toEqual(['a.xml']);
  });

  function startLargeExport() {
    const folder = folderWith({ 'a.xml': LARGE });
    const job = exportDocument(folder.open('a.xml'), { path: folder.path('a.xml') });
    const temporary = () => folder.list().find((name) => name.endsWith('.tmp'));
    while (!temporary() || statSync(folder.path(temporary()!)).size === 0) {
      expect(job.next().done).toBe(false);
    }
    return { folder, job, temporary: folder.path(temporary()!) };
  }

  it('leaves nothing behind when cancelled', () => {
    const { folder, job } = startLargeExport();
    job.return(undefined as never);
    expect(folder.list()).toEqual(['a.xml']);
    expect(folder.text('a.xml') === LARGE).toBe(true);
  });

  it("never overwrites another program's change", () => {
    const { folder, job } = startLargeExport();
    appendFileSync(folder.path('a.xml'), '\n');
    expect(() => finish(job)).toThrow(/changed by another program/);
    expect(folder.text('a.xml') === `${LARGE}\n`).toBe(true);
  });

  it('aborts where what reached the disk differs in content', () => {
    const { folder, job, temporary } = startLargeExport();
    const fd = openSync(temporary, 'r+');
    writeSync(fd, 'X', readFileSync(temporary).indexOf('text'));
    closeSync(fd);
    expect(() => finish(job)).toThrow(/content would differ/);
    expect(folder.list()).toEqual(['a.xml']);
    expect(folder.text('a.xml') === LARGE).toBe(true);
  });
});

describe('saveChanges', () => {
  /** Replaces the first `old` in the UTF-8 form. */
  function edited(content: Uint8Array, old: string, insert: string) {
    const folder = folderWith({ 'a.xml': content });
    const input = folder.open('a.xml');
    const from = Buffer.concat(Array.from(input.chunks(), (c) => Buffer.from(c))).indexOf(old);
    const splices = [{ from, to: from + Buffer.byteLength(old), insert }];
    try {
      finish(saveChanges(input, ChangeSet.of(splices), { path: folder.path('a.xml') }));
    } catch (error) {
      expect(folder.bytes('a.xml').equals(content)).toBe(true);
      throw error;
    }
    return folder.bytes('a.xml');
  }

  it.each([
    ['UTF-8', (text) => Buffer.concat([Buffer.from(text), latin1('\x92')])],
    ['UTF-16', (text) => saved(`\uFEFF${text}`, 'UTF-16BE')],
    ['Shift_JIS', (text) => saved(text, 'Shift_JIS')],
  ])('changes no other byte of %s', (label, store) => {
    const bytes = edited(store(flat(label, 'ソ\n&\r実')), '&', '&amp;');
    expect(bytes).toEqual(store(flat(label, 'ソ\n&amp;\r実')));
  });

  it('keeps gzip', () => {
    expect(gunzipSync(edited(gzipSync('<a>&</a>'), '&', '&amp;')).toString()).toBe('<a>&amp;</a>');
  });

  it('never respells, replaces or drops a character', () => {
    const respelled = latin1(flat('Shift_JIS', '&\x87\x90'));
    expect(edited(respelled, '&', '&amp;')).toEqual(latin1(flat('Shift_JIS', '&amp;\x87\x90')));
    const undecodable = latin1(flat('windows-1252', '&\x81'));
    expect(edited(undecodable, '&', '&amp;')).toEqual(latin1(flat('windows-1252', '&amp;\x81')));
    expect(edited(undecodable, '\uFFFD', 'x')).toEqual(latin1(flat('windows-1252', '&x')));
    expect(() => edited(latin1(flat('latin1', '&')), '&', '€')).toThrow(/has no U\+20AC/);
  });
});

describe('bytes that encoding would not give back', () => {
  // 87 90 is a second spelling of U+2252, whose first is 81 E0. FF is no character.
  const ODD = `\x87\x90 \x81\xe0${'\x82\xa0\x88\x9f'.repeat(5)}\xff \x87\x40`;
  const cases = [
    ['Shift_JIS', ODD],
    ['windows-1252', 'caf\xe9 \x81'],
    ['ISO-2022-JP', '\x1b$@0!\x1b(Ja\x1b(B'],
  ];

  it.each(cases)('stay as they are in formatted %s', (label, text) => {
    for (const options of [{}, { encoding: label }]) {
      const { path, open, bytes } = folderWith({ 'a.xml': latin1(flat(label, text)) });
      finish(exportDocument(open('a.xml'), { path: path('b.xml') }, options));
      expect(bytes('b.xml').toString('latin1')).toBe(tidy(label, text));
    }
  });

  it('stay in a compressed file of many chunks', () => {
    const items = Array.from(
      { length: 30_000 },
      (_, at) => `<b>${at % 1000 ? '\x88\x9f' : ODD}</b>`,
    );
    const content = latin1(`${head('Shift_JIS')}\n<a>${items.join('')}</a>`);
    const { path, open, bytes } = folderWith({ 'a.xml.gz': gzipSync(content) });
    finish(exportDocument(open('a.xml.gz'), { path: path('a.xml.gz') }));
    const expected = latin1(`${head('Shift_JIS')}\n<a>\n  ${items.join('\n  ')}\n</a>\n`);
    expect(gunzipSync(bytes('a.xml.gz')).equals(expected)).toBe(true);
  });

  it('stay where only the label is put right', () => {
    const { path, open, bytes } = folderWith({ 'a.xml': latin1(flat('UTF-8', ODD)) });
    const input = open('a.xml', { encoding: 'Shift_JIS' });
    finish(exportDocument(input, { path: path('b.xml') }, { encoding: 'Shift_JIS' }));
    expect(bytes('b.xml').toString('latin1')).toBe(tidy('Shift_JIS', ODD));
  });

  it('stay in UTF-16 whose mark is taken off', () => {
    const utf16 = (text) => Buffer.from(text, 'utf16le');
    const { path, open, bytes } = folderWith({
      'a.xml': utf16(`\ufeff${flat('UTF-16', 'a\ud800b')}`),
    });
    finish(exportDocument(open('a.xml'), { path: path('b.xml') }, { bom: false }));
    expect(bytes('b.xml')).toEqual(utf16(tidy('UTF-16LE', 'a\ud800b')));
  });

  it('do not make a formatted file count as unformatted', () => {
    const { open } = folderWith({ 'a.xml': latin1(tidy('Shift_JIS', '\x87\x90')) });
    expect(finish(isFormatted(open('a.xml'), {})).same).toBe(true);
  });
});
