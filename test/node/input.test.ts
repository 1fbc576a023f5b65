import { appendFileSync, renameSync, rmSync, truncateSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { readBytes } from '../../src/core/text/byte-source';
import { finish } from '../../src/core/job';
import { attachInput, openInput } from '../../src/node/resources/input';
import { MAX_INPUT_BYTES } from '../../src/node/resources/open-resource';
import { folderWith, onWindows } from './support';

/** Larger than the part of a spool that stays in memory. */
const PLAIN = `<a>${Array.from({ length: 400_000 }, (_, n) => `<b>${n}</b>`).join('\n')}`;
const TEXT = `${PLAIN}déjà vu${PLAIN}`;

const streamed = (input) => Buffer.concat(Array.from(input.chunks(), (c) => Buffer.from(c)));
const whole = ({ source }) => Buffer.from(readBytes(source, 0, source.size));

describe('every stored form gives the same UTF-8, streamed and at random', () => {
  it.each([
    ['UTF-8', false, () => Buffer.from(TEXT), TEXT],
    ['UTF-8', true, () => gzipSync(TEXT), TEXT],
    ['UTF-8', true, () => Buffer.concat([gzipSync('<a>'), gzipSync('é</a>')]), '<a>é</a>'],
    ['windows-1252', false, () => Buffer.from(TEXT, 'latin1'), TEXT],
    ['UTF-16LE', true, () => gzipSync(Buffer.from(`\uFEFF${TEXT}`, 'utf16le')), `\uFEFF${TEXT}`],
  ])('%s, gzip %s', (encoding, gzip, store, text) => {
    const input = folderWith({ 'a.xml': store() }).open('a.xml');
    const expected = Buffer.from(text);
    expect(streamed(input).equals(expected)).toBe(true);
    expect(whole(input).equals(expected)).toBe(true);
    expect(input.form).toMatchObject({ encoding });
    expect(input.resource.layers).toEqual(gzip ? [{ kind: 'gzip' }] : []);
    expect(input.progress).toEqual({ done: input.fileSize, total: input.fileSize });
  });
});

it('can be read through a clone of its descriptor while it grows', () => {
  const owner = folderWith({ 'a.xml': gzipSync(TEXT) }).open('a.xml', { shared: true });
  const worker = attachInput(structuredClone(owner.descriptor));
  let offset = 0;
  for (const chunk of worker.chunks()) {
    expect(owner.complete).toBe(false);
    expect(Buffer.compare(readBytes(owner.source, offset, Infinity), chunk)).toBe(0);
    offset += chunk.length;
  }
  worker.close();
  expect(owner).toMatchObject({ complete: true, resource: { layers: [{ kind: 'gzip' }] } });
  expect(whole(owner).length).toBe(Buffer.byteLength(TEXT));
});

it('reads pasted bytes, and nothing once closed', () => {
  const input = openInput({ bytes: Buffer.from('<a>é</a>'), name: 'pasted' }, { shared: true });
  finish(input.load());
  expect(whole(input).toString()).toBe('<a>é</a>');
  input.close();
  expect(input.source.size).toBe(0);
});

it('loads a UTF-8 file without reading it through', () => {
  const input = folderWith({ 'a.xml': `<a>é${PLAIN}` }).open('a.xml');
  finish(input.load());
  expect(input.source.size).toBe(input.fileSize);
  expect(input.progress.done).toBeLessThan(1_000_000);
});

it('refuses to load what was abandoned halfway', () => {
  const input = folderWith({ 'a.xml': gzipSync(TEXT) }).open('a.xml');
  const chunks = input.chunks();
  chunks.next();
  chunks.return(undefined);
  expect(() => finish(input.load())).toThrow(/Only part of/);
});

describe('bad input', () => {
  it('names a missing file and a folder', () => {
    const folder = folderWith({ 'sub/a.xml': '' });
    expect(() => folder.open('none.xml')).toThrow(/none\.xml: there is no such file/);
    expect(() => folder.open('sub')).toThrow(/it is a folder/);
    expect(() => folder.open('sub/a.xml', { encoding: 'klingon' })).toThrow(/not a known encoding/);
  });

  it.skipIf(onWindows)('refuses a file past the largest size', () => {
    const folder = folderWith({ 'sparse.xml': '' });
    truncateSync(folder.path('sparse.xml'), MAX_INPUT_BYTES + 1);
    expect(() => folder.open('sparse.xml')).toThrow(/larger than 64 GB/);
  });

  it('explains a cut-off gzip, and keeps what came before', () => {
    const input = folderWith({ 'a.gz': gzipSync(TEXT).subarray(0, 100_000) }).open('a.gz');
    expect(() => streamed(input)).toThrow(/gzip data is cut off/);
    expect(input.source.size).toBeGreaterThan(100_000);
    expect(TEXT.startsWith(whole(input).toString())).toBe(true);
  });

  it('explains a gzip whose checksum fails', () => {
    const bytes = gzipSync('<a/>');
    bytes[bytes.length - 6] ^= 1;
    expect(() => streamed(folderWith({ 'a.gz': bytes }).open('a.gz'))).toThrow(
      /gzip data is damaged/,
    );
  });
});

describe('a file that changes on disk', () => {
  it.each([
    ['same', () => {}],
    ['changed', (path) => appendFileSync(path, ' ')],
    ['shrunk', (path) => truncateSync(path, 2)],
    ['vanished', (path) => rmSync(path)],
    ['replaced', (path) => renameSync(`${path}.new`, path)],
  ])('is reported as %s', (state, change) => {
    const folder = folderWith({ 'a.xml': '<a/>', 'a.xml.new': '<b/>' });
    // On Windows only a tab's file, which is not held open, can lose its name.
    const shared = onWindows && (state === 'vanished' || state === 'replaced');
    const input = folder.open('a.xml', { shared });
    finish(input.load());
    change(folder.path('a.xml'));
    expect(input.diskState()).toBe(state);
    if (state === 'shrunk') expect(() => whole(input)).toThrow(/changed by another program/);
    else expect(whole(input).toString()).toBe('<a/>');
  });
});
